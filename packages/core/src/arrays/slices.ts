// One number for each slice of an array, and what those give at its cells.
import { loop } from "../loops/index.js";
import { type Grid, type GridValues, grouped } from "./grid.js";
import { indexAlong, sizeOf, stridesOf } from "./shape.js";
import { selectInPlace } from "./statistics.js";
import type { Cells, NumericArray, Shape } from "./types.js";

/** One number per slice of each axis. */
export type SliceValues = readonly Float64Array[];

const combineListed = loop((out: Float64Array, values: Float64Array, along: Int32Array, isSum: boolean): void => {
  for (let n = 0; n < out.length; n++) {
    const sum = out[n] + values[along[n]];
    const product = out[n] * values[along[n]];
    out[n] = isSum ? sum : product;
  }
});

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
      if (values.length > out.length || values[0] !== neutral || !isEven(values))
        combineListed(out, values, indices[axis].subarray(start), isSum);
    });
    return out;
  }
  return combineDense(out, slices, stridesOf(shape), start, isSum);
}

const combineDense = loop(
  (out: Float64Array, slices: SliceValues, strides: Shape, start: number, isSum: boolean): Float64Array => {
    const last = slices[slices.length - 1];
    for (let n = 0; n < out.length; ) {
      let shared = isSum ? 0 : 1;
      for (let axis = 0; axis < slices.length - 1; axis++) {
        const value = slices[axis][indexAlong(start + n, strides[axis], slices[axis].length)];
        shared = isSum ? shared + value : shared * value;
      }
      const index = indexAlong(start + n, 1, last.length) | 0;
      const count = Math.min(out.length - n, last.length - index);
      combineRun(out, n, last, index, count, isSum ? 1 : shared, isSum ? shared : 0);
      n += count;
    }
    return out;
  },
  () => [combineRun, indexAlong],
);

export const constantSlices = (shape: Shape, value: number): Float64Array[] =>
  shape.map((length) => new Float64Array(length).fill(value));

/** The median of the values in each slice along an axis, leaving out NaN. It is NaN for a slice without any. */
export function sliceMedians(cells: Cells, axis: number, values: Float64Array): Float64Array {
  return groupMedians(cells.indices[axis], cells.shape[axis], values);
}

const groupMedians = loop(
  (along: Int32Array, length: number, values: Float64Array): Float64Array => {
    const [{ order, starts }, group] = [grouped(along, length), new Float64Array(values.length)];
    return new Float64Array(length).map((_, slice) => {
      let count = 0;
      for (let n = starts[slice]; n < starts[slice + 1]; n++)
        if (!Number.isNaN(values[order[n]])) group[count++] = values[order[n]];
      return selectInPlace(group.subarray(0, count), count >> 1);
    });
  },
  () => [grouped, selectInPlace],
);

export const CHUNK = 8192;

export const isEven = loop((along: Float64Array): boolean => {
  for (let n = 0; n < along.length; n++) if (along[n] !== along[0]) return false;
  return true;
});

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

const countListed = loop((counts: Float64Array, values: NumericArray, along: Int32Array): void => {
  for (let n = 0; n < values.length; n++) if (Number.isFinite(values[n])) counts[along[n]]++;
});

export function countObserved({ shape, indices, values }: GridValues): Float64Array[] {
  const counts = constantSlices(shape, 0);
  if (indices) {
    for (const [axis, along] of indices.entries()) countListed(counts[axis], values, along);
    return counts;
  }
  countDense(counts, values, stridesOf(shape));
  return counts;
}

const countDense = loop(
  (counts: readonly Float64Array[], values: NumericArray, strides: Shape): void => {
    const lastCounts = counts[counts.length - 1];
    for (let start = 0; start < values.length; start += lastCounts.length) {
      const inRun = countRun(lastCounts, values, start);
      for (let axis = 0; axis < counts.length - 1; axis++)
        counts[axis][indexAlong(start, strides[axis], counts[axis].length)] += inRun;
    }
  },
  () => [countRun, indexAlong],
);
