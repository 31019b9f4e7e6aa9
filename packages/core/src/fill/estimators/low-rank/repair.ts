// A fit is judged by a median, which does not see a few slices that went wrong. Where the rest fits all but exactly,
// they are easy to find and to put right.

import { sum } from "../../../arrays/statistics.js";
import { formula } from "../../../backend/expression.js";
import { huberLoss } from "../../../losses/huber.js";
import { misfit, prediction } from "../../../losses/loss.js";
import type { Run } from "../../../run/run.js";
import { type Contest, EXACT, type FitGoal, type Judged, judge, refit } from "./fit.js";
import type { Slices } from "./space.js";

/** A cell is fitted if its misfit is within this many noise levels, or within the floor for the precision. */
const FITTED = { levels: 30, 32: 1e-5, 64: 2e-7 };
const MOST_PASSES = 4;
/** A search that ends below this noise level may have missed an exact rank. */
export const NEARLY_EXACT = 1e-3;
/** What is left is no more than rounding, be it the backend's or that of the digits in a file. */
export const ROUNDED = 2 * EXACT[32];
/** An exact rank's weakest direction is this many noise levels strong. A smooth function's go on down to the noise. */
export const GAP = 100;
/** A slice that weighs much may be needed to get the last digits of the others, so at first it fits only this well. */
export const ROUGH = 0.01;

const { abs, add, less, multiply, parameter, select } = formula;
/** 1 for a cell that is fitted, and -1 for one that is not. Rounding grows with the value. */
const vote = select(less(abs(misfit), multiply(parameter(0), add(1, abs(prediction)))), 1, -1);

export const toleranceOf = <Model>({ precision }: Contest<Model>, { noise }: Judged<Model>): number =>
  Math.max(FITTED.levels * noise, FITTED[precision]);

/** A fit, with what all the observed cells say of it. */
export interface Polled<Model> extends Judged<Model> {
  readonly fittedCells: number;
  /**
   * The slices in which most cells are not fitted, not counting those that any model could fit. The axis of the worst
   * slice comes first, since a wrong slice spoils a part of each slice that crosses it.
   */
  readonly unfitted: readonly Slices[];
}

export async function poll<Model>(
  contest: Contest<Model>,
  fit: Judged<Model>,
  tolerance: number,
): Promise<Polled<Model>> {
  const { space, counts } = contest;
  const votes = await space.tally(fit.model, huberLoss(tolerance), vote);
  const unfitted = space
    .unknowns(fit.model)
    .map((unknowns, axis) => {
      const [seen, margins] = [counts[axis], votes[axis]];
      const indices = [...seen.keys()].filter((slice) => margins[slice] < Math.min(unknowns, seen[slice]));
      return { axis, indices, worst: indices.reduce((low, slice) => Math.min(low, margins[slice] / seen[slice]), 1) };
    })
    .filter(({ indices }) => indices.length > 0)
    .sort((a, b) => a.worst - b.worst);
  return { ...fit, unfitted, fittedCells: (sum(counts[0]) + sum(votes[0])) / 2 };
}

/** Fits to the goal without the outliers, whose pull could move a slice that has few cells. */
export const polish = <Model>(
  run: Run,
  contest: Contest<Model>,
  fit: Judged<Model>,
  goal: FitGoal,
): ReturnType<typeof refit<Model>> =>
  refit(run, contest, fit, { ...goal, skipsOutliers: contest.space.refitSlices !== undefined });

/** Fits the unfitted slices again, one by one. */
export async function withSlicesMended<Model>(
  run: Run,
  contest: Contest<Model>,
  fitted: Judged<Model>,
  goal: FitGoal,
): Promise<Polled<Model>> {
  let fit = await poll(contest, fitted, toleranceOf(contest, fitted));
  for (let pass = 0; pass < MOST_PASSES && fit.unfitted.length > 0; pass++) {
    const startLevel = pass === 1 ? ROUGH : 0;
    const tolerance = Math.max(startLevel, toleranceOf(contest, fit));
    let { model } = fit;
    for (const slices of fit.unfitted)
      model = (await contest.space.refitSlices?.(model, slices, tolerance, run.random)) ?? model;
    if (model === fit.model) {
      if (pass > 0) break;
      continue;
    }
    const polished = await polish(run, contest, await judge(contest, model), { ...goal, startLevel });
    fit = await poll(contest, polished, toleranceOf(contest, polished));
  }
  return fit;
}

/** The thresholds from which a fit falls again: above a block that is all but right, and above one that is wrong. */
const RESTART_LEVELS = [ROUGH, 1];

/**
 * Where several axes have nearly as many directions as slices, the block in which those slices cross all but has
 * numbers of its own. It can be left behind by the threshold, and is too small a part of any slice to show there.
 */
async function withBlocksMended<Model>(
  run: Run,
  contest: Contest<Model>,
  polled: Polled<Model>,
  goal: FitGoal,
): Promise<Polled<Model>> {
  const { space, counts } = contest;
  const crowded = space.unknowns(polled.model).filter((count, axis) => 2 * count > counts[axis].length);
  if (crowded.length < 2 || polled.noise > ROUNDED) return polled;
  const tolerance = toleranceOf(contest, polled);
  let best = polled;
  for (const startLevel of RESTART_LEVELS) {
    const trial = await poll(contest, await polish(run, contest, best, { ...goal, startLevel }), tolerance);
    if (trial.fittedCells > best.fittedCells) best = trial;
  }
  return best;
}

/** The same, and then those slices and blocks that fit most of their cells but could fit more. */
export async function withAllMended<Model>(
  run: Run,
  contest: Contest<Model>,
  fitted: Judged<Model>,
  goal: FitGoal,
): Promise<Polled<Model>> {
  let fit = await withSlicesMended(run, contest, fitted, goal);
  for (let pass = 0; pass < MOST_PASSES && fit.noise <= ROUNDED; pass++) {
    const model = await contest.space.refitStranded?.(fit.model, toleranceOf(contest, fit), run.random);
    if (!model || model === fit.model) break;
    fit = await withSlicesMended(run, contest, await polish(run, contest, await judge(contest, model), goal), goal);
  }
  return withBlocksMended(run, contest, fit, goal);
}

/** `withSlicesMended`, if the rest fits well enough to tell what those slices should be. */
export const mended = async <Model>(
  run: Run,
  contest: Contest<Model>,
  fit: Judged<Model>,
  goal: FitGoal,
): Promise<Judged<Model>> => (fit.noise > ROUNDED ? fit : withSlicesMended(run, contest, fit, goal));
