import { qr, svd } from "../arrays/decompositions.js";
import { modeProduct, multiply, takeSlices, transpose, unfold, zeros } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import type { DeviceArray, Scope } from "../backend/scope.js";

/**
 * The array `core` ×₀ `factors[0]` ×₁ `factors[1]` …, where factor k is (length of axis k) x (rank k).
 * A matrix is the case of two axes.
 */
export interface TuckerModel {
  readonly kind: "tucker";
  readonly core: Tensor;
  readonly factors: readonly Tensor[];
}

export const tucker = (core: Tensor, factors: readonly Tensor[]): TuckerModel => ({ kind: "tucker", core, factors });

export const shapeOfTucker = (model: TuckerModel): number[] => model.factors.map((factor) => factor.shape[0]);

/** The model that is zero everywhere. */
export function zeroTucker(shape: Shape): TuckerModel {
  const factors = shape.map((length) => zeros([length, 1]));
  return tucker(zeros(shape.map(() => 1)), factors);
}

/** The core times every factor but the first. */
export function expandRest(scope: Scope, { core, factors }: TuckerModel): DeviceArray {
  return factors.slice(1).reduceRight((partial, factor, n) => {
    const expanded = scope.modeProduct(partial, n + 1, scope.upload(factor));
    scope.free(partial);
    return expanded;
  }, scope.upload(core));
}

/** The model's value at every cell. The first axis comes last, where the product is one large matrix product. */
export function expandTucker(scope: Scope, model: TuckerModel): DeviceArray {
  const rest = expandRest(scope, model);
  const array = scope.modeProduct(rest, 0, scope.upload(model.factors[0]));
  scope.free(rest);
  return array;
}

/** The same array with orthonormal factors. */
export function orthonormalise(model: TuckerModel): TuckerModel {
  const parts = model.factors.map(qr);
  const core = parts.reduce((partial, { r }, axis) => modeProduct(partial, axis, r), model.core);
  const factors = parts.map(({ q }) => q);
  return tucker(core, factors);
}

/** The same array in the form of its higher-order SVD, with each axis's singular values, largest first. */
export function principalAxes(model: TuckerModel): { model: TuckerModel; spectra: Float64Array[] } {
  let { core, factors } = orthonormalise(model);
  const spectra = factors.map((factor, axis) => {
    const { left, values } = svd(unfold(core, axis));
    core = modeProduct(core, axis, transpose(left));
    factors = factors.with(axis, multiply(factor, left));
    return values;
  });
  return { model: tucker(core, factors), spectra };
}

/** The leading columns of each factor, and the core that goes with them. */
export function keepLeading(model: TuckerModel, rank: readonly number[]): TuckerModel {
  const core = rank.reduce((partial, count, axis) => takeSlices(partial, axis, 0, count), model.core);
  const factors = model.factors.map((factor, axis) => takeSlices(factor, 1, 0, rank[axis]));
  return tucker(core, factors);
}
