import type { AxisHint, Cells, FloatArray, NdArray, NumericArray, Shape } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import type { Progress, StopReason } from "../solvers/progress.js";
import type { FittedModel } from "./fitted-model.js";

export type ModelName = "tucker" | "tubal";
export type MethodName = "auto" | "scaled-gd" | "scaled-sm" | "rgd" | "prgd" | "rgd-pruning";
export type LossName = "squared" | "l1" | "huber" | "logistic" | "probit";

/** What every task accepts. */
export interface TaskOptions {
  readonly backend: Backend;
  /** Aborting rejects the task with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** The same seed gives the same result. */
  readonly seed?: number;
}

/** How the cells of an array are judged once there is a model. */
export interface FlagOptions {
  /** 1 by default. 2 halves the threshold, so that more cells are flagged; 0 flags only infinite cells. */
  readonly sensitivity?: number;
  /** One entry per axis. */
  readonly axes?: readonly AxisHint[];
}

export interface CleanOptions extends TaskOptions, FlagOptions {
  /** The rank of the data as given: one number, or one per axis. Chosen on a hold-out by default. */
  readonly rank?: number | readonly number[];
  readonly model?: ModelName;
  readonly method?: MethodName;
  readonly loss?: LossName;
  /** Stop once an iteration changes the model by less than this share of its norm. */
  readonly tolerance?: number;
  /** The most iterations that one fit may take. */
  readonly iterations?: number;
  /** The step size of a named method. */
  readonly step?: number;
  /** Also return `lower` and `upper`, which hold this share of the true values, such as 0.9. */
  readonly coverage?: number;
}

export interface CleanCoordinatesOptions extends CleanOptions {
  /** Cells to predict. */
  readonly at?: Cells;
}

export interface Warning {
  readonly code: string;
  readonly message: string;
}

/** The flagged cells, worst first, as columns of equal length. */
export interface Anomalies {
  /** The position in the row-major data, or in the coordinate list. */
  readonly cell: Float64Array;
  readonly observed: Float64Array;
  readonly expected: Float64Array;
  /** The misfit in units of the cell's noise level. */
  readonly score: Float64Array;
}

/** A slice that is wrong as a whole, such as a broken sensor. */
export interface OutlierSlice {
  readonly axis: number;
  readonly index: number;
  readonly label: string;
  /** Its typical misfit over that of the other slices. */
  readonly score: number;
}

/** `low-rank` keeps a few directions per axis; `shrinkage` keeps all, the weak ones shrunk; the others are baselines. */
export type EstimatorName = "low-rank" | "shrinkage" | "interpolation" | "medians";

export interface Summary {
  readonly shape: Shape;
  readonly model: ModelName;
  readonly estimator: EstimatorName;
  /** For `shrinkage`: how many directions stand above the noise, up to 32. */
  readonly rank: readonly number[];
  /** If the time axis was folded into cycles: their length in steps. */
  readonly period?: number;
  readonly method: MethodName;
  readonly loss: LossName;
  readonly backend: string;
  readonly iterations: number;
  readonly stopReason: StopReason;
  /** The expected mean absolute error of a filled cell, in the input's units. Null if too few cells could be held out. */
  readonly holdoutError: number | null;
  /** The same for the better of interpolation and slice medians. */
  readonly baselineError: number | null;
  readonly holesFilled: number;
  readonly cellsFlagged: number;
  readonly outlierSlices: readonly OutlierSlice[];
  readonly warnings: readonly Warning[];
  readonly seconds: number;
}

/** For a coordinate list, each array has one axis, with an entry per listed cell. */
export interface CleanResult {
  /** The input, in its own type, with holes filled and flagged cells replaced. */
  readonly cleaned: NdArray;
  /** The model's value at every cell. */
  readonly lowrank: NdArray<FloatArray>;
  /** Input minus model on flagged cells, else 0. */
  readonly sparse: NdArray<FloatArray>;
  /** With `coverage`: bounds on each filled or replaced cell. Other cells hold their own value. */
  readonly lower?: NdArray<FloatArray>;
  readonly upper?: NdArray<FloatArray>;
  /** With `at`: the model's value at each of those cells. */
  readonly predicted?: Float64Array;
  readonly anomalies: Anomalies;
  readonly model: FittedModel;
  readonly summary: Summary;
  /** Every progress event of the run. */
  readonly history: readonly Progress[];
  /**
   * The cells from `start` up to `end` of an array that is otherwise formed whole when first read.
   * They are valid until the next call for that array.
   */
  part(name: "cleaned" | "sparse", start: number, end: number): NumericArray;
}
