// One number for each slice of an array, and what those give at its cells.
import type { Grid, GridValues } from "./grid.js";
import { sizeOf, stridesOf } from "./shape.js";
import { sortCells } from "./sorting.js";
import { selectInPlace } from "./statistics.js";
import type { Cells, NumericArray, Shape } from "./types.js";

/** One number per slice of each axis. */
export type SliceValues = readonly Float64Array[];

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

export const CHUNK = 8192;
const LONGEST_PERIOD = 100_000;

export const isEven = (along: Float64Array): boolean => along.every((value) => value === along[0]);

/** Returns what gives `combineSlices` for a run of up to `CHUNK` cells. Its result is valid until its next call. */
export function chunksOf(
  grid: Grid,
  slices: SliceValues,
  operation: "sum" | "product",
): (start: number, count: number) => Float64Array {
  const uneven = slices.findIndex((along) => !isEven(along));
  const period = uneven < 0 ? 1 : sizeOf(grid.shape.slice(uneven));
  if (period > 1 && (grid.indices || period > LONGEST_PERIOD)) {
    const out = new Float64Array(CHUNK);
    return (start, count) => combineSlices(grid, slices, operation, out.subarray(0, count), start);
  }
  // The values repeat, so they are worked out once.
  const repeated = new Float64Array(period + CHUNK);
  combineSlices({ shape: grid.shape }, slices, operation, repeated.subarray(0, period));
  for (let filled = period; filled < repeated.length; filled *= 2) repeated.copyWithin(filled, 0, filled);
  return (start, count) => repeated.subarray(start % period, (start % period) + count);
}

/** Adds 1 to `counts` for each finite value of a run, and returns how many those are. */
function countRun(counts: Float64Array, values: NumericArray, start: number): number {
  let total = 0;
  for (let n = 0; n < counts.length; n++) {
    const seen = +(Math.abs(values[start + n]) < Number.POSITIVE_INFINITY);
    counts[n] += seen;
    total += seen;
  }
  return total;
}

function countListed(counts: Float64Array, values: NumericArray, along: Int32Array): void {
  for (let n = 0; n < values.length; n++) if (Number.isFinite(values[n])) counts[along[n]]++;
}

export function countObserved({ shape, indices, values }: GridValues): Float64Array[] {
  const counts = constantSlices(shape, 0);
  if (indices) {
    for (const [axis, along] of indices.entries()) countListed(counts[axis], values, along);
    return counts;
  }
  const [strides, last] = [stridesOf(shape), shape.length - 1];
  const lastCounts = counts[last];
  for (let start = 0; start < values.length; start += lastCounts.length) {
    const inRun = countRun(lastCounts, values, start);
    for (let axis = 0; axis < last; axis++) counts[axis][Math.floor(start / strides[axis]) % shape[axis]] += inRun;
  }
  return counts;
}
