import { helper, loop } from "../loops/index.js";
import { valueAt } from "./loops.js";
import { arrayLike } from "./permute.js";
import type { Cells } from "./types.js";

/** The entries at the given positions, in an array of the same type. */
export function reordered<Values extends Int32Array | Float64Array>(values: Values, order: Int32Array): Values {
  const result = arrayLike(values, order.length) as Values;
  copyInOrder(result, values, order);
  return result;
}

const copyInOrder = loop(
  (out: Int32Array | Float64Array, values: Int32Array | Float64Array, order: Int32Array): void => {
    for (let n = 0; n < order.length; n++) out[n] = values[order[n]];
  },
);

export const countUp = loop((numbers: Int32Array): Int32Array => {
  for (let n = 0; n < numbers.length; n++) numbers[n] = n;
  return numbers;
});

/** One pass of a counting sort, by keys below `limit`. */
const distribute = loop((sorted: Int32Array, order: Int32Array, keys: Int32Array, limit: number): void => {
  const next = new Int32Array(limit + 1);
  for (let n = 0; n < keys.length; n++) next[keys[n] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  for (let n = 0; n < order.length; n++) sorted[next[keys[order[n]]]++] = order[n];
});

/** The cells' numbers, sorted by their indices along the given axes, the last one foremost. A radix sort. */
export function sortCells({ shape, indices }: Cells, axes: readonly number[]): Int32Array {
  let [order, spare]: Int32Array[] = [countUp(new Int32Array(indices[0].length)), new Int32Array(indices[0].length)];
  for (const axis of axes) {
    distribute(spare, order, indices[axis], shape[axis]);
    [order, spare] = [spare, order];
  }
  return order;
}

/** In place. Compiled, it is several times as fast. */
export const inOrder = loop((values: Float64Array): Float64Array => values.sort());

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

export const includes = helper(
  (sorted: Float64Array, value: number): boolean => valueAt(sorted, firstAtLeast(sorted, value)) === value,
  () => [firstAtLeast, valueAt],
);
