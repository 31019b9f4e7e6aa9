import { cellsAt, sizeOf, stridesOf } from "../arrays/shape.js";
import { sortCells } from "../arrays/sorting.js";
import { selectInPlace } from "../arrays/statistics.js";
import type { Cells, CoordinateList, NumericArray, Shape } from "../arrays/types.js";
import type { Scope } from "../backend/scope.js";
import type { Observations } from "../observations/observations.js";
import type { Scaling } from "./scaling.js";

/** The cells that a task works on: those listed, or without `indices` all of an array, in row-major order. */
export interface Grid {
  readonly shape: Shape;
  readonly indices?: readonly Int32Array[];
}

export interface GridValues<Values extends NumericArray = NumericArray> extends Grid {
  readonly values: Values;
  /** Set if the listed cells are only a sample of an array that is too large to hold. */
  readonly whole?: WholeArray;
}

/** Decisions are taken on a sample of such an array, and low-rank models are fitted to all of it. */
export interface WholeArray {
  /** Observed cells in each slice. */
  readonly counts: SliceValues;
  /** All its cells, scaled, but for those at which the sample now holds NaN. They last as long as the scope. */
  observe(scope: Scope, scaling: Scaling, sample: GridValues): Observations;
}

/** Some of a grid's cells, with their positions in it. */
export interface Sample extends CoordinateList {
  readonly positions: Float64Array;
}

/** One number per slice of each axis. */
export type SliceValues = readonly Float64Array[];

export function pick(
  values: ArrayLike<number>,
  positions: ArrayLike<number>,
  picked = new Float64Array(positions.length),
): Float64Array {
  // A loop that has met more than four kinds of array turns slow for all of them, so the commonest gets its own.
  if (values instanceof Float64Array) pickDoubles(picked, values, positions);
  else for (let n = 0; n < picked.length; n++) picked[n] = values[positions[n]];
  return picked;
}

function pickDoubles(out: Float64Array, values: Float64Array, positions: ArrayLike<number>): void {
  for (let n = 0; n < out.length; n++) out[n] = values[positions[n]];
}

export function cellsOf({ shape, indices }: Grid, positions: ArrayLike<number>): Cells {
  return indices
    ? { shape, indices: indices.map((along) => new Int32Array(pick(along, positions))) }
    : cellsAt(shape, positions);
}

export function sampleAt(grid: GridValues, positions: Float64Array): Sample {
  return { ...cellsOf(grid, positions), positions, values: pick(grid.values, positions) };
}

export const subsample = (sample: Sample, chosen: Float64Array): Sample => ({
  ...sampleAt(sample, chosen),
  positions: pick(sample.positions, chosen),
});

/** The cells of a sample that pass a test. */
export function filterSample(sample: Sample, keep: (n: number) => boolean): Sample {
  const chosen = new Float64Array(sample.values.length);
  let count = 0;
  for (let n = 0; n < chosen.length; n++) if (keep(n)) chosen[count++] = n;
  return subsample(sample, chosen.subarray(0, count));
}

/** At most `limit` of the positions below `length`. */
export function evenlySpread(length: number, limit: number): Float64Array {
  const step = Math.max(1, length / limit);
  return new Float64Array(Math.min(length, limit)).map((_, n) => Math.floor(n * step));
}

/** At most `limit` cells of a sample, evenly spread. */
export function thinSample(sample: Sample, limit: number): Sample {
  return subsample(sample, evenlySpread(sample.values.length, limit));
}

function combineListed(out: Float64Array, values: Float64Array, along: Int32Array, isSum: boolean): void {
  for (let n = 0; n < out.length; n++) {
    const sum = out[n] + values[along[n]];
    const product = out[n] * values[along[n]];
    out[n] = isSum ? sum : product;
  }
}

/** out = factor · values + term, for `count` numbers. */
function combineRun(
  out: Float64Array,
  to: number,
  values: Float64Array,
  from: number,
  count: number,
  factor: number,
  term: number,
): void {
  for (let n = 0; n < count; n++) out[to + n] = factor * values[from + n] + term;
}

/** For the grid's cells from `start` on, the sum or product of the values of the slices that each lies in. */
export function combineSlices(
  { shape, indices }: Grid,
  slices: SliceValues,
  operation: "sum" | "product",
  out: Float64Array = new Float64Array(indices?.[0].length ?? sizeOf(shape)),
  start = 0,
): Float64Array {
  const isSum = operation === "sum";
  const neutral = isSum ? 0 : 1;
  if (indices) {
    out.fill(neutral);
    slices.forEach((values, axis) => {
      if (values.length > out.length || values.some((value) => value !== neutral))
        combineListed(out, values, indices[axis].subarray(start), isSum);
    });
    return out;
  }
  const [strides, last] = [stridesOf(shape), shape.length - 1];
  for (let n = 0; n < out.length; ) {
    let shared = neutral;
    for (let axis = 0; axis < last; axis++) {
      const value = slices[axis][Math.floor((start + n) / strides[axis]) % shape[axis]];
      shared = isSum ? shared + value : shared * value;
    }
    const index = (start + n) % shape[last];
    const count = Math.min(out.length - n, shape[last] - index);
    combineRun(out, n, slices[last], index, count, isSum ? 1 : shared, isSum ? shared : 0);
    n += count;
  }
  return out;
}

export const constantSlices = (shape: Shape, value: number): Float64Array[] =>
  shape.map((length) => new Float64Array(length).fill(value));

/** The median of the values in each slice along an axis, leaving out NaN. It is NaN for a slice without any. */
export function sliceMedians(cells: Cells, axis: number, values: Float64Array): Float64Array {
  const [order, along] = [sortCells(cells, [axis]), cells.indices[axis]];
  const medians = new Float64Array(cells.shape[axis]).fill(Number.NaN);
  const group = new Float64Array(values.length);
  for (let n = 0; n < order.length; ) {
    const slice = along[order[n]];
    let count = 0;
    for (; n < order.length && along[order[n]] === slice; n++)
      if (!Number.isNaN(values[order[n]])) group[count++] = values[order[n]];
    if (count > 0) medians[slice] = selectInPlace(group.subarray(0, count), count >> 1);
  }
  return medians;
}
