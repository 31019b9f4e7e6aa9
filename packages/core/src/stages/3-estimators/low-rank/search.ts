// Finds the rank: grow it by what stands out of the residual, refit, and drop what the judged cells do not miss.

import type { Run } from "../../../run/run.js";
import type { StopReason } from "../../../solvers/progress.js";
import { lossAt } from "./criteria.js";
import { type Contest, EXACT, type Judged, judge, refit } from "./fit.js";
import { coarseGain, NOTICEABLE, prune } from "./prune.js";
import { mended, NEARLY_EXACT, withoutSpikes } from "./repair.js";
import type { Evidence } from "./space.js";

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

const MOST_ROUNDS = 40;

export async function searchRank<Model>(
  run: Run,
  contest: Contest<Model>,
  start: Model,
  options: SearchOptions,
): Promise<SearchResult<Model>> {
  const { space, precision } = contest;
  const { limit, fixed = false, isCareful, leastGain, keepGain = NOTICEABLE, roughness = 0.1 } = options;
  const target = Math.max(EXACT[precision], Math.min(run.options.tolerance ?? 0, NEARLY_EXACT));
  const goal = { leastGain: 1.1, target };
  let best = await judge(contest, start);
  let stopReason: StopReason = "converged";
  let evidence: Evidence = "none";
  const end = (outcome: SearchResult<Model>["outcome"]): SearchResult<Model> => ({
    ...best,
    stopReason,
    evidence,
    outcome: best.noise <= 2 * target ? "exact" : outcome,
  });

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const isFirst = best.model === space.zero;
    if (best.noise <= 2 * target && !fixed && !isFirst) break;
    const loss = lossAt(contest.loss, Math.max(best.noise, target));
    const growth = await space.grow(best.model, loss, { limit, isCareful, random: run.random });
    if (!growth) break;
    evidence = growth.evidence;
    const fitted = await refit(run, contest, await judge(contest, growth.model), { ...goal, negligible: roughness });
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
    const enough = Math.max(keepGain, evidence === "flat" && !options.isHasty ? Math.min(leastGain, 1.02) : leastGain);
    if (gain < enough && !isFirst) return end("partial");
  }
  return end("partial");
}
