import type { Random } from "../arrays/random.js";
import { leadingSvd, mapMatrices, orthonormalColumns } from "../arrays/stacks.js";
import { multiply, scaleSlices, zeros } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import type { DeviceArray, Scope } from "../backend/scope.js";
import type { TubeTransform } from "./transforms.js";

/** Two stacks of matrices (see arrays/stacks.ts): slices x rows x rank, and slices x columns x rank. */
export interface TubalFactors {
  readonly left: Tensor;
  readonly right: Tensor;
}

/** An array of three axes whose slices, after the transform along the last axis, are left · rightᴴ. */
export interface TubalModel extends TubalFactors {
  readonly kind: "tubal";
  readonly transform: TubeTransform;
}

export const tubal = (left: Tensor, right: Tensor, transform: TubeTransform): TubalModel => ({
  kind: "tubal",
  left,
  right,
  transform,
});

export const shapeOfTubal = ({ left, right }: TubalModel): number[] => [left.shape[1], right.shape[1], left.shape[0]];

/** The model that is zero everywhere. */
export const zeroTubal = ([rows, columns, slices]: Shape, transform: TubeTransform): TubalModel =>
  tubal(zeros([slices, rows, 1]), zeros([slices, columns, 1]), transform);

/**
 * Complex products as one batch of real ones, with factors twice as wide: the real part of L·Rᴴ is [Lr Li]·[Rr Ri]ᵀ
 * and the imaginary part is [Li −Lr]·[Rr Ri]ᵀ. `narrow` is the adjoint of `widen`.
 */
function widening(
  shape: Shape,
  real: number,
  side: keyof TubalFactors,
): Record<"widen" | "narrow", (from: Tensor) => Tensor> {
  const [slices, rows, rank] = shape;
  const halves = real < slices ? 2 : 1;
  const wideShape = [slices, rows, halves * rank];
  const transfer = (narrow: Tensor, wide: Tensor, toWide: boolean): void => {
    for (let slice = 0; slice < slices; slice++) {
      const part = slice < real ? 0 : (slice - real) % 2;
      const turned = side === "left" && part === 1;
      for (let half = 0; half < (slice < real ? 1 : 2); half++) {
        const source = slice - part + (turned ? 1 - half : half);
        const sign = turned && half === 1 ? -1 : 1;
        for (let row = 0; row < rows; row++) {
          const at = (source * rows + row) * rank;
          const wideAt = ((slice * rows + row) * halves + half) * rank;
          if (toWide) for (let n = 0; n < rank; n++) wide.data[wideAt + n] = sign * narrow.data[at + n];
          else for (let n = 0; n < rank; n++) narrow.data[at + n] += sign * wide.data[wideAt + n];
        }
      }
    }
  };
  return {
    widen(narrow) {
      const wide = zeros(wideShape);
      transfer(narrow, wide, true);
      return wide;
    },
    narrow(wide) {
      const narrow = zeros(shape);
      transfer(narrow, wide, false);
      return narrow;
    },
  };
}

/** The factors as real ones: slice s of the transformed array is left[s] · right[s]ᵀ. */
export function widenFactors({ left, right, transform: { real } }: TubalModel): TubalFactors {
  return {
    left: widening(left.shape, real, "left").widen(left),
    right: widening(right.shape, real, "right").widen(right),
  };
}

/** A gradient by the widened factors as a gradient by the model's own. */
export function narrowGradient({ left, right, transform: { real } }: TubalModel, wide: TubalFactors): TubalFactors {
  return {
    left: widening(left.shape, real, "left").narrow(wide.left),
    right: widening(right.shape, real, "right").narrow(wide.right),
  };
}

/** The model's value at every cell. */
export function expandTubal(scope: Scope, model: TubalModel): DeviceArray {
  const wide = widenFactors(model);
  const slices = scope.multiply(scope.upload(wide.left), scope.upload(wide.right), { transposeRight: true });
  const array = untransformTubes(scope, slices, model.transform);
  scope.free(slices);
  return array;
}

/** The array with this stack of transformed slices. */
export function untransformTubes(scope: Scope, stack: DeviceArray, transform: TubeTransform): DeviceArray {
  const [length, rows, columns] = stack.shape;
  const flat = { buffer: stack.buffer, shape: [length, rows * columns] };
  const { buffer } = scope.multiply(flat, scope.upload(transform.matrix), { transposeLeft: true });
  return { buffer, shape: [rows, columns, length] };
}

/** An array without holes as the stack of its transformed slices. */
export function transformTubes(scope: Scope, array: DeviceArray, transform: TubeTransform): DeviceArray {
  const [rows, columns, length] = array.shape;
  const tubes = { buffer: array.buffer, shape: [rows * columns, length] };
  const { buffer } = scope.multiply(scope.upload(transform.matrix), tubes, { transposeRight: true });
  return { buffer, shape: [length, rows, columns] };
}

/** D · right and Dᴴ · left, for the stack D that `transformTubes` returns. */
export async function factorProducts(scope: Scope, slices: DeviceArray, model: TubalModel): Promise<TubalFactors> {
  const wide = widenFactors(model);
  const [left, right] = await Promise.all([
    scope.download(scope.multiply(slices, scope.upload(wide.right))),
    scope.download(scope.multiply(slices, scope.upload(wide.left), { transposeLeft: true })),
  ]);
  return narrowGradient(model, { left, right });
}

/** The gradient by the factors, given the derivative by each cell. */
export function pullBackTubal(scope: Scope, model: TubalModel, derivative: DeviceArray): Promise<TubalFactors> {
  return factorProducts(scope, transformTubes(scope, derivative, model.transform), model);
}

const EXTRA_COLUMNS = 5;

/**
 * The truncated t-SVD U·Σ·Vᴴ, as the factors U·√Σ and V·√Σ, of an array known by its `factorProducts`.
 * Subspace iteration: more passes are more accurate.
 */
export async function leadingTubal(
  products: (probe: TubalModel) => Promise<TubalFactors>,
  options: { shape: Shape; rank: number; transform: TubeTransform; random: Random; passes?: number },
): Promise<TubalModel> {
  const { shape, rank, transform, random, passes = 4 } = options;
  const [rows, columns, slices] = shape;
  const width = Math.min(rank + EXTRA_COLUMNS, rows, columns);
  const orthonormal = (stack: Tensor): Tensor =>
    mapMatrices(transform.real, [stack], ([matrix], isComplex) => [orthonormalColumns(matrix, width, isComplex)])[0];
  let left = zeros([slices, rows, width]);
  let right = random.normalTensor([slices, columns, width]);
  for (let pass = 0; pass < passes; pass++) {
    left = orthonormal((await products(tubal(left, orthonormal(right), transform))).left);
    right = (await products(tubal(left, right, transform))).right;
  }
  [left, right] = mapMatrices(transform.real, [left, right], ([basis, image], isComplex) => {
    const small = leadingSvd(image, rank, isComplex);
    const roots = small.values.map(Math.sqrt);
    return [multiply(basis, small.right), small.left].map((factor) => scaleSlices(factor, 1, roots));
  });
  return tubal(left, right, transform);
}
