import type { FloatArray } from "../arrays/types.js";
import type { TubalModel } from "../models/tubal.js";
import type { TuckerModel } from "../models/tucker.js";
import type { StopReason } from "../solvers/progress.js";
import type { EstimatorName } from "../tasks/types.js";
import type { ShrinkageModel } from "./shrinkage/fit.js";

export type Estimator = TuckerModel | TubalModel | ShrinkageModel;

export interface Estimate {
  readonly estimator: Estimator;
  /** The scaled value that is expected at each cell of the grid. It may take over the workspace's own array. */
  readonly expected: FloatArray;
  readonly stopReason: StopReason;
}

/** A way to fill the data, fitted without the held-out cells. */
export interface Candidate {
  readonly name: EstimatorName;
  readonly estimator: Estimator;
  /** What it predicts at the held-out cells. */
  readonly heldOut: Float64Array;
  /** Fits again with the held-out cells revealed. */
  finish(): Promise<Estimate>;
}
