import { type NdArray, type NumericArray, type Shape, sizeOf } from "@lowrank/core";

/** JavaScript has no array of bool or float16, so their bits are held as integers. */
const CONTAINERS = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type ElementType = keyof typeof CONTAINERS;
export type Elements = NumericArray | BigInt64Array | BigUint64Array;

/** An array in a file's own type, in row-major order. */
export interface StoredArray {
  readonly type: ElementType;
  readonly shape: Shape;
  /** Each cell is then two elements: its real and its imaginary part. */
  readonly complex?: boolean;
  readonly data: Elements;
}

export function isElementType(name: string): name is ElementType {
  return Object.hasOwn(CONTAINERS, name);
}

export function elementSize(type: ElementType): number {
  return CONTAINERS[type].BYTES_PER_ELEMENT;
}

export function allocate(type: ElementType, length: number): Elements {
  return new CONTAINERS[type](length);
}

export function typeOf(data: Elements): ElementType {
  const types = Object.keys(CONTAINERS) as ElementType[];
  return types.find((type) => type !== "bool" && data instanceof CONTAINERS[type]) ?? "uint8";
}

export function toStored({ data, shape }: NdArray): StoredArray {
  return { type: typeOf(data), shape, data };
}

/** Views the bytes in place, unless their order or alignment forces a copy. */
export function elementsOf(bytes: Uint8Array, type: ElementType, littleEndian = true): Elements {
  const size = elementSize(type);
  const swap = !littleEndian && size > 1;
  const own = swap || bytes.byteOffset % size !== 0 ? new Uint8Array(bytes) : bytes;
  if (swap) swapBytes(own, size);
  return new CONTAINERS[type](own.buffer as ArrayBuffer, own.byteOffset, Math.floor(own.length / size));
}

export function bigEndianBytes(data: Elements): Uint8Array {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  swapBytes(bytes, data.BYTES_PER_ELEMENT);
  return bytes;
}

export function swapBytes(bytes: Uint8Array, size: number): void {
  for (let start = 0; start + size <= bytes.length; start += size) {
    for (let low = start, high = start + size - 1; low < high; low++, high--) {
      const byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

/** Reverses the order of the axes, which turns column-major data into row-major data and back. */
export function transpose(array: StoredArray): StoredArray {
  const { data, type } = array;
  const shape = array.shape.toReversed();
  if (shape.filter((length) => length > 1).length < 2) return { ...array, shape };
  const parts = array.complex ? 2 : 1;
  const result = allocate(type, data.length);
  const strides = shape.map((_, axis) => parts * sizeOf(shape.slice(0, axis)));
  const index = shape.map(() => 0);
  const last = shape.length - 1;
  const [length, stride] = [shape[last], strides[last]];
  for (let to = 0, start = 0; to < data.length; ) {
    for (let step = 0, from = start; step < length; step++, from += stride) {
      result[to++] = data[from];
      if (parts === 2) result[to++] = data[from + 1];
    }
    for (let axis = last - 1; axis >= 0; axis--) {
      start += strides[axis];
      if (++index[axis] < shape[axis]) break;
      start -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return { ...array, shape, data: result };
}

/** For an array whose `data` was read in column-major order. */
export function fromColumnMajor(array: StoredArray): StoredArray {
  return transpose({ ...array, shape: array.shape.toReversed() });
}

/** The same numbers in another type, which must be able to hold them. */
export function convert(data: Elements, type: ElementType): Elements {
  if (data instanceof CONTAINERS[type]) return data;
  const result = allocate(type, data.length);
  const wide = type.endsWith("int64");
  for (let at = 0; at < data.length; at++) {
    const value = data[at];
    result[at] = !wide ? Number(value) : typeof value === "bigint" ? value : BigInt(Math.trunc(value % 2 ** 64) || 0);
  }
  return result;
}

/** Complex elements from their real and imaginary parts. */
export function interleave(type: ElementType, real: Elements, imaginary: Elements): Elements {
  const result = allocate(type, 2 * real.length);
  for (const [part, source] of [convert(real, type), convert(imaginary, type)].entries()) {
    for (let at = 0; at < source.length; at++) result[2 * at + part] = source[at];
  }
  return result;
}
