// Small misfits do not prove a fit right. Before it is called exact, each slice must fit, hidden gaps must come back,
// and the observed cells must allow no other fill.

import { sum } from "../../../arrays/statistics.js";
import { add } from "../../../arrays/tensor.js";
import type { Cells } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { hasLink } from "../../../losses/names.js";
import type { Run } from "../../../run/run.js";
import { axisName, sliceName } from "../../../schema/names.js";
import type { StopReason } from "../../../solvers/progress.js";
import type { Problem } from "../../holdout/problem.js";
import { predictable, withContest } from "./contest.js";
import { lossAt } from "./criteria.js";
import { withMissedDirections, withoutSpares } from "./directions.js";
import { expectedValues, type LowRankModel } from "./expand.js";
import { type Contest, EXACT, type FitGoal, type Judged, judge } from "./fit.js";
import { prune } from "./prune.js";
import { GAP, NEARLY_EXACT, polish, ROUNDED, withAllMended, withSlicesMended } from "./repair.js";
import { type SearchOptions, type SearchResult, searchRank } from "./search.js";
import type { Slices, Smaller } from "./space.js";

/** The residual at which a fit of exact data stops, by precision. */
export const FINAL_ERROR = { 32: 2e-7, 64: 1e-10 };
/** How far a twin starts from the model, as the root mean square of the slice that moves most. */
const NUDGE = { least: 0.01, levels: 1000 };
/** Two fills differ if they are this many noise levels apart, and by more than the floor. */
const APART = { levels: 100, floor: 2e-5 };
const PROBED_CELLS = 4000;
const MOST_NAMED = 10;

/** A fit to all cells, and what speaks against it. */
export interface Checked {
  readonly model: LowRankModel;
  /** The noise level that it reached, or that it aimed at if that is higher. */
  readonly level: number;
  readonly stopReason: StopReason;
  /** Most cells are fitted to within rounding. */
  readonly isSharp: boolean;
  /** The directions end well above the noise, or their number was given. */
  readonly hasRank: boolean;
  /** Most of their cells do not fit. */
  readonly unfitted: readonly Slices[];
  /** They hold holes that could as well be filled another way. */
  readonly unsettled: readonly Slices[];
  /** They have fewer cells than unknowns, which no other search can help. */
  readonly thin: readonly Slices[];
  /** They share a direction that the other slices lack. */
  readonly apart: readonly Slices[];
  /** They all but have a direction to themselves, so they would fit whatever they held. */
  readonly followed?: readonly Slices[];
}

/** Scattered holes hide nothing from slices that have enough cells. A list does not show how its holes lie. */
const mayHide = ({ grid, holdout, survey }: Problem): boolean =>
  holdout.gaps.runs.length > 0 || (grid.indices !== undefined && !survey.whole);

/** Values that were stored in 32 bits keep that rounding, however wide the backend is. */
export const isRounding = ({ outcome, noise }: SearchResult<LowRankModel>): boolean =>
  outcome === "exact" || noise <= FINAL_ERROR[32];

/** The backend for the last digits. */
export const backendFor = (run: Run, { noise }: SearchResult<LowRankModel>): Backend =>
  noise < NEARLY_EXACT && (run.options.tolerance ?? 0) < FINAL_ERROR[32] ? run.backend : run.fastBackend;

export const finalGoal = (run: Run, { precision }: Backend): FitGoal => ({
  leastGain: 1.2,
  target: Math.max(run.options.tolerance ?? 0, FINAL_ERROR[precision]),
});

/** A search that went wrong may also come to rest just short of exact. */
export function needsCheck(problem: Problem, search: SearchResult<LowRankModel>): boolean {
  // A background is not meant to fit every cell, and chances and rates have no rounding.
  if (problem.options.isCoarse || hasLink(problem.loss)) return false;
  const { outcome, noise } = search;
  if (outcome === "exact" || noise <= ROUNDED) return true;
  return noise <= NEARLY_EXACT && (outcome === "partial" || mayHide(problem));
}

