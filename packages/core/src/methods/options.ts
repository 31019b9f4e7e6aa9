import type { CoordinateList, NdArray } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import type { Loss } from "../losses/loss.js";
import type { TransformChoice } from "../models/transforms.js";
import type { Fit, StoppingOptions } from "../solvers/driver.js";
import type { Scaling } from "../solvers/scaled.js";

/** A dense array with NaN at its holes, or a list of its observed cells. */
export type ObservedCells = NdArray | CoordinateList;

/** What every published method accepts. */
export interface MethodOptions<Model> extends StoppingOptions<Model> {
  /** What does the arithmetic, such as `await wasmBackend()`. */
  readonly backend: Backend;
  /** One number or, for a Tucker model, one per axis. */
  readonly rank: number | readonly number[];
  /** A constant step, as in the papers. By default the method's usual step, halved whenever it would raise the loss. */
  readonly step?: number;
  /** A model of this shape and rank to start from, in place of the spectral start. */
  readonly start?: Model;
  /** Start from normal numbers, scaled to the data, in place of the spectral start. */
  readonly randomStart?: boolean;
  /** Seeds the spectral or random start. */
  readonly seed?: number;
}

/** A loss of the user's own. `curvature` bounds its second derivative, and is 1 by default. */
export interface OwnLoss extends Omit<Loss, "parameters"> {
  readonly parameters?: readonly number[];
  readonly curvature?: number;
}

export interface LossOptions {
  /** Squared by default. For the binary losses and Poisson's, the model is on the scale of the link. */
  readonly loss?: "squared" | "logistic" | "probit" | "poisson" | OwnLoss;
}

export interface ScaledOptions<Model> extends MethodOptions<Model>, Scaling<Model> {
  /** Starts from Gram matrices without their diagonals. The default for a Tucker model of data with holes. */
  readonly deleteDiagonal?: boolean;
}

export interface ScaledGdOptions<Model> extends ScaledOptions<Model>, LossOptions {}

export interface ThresholdOptions {
  /** Leaves the sparse part out of the result, which saves an array of the data's size. */
  readonly omitSparse?: boolean;
  /** The spectral start sees the data clipped at this size. By default, the 80% quantile of its magnitudes. */
  readonly startThreshold?: number;
  /** The first iteration's soft threshold. By default, `startThreshold`. */
  readonly threshold?: number;
  /** What the threshold is multiplied by at each iteration. By default it follows the misfits down. */
  readonly decay?: number;
}

export interface RobustPcaOptions<Model> extends ScaledOptions<Model>, ThresholdOptions {}

export interface ScaledSmOptions<Model> extends ScaledOptions<Model> {
  /** The first step's length as a share of the start's norm. */
  readonly step?: number;
  /** The first step's length in the data's units, in place of `step`. */
  readonly stepLength?: number;
  /** What the step's length is multiplied by at each iteration. */
  readonly decay?: number;
  /** The sum of absolute misfits at the solution. Giving it selects Polyak's steps. */
  readonly optimalLoss?: number;
  /** The share of largest measurements that the start leaves out. By default, those far beyond the median. */
  readonly corruption?: number;
}

export interface AxesOptions {
  /** The axes whose factors are updated, all by default. The others keep the start's factors. */
  readonly updatedAxes?: readonly number[];
}

export interface TransformOptions {
  /** The transform along the last axis, "dft" by default. */
  readonly transform?: TransformChoice;
}

/** A published method. It rejects with an `InputError` if the data or an option is at fault. */
export type FitMethod<Data, Options, Model> = (data: Data, options: Options) => Promise<Fit<Model>>;
