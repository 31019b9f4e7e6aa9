// The inner loops of the arithmetic on the host.
import { loop } from "../loops/index.js";
import type { NumericArray } from "./types.js";

export { trusted } from "../loops/trusted.js";

/** How often one count goes into another. */
export const wholeQuotient = (count: number, by: number): number => (count / by) | 0;

/** The inner product of `count` numbers of each array. There are four sums, so that each addition need not wait for the last. */
export function productOver(a: Float64Array, i: number, b: Float64Array, j: number, count: number): number {
  let w = 0;
  let x = 0;
  let y = 0;
  let z = 0;
  let n = 0;
  for (; n + 3 < count; n += 4) {
    w += a[i + n] * b[j + n];
    x += a[i + n + 1] * b[j + n + 1];
    y += a[i + n + 2] * b[j + n + 2];
    z += a[i + n + 3] * b[j + n + 3];
  }
  for (; n < count; n++) w += a[i + n] * b[j + n];
  return w + x + (y + z);
}

export const innerProduct = loop(
  (a: Float64Array, b: Float64Array): number => productOver(a, 0, b, 0, a.length),
  () => [productOver],
);

/** out = a + factor · b. `out` may be `a`. */
export const addScaled = loop((out: Float64Array, a: Float64Array, b: Float64Array, factor: number): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = a[n] + factor * b[n];
  return out;
});

/** out = factor · a. `out` may be `a`. */
export const multiples = loop((out: Float64Array, a: Float64Array, factor: number): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = a[n] * factor;
  return out;
});

/** out = |a|. `out` may be `a`. */
export const absolutes = loop((out: Float64Array, a: Float64Array): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = Math.abs(a[n]);
  return out;
});

/** Each entry drawn in to within `limit` of zero. `out` may be `a`. */
export const clipped = loop((out: Float64Array, a: Float64Array, limit: number): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = Math.abs(a[n]) > limit ? Math.sign(a[n]) * limit : a[n];
  return out;
});

/** Turns two vectors in their plane. */
export const rotate = loop((a: Float64Array, b: Float64Array, cosine: number, sine: number): void => {
  for (let n = 0; n < a.length; n++) {
    const first = a[n];
    a[n] = cosine * first - sine * b[n];
    b[n] = sine * first + cosine * b[n];
  }
});

/** The product of each pair of entries. `out` may be `a`. */
export const entryProducts = loop((out: Float64Array, a: Float64Array, b: Float64Array): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = a[n] * b[n];
  return out;
});

/** `out` may be `a` or `b`. */
export const entryQuotients = loop((out: Float64Array, a: Float64Array, b: Float64Array): Float64Array => {
  for (let n = 0; n < out.length; n++) out[n] = a[n] / b[n];
  return out;
});

/** Copies `count` numbers that lie `stride` apart, to lie side by side. */
export const gather = loop(
  (out: NumericArray, to: number, source: NumericArray, from: number, stride: number, count: number): void => {
    for (let n = 0; n < count; n++) out[to + n] = source[from + n * stride];
  },
);

/** out = AᵀA, for an `out` of zeros. Four rows at a time share each load and store. */
export const addGram = loop((out: Float64Array, a: Float64Array, width: number): void => {
  let row = 0;
  for (; row + 4 * width <= a.length; row += 4 * width)
    for (let i = 0; i < width; i++) {
      const w = a[row + i];
      const x = a[row + width + i];
      const y = a[row + 2 * width + i];
      const z = a[row + 3 * width + i];
      for (let at = i * width, k = row; k <= row + i; at++, k++)
        out[at] += w * a[k] + x * a[k + width] + (y * a[k + 2 * width] + z * a[k + 3 * width]);
    }
  for (; row < a.length; row += width)
    for (let i = 0; i < width; i++) for (let j = 0; j <= i; j++) out[i * width + j] += a[row + i] * a[row + j];
  for (let i = 0; i < width; i++) for (let j = 0; j < i; j++) out[j * width + i] = out[i * width + j];
});

/**
 * out += A · B, where A has `inner` columns and its entry (i, k) lies at i · `down` + k · `across`.
 * Four rows of B at a time share each load and store.
 */
export const matrixProduct = loop(
  (out: Float64Array, a: Float64Array, down: number, across: number, b: Float64Array, inner: number): void => {
    const columns = wholeQuotient(b.length, inner);
    for (let first = 0, top = 0; first < out.length && columns > 0; first += columns, top += down) {
      let k = 0;
      for (; k + 4 <= inner; k += 4) {
        const w = a[top + k * across];
        const x = a[top + (k + 1) * across];
        const y = a[top + (k + 2) * across];
        const z = a[top + (k + 3) * across];
        for (let j = 0, at = k * columns; j < columns; j++, at++)
          out[first + j] =
            out[first + j] + w * b[at] + x * b[at + columns] + y * b[at + 2 * columns] + z * b[at + 3 * columns];
      }
      for (; k < inner; k++)
        for (let j = 0; j < columns; j++) out[first + j] += a[top + k * across] * b[k * columns + j];
    }
  },
  () => [wholeQuotient],
);

/** A value, or NaN outside the array. */
export const valueAt = (values: NumericArray, n: number): number =>
  n >= 0 && n < values.length ? values[n] : Number.NaN;

/** Divides the first columns of each row by their own numbers. */
export const divideColumns = loop((cells: Float64Array, width: number, divisors: Float64Array): void => {
  for (let first = 0; first < cells.length; first += width)
    for (let column = 0; column < divisors.length; column++) cells[first + column] /= divisors[column];
});
