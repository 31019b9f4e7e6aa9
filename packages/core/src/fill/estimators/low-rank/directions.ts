// Directions that the judged cells say too little about: those that live on few slices, be they real or only outliers.

import { sum } from "../../../arrays/statistics.js";
import type { Run } from "../../../run/run.js";
import { lossAt } from "./criteria.js";
import { type Contest, type FitGoal, type Judged, judge, refit } from "./fit.js";
import { coarseGain, NOTICEABLE, prune } from "./prune.js";
import {
  GAP,
  mended,
  NEARLY_EXACT,
  type Polled,
  polish,
  poll,
  ROUGH,
  ROUNDED,
  toleranceOf,
  withAllMended,
} from "./repair.js";
import type { ModelSpace, Smaller } from "./space.js";

/** Each direction that is dropped in vain costs a fit. */
const MOST_FAILURES = 5;
/** A direction may be spare if dropping it leaves a noise level this far below its size, as it touches few cells. */
const HARMLESS = { share: 0.25, least: 1e-4, most: 0.01 };

const countOf = ({ unfitted }: Polled<unknown>): number => sum(unfitted.map(({ indices }) => indices.length));

/** The thresholds at which a missed direction is sought. One that is far above its size would let the outliers drown it. */
const GROWTH_LEVELS = [1, ROUGH, ROUGH ** 2];
/** On fewer slices, a direction has so few cells in each slice across them that outliers can outvote those unseen. */
const FEWEST_SLICES = 30;

/**
 * A direction that lives on under half of the slices does not move the median misfit, so the search ends without it.
 * Those slices are then unfitted. It is kept if it fits more cells than it adds numbers, which outliers never do.
 */
export async function withMissedDirections<Model>(
  run: Run,
  contest: Contest<Model>,
  polled: Polled<Model>,
  goal: FitGoal,
  limit: readonly number[],
): Promise<Polled<Model>> {
  const { space, loss } = contest;
  if (countOf(polled) < FEWEST_SLICES || polled.noise > ROUNDED) return polled;
  const tolerance = toleranceOf(contest, polled);
  for (const startLevel of GROWTH_LEVELS) {
    const how = { limit, isCareful: true, step: 1, random: run.random };
    const growth = await space.grow(polled.model, lossAt(loss, startLevel), how);
    if (!growth) break;
    const polished = await polish(run, contest, await judge(contest, growth.model), { ...goal, startLevel });
    const trial = await poll(contest, polished, tolerance);
    if (trial.fittedCells - polled.fittedCells > space.freedom(trial.model) - space.freedom(polled.model))
      return withMissedDirections(run, contest, await withAllMended(run, contest, trial, goal), goal, limit);
  }
  return polled;
}

/** Made one at a time, since the first that fits ends the search. */
function* candidatesOf<Model>(space: ModelSpace<Model>, model: Model): Generator<Smaller<Model>> {
  yield* space.withoutConfined?.(model) ?? [];
  yield* space.smaller(model);
}

/**
 * A spare direction fits a few outliers, or strays where there are holes. It goes if the model without it fits as
 * many slices, and loses no more cells than it saves numbers.
 */
export async function withoutSpares<Model>(
  run: Run,
  contest: Contest<Model>,
  fit: Polled<Model>,
  goal: FitGoal,
): Promise<Polled<Model>> {
  const { space } = contest;
  const tolerance = toleranceOf(contest, fit);
  const isAsGood = ({ noise }: Judged<Model>): boolean => noise <= 2 * Math.max(fit.noise, goal.target);
  let failures = 0;
  const withOneFewer = async (from: Model): Promise<Judged<Model> | undefined> => {
    for (const { model, slice, weakest } of candidatesOf(space, from)) {
      if (failures === MOST_FAILURES || (slice && weakest < GAP * fit.noise)) continue;
      const harmless = Math.min(Math.max(HARMLESS.share * weakest, HARMLESS.least), HARMLESS.most);
      // The slice that held the direction is fitted again from the others.
      const smaller = slice ? await space.refitSlices?.(model, slice, harmless, run.random) : model;
      if (!smaller || (slice && smaller === model)) continue;
      const start = await judge(contest, smaller);
      if (start.noise > harmless) continue;
      const polished = await polish(run, contest, start, { ...goal, startLevel: harmless });
      // The direction's partners along other axes may now be empty, and a fit can fill them with outliers again.
      const trial = await mended(run, contest, isAsGood(polished) || !isAsGood(start) ? polished : start, goal);
      if (isAsGood(trial)) return prune(contest, trial);
      failures++;
    }
    return undefined;
  };
  let best = fit;
  for (let next = await withOneFewer(fit.model); next; next = await withOneFewer(next.model)) {
    const trial = await poll(contest, next, tolerance);
    const saved = space.freedom(best.model) - space.freedom(trial.model);
    // Spare directions come in pairs, along two axes, so one that saves too little may do so with the next.
    if (countOf(trial) <= countOf(best) && best.fittedCells - trial.fittedCells <= saved) best = trial;
    else failures = Math.min(MOST_FAILURES, failures + 1);
  }
  return best;
}

/**
 * A direction that lives on one slice can fit that slice's outliers, out of sight of the judged cells. Where a
 * fit is just as good without it, it goes.
 */
export async function withoutSpikes<Model>(
  run: Run,
  contest: Contest<Model>,
  fitted: Judged<Model>,
  goal: FitGoal,
): Promise<Judged<Model>> {
  const spike = [...contest.space.smaller(fitted.model)].find(({ standsOut }) => standsOut);
  if (!spike) return fitted;
  const refitted = await refit(run, contest, await judge(contest, spike.model), { ...goal, startLevel: 0.1 });
  const trial = await prune(contest, await mended(run, contest, refitted, goal));
  const floor = Math.min(toleranceOf(contest, fitted), NEARLY_EXACT);
  return coarseGain(contest, trial, fitted, floor) > NOTICEABLE ? fitted : withoutSpikes(run, contest, trial, goal);
}
