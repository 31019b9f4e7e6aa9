// How much more alike neighbours along an axis are than cells that lie far apart.

import { helper, loop } from "../loops/index.js";
import type { GridValues, Sample } from "./grid.js";
import { valueAt } from "./loops.js";
import { stridesOf } from "./shape.js";
import { quantile, SHUFFLE, selectInPlace } from "./statistics.js";
import type { NumericArray } from "./types.js";

const VOTERS = 1500;
/** The `lead` from which an axis counts as ordered. */
export const CLEAR_LEAD = 0.2;
/** Differences are compared at this quantile, which the sound pairs decide even if half of the cells are wrong. */
const SMALL = 0.2;

export interface Likeness {
  /** How much more often a cell is nearer to its neighbour than to a far cell, beyond chance. At most 1. */
  readonly lead: number;
  /** A small difference between neighbours that differ, and its share of one between far cells. */
  readonly step: number;
  readonly ratio: number;
}

/** The median of the finite values at these offsets from a cell. */
const medianAbout = helper(
  (values: NumericArray, cell: number, offsets: Float64Array, around: Float64Array): number => {
    if (offsets.length === 0) return values[cell];
    let count = 0;
    for (let n = 0; n < offsets.length; n++) {
      const value = valueAt(values, cell + offsets[n]);
      if (Number.isFinite(value)) around[count++] = value;
    }
    return selectInPlace(around.subarray(0, count), count >> 1);
  },
  () => [selectInPlace, valueAt],
);

const vote = loop(
  (
    values: NumericArray,
    positions: Float64Array,
    along: Int32Array,
    stride: number,
    length: number,
    offsets: Float64Array,
  ): Likeness => {
    const [nears, fars, around] = [
      new Float64Array(VOTERS),
      new Float64Array(VOTERS),
      new Float64Array(offsets.length),
    ];
    let [votes, voters, nearCount, farCount] = [0, 0, 0, 0];
    // Enough voters settle it either way.
    for (let turn = 0; turn < positions.length && voters < VOTERS; turn++) {
      const n = (turn * SHUFFLE) % positions.length;
      if (along[n] + 1 === length) continue;
      const here = medianAbout(values, positions[n], offsets, around);
      const other = (along[n] + 2 + (turn % (length - 3))) % length;
      const near = Math.abs(medianAbout(values, positions[n] + stride, offsets, around) - here);
      const far = Math.abs(medianAbout(values, positions[n] + (other - along[n]) * stride, offsets, around) - here);
      if (!(near < far || near > far)) continue;
      votes += Math.sign(far - near);
      voters++;
      if (near > 0) nears[nearCount++] = near;
      if (far > 0) fars[farCount++] = far;
    }
    const step = quantile(nears.subarray(0, nearCount), SMALL);
    return {
      lead: (votes - 2 * Math.sqrt(voters)) / Math.max(1, voters),
      step,
      ratio: step / quantile(fars.subarray(0, farCount), SMALL),
    };
  },
  () => [SHUFFLE, SMALL, VOTERS, medianAbout, quantile],
);

/** With `pooled`, the median of the cells at those offsets stands in for each cell's own value. */
export function likenessAlong(
  { shape, indices, values }: GridValues,
  sample: Sample,
  axis: number,
  pooled: Float64Array = new Float64Array(0),
): Likeness {
  if (indices || shape[axis] < 5) return { lead: 0, step: Number.NaN, ratio: 1 };
  return vote(values, sample.positions, sample.indices[axis], stridesOf(shape)[axis], shape[axis], pooled);
}
