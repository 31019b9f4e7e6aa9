// Arithmetic on rank-sized float64 arrays on the host. Data-sized work belongs on a backend.
import { permute } from "./permute.js";
import { axisFirst, axisView, sizeOf } from "./shape.js";
import type { NumericArray, Shape, Tensor } from "./types.js";

export const zeros = (shape: Shape): Tensor => ({ data: new Float64Array(sizeOf(shape)), shape });

export const asFloat64 = (data: NumericArray): Float64Array =>
  data instanceof Float64Array ? data : new Float64Array(data);

export function identity(size: number): Tensor {
  const matrix = zeros([size, size]);
  for (let n = 0; n < size; n++) matrix.data[n * size + n] = 1;
  return matrix;
}

export function dot({ data: a }: Tensor, { data: b }: Tensor): number {
  // Two sums, so that each addition need not wait for the last.
  let even = a.length % 2 === 1 ? a[a.length - 1] * b[a.length - 1] : 0;
  let odd = 0;
  for (let n = 1; n < a.length; n += 2) {
    even += a[n - 1] * b[n - 1];
    odd += a[n] * b[n];
  }
  return even + odd;
}

export const norm = (tensor: Tensor): number => Math.sqrt(dot(tensor, tensor));

export function scale({ data: a, shape }: Tensor, factor: number): Tensor {
  const data = new Float64Array(a.length);
  for (let n = 0; n < data.length; n++) data[n] = a[n] * factor;
  return { data, shape };
}

/** a + factor · b */
export function add({ data: a, shape }: Tensor, { data: b }: Tensor, factor = 1): Tensor {
  const data = new Float64Array(a.length);
  for (let n = 0; n < data.length; n++) data[n] = a[n] + factor * b[n];
  return { data, shape };
}

/** Multiplies each slice along an axis by its own number: the rows of a matrix for axis 0, its columns for axis 1. */
export function scaleSlices({ data: source, shape }: Tensor, axis: number, factors: ArrayLike<number>): Tensor {
  const { before, length, after } = axisView(shape, axis);
  const data = new Float64Array(source.length);
  for (let outer = 0, cell = 0; outer < before; outer++) {
    for (let slice = 0; slice < length; slice++) {
      for (let inner = 0; inner < after; inner++, cell++) data[cell] = source[cell] * factors[slice];
    }
  }
  return { data, shape };
}

export const transpose = (matrix: Tensor): Tensor => permute(matrix, [1, 0]);

export function multiply(left: Tensor, right: Tensor): Tensor {
  const [rows, inner] = left.shape;
  const columns = right.shape[1];
  const [a, b, data] = [left.data, right.data, new Float64Array(rows * columns)];
  for (let i = 0; i < rows; i++) {
    const [from, to] = [i * inner, i * columns];
    let k = 0;
    // Four rows of `right` at a time: a quarter of the stores.
    for (; k + 4 <= inner; k += 4) {
      const a0 = a[from + k];
      const a1 = a[from + k + 1];
      const a2 = a[from + k + 2];
      const a3 = a[from + k + 3];
      for (let j = 0, at = k * columns; j < columns; j++, at++) {
        data[to + j] += a0 * b[at] + a1 * b[at + columns] + a2 * b[at + 2 * columns] + a3 * b[at + 3 * columns];
      }
    }
    for (; k < inner; k++) {
      const factor = a[from + k];
      for (let j = 0; j < columns; j++) data[to + j] += factor * b[k * columns + j];
    }
  }
  return { data, shape: [rows, columns] };
}

/** leftᵀ · right */
export function crossProduct(left: Tensor, right: Tensor): Tensor {
  const [inner, rows] = left.shape;
  const columns = right.shape[1];
  const [a, b, data] = [left.data, right.data, new Float64Array(rows * columns)];
  // Two rows of the operands at a time: half the stores.
  for (let k = 0; k < inner; k += 2) {
    const next = Math.min(k + 1, inner - 1);
    for (let i = 0; i < rows; i++) {
      const a0 = a[k * rows + i];
      const a1 = next > k ? a[next * rows + i] : 0;
      for (let j = 0; j < columns; j++) data[i * columns + j] += a0 * b[k * columns + j] + a1 * b[next * columns + j];
    }
  }
  return { data, shape: [rows, columns] };
}

/** The matrix whose rows are the slices along an axis. */
export function unfold(tensor: Tensor, axis: number): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const { data } = before === 1 ? tensor : permute(tensor, axisFirst(tensor.shape.length, axis));
  return { data, shape: [length, before * after] };
}

/** The inverse of `unfold`, for a tensor of the given shape. */
export function fold(matrix: Tensor, axis: number, shape: Shape): Tensor {
  const { before, length, after } = axisView(shape, axis);
  const { data } = before === 1 ? matrix : permute({ data: matrix.data, shape: [length, before, after] }, [1, 0, 2]);
  return { data, shape };
}

/** tensor ×ₖ matrix: the matrix is applied to each fibre along the axis. */
export function modeProduct(tensor: Tensor, axis: number, matrix: Tensor): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const shape = tensor.shape.with(axis, matrix.shape[0]);
  if (after > 1) return fold(multiply(matrix, unfold(tensor, axis)), axis, shape);
  return { data: multiply({ data: tensor.data, shape: [before, length] }, transpose(matrix)).data, shape };
}

/** The inner products of the slices of `left` with those of `right` along an axis. */
export function sliceProducts(left: Tensor, right: Tensor, axis: number): Tensor {
  return multiply(unfold(left, axis), transpose(unfold(right, axis)));
}

/** Slices `start` up to `end` along an axis. Those past the tensor's own end are zero. */
export function takeSlices(tensor: Tensor, axis: number, start: number, end: number): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const result = zeros(tensor.shape.with(axis, end - start));
  const run = (Math.min(end, length) - start) * after;
  for (let outer = 0; outer < before; outer++) {
    const [from, to] = [(outer * length + start) * after, outer * (end - start) * after];
    for (let n = 0; n < run; n++) result.data[to + n] = tensor.data[from + n];
  }
  return result;
}

/** The slices of `first` and then those of `second` along an axis. */
export function joinSlices(first: Tensor, second: Tensor, axis: number): Tensor {
  const { before, length, after } = axisView(first.shape, axis);
  const total = length + second.shape[axis];
  const result = takeSlices(first, axis, 0, total);
  const run = second.shape[axis] * after;
  for (let outer = 0; outer < before; outer++) {
    const to = (outer * total + length) * after;
    for (let n = 0; n < run; n++) result.data[to + n] = second.data[outer * run + n];
  }
  return result;
}