/** The slices that hold the chosen cells, along the axis where those are the smallest share of all. */
function slicesHolding({ shape, indices }: Cells, chosen: readonly number[]): Slices[] {
  if (chosen.length === 0) return [];
  const share = ({ axis, indices }: Slices): number => indices.length / Math.min(shape[axis], chosen.length);
  return indices
    .map((along, axis) => ({ axis, indices: [...new Set(chosen.map((n) => along[n]))].sort((a, b) => a - b) }))
    .sort((a, b) => share(a) - share(b))
    .slice(0, 1);
}

/** Where the search missed the hidden cells that imitate gaps, if it missed most of them. */
async function missedGaps(backend: Backend, problem: Problem, search: Judged<LowRankModel>): Promise<Slices[]> {
  const cells = predictable(problem, (n) => problem.holdout.inGap[n] === 1);
  if (cells.values.length === 0) return [];
  const predicted = await expectedValues(backend, search.model, problem.loss, cells);
  const limit = APART.levels * Math.max(search.noise, EXACT[32]);
  const missed = [...predicted.keys()].filter((n) => Math.abs(predicted[n] - cells.values[n]) > limit);
  return 2 * missed.length > predicted.length ? slicesHolding(cells, missed) : [];
}

/**
 * Nudges the model at random and fits it again. If the observed cells determine it, this twin comes back to it
 * everywhere. Returns where it does not, among the slices that it fits and that have enough cells of their own.
 */
async function differencesOfTwin(
  run: Run,
  backend: Backend,
  contest: Contest<LowRankModel>,
  fit: Judged<LowRankModel>,
  goal: FitGoal,
): Promise<Slices[]> {
  const { space, counts, loss } = contest;
  const shape = counts.map((along) => along.length);
  const chart = await space.chart(fit.model, lossAt(loss, goal.target));
  const step = run.random.normalTensor(chart.start.point.shape);
  const size = Math.max(NUDGE.least, NUDGE.levels * fit.noise) / chart.largestMove(step);
  const nudged = await judge(contest, chart.modelAt(add(chart.start.point, step, size)));
  const twin = await withSlicesMended(run, contest, await polish(run, contest, nudged, goal), goal);

  const indices = shape.map((length) => new Int32Array(PROBED_CELLS).map(() => run.random.integer(length)));
  const cells = { shape, indices };
  const own = await expectedValues(backend, fit.model, loss, cells);
  const other = await expectedValues(backend, twin.model, loss, cells);
  const limit = Math.max(APART.levels * Math.max(fit.noise, twin.noise), APART.floor);
  const unknowns = space.unknowns(fit.model);
  const differs = (n: number): boolean =>
    Math.abs(own[n] - other[n]) > limit * (1 + Math.abs(own[n])) &&
    !twin.unfitted.some((slices) => slices.indices.includes(indices[slices.axis][n])) &&
    counts.every((along, axis) => along[indices[axis][n]] >= Math.max(1, unknowns[axis]));
  return slicesHolding(cells, [...own.keys()].filter(differs));
}

/** In an exact fit, the other slices give a slice's direction if they hold even a trace of it. */
const followedIn = (smaller: readonly Smaller<LowRankModel>[], { noise }: Judged<LowRankModel>): Slices[] =>
  smaller.flatMap(({ slice, elsewhere = 0 }) =>
    slice && elsewhere < Math.max(GAP * noise, FINAL_ERROR[32]) ? slice : [],
  );

