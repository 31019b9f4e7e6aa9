// Decompositions and products of arrays that have no holes.

import { type Svd, svd } from "../arrays/decompositions.js";
import { Random } from "../arrays/random.js";
import { add, asFloat64, dot, multiply, norm } from "../arrays/tensor.js";
import type { FloatArray, NdArray, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { withScope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { squaredLoss } from "../losses/huber.js";
import { expand } from "../models/any-model.js";
import type { TubalModel } from "../models/tubal.js";
import { principalAxes, type TuckerModel } from "../models/tucker.js";
import { cellSource, cellwiseLoss } from "../observations/source.js";
import { spectralStart } from "../solvers/spectral-start.js";
import { checkArray, checkAxes, inWords, singleRank, tuckerRank } from "./checks.js";
import type { SmoothFunction } from "./matrix.js";
import type { LossOptions } from "./options.js";
import { chosenLoss } from "./setup.js";

export interface BackendOption {
  readonly backend: Backend;
}

/** A model's value at every cell. */
export function toDense(model: TuckerModel | TubalModel, { backend }: BackendOption): Promise<Tensor> {
  return withScope(backend, (scope) => scope.download(expand(scope, model)));
}

/** array ×ₖ matrix: the matrix is applied to each fibre along the axis. */
export async function modeProduct(
  array: NdArray,
  matrix: NdArray,
  { backend, axis }: BackendOption & { readonly axis: number },
): Promise<Tensor> {
  for (const operand of [array, matrix]) checkArray(operand);
  if (matrix.shape.length !== 2 || matrix.shape[1] !== array.shape[axis]) {
    throw new InputError(
      `A ${inWords(matrix.shape)} matrix does not fit axis ${axis} of ${inWords(array.shape)}; it needs a column per slice`,
    );
  }
  return withScope(backend, (scope) =>
    scope.download(scope.modeProduct(scope.upload(array), axis, scope.upload(matrix))),
  );
}

export interface DecompositionOptions extends BackendOption {
  readonly rank: number | readonly number[];
  /** Passes over the data for each axis, 12 by default. Close singular values need more. */
  readonly passes?: number;
  readonly seed?: number;
}

/** The truncated higher-order SVD, by a block Krylov method. The factors have orthonormal columns, strongest first. */
export async function hosvd(
  array: NdArray,
  { backend, rank, passes = 12, seed }: DecompositionOptions,
): Promise<TuckerModel> {
  checkArray(array);
  const ranks = tuckerRank(array.shape, rank);
  const options = { loss: squaredLoss(), gain: 1, random: new Random(seed), passes };
  return principalAxes(await withScope(backend, (scope) => spectralStart(cellSource(scope, array), ranks, options)))
    .model;
}

/** The best approximation of a given rank: left · diag(values) · rightᵀ. */
export async function truncatedSvd(matrix: NdArray, options: DecompositionOptions): Promise<Svd> {
  checkAxes(matrix.shape, 2, "The truncated SVD");
  const { core, factors } = await hosvd(matrix, { ...options, rank: singleRank(matrix.shape, options.rank) });
  const { left, values, right } = svd(core);
  return { left: multiply(factors[0], left), values, right: multiply(factors[1], right) };
}

/** A loss summed over the observed cells of an array, as a function of the estimate. */
export function lossFunction(data: NdArray, options: BackendOption & LossOptions): SmoothFunction {
  checkArray(data, { holes: true });
  const { loss, curvature } = chosenLoss({ sample: asFloat64(data.data) }, options);
  const evaluate: SmoothFunction["evaluate"] = (estimate) =>
    withScope(options.backend, async (scope) => {
      const { value, derivative } = await cellwiseLoss(scope.upload(data))(scope, scope.upload(estimate), loss);
      return { value, gradient: (await scope.download(derivative)).data };
    });
  return { shape: data.shape, curvature, evaluate };
}

/**
 * Compares a function's gradient with central differences along random directions. Returns the largest mismatch as a
 * share of the gradient's norm: near 0 if the gradient is right. `step` is a share of the size of the array's cells.
 */
export async function checkGradient(
  smooth: SmoothFunction,
  at: NdArray<FloatArray>,
  { step = 1e-5, seed }: { readonly step?: number; readonly seed?: number } = {},
): Promise<number> {
  checkArray(at);
  const random = new Random(seed);
  const point = { data: asFloat64(at.data), shape: at.shape };
  const gradient = { data: asFloat64((await smooth.evaluate(point)).gradient), shape: at.shape };
  const length = step * (norm(point) / Math.sqrt(point.data.length) || 1);
  let mismatch = 0;
  for (let trial = 0; trial < 5; trial++) {
    const direction = random.normalTensor(at.shape);
    const ahead = await smooth.evaluate(add(point, direction, length));
    const behind = await smooth.evaluate(add(point, direction, -length));
    mismatch = Math.max(mismatch, Math.abs((ahead.value - behind.value) / (2 * length) - dot(gradient, direction)));
  }
  return mismatch / (norm(gradient) || 1);
}
