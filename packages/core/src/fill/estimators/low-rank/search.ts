// Finds the rank: grow it by what stands out of the residual, refit, and drop what the judged cells do not miss.

import { mean } from "../../../arrays/statistics.js";
import type { Run } from "../../../run/run.js";
import type { StopReason } from "../../../solvers/progress.js";
import { lossAt } from "./criteria.js";
import { withoutSpikes } from "./directions.js";
import { CLEARLY_NOISY, type Contest, EXACT, type Judged, judge, refit } from "./fit.js";
import { coarseGain, NOTICEABLE, prune } from "./prune.js";
import { mended, NEARLY_EXACT, polish } from "./repair.js";
import type { Evidence, WeightedLoss } from "./space.js";

export interface SearchResult<Model> extends Judged<Model> {
  /** `exact`: the error is at the level of rounding. `complete`: only noise is left. `partial`: structure is left. */
  readonly outcome: "exact" | "complete" | "partial";
  readonly stopReason: StopReason;
  /** What the last growth saw. */
  readonly evidence: Evidence;
}

export interface SearchOptions {
  /** The highest rank to try. */
  readonly limit: readonly number[];
  /** End at exactly that rank. */
  readonly fixed?: boolean;
  /** Give up once growth pays less than this factor, even though structure is left. */
  readonly leastGain: number;
  /** Give up at `leastGain` even where many directions of like strength are left, each of which pays little. */
  readonly isHasty?: boolean;
  /** Add one direction along each axis at a time. */
  readonly isCareful?: boolean;
  /** Errors below this do not count towards a direction's pay. */
  readonly errorFloor?: number;
  /** `negligible` for each refit. */
  readonly roughness?: number;
  /** Keep only the directions that pay this factor. */
  readonly keepGain?: number;
}

/** One more direction of many pays little. */
export const CAREFUL_GAIN = 1.02;
const MOST_ROUNDS = 40;
const GROWTH_STEP = { first: 0.7, least: 0.001 };

async function grown<Model>(
  run: Run,
  contest: Contest<Model>,
  from: Judged<Model>,
  loss: WeightedLoss,
  { limit, isCareful }: SearchOptions,
): Promise<(Judged<Model> & { evidence: Evidence }) | undefined> {
  for (let step = GROWTH_STEP.first; ; step /= 4) {
    const growth = await contest.space.grow(from.model, loss, { limit, isCareful, step, random: run.random });
    if (!growth) return undefined;
    const judged = await judge(contest, growth.model);
    // A rate grows exponentially with the model, so a step can overshoot by more than a fit would make good.
    const overshoots = contest.loss === "poisson" && judged.noise > 1.1 * from.noise && step > GROWTH_STEP.least;
    if (!overshoots) return { ...judged, evidence: growth.evidence };
  }
}

/** Nothing, or for counts their mean rate, since a rate of 1 may be far off. */
export const firstModel = <Model>({ space, loss, observed }: Contest<Model>): Model =>
  loss === "poisson" ? space.constant(Math.log(mean(observed) || 1)) : space.zero;

export async function searchRank<Model>(
  run: Run,
  contest: Contest<Model>,
  start: Model,
  options: SearchOptions,
): Promise<SearchResult<Model>> {
  const { space, precision } = contest;
  const { fixed = false, leastGain, keepGain = NOTICEABLE, roughness = 0.1 } = options;
  const target = Math.max(EXACT[precision], Math.min(run.options.tolerance ?? 0, NEARLY_EXACT));
  const goal = { leastGain: 1.1, target };
  let best = await judge(contest, start);
  if (contest.loss === "poisson") best = await refit(run, contest, best, goal);
  let stopReason: StopReason = "converged";
  let evidence: Evidence = "none";
  let { isCareful } = options;
  const end = (outcome: SearchResult<Model>["outcome"]): SearchResult<Model> => ({
    ...best,
    stopReason,
    evidence,
    outcome: best.noise <= 2 * target ? "exact" : outcome,
  });

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const isFirst = best.model === space.zero;
    if (best.noise <= 2 * target && !fixed && !isFirst) break;
    const [before, loss] = [space.rankOf(best.model), lossAt(contest.loss, Math.max(best.noise, target))];
    const growth = await grown(run, contest, best, loss, { ...options, isCareful });
    if (!growth) break;
    evidence = growth.evidence;
    const rough = { ...goal, negligible: roughness };
    let fitted = await refit(run, contest, growth, rough);
    // Where little is left to fit, outliers can drag a weak direction away, though the growth had it right.
    if (fitted.noise > growth.noise && best.noise < CLEARLY_NOISY) {
      const unmoved = await polish(run, contest, growth, rough);
      if (unmoved.noise < fitted.noise) fitted = unmoved;
    }
    const whole = await mended(run, contest, fitted, goal);
    const pruned = fixed ? whole : await prune(contest, whole, keepGain, options.errorFloor);
    const next = fixed || pruned.noise > NEARLY_EXACT ? pruned : await withoutSpikes(run, contest, pruned, goal);
    const gain = coarseGain(contest, best, next, options.errorFloor ?? 0);
    if (gain > keepGain || fixed || isFirst) [best, stopReason] = [next, fitted.stopReason];
    if (fixed) continue;
    if (evidence === "none" && gain < 1.05) {
      best = await withoutSpikes(run, contest, best, goal);
      return end("complete");
    }
    const enough = Math.max(
      keepGain,
      evidence === "flat" && !options.isHasty ? Math.min(leastGain, CAREFUL_GAIN) : leastGain,
    );
    if (gain >= enough || isFirst) continue;
    // A tensor's next component may pay only with a new direction along every axis, so a patient search tries that.
    const stayed = space
      .rankOf(growth.model)
      .some((count, axis) => count === before[axis] && count < options.limit[axis]);
    if (isCareful || leastGain > CAREFUL_GAIN || !stayed) return end("partial");
    isCareful = true;
  }
  return end("partial");
}
