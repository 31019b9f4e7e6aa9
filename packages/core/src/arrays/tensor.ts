// Arithmetic on rank-sized float64 arrays on the host. Data-sized work belongs on a backend.
import { loop } from "../loops/index.js";
import { addGram, addScaled, gather, innerProduct, matrixProduct, multiples, wholeQuotient } from "./loops.js";
import { permute } from "./permute.js";
import { axisFirst, axisView, sizeOf } from "./shape.js";
import type { AxisView, NumericArray, Shape, Tensor } from "./types.js";

export const zeros = (shape: Shape): Tensor => ({ data: new Float64Array(sizeOf(shape)), shape });

export const asFloat64 = (data: NumericArray): Float64Array =>
  data instanceof Float64Array ? data : new Float64Array(data);

export function identity(size: number): Tensor {
  const matrix = zeros([size, size]);
  for (let n = 0; n < size; n++) matrix.data[n * size + n] = 1;
  return matrix;
}

export const dot = (a: Tensor, b: Tensor): number => innerProduct(a.data, b.data);

export const norm = (tensor: Tensor): number => Math.sqrt(dot(tensor, tensor));

export function scale({ data, shape }: Tensor, factor: number): Tensor {
  return { data: multiples(new Float64Array(data.length), data, factor), shape };
}

/** a + factor · b */
export function add({ data, shape }: Tensor, b: Tensor, factor = 1): Tensor {
  return { data: addScaled(new Float64Array(data.length), data, b.data, factor), shape };
}

/** Multiplies each slice along an axis by its own number: the rows of a matrix for axis 0, its columns for axis 1. */
export function scaleSlices({ data: source, shape }: Tensor, axis: number, factors: ArrayLike<number>): Tensor {
  return { data: scaledSlices(source, axisView(shape, axis), factors), shape };
}

const scaledSlices = loop(
  (source: Float64Array, { before, length, after }: AxisView, factors: ArrayLike<number>): Float64Array => {
    const data = new Float64Array(source.length);
    for (let outer = 0, cell = 0; outer < before; outer++) {
      for (let slice = 0; slice < length; slice++) {
        for (let inner = 0; inner < after; inner++, cell++) data[cell] = source[cell] * factors[slice];
      }
    }
    return data;
  },
);

const transposed = loop(
  (data: Float64Array, rows: number, columns: number): Float64Array => {
    const result = new Float64Array(rows * columns);
    for (let column = 0; column < columns; column++) gather(result, column * rows, data, column, columns, rows);
    return result;
  },
  () => [gather],
);

export const transpose = ({ data, shape: [rows, columns] }: Tensor): Tensor => ({
  data: transposed(data, rows, columns),
  shape: [columns, rows],
});

/** Adds left · right to `total`, in place. */
export function addProduct(total: Tensor, left: Tensor, right: Tensor): Tensor {
  matrixProduct(total.data, left.data, left.shape[1], 1, right.data, left.shape[1]);
  return total;
}

export const multiply = (left: Tensor, right: Tensor): Tensor =>
  addProduct(zeros([left.shape[0], right.shape[1]]), left, right);

/** leftᵀ · right */
export function crossProduct(left: Tensor, right: Tensor): Tensor {
  const result = zeros([left.shape[1], right.shape[1]]);
  matrixProduct(result.data, left.data, 1, left.shape[1], right.data, left.shape[0]);
  return result;
}

/** matrixᵀ · matrix, for half the work of `crossProduct`. */
export function gramOf(matrix: Tensor): Tensor {
  const result = zeros([matrix.shape[1], matrix.shape[1]]);
  addGram(result.data, matrix.data, matrix.shape[1]);
  return result;
}

/** The matrix whose rows are the slices along an axis. */
export function unfold(tensor: Tensor, axis: number): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const { data } = before === 1 ? tensor : permute(tensor, axisFirst(tensor.shape.length, axis));
  return { data, shape: [length, before * after] };
}

/** tensor ×ₖ matrix: the matrix is applied to each fibre along the axis. */
export function modeProduct(tensor: Tensor, axis: number, matrix: Tensor): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const shape = tensor.shape.with(axis, matrix.shape[0]);
  if (after === 1)
    return { data: multiply({ data: tensor.data, shape: [before, length] }, transpose(matrix)).data, shape };
  const result = zeros(shape);
  blockProducts(result.data, matrix.data, tensor.data, before, length);
  return result;
}

/** Multiplies each of `count` blocks by a matrix with `inner` columns. */
const blockProducts = loop(
  (out: Float64Array, matrix: Float64Array, blocks: Float64Array, count: number, inner: number): void => {
    const [outSize, size] = [wholeQuotient(out.length, count), wholeQuotient(blocks.length, count)];
    for (let n = 0; n < count; n++)
      matrixProduct(
        out.subarray(n * outSize, (n + 1) * outSize),
        matrix,
        inner,
        1,
        blocks.subarray(n * size, (n + 1) * size),
        inner,
      );
  },
  () => [matrixProduct, wholeQuotient],
);

/** The inner products of the slices of `left` with those of `right` along an axis. */
export function sliceProducts(left: Tensor, right: Tensor, axis: number): Tensor {
  const { before, after } = axisView(left.shape, axis);
  if (after > 1) return multiply(unfold(left, axis), transpose(unfold(right, axis)));
  const [first, second] = [left, right].map(({ data, shape }) => ({ data, shape: [before, shape[axis]] }));
  return crossProduct(first, second);
}

const copyRuns = loop(
  (out: Float64Array, outStride: number, source: Float64Array, stride: number, run: number, count: number): void => {
    for (let n = 0; n < count; n++) gather(out, n * outStride, source, n * stride, 1, run);
  },
  () => [gather],
);

/** Slices `start` up to `end` along an axis. Those past the tensor's own end are zero. */
export function takeSlices(tensor: Tensor, axis: number, start: number, end: number): Tensor {
  const { before, length, after } = axisView(tensor.shape, axis);
  const result = zeros(tensor.shape.with(axis, end - start));
  const run = (Math.min(end, length) - start) * after;
  copyRuns(result.data, (end - start) * after, tensor.data.subarray(start * after), length * after, run, before);
  return result;
}

/** The slices of `first` and then those of `second` along an axis. */
export function joinSlices(first: Tensor, second: Tensor, axis: number): Tensor {
  const { before, length, after } = axisView(first.shape, axis);
  const total = length + second.shape[axis];
  const result = takeSlices(first, axis, 0, total);
  const run = second.shape[axis] * after;
  copyRuns(result.data.subarray(length * after), total * after, second.data, run, run, before);
  return result;
}

/** The inner product of each row of one matrix with the same row of another. */
export const rowProducts = loop((first: Tensor, second: Tensor): Float64Array => {
  const [rows, columns] = [first.shape[0], first.shape[1]];
  const products = new Float64Array(rows);
  for (let row = 0, n = 0; row < rows; row++)
    for (let k = 0; k < columns; k++, n++) products[row] += first.data[n] * second.data[n];
  return products;
});
