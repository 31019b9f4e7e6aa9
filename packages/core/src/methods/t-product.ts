// The algebra of the t-product: matrix algebra on each slice, after a transform along the last axis.
import { leadingSvd, mapMatrices } from "../arrays/stacks.js";
import { identity, scale, scaleSlices, transpose } from "../arrays/tensor.js";
import type { NdArray, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { withScope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { sliceGain, type TubeTransform, tubeTransform } from "../models/transforms.js";
import { type TubalModel, transformTubes, tubal, untransformTubes } from "../models/tubal.js";
import { type BackendOption, toDense } from "./blocks.js";
import { checkArray, checkAxes, inWords, singleRank } from "./checks.js";
import type { TransformOptions } from "./options.js";

export interface TProductOptions extends BackendOption, TransformOptions {}

function transformOf(array: NdArray, options: TransformOptions): TubeTransform {
  checkArray(array);
  checkAxes(array.shape, 3, "The t-product");
  return tubeTransform(array.shape[2], options.transform);
}

const toStack = (backend: Backend, array: NdArray, transform: TubeTransform): Promise<Tensor> =>
  withScope(backend, (scope) => scope.download(transformTubes(scope, scope.upload(array), transform)));

const fromStack = (backend: Backend, stack: Tensor, transform: TubeTransform): Promise<Tensor> =>
  withScope(backend, (scope) => scope.download(untransformTubes(scope, scope.upload(stack), transform)));

/** The t-product of an a x b x n array and a b x c x n array. Under the DFT, tubes multiply by circular convolution. */
export async function tProduct(left: NdArray, right: NdArray, options: TProductOptions): Promise<Tensor> {
  const [transform] = [left, right].map((array) => transformOf(array, options));
  if (left.shape[1] !== right.shape[0] || left.shape[2] !== right.shape[2]) {
    throw new InputError(
      `${inWords(left.shape)} and ${inWords(right.shape)} have no t-product; it takes a x b x n and b x c x n`,
    );
  }
  const stacks = await Promise.all([left, right].map((array) => toStack(options.backend, array, transform)));
  const factors = mapMatrices(transform.real, stacks, ([first, second], isComplex) => [
    scale(first, sliceGain(transform, isComplex)),
    transpose(second),
  ]);
  return toDense(tubal(factors[0], factors[1], transform), options);
}

/** The array whose transformed slices are the conjugate transposes of this one's. */
export async function tTranspose(array: NdArray, options: TProductOptions): Promise<Tensor> {
  const transform = transformOf(array, options);
  const [stack] = mapMatrices(transform.real, [await toStack(options.backend, array, transform)], ([matrix]) => [
    transpose(matrix),
  ]);
  return fromStack(options.backend, stack, transform);
}

/** array ≈ left * values * tTranspose(right), where each slice of `values` is diagonal. */
export interface TSvd {
  readonly left: Tensor;
  readonly values: Tensor;
  readonly right: Tensor;
}

/** The t-SVD, cut to a tubal rank if one is given. */
export async function tSvd(array: NdArray, options: TProductOptions & { readonly rank?: number }): Promise<TSvd> {
  const transform = transformOf(array, options);
  const rank = singleRank(array.shape, options.rank ?? Math.min(array.shape[0], array.shape[1]));
  const stacks = mapMatrices(
    transform.real,
    [await toStack(options.backend, array, transform)],
    ([matrix], isComplex) => {
      const { left, values, right } = leadingSvd(matrix, rank, isComplex);
      const shrink = 1 / sliceGain(transform, isComplex);
      return [scale(left, shrink), scaleSlices(identity(values.length), 0, values), scale(right, shrink)];
    },
  );
  const [left, values, right] = await Promise.all(stacks.map((stack) => fromStack(options.backend, stack, transform)));
  return { left, values, right };
}

/** A tubal model as two arrays whose t-product it is. */
export function tubalOperands(backend: Backend, { left, right, transform }: TubalModel): Promise<Tensor[]> {
  const stacks = mapMatrices(transform.real, [left, right], ([first, second], isComplex) => [
    scale(first, 1 / sliceGain(transform, isComplex)),
    transpose(second),
  ]);
  return Promise.all(stacks.map((stack) => fromStack(backend, stack, transform)));
}
