import { helper, loop } from "../loops/index.js";
import { valueAt } from "./loops.js";

/** The standard deviation of normal noise, per unit of its median absolute value. */
export const DEVIATION_PER_MEDIAN = 1.4826;

/** A prime larger than any sample: stepping by it visits every cell, all over the array. */
export const SHUFFLE = 1_299_709;

/** Moves the values below `limit`, and with `ties` those equal to it, to the front of a range. Returns where they end. */
function partition(values: Float32Array | Float64Array, low: number, end: number, limit: number, ties: number): number {
  let split = low;
  // Every value is swapped, since a branch on random data is mispredicted half of the time.
  for (let n = low; n < end; n++) {
    const value = values[n];
    values[n] = values[split];
    values[split] = value;
    split += +(value < limit) | (ties & +(value === limit));
  }
  return split;
}

/** The value that would stand at `position` if the values were sorted. Reorders them. They hold no NaN. */
export const selectInPlace = loop(
  (values: Float32Array | Float64Array, position: number): number => {
    for (let low = 0, end = values.length; end - low > 1; ) {
      const a = values[low];
      const b = values[low + ((end - low) >> 1)];
      const pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[end - 1]));
      let split = partition(values, low, end, pivot, 0);
      if (split === low) {
        split = partition(values, low, end, pivot, 1);
        if (position < split || split === low) break;
      }
      if (position < split) end = split;
      else low = split;
    }
    return valueAt(values, position);
  },
  () => [partition, valueAt],
);

/** Short arrays cost more to make than to search. */
const shortCopy = new Float64Array(1025);
/** From so many values on a sample brackets the answer, within so many of its standard errors. */
const BRACKET = { from: 400, errors: 2.2 };

/** Copies the values from `low` to `high` to the front of `room`. Returns how many those are, and how many lie below. */
function copyBetween(
  room: Float64Array,
  values: ArrayLike<number>,
  low: number,
  high: number,
): [count: number, below: number] {
  let count = 0;
  let below = 0;
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    room[count] = value;
    count += +(value >= low) & +(value <= high);
    below += +(value < low);
  }
  return [count, below];
}

/** `selectInPlace` on a copy. Of many values, only those near the answer are copied (Floyd and Rivest 1975). */
export const select = helper(
  (values: ArrayLike<number>, position: number): number => {
    const { length } = values;
    const room = length <= shortCopy.length ? shortCopy : new Float64Array(length);
    if (length >= BRACKET.from) {
      const [size, share] = [3 * (Math.sqrt(length) | 0), position / length];
      const sample = room.subarray(0, size);
      for (let n = 0; n < size; n++) sample[n] = values[(n * SHUFFLE) % length];
      const margin = 1 + BRACKET.errors * Math.sqrt(size * share * (1 - share));
      const [first, last] = [Math.floor(share * size - margin), Math.ceil(share * size + margin)];
      const low = first < 0 ? -Infinity : selectInPlace(sample, first);
      const [count, below] = copyBetween(room, values, low, last < size ? selectInPlace(sample, last) : Infinity);
      if (position >= below && position < below + count)
        return selectInPlace(room.subarray(0, count), position - below);
    }
    room.set(values);
    return selectInPlace(room.subarray(0, length), position);
  },
  () => [BRACKET, SHUFFLE, copyBetween, selectInPlace, shortCopy],
);

/** The value with this share of the values below it, or NaN if there are none. */
export const quantile = loop(
  (values: ArrayLike<number>, share: number): number =>
    select(values, Math.min(values.length - 1, Math.floor(share * values.length))),
  () => [select],
);

export const median = helper(
  (values: ArrayLike<number>): number => quantile(values, 0.5),
  () => [quantile],
);

export const sum = loop((values: ArrayLike<number>): number => {
  let total = 0;
  for (let n = 0; n < values.length; n++) total += values[n];
  return total;
});

export const mean = helper(
  (values: ArrayLike<number>): number => sum(values) / values.length,
  () => [sum],
);

/** So many sizes tell a deviation well enough. */
export const DEVIATION_SAMPLE = 1024;
const sizes = new Float64Array(DEVIATION_SAMPLE + 1);

/** The standard deviation of normal noise that has the same size at this share of the values. NaN is left out. */
export const deviationAt = loop(
  (values: Float64Array, share: 0.5 | 0.75 | 0.9): number => {
    const step = Math.max(1, values.length / DEVIATION_SAMPLE);
    let count = 0;
    for (let n = 0; n < values.length; n += step) {
      const size = Math.abs(values[Math.floor(n)]);
      if (size >= 0) sizes[count++] = size;
    }
    const normal = share === 0.5 ? 1 / DEVIATION_PER_MEDIAN : share === 0.75 ? 1.15 : 1.645;
    return count > 0 ? select(sizes.subarray(0, count), Math.floor(share * count)) / normal : 0;
  },
  () => [DEVIATION_PER_MEDIAN, DEVIATION_SAMPLE, select, sizes],
);

export const withoutNaN = loop((values: Float64Array): Float64Array => {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let n = 0; n < values.length; n++) {
    kept[count] = values[n];
    count += +!Number.isNaN(values[n]);
  }
  return kept.subarray(0, count);
});

export const finiteOnes = loop(
  (values: Float64Array): Float64Array => withoutNaN(values.map((value) => value + 0 * value)),
  () => [withoutNaN],
);

/** The sizes of the steps from each value to the next. Where values repeat, the zeros say nothing, and are left out. */
export const stepSizes = loop((values: Float64Array): Float64Array => {
  const sizes = new Float64Array(values.length);
  let count = 0;
  for (let n = 1; n < values.length; n++) {
    sizes[count] = Math.abs(values[n] - values[n - 1]);
    count += +(sizes[count] > 0);
  }
  return sizes.subarray(0, count);
});

export const clamp = (value: number, lowest: number, highest: number): number =>
  Math.min(highest, Math.max(lowest, value));

/** The lowest and the highest of the finite values. */
export const extremesOf = loop((values: ArrayLike<number>): [lowest: number, highest: number] => {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    if (values[n] < lowest && values[n] > -Infinity) lowest = values[n];
    if (values[n] > highest && values[n] < Infinity) highest = values[n];
  }
  return [lowest, highest];
});
