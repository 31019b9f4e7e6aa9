import { axisFirst, axisView, sizeOf } from "../arrays/shape.js";
import { asFloat64 } from "../arrays/tensor.js";
import type { FloatArray, NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Backend, DeviceBuffer, DeviceIndices } from "./backend.js";
import type { Expression } from "./expression.js";

/** A buffer and how to read it. Reshaping is free: `{ buffer, shape: other }`. */
export interface DeviceArray {
  readonly buffer: DeviceBuffer;
  readonly shape: Shape;
}

/** Runs `work` in a scope and frees all that it made there, however it ends. */
export async function withScope<Result>(backend: Backend, work: (scope: Scope) => Promise<Result>): Promise<Result> {
  const scope = new Scope(backend);
  try {
    return await work(scope);
  } finally {
    scope.close();
  }
}

/** A backend's operations on shaped arrays. The scope owns what they return until it is closed. */
export class Scope {
  private readonly owned = new Set<DeviceBuffer | DeviceIndices>();

  constructor(readonly backend: Backend) {}

  own(buffer: DeviceBuffer, shape: Shape): DeviceArray {
    this.owned.add(buffer);
    return { buffer, shape };
  }

  /** Takes an array over from an inner scope, so that it outlives it. */
  adopt(array: DeviceArray, from: Scope): DeviceArray {
    if (from.owned.delete(array.buffer)) this.owned.add(array.buffer);
    return array;
  }

  /** Frees arrays before the scope closes. Those that it does not own are left alone. */
  free(...arrays: DeviceArray[]): void {
    for (const { buffer } of arrays) if (this.owned.delete(buffer)) this.backend.free(buffer);
  }

  close(): void {
    for (const buffer of this.owned) this.backend.free(buffer);
    this.owned.clear();
  }

  upload({ data, shape }: NdArray): DeviceArray {
    return this.own(this.backend.upload(data), shape);
  }

  uploadIndices(indices: Int32Array): DeviceIndices {
    const uploaded = this.backend.uploadIndices(indices);
    this.owned.add(uploaded);
    return uploaded;
  }

  async download({ buffer, shape }: DeviceArray): Promise<Tensor> {
    return { data: asFloat64(await this.backend.download(buffer)), shape };
  }

  /** Copies an array's numbers into one of the same length on the host. */
  async downloadInto(out: FloatArray, { buffer }: DeviceArray): Promise<void> {
    const values = await this.backend.download(buffer, out);
    if (values !== out) out.set(values);
  }

  /** The product of matrices in the last two axes. A third axis in front, on either side or both, is a batch. */
  multiply(
    left: DeviceArray,
    right: DeviceArray,
    { transposeLeft = false, transposeRight = false }: { transposeLeft?: boolean; transposeRight?: boolean } = {},
  ): DeviceArray {
    const [rows, inner] = transposeLeft ? left.shape.slice(-2).reverse() : left.shape.slice(-2);
    const columns = right.shape[right.shape.length - (transposeRight ? 2 : 1)];
    const batch = (left.shape.length > 2 ? left : right).shape.slice(0, -2);
    const shape = { batch: sizeOf(batch), rows, inner, columns, transposeLeft, transposeRight };
    return this.own(this.backend.product(left.buffer, right.buffer, shape), [...batch, rows, columns]);
  }

  /** array ×ₖ matrix, or array ×ₖ matrixᵀ. */
  modeProduct(array: DeviceArray, axis: number, matrix: DeviceArray, { transpose = false } = {}): DeviceArray {
    const { before, length, after } = axisView(array.shape, axis);
    const { buffer } =
      after === 1
        ? this.multiply({ ...array, shape: [before, length] }, matrix, { transposeRight: !transpose })
        : this.multiply(matrix, { ...array, shape: [before, length, after] }, { transposeLeft: transpose });
    return { buffer, shape: array.shape.with(axis, matrix.shape[transpose ? 1 : 0]) };
  }

  permute({ buffer, shape }: DeviceArray, order: readonly number[]): DeviceArray {
    const permuted = order.map((axis) => shape[axis]);
    return this.own(this.backend.permute(buffer, shape, order), permuted);
  }

  /** The matrix whose rows are the slices along an axis. It shares the array's buffer if nothing has to move. */
  unfold(array: DeviceArray, axis: number): DeviceArray {
    const { before, length, after } = axisView(array.shape, axis);
    const { buffer } = before === 1 ? array : this.permute(array, axisFirst(array.shape.length, axis));
    return { buffer, shape: [length, before * after] };
  }

