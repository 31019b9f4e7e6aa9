import { loop } from "../loops/index.js";
import { gather, trusted } from "./loops.js";
import { sizeOf, stridesOf } from "./shape.js";
import type { NdArray, NumericArray, Shape } from "./types.js";

/** A zeroed typed array of the same type. */
export function arrayLike<Data extends NumericArray>(data: Data, length = data.length): Data {
  // Node's Buffer is a Uint8Array whose own constructor is deprecated.
  const type = data instanceof Uint8Array ? Uint8Array : data.constructor;
  return new (type as new (length: number) => Data)(length);
}

/** Whether float32 holds every number of the array's type. */
export const isNarrow = (data: NumericArray): boolean => data instanceof Float32Array || data.BYTES_PER_ELEMENT < 4;

/** One or more arrays, end to end. */
export function joined<Data extends NumericArray>(parts: readonly Data[]): Data {
  const whole = arrayLike(
    parts[0],
    parts.reduce((total, part) => total + part.length, 0),
  );
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

const copyPermuted = loop(
  (out: NumericArray, source: NumericArray, shape: Shape, strides: Shape): void => {
    const [last, index] = [shape.length - 1, new Int32Array(shape.length)];
    const [runLength, runStride] = [trusted(shape[last]), trusted(strides[last])];
    for (let to = 0, from = 0; to < out.length; to += runLength) {
      gather(out, to, source, trusted(from), runStride, runLength);
      for (let axis = last - 1; axis >= 0; axis--) {
        from += strides[axis];
        if (++index[axis] < shape[axis]) break;
        from -= strides[axis] * shape[axis];
        index[axis] = 0;
      }
    }
  },
  () => [gather, trusted],
);

/** Axis `k` of the result is axis `order[k]` of the input. */
export function permute<Data extends NumericArray>(array: NdArray<Data>, order: readonly number[]): NdArray<Data> {
  const source = array.data;
  const sourceStrides = stridesOf(array.shape);
  const shape = order.map((axis) => array.shape[axis]);
  const strides = order.map((axis) => sourceStrides[axis]);
  const data = arrayLike(source, sizeOf(shape));
  copyPermuted(data, source, shape, strides);
  return { data, shape };
}
