import { arrayLike } from "./permute.js";
import type { Cells } from "./types.js";

/** The entries at the given positions, in an array of the same type. */
export function reordered<Values extends Int32Array | Float64Array>(values: Values, order: Int32Array): Values {
  const result = arrayLike(values, order.length) as Values;
  for (let n = 0; n < order.length; n++) result[n] = values[order[n]];
  return result;
}

function countKeys(counts: Int32Array, keys: Int32Array): void {
  for (let n = 0; n < keys.length; n++) counts[keys[n]]++;
}

function accumulate(counts: Int32Array): void {
  for (let key = 1; key < counts.length; key++) counts[key] += counts[key - 1];
}

function countUp(numbers: Int32Array): Int32Array {
  for (let n = 0; n < numbers.length; n++) numbers[n] = n;
  return numbers;
}

function distribute(sorted: Int32Array, order: Int32Array, keys: Int32Array, next: Int32Array): void {
  for (let n = 0; n < order.length; n++) sorted[next[keys[order[n]]]++] = order[n];
}

/** The cells' numbers, sorted by their indices along the given axes, the last one foremost. A radix sort. */
export function sortCells({ shape, indices }: Cells, axes: readonly number[]): Int32Array {
  let [order, spare]: Int32Array[] = [countUp(new Int32Array(indices[0].length)), new Int32Array(indices[0].length)];
  for (const axis of axes) {
    const next = new Int32Array(shape[axis] + 1);
    countKeys(next.subarray(1), indices[axis]);
    accumulate(next);
    distribute(spare, order, indices[axis], next);
    [order, spare] = [spare, order];
  }
  return order;
}

/** The first position in a rising list whose number is at least `value`, or the list's length. */
export function firstAtLeast(sorted: Float64Array | Int32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const includes = (sorted: Float64Array, value: number): boolean => sorted[firstAtLeast(sorted, value)] === value;