  /** The inner products of the slices of `left` with those of `right` along an axis. */
  sliceProducts(left: DeviceArray, right: DeviceArray, axis: number): DeviceArray {
    const { before, after } = axisView(left.shape, axis);
    if (after === 1) {
      const [first, second] = [left, right].map(({ buffer, shape }) => ({ buffer, shape: [before, shape[axis]] }));
      return this.multiply(first, second, { transposeLeft: true });
    }
    if (before > 1 && Math.min(left.shape[axis], right.shape[axis]) <= after) {
      // A product per index before the axis needs no permutation, and here they take no more room than an operand.
      const [first, second] = [left, right].map(({ buffer, shape }) => ({
        buffer,
        shape: [before, shape[axis], after],
      }));
      const terms = this.multiply(first, second, { transposeRight: true });
      const { buffer } = this.sumSlices({ ...terms, shape: [before, terms.buffer.length / before] }, 1);
      this.free(terms);
      return { buffer, shape: terms.shape.slice(1) };
    }
    const first = this.unfold(left, axis);
    const second = right === left ? first : this.unfold(right, axis);
    const products = this.multiply(first, second, { transposeRight: true });
    if (before > 1) this.free(first, second);
    return products;
  }

  map(expression: Expression, inputs: readonly DeviceArray[], parameters: readonly number[] = []): DeviceArray {
    const buffers = inputs.map((input) => input.buffer);
    return this.own(this.backend.map(expression, buffers, parameters), inputs[0].shape);
  }

  /** `map` that frees its first input, which this scope must own. A backend may then work in place. */
  update(expression: Expression, inputs: readonly DeviceArray[], parameters: readonly number[] = []): DeviceArray {
    const buffers = inputs.map((input) => input.buffer);
    const result = this.own(this.backend.map(expression, buffers, parameters, buffers[0]), inputs[0].shape);
    this.free(inputs[0]);
    return result;
  }

  sumSlices({ buffer, shape }: DeviceArray, axis: number): DeviceArray {
    return this.own(this.backend.sumSlices(buffer, axisView(shape, axis)), [shape[axis]]);
  }

  /** An array in which each slice along the axis holds its own one of the values. */
  fillSlices(values: DeviceArray, shape: Shape, axis: number): DeviceArray {
    return this.own(this.backend.fillSlices(values.buffer, axisView(shape, axis)), shape);
  }

  /** The sum of an expression over all cells. */
  async sum(
    expression: Expression,
    inputs: readonly DeviceArray[],
    parameters: readonly number[] = [],
  ): Promise<number> {
    const terms = this.map(expression, inputs, parameters);
    const total = this.sumSlices({ buffer: terms.buffer, shape: [1, terms.buffer.length] }, 0);
    const { data } = await this.download(total);
    this.free(terms, total);
    return data[0];
  }

  /** The sum of the products of two arrays' cells. */
  async dot(first: DeviceArray, second: DeviceArray): Promise<number> {
    const [left, right] = [first, second].map(({ buffer }) => ({ buffer, shape: [1, buffer.length] }));
    const total = this.multiply(left, right, { transposeRight: true });
    const { data } = await this.download(total);
    this.free(total);
    return data[0];
  }

  /** The k-th largest number in each slice along an axis. */
  kthLargest(array: DeviceArray, axis: number, k: number): DeviceArray {
    const { buffer, shape } = this.unfold(array, axis);
    return this.own(this.backend.kthLargest(buffer, shape[1], k), [shape[0]]);
  }

  /** The chosen slices along the first axis. */
  gather({ buffer, shape: [, ...rest] }: DeviceArray, indices: DeviceIndices): DeviceArray {
    return this.own(this.backend.gatherRows(buffer, sizeOf(rest), indices), [indices.count, ...rest]);
  }

  /** The values at some row-major positions, on the host. */
  async pick({ buffer }: DeviceArray, positions: DeviceIndices): Promise<Float64Array> {
    const picked = this.gather({ buffer, shape: [buffer.length] }, positions);
    const { data } = await this.download(picked);
    this.free(picked);
    return data;
  }

  /** The adjoint of `gather`, for a first axis of the given length. */
  scatter({ buffer, shape: [, ...rest] }: DeviceArray, indices: DeviceIndices, length: number): DeviceArray {
    return this.own(this.backend.scatterRows(buffer, sizeOf(rest), indices, length), [length, ...rest]);
  }
}
