import { sizeOf, stridesOf } from "./shape.js";
import type { NdArray, NumericArray } from "./types.js";

/** A zeroed typed array of the same type. */
export function arrayLike<Data extends NumericArray>(data: Data, length = data.length): Data {
  // Node's Buffer is a Uint8Array whose own constructor is deprecated.
  const type = data instanceof Uint8Array ? Uint8Array : data.constructor;
  return new (type as new (length: number) => Data)(length);
}

/** Axis `k` of the result is axis `order[k]` of the input. */
export function permute<Data extends NumericArray>(array: NdArray<Data>, order: readonly number[]): NdArray<Data> {
  const source = array.data;
  const sourceStrides = stridesOf(array.shape);
  const shape = order.map((axis) => array.shape[axis]);
  const strides = order.map((axis) => sourceStrides[axis]);
  const data = arrayLike(source, sizeOf(shape));
  const last = shape.length - 1;
  const [runLength, runStride] = [shape[last], strides[last]];
  const index = shape.map(() => 0);
  for (let to = 0, from = 0; to < data.length; to += runLength) {
    for (let n = 0; n < runLength; n++) data[to + n] = source[from + n * runStride];
    for (let axis = last - 1; axis >= 0; axis--) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return { data, shape };
}
