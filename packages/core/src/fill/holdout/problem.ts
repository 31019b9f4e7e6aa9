import { type GridValues, pick, place, type Sample } from "../../arrays/grid.js";
import { interpolate } from "../../arrays/interpolate.js";
import type { SampleSize } from "../../arrays/sample.js";
import { axisView } from "../../arrays/shape.js";
import { countObserved, type SliceValues } from "../../arrays/slices.js";
import type { FloatArray } from "../../arrays/types.js";
import type { LossName } from "../../losses/names.js";
import type { MethodName, ModelName } from "../../methods/by-name.js";
import type { Scaling } from "../scaling.js";
import type { Order, Survey } from "../survey.js";
import type { Holdout } from "./hidden-cells.js";

export interface ResolvedSample extends Sample {
  /** The finest misfit that means anything at each cell. */
  readonly resolution: Float64Array;
}

/** What the caller has settled. The estimators choose the rest. */
export interface FitOptions {
  readonly method: MethodName;
  readonly model?: ModelName;
  readonly rank?: readonly number[];
  readonly loss?: LossName;
  /** Only a model of low rank will do. */
  readonly lowRankOnly: boolean;
  /** Only the few strongest patterns are wanted, as for a video's background. */
  readonly isCoarse?: boolean;
}

/** The scaled data as the estimators see it. Nothing changes it. Its layout may differ from the survey's, by a fold. */
export interface Problem extends Order {
  readonly survey: Survey;
  readonly scaling: Scaling;
  readonly options: FitOptions;
  readonly loss: LossName;
  /** NaN at holes, and at the held-out cells. */
  readonly grid: GridValues<FloatArray>;
  readonly holdout: Holdout;
  /** Observed cells at random that are not held out. They are drawn when first asked for. */
  sample(size: SampleSize): ResolvedSample;
  /** Observed cells per slice, the held-out ones included. */
  readonly counts: SliceValues;
}

/** The problem with its held-out cells in sight. Its grid is a new array, which the caller may use up. */
export function revealed(problem: Problem): Problem {
  const { grid, holdout } = problem;
  const values = grid.values.slice();
  place(values, holdout.positions, holdout.values);
  return { ...problem, grid: { ...grid, values } };
}

/** Replaces what is expected in the slices of these axes where nothing was observed by a line between those on either side. */
export function bridgeGaps({ grid: { shape }, counts }: Problem, axes: readonly number[], expected: FloatArray): void {
  for (const axis of axes.filter((some) => counts[some].includes(0))) {
    const { before, length, after } = axisView(shape, axis);
    for (let run = 0; run < before * length; run++)
      if (counts[axis][run % length] === 0) expected.fill(Number.NaN, run * after, (run + 1) * after);
    interpolate({ data: expected, shape }, axis);
  }
}

/** The problem as the fits see it, if the hold-out took all that was observed at some time. */
export function withHiddenTimes(problem: Problem): Problem | undefined {
  const { holdout, timeAxes } = problem;
  if (timeAxes.length === 0) return undefined;
  const hidden = countObserved(holdout);
  const counts = problem.counts.map((along, axis) => along.map((count, slice) => count - hidden[axis][slice]));
  const isEmptied = timeAxes.some((axis) =>
    counts[axis].some((count, slice) => count === 0 && hidden[axis][slice] > 0),
  );
  return isEmptied ? { ...problem, counts } : undefined;
}

/** The held-out cells of a fit's array, with the times that it never saw bridged as real ones will be. In place. */
export function heldOutOf(problem: Problem, expected: FloatArray): Float64Array {
  bridgeGaps(withHiddenTimes(problem) ?? problem, problem.timeAxes, expected);
  return pick(expected, problem.holdout.positions);
}

/** A model without a rank holds some twenty arrays of the data's size. */
export const MOST_OPEN_CELLS = 12_000_000;

/** Whether a model without a rank may be fitted. It needs the whole array, and held-out cells to tune itself on. */
export const isOpen = ({ grid, holdout, options, loss }: Problem): boolean =>
  holdout.values.length > 0 &&
  !grid.indices &&
  !options.lowRankOnly &&
  loss === "huber" &&
  grid.values.length <= MOST_OPEN_CELLS;
