// Directions that a Tucker model may do without: its weakest, and those that live on few slices and can fit their outliers.

import { pseudoInverse } from "../../../arrays/decompositions.js";
import { sizeOf } from "../../../arrays/shape.js";
import { median } from "../../../arrays/statistics.js";
import {
  crossProduct,
  multiply,
  norm,
  rowProducts,
  scale,
  scaleSlices,
  takeSlices,
  transpose,
} from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import { keepLeading, principalAxes, shapeOfTucker, type TuckerModel, tucker } from "../../../models/tucker.js";
import type { Smaller } from "./space.js";

const MOST_SPIKES = 8;
/** The rows from which a sparse direction is sought, the steps from each, and the size below which an entry is zero. */
const SPARSE = { starts: 3, steps: 12, zero: 1e-4 };

/** A row of an orthonormal factor with this squared length, far above the mean, all but has a direction to itself. */
const spikeLeverage = (mean: number): number => Math.min(0.9, 0.25 + 4 * mean);

const withoutWeakest = (model: TuckerModel, axis: number): TuckerModel =>
  keepLeading(principalAxes(model).model, model.core.shape.with(axis, model.core.shape[axis] - 1));

function withoutSlices({ core, factors }: TuckerModel, axis: number, rows: readonly number[]): TuckerModel {
  const kept = new Float64Array(factors[axis].shape[0]).fill(1);
  for (const row of rows) kept[row] = 0;
  return withoutWeakest(tucker(core, factors.with(axis, scaleSlices(factors[axis], 0, kept))), axis);
}

/** The axes that have more than one direction. `weakest` is the root mean square that the last one adds to the cells. */
function* axesOf(
  fitted: TuckerModel,
): Generator<{ model: TuckerModel; axis: number; factor: Tensor; weakest: number }> {
  const { model, spectra } = principalAxes(fitted);
  for (const [axis, factor] of model.factors.entries()) {
    const rank = factor.shape[1];
    if (rank === 1) continue;
    yield { model, axis, factor, weakest: spectra[axis][rank - 1] / Math.sqrt(sizeOf(shapeOfTucker(model))) };
  }
}

/** At most `count` rows of a factor, the longest first, whose squared length is at least `least`. */
function longestRows(factor: Tensor, count: number, least = 0): number[] {
  const leverages = rowProducts(factor, factor);
  const long = [...leverages.keys()].filter((row) => leverages[row] >= least);
  return long.sort((a, b) => leverages[b] - leverages[a]).slice(0, count);
}

/** Along each axis, the model without the direction of each slice that all but has one, and then without its weakest. */
export function* smallerModels(fitted: TuckerModel): Generator<Smaller<TuckerModel>> {
  for (const { model, axis, factor, weakest } of axesOf(fitted)) {
    const [length, rank] = factor.shape;
    for (const row of longestRows(factor, MOST_SPIKES, spikeLeverage(rank / length)))
      yield {
        model: withoutSlices(model, axis, [row]),
        weakest,
        slice: { axis, indices: [row] },
        elsewhere: weakest * Math.sqrt(Math.max(0, 1 - norm(takeSlices(factor, 0, row, row + 1)) ** 2)),
        // In a factor that is nearly square, every row is long.
        standsOut: 2 * rank <= length,
      };
    yield { model: keepLeading(model, model.core.shape.with(axis, rank - 1)), weakest };
  }
}

/** Reweighted inverse iteration, from one row, towards a mix of the columns that is mostly zero. Returns its other rows. */
function sparseSupport(factor: Tensor, row: number): number[] {
  let mix = transpose(takeSlices(factor, 0, row, row + 1));
  const entries = (): Float64Array => multiply(factor, scale(mix, 1 / norm(mix))).data.map(Math.abs);
  for (let step = 0; step < SPARSE.steps; step++) {
    const sizes = entries();
    const floor = Math.max(median(sizes), SPARSE.zero / 10) ** 2;
    const weights = sizes.map((size) => floor / (size ** 2 + floor));
    mix = multiply(pseudoInverse(crossProduct(factor, scaleSlices(factor, 0, weights))), scale(mix, 1 / norm(mix)));
  }
  const sizes = entries();
  return [...sizes.keys()].filter((n) => !(sizes[n] < SPARSE.zero));
}

/** The model without each direction that is confined to a few slices, none of which need stand out by itself. */
export function* withoutConfined(fitted: TuckerModel): Generator<Smaller<TuckerModel>> {
  for (const { model, axis, factor, weakest } of axesOf(fitted)) {
    const [length, rank] = factor.shape;
    for (const row of longestRows(factor, SPARSE.starts)) {
      const indices = sparseSupport(factor, row);
      // Some mix is zero at any rank − 1 rows.
      if (indices.length < 2 || 2 * indices.length > length - rank) continue;
      yield { model: withoutSlices(model, axis, indices), weakest, slice: { axis, indices } };
      break;
    }
  }
}