/** Fits all cells, the held-out ones too, to the last digit, and says what speaks against the result. */
export async function checked(
  run: Run,
  backend: Backend,
  [problem, whole]: readonly [hidden: Problem, revealed: Problem],
  search: SearchResult<LowRankModel>,
  plan: SearchOptions,
): Promise<Checked> {
  const { counts } = problem;
  const missed = await missedGaps(backend, problem, search);
  const goal = finalGoal(run, backend);
  run.begin("Fitting all cells", 0.8);
  return withContest(backend, whole, search.model.kind, async (contest) => {
    let fitted = await polish(run, contest, await judge(contest, search.model), goal);
    if (backend !== run.fastBackend && fitted.noise >= 10 * goal.target) {
      // Directions too weak for float32 may be left.
      const grown = await searchRank(run, contest, fitted.model, { ...plan, leastGain: 2, keepGain: 2 });
      if (grown.model !== fitted.model) fitted = await polish(run, contest, grown, goal);
    }
    const mended = await withAllMended(run, contest, plan.fixed ? fitted : await prune(contest, fitted), goal);
    const isSettled = plan.fixed || mended.noise > ROUNDED;
    const grown = isSettled ? mended : await withMissedDirections(run, contest, mended, goal, plan.limit);
    const fit = isSettled ? mended : await withoutSpares(run, contest, grown, goal);
    const smaller = plan.fixed ? [] : [...contest.space.smaller(fit.model)];
    const hasRank = smaller.every(({ weakest }) => weakest >= GAP * fit.noise);
    const mayDiffer =
      mayHide(problem) ||
      (hasRank &&
        !problem.survey.whole &&
        smaller.some(({ standsOut, weakest }) => standsOut && weakest > APART.floor));
    const differences = mayDiffer ? await differencesOfTwin(run, backend, contest, fit, goal) : [];
    const thin = contest.space.unknowns(fit.model).flatMap((unknowns, axis) => {
      const indices = [...counts[axis].keys()].filter((n) => counts[axis][n] > 0 && counts[axis][n] < unknowns);
      return indices.length > 0 ? [{ axis, indices }] : [];
    });
    return {
      model: fit.model,
      level: Math.max(fit.noise, goal.target),
      stopReason: fitted.stopReason,
      isSharp: search.outcome === "exact" || fit.noise <= ROUNDED,
      hasRank,
      unfitted: fit.unfitted.slice(0, 1),
      unsettled: differences.length > 0 ? differences : missed,
      thin,
      apart: grown === mended ? [] : mended.unfitted.slice(0, 1),
      followed: fit.model.kind === "tucker" && !plan.fixed ? followedIn(smaller, fit) : undefined,
    };
  });
}

/** The share of the array that another search might do better on. */
export const doubtedShare = ({ grid }: Problem, { unfitted, unsettled }: Checked): number =>
  sum([...unfitted, ...unsettled].map(({ axis, indices }) => indices.length / grid.shape[axis]));

export function warnOfDoubts(run: Run, { grid, survey }: Problem, check: Checked): void {
  const { isSharp, unfitted, unsettled, thin, apart } = check;
  // The slices of a folded array are not the user's.
  const axes = grid.shape.length === survey.input.shape.length ? survey.schema.axes : [];
  const folded = axes.length > 0 ? "" : " of the array folded into cycles";
  const named = ({ axis, indices }: Slices): string => {
    const names = indices.slice(0, MOST_NAMED).map((index) => sliceName(axes, axis, index));
    const more = indices.length > MOST_NAMED ? ` and ${indices.length - MOST_NAMED} more` : "";
    return `${names.join(", ")}${more} along ${axisName(axes, axis)}${folded}`;
  };
  // In data with noise, some slices may well have more of it.
  for (const slices of isSharp ? unfitted : [])
    run.warn(
      "unfitted-slices",
      `The model fits the data exactly, but not most cells at ${named(slices)}. What is filled or replaced there may be wrong.`,
    );
  for (const slices of apart)
    run.warn(
      "local-pattern",
      `Only ${named(slices)} hold one of the model's patterns, so few cells decide what is filled or replaced there.`,
    );
  for (const slices of [...unsettled, ...thin])
    run.warn(
      "undetermined",
      `The observed cells do not settle the holes at ${named(slices)}, so those may be off by far more than the hold-out error.`,
    );
}
