import type { Shape, Tensor } from "../../arrays/types.js";
import type { LossName } from "../../losses/names.js";
import type { MethodName, ModelName } from "../../methods/by-name.js";
import type { CleanOptions, TaskOptions, Warning } from "../../run/options.js";
import type { Progress, StopReason } from "../../solvers/progress.js";

export interface DecomposeOptions
  extends TaskOptions,
    Pick<CleanOptions, "method" | "loss" | "tolerance" | "iterations" | "step"> {
  /** `tucker` by default. */
  readonly model?: ModelName | "cp";
  /** One number or, for a Tucker model, one per axis. Chosen on held-out cells by default. */
  readonly rank?: number | readonly number[];
  /** In place of `rank`: the relative error, on the observed cells, that a Tucker model may have. */
  readonly error?: number;
  /** Keeps the factors of a CP model at 0 or above. */
  readonly nonNegative?: boolean;
}

export interface DecompositionSummary {
  readonly shape: Shape;
  readonly model: ModelName | "cp";
  /** One number, or one per axis. */
  readonly rank: readonly number[];
  readonly method: MethodName;
  readonly loss: LossName;
  readonly backend: string;
  readonly iterations: number;
  readonly stopReason: StopReason;
  /** The norm of data − lowrank − sparse over that of data − sparse, on the observed cells. */
  readonly error: number;
  /** How many numbers the factors and the core or the weights hold. */
  readonly numbers: number;
  readonly holes: number;
  /** Cells of the sparse part. */
  readonly outliers: number;
  readonly warnings: readonly Warning[];
  readonly seconds: number;
}

/** For a list of cells, `lowrank` and `sparse` have one axis, with an entry per listed cell. */
export interface Decomposition {
  /**
   * Tucker and CP: a matrix per axis, (length of the axis) x rank, with columns of length 1, the strongest first.
   * Tubal: rows x rank x tubes and rank x columns x tubes, whose `tProduct` is the model.
   */
  readonly factors: readonly Tensor[];
  /** Of a Tucker model. */
  readonly core?: Tensor;
  /** Of a CP model: the norm of each component. */
  readonly weights?: Tensor;
  /** The model's value at every cell, or under a link its chance or rate. NaN on a slice of which nothing is observed. */
  readonly lowrank: Tensor;
  /** Data minus model at the outliers, else 0. All 0 unless the loss or the method is robust. */
  readonly sparse: Tensor;
  /** The loss at each iteration. Those of a search for the rank are comparable only within a stage of `history`. */
  readonly losses: readonly number[];
  /** Every progress event of the run. */
  readonly history: readonly Progress[];
  readonly summary: DecompositionSummary;
}
