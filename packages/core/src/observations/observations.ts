import type { Shape, Tensor } from "../arrays/types.js";
import type { Expression } from "../backend/expression.js";
import type { Scope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import type { TubalModel } from "../models/tubal.js";
import type { TuckerModel } from "../models/tucker.js";

/** The loss of a Tucker model, summed over what was observed, and its derivatives by the model's parts. */
export interface TuckerGradient {
  readonly value: number;
  readonly core: Tensor;
  readonly factors: readonly Tensor[];
  /** If a tally was asked for: its sum over each slice, for each axis. */
  readonly tallies?: readonly Float64Array[];
}

/** The array D of a loss's derivative at each cell, with 0 at holes, known by products with its unfoldings Dₖ. */
export interface Unfoldings {
  /** Dₖ · Dₖᵀ · probe */
  gramTimes(axis: number, probe: Tensor): Promise<Tensor>;
  /** The diagonal of Dₖ · Dₖᵀ: each slice's sum of squares. */
  gramDiagonal(axis: number): Promise<Float64Array>;
}

/**
 * What was seen of an array. Models and results are rank-sized and live on the host; the data stays behind this
 * interface. Gradients add over blocks of observations, so an implementation may hold them anywhere.
 */
export interface Observations {
  readonly shape: Shape;
  /** How many numbers were observed. */
  readonly count: number;
  /** An axis along which the data is spread over processes, so that its Gram matrix is costly. */
  readonly splitAxis?: number;
  /** `tally` is a further formula of the prediction, the observation and the loss's parameters. */
  gradient(model: TuckerModel, loss: Loss, tally?: Expression): Promise<TuckerGradient>;
  /** Valid until the scope closes. At the zero model and the squared loss, D is minus the data. */
  unfoldings(scope: Scope, model: TuckerModel, loss: Loss): Promise<Unfoldings>;
}

/** A loss, summed over what was observed, and its derivative by each of a model's parts. */
export interface Gradient {
  readonly value: number;
  readonly parts: readonly Tensor[];
  /** If a tally was asked for: its sum over each slice of the observed numbers, for each axis. */
  readonly tallies?: readonly Float64Array[];
}

export type TubalGradient = (model: TubalModel, loss: Loss, tally?: Expression) => Promise<Gradient>;
