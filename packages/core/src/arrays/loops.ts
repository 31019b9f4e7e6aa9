// The inner loops of the arithmetic on the host. Each is a small function of typed arrays and numbers alone: an engine
// compiles it within a millisecond or two, and once for all callers. Loops inside larger functions stay slow far longer.
import type { NumericArray } from "./types.js";

export function innerProduct(a: Float64Array, b: Float64Array): number {
  // Two sums, so that each addition need not wait for the last.
  let even = 0;
  let odd = 0;
  for (let n = 0; n < a.length; n += 2) {
    even += a[n] * b[n];
    if (n + 1 < a.length) odd += a[n + 1] * b[n + 1];
  }
  return even + odd;
}

/** out = a + factor · b. `out` may be `a`. */
export function addScaled(out: Float64Array, a: Float64Array, b: Float64Array, factor: number): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = a[n] + factor * b[n];
  return out;
}

/** out = factor · a. `out` may be `a`. */
export function multiples(out: Float64Array, a: Float64Array, factor: number): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = a[n] * factor;
  return out;
}

/** out = |a|. `out` may be `a`. */
export function absolutes(out: Float64Array, a: Float64Array): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = Math.abs(a[n]);
  return out;
}

/** Each entry drawn in to within `limit` of zero. `out` may be `a`. */
export function clipped(out: Float64Array, a: Float64Array, limit: number): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = Math.min(limit, Math.max(-limit, a[n]));
  return out;
}

/** Turns two vectors in their plane. */
export function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let n = 0; n < a.length; n++) {
    const first = a[n];
    a[n] = cosine * first - sine * b[n];
    b[n] = sine * first + cosine * b[n];
  }
}

/** The product of each pair of entries. `out` may be `a`. */
export function entryProducts(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = a[n] * b[n];
  return out;
}

/** Copies `count` numbers that lie `stride` apart, to lie side by side. */
export function gather(
  out: NumericArray,
  to: number,
  source: NumericArray,
  from: number,
  stride: number,
  count: number,
): void {
  for (let n = 0; n < count; n++) out[to + n] = source[from + n * stride];
}

/** out = AᵀA, for an `out` of zeros. Four rows at a time share each load and store. */
export function addGram(out: Float64Array, a: Float64Array, width: number): void {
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
}

/**
 * out += A · B, where A has `inner` columns and its entry (i, k) lies at i · `down` + k · `across`.
 * Four results are summed at a time, in registers. At the edges some of them are the same one.
 */
export function matrixProduct(
  out: Float64Array,
  a: Float64Array,
  down: number,
  across: number,
  b: Float64Array,
  inner: number,
): void {
  const columns = (b.length / inner) | 0;
  const rows = (out.length / columns) | 0;
  for (let top = 0; top < rows; top += 2) {
    const bottom = Math.min(top + 1, rows - 1);
    for (let left = 0; left < columns; left += 2) {
      const right = Math.min(left + 1, columns - 1);
      const below = (bottom - top) * down;
      const beside = right - left;
      let topLeft = out[top * columns + left];
      let topRight = out[top * columns + right];
      let bottomLeft = out[bottom * columns + left];
      let bottomRight = out[bottom * columns + right];
      for (let i = top * down, j = left; j < b.length; i += across, j += columns) {
        const upper = a[i];
        const lower = a[i + below];
        const first = b[j];
        const second = b[j + beside];
        topLeft += upper * first;
        topRight += upper * second;
        bottomLeft += lower * first;
        bottomRight += lower * second;
      }
      out[top * columns + left] = topLeft;
      out[top * columns + right] = topRight;
      out[bottom * columns + left] = bottomLeft;
      out[bottom * columns + right] = bottomRight;
    }
  }
}
