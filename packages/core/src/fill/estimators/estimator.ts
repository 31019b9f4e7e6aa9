import type { Grid } from "../../arrays/grid.js";
import type { SliceValues } from "../../arrays/slices.js";
import type { FloatArray } from "../../arrays/types.js";
import type { Backend } from "../../backend/backend.js";
import type { Box } from "../../blocks/types.js";
import type { ModelName } from "../../methods/by-name.js";
import type { NoiseModel } from "../../noise/noise-model.js";
import type { Run } from "../../run/run.js";
import type { StopReason } from "../../solvers/progress.js";
import type { Problem } from "../holdout/problem.js";
import type { SavedArrays, SavedReader } from "./saved.js";

/** `low-rank` keeps a few directions per axis; `shrinkage` keeps all, the weak ones shrunk; the others are baselines. */
export type EstimatorName = "low-rank" | "shrinkage" | "interpolation" | "medians";

export type FitName = EstimatorName | "dynamics" | "mixture" | "trees" | "factorization";

/** A way to fill data. Every value that passes through here is scaled. */
export interface Estimator {
  readonly name: FitName;
  /** Set if it improves on another's fill, and so runs after the others. They need nothing but the problem. */
  readonly needsStart?: boolean;
  /** Undefined where it does not suit the problem. `run` has random numbers for this estimator alone. */
  fit(problem: Problem, run: Run, start?: Start): Promise<Fit | undefined>;
  /** Undefined if the arrays hold no model of its own. */
  load?(saved: SavedReader): Model | undefined;
}

/** A first guess, and how much it leaves to find. */
export type Start = Pick<Fit, "guess" | "leaves" | "isThorough">;

/** An estimator's fit to a problem, without the held-out cells. */
export interface Fit {
  readonly name: FitName;
  readonly learned: Learned;
  /** What it predicts at the held-out cells. */
  readonly heldOut: Float64Array;
  /** Set if it is sure that its misfits are only rounding, or only noise. */
  readonly leaves?: "rounding" | "noise";
  /** False if the fit cannot be following that slice: it has no direction to itself. */
  readonly mayFollow?: (axis: number, slice: number) => boolean;
  /** Set if it learned how all series depend on each other from so many rows that slower models have nothing to add. */
  readonly isThorough?: boolean;
  /** Set if it has its own values for the times at which nothing is observed. Others get a line across them. */
  readonly spansTime?: boolean;
  /** Set if it follows the cells that it saw, so that it can fill holes but not judge cells. */
  readonly fillsOnly?: boolean;
  /** Its value at every cell, in an array that the caller may change. */
  guess?(): Promise<FloatArray>;
  /** A fit that stopped early, to save time, may go on once it has seen its rival. */
  resume?(rival?: Fit): Promise<Fit>;
  /** Fits again with the held-out cells revealed. */
  finish(): Promise<Estimate>;
}

export interface Estimate {
  readonly learned: Learned;
  /** The value that is expected at each cell of the grid. */
  readonly expected: FloatArray;
  readonly stopReason: StopReason;
}

export interface Learned {
  /** For the summary. By default it is a Tucker model, of as many directions as stand above the noise. */
  readonly family?: ModelName;
  readonly rank?: readonly number[];
  save(): SavedArrays;
}

/** What was learned, opened again. */
export interface Model {
  /** The axes along which it can take new slices. */
  readonly openAxes: readonly number[];
  /** Fits the new slices alone. `noise` is that of the old ones. */
  extend(problem: Problem, run: Run, axis: number, noise: NoiseModel, start?: Start): Promise<Fit>;
  /** Set if it needs no data to give values. */
  readonly surface?: Surface;
}

export interface Surface {
  at(backend: Backend, cells: Grid): Promise<FloatArray>;
  within(backend: Backend, box: Box, out: FloatArray): Promise<FloatArray>;
  /** The same, with a line across the slices of these axes that are not known. */
  bridged(axes: readonly number[], known: SliceValues): Surface;
}
