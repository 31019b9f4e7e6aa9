/** The standard deviation of normal noise, per unit of its median absolute value. */
export const DEVIATION_PER_MEDIAN = 1.4826;

/** The value that would stand at `position` if the values were sorted. Reorders them. They hold no NaN. */
export function selectInPlace(values: Float32Array | Float64Array, position: number): number {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const pivot = values[position];
    let up = low;
    let down = high;
    while (up <= down) {
      while (values[up] < pivot) up++;
      while (pivot < values[down]) down--;
      if (up <= down) {
        const swapped = values[up];
        values[up++] = values[down];
        values[down--] = swapped;
      }
    }
    if (down < position) low = up;
    if (position < up) high = down;
  }
  return values[position];
}

/** The value with this share of the values below it, or NaN if there are none. */
export function quantile(values: ArrayLike<number>, share: number): number {
  if (values.length === 0) return Number.NaN;
  return selectInPlace(new Float64Array(values), Math.min(values.length - 1, Math.floor(share * values.length)));
}

export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let n = 0; n < values.length; n++) total += values[n];
  return total;
}

export const mean = (values: ArrayLike<number>): number => sum(values) / values.length;

/** The standard deviation of normal noise that has the same size at this share of the values. NaN is left out. */
export function deviationAt(values: Float64Array, share: 0.5 | 0.75 | 0.9): number {
  // So many tell it well enough.
  const step = Math.max(1, values.length / 1024);
  const sizes = new Float64Array(Math.min(values.length, 1025));
  let count = 0;
  for (let n = 0; n < values.length; n += step) {
    const size = Math.abs(values[Math.floor(n)]);
    if (size >= 0) sizes[count++] = size;
  }
  const normal = { 0.5: 1 / DEVIATION_PER_MEDIAN, 0.75: 1.15, 0.9: 1.645 }[share];
  return count > 0 ? selectInPlace(sizes.subarray(0, count), Math.floor(share * count)) / normal : 0;
}

export const withoutNaN = (values: Float64Array): Float64Array => {
  const kept = new Float64Array(values.length);
  let count = 0;
  for (let n = 0; n < values.length; n++) if (!Number.isNaN(values[n])) kept[count++] = values[n];
  return kept.subarray(0, count);
};

export const clamp = (value: number, lowest: number, highest: number): number =>
  Math.min(highest, Math.max(lowest, value));

/** The lowest and the highest of the finite values. */
export function extremesOf(values: ArrayLike<number>): [lowest: number, highest: number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let n = 0; n < values.length; n++) {
    if (values[n] < lowest && values[n] > -Infinity) lowest = values[n];
    if (values[n] > highest && values[n] < Infinity) highest = values[n];
  }
  return [lowest, highest];
}
