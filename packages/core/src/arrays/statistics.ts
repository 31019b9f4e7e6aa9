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
