// Finds the rank: grow it by what stands out of the residual, refit, and drop what the judged cells do not miss.

import type { Run } from "../../../run/run.js";
import type { StopReason } from "../../../solvers/progress.js";
import { lossAt } from "./criteria.js";
import { type Contest, gainOf, type Judged, judge, refit } from "./fit.js";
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
  /** Errors below this do not count towards a direction's pay. */
  readonly errorFloor?: number;
  /** `negligible` for each refit. */
  readonly roughness?: number;
  /** Keep only the directions that pay this factor. */
  readonly keepGain?: number;
}

/** The relative error below which data counts as exact, by precision. The data is scaled to about 1. */
const EXACT = { 32: 2e-5, 64: 1e-9 };
/** Improvements smaller than this factor are chance. */
const NOTICEABLE = 1.003;
const NEARLY_EXACT = 1e-3;
const MOST_ROUNDS = 40;

/** A fit stops anywhere below its target, so only errors above some floor tell two fits apart. */
function coarseGain<Model>(
  contest: Contest<Model>,
  before: Judged<Model>,
  after: Judged<Model>,
  floor: number,
): number {
  const coarse = (fit: Judged<Model>): Judged<Model> => ({
    ...fit,
    errors: fit.errors.map((error) => Math.max(error, floor)),
  });
  return gainOf(contest, coarse(before), coarse(after));
}

async function prune<Model>(
  contest: Contest<Model>,
  fitted: Judged<Model>,
  keepGain = NOTICEABLE,
  floor = EXACT[contest.precision],
): Promise<Judged<Model>> {
  const { space } = contest;
  let current = { ...fitted, model: space.sorted(fitted.model) };
  for (const reduce of space.reductions) {
    for (let smaller = reduce(current.model); smaller; smaller = reduce(current.model)) {
      const trial = await judge(contest, smaller);
      if (coarseGain(contest, trial, current, floor) > keepGain) break;
      current = trial;
    }
  }
  return { ...current, model: space.sorted(current.model) };
}

/**
 * A direction that lives on one slice can fit that slice's outliers, out of sight of the judged cells. Where a
 * fit is just as good without it, it goes.
 */
async function withoutSpikes<Model>(run: Run, contest: Contest<Model>, fitted: Judged<Model>): Promise<Judged<Model>> {
  const smaller = contest.space.withoutSpike?.(fitted.model);
  if (!smaller) return fitted;
  const goal = { leastGain: 1.1, target: EXACT[contest.precision], startLevel: 0.1 };
  const trial = await prune(contest, await refit(run, contest, await judge(contest, smaller), goal));
  return coarseGain(contest, trial, fitted, NEARLY_EXACT) > NOTICEABLE ? fitted : withoutSpikes(run, contest, trial);
}

export async function searchRank<Model>(
  run: Run,
  contest: Contest<Model>,
  start: Model,
  options: SearchOptions,
): Promise<SearchResult<Model>> {
  const { space, precision } = contest;
  const { limit, fixed = false, leastGain, keepGain = NOTICEABLE, roughness = 0.1 } = options;
  const target = Math.max(EXACT[precision], Math.min(run.options.tolerance ?? 0, NEARLY_EXACT));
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
    const growth = await space.grow(best.model, lossAt(contest.loss, Math.max(best.noise, target)), limit, run.random);
    if (!growth) break;
    evidence = growth.evidence;
    const fitted = await refit(run, contest, await judge(contest, growth.model), {
      leastGain: 1.1,
      target,
      negligible: roughness,
    });
    const pruned = fixed ? fitted : await prune(contest, fitted, keepGain, options.errorFloor);
    const next = fixed || pruned.noise > NEARLY_EXACT ? pruned : await withoutSpikes(run, contest, pruned);
    const gain = coarseGain(contest, best, next, options.errorFloor ?? 0);
    if (gain > keepGain || fixed || isFirst) [best, stopReason] = [next, fitted.stopReason];
    if (fixed) continue;
    if (evidence === "none" && gain < 1.05) {
      best = await withoutSpikes(run, contest, best);
      return end("complete");
    }
    const enough = Math.max(keepGain, evidence === "flat" && !options.isHasty ? Math.min(leastGain, 1.02) : leastGain);
    if (gain < enough && !isFirst) return end("partial");
  }
  return end("partial");
}
