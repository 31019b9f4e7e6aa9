import type { NdArray, NumericArray } from "@lowrank/core";
import { type Elements, type ElementType, elementSize, type StoredArray } from "./stored.js";

/** How stored elements become values: `element * scale + offset`, or a hole. */
export interface Coding {
  /** Elements that mark a hole. */
  readonly fill?: readonly number[];
  /** Values that mark a hole. */
  readonly missing?: readonly number[];
  /** Nonzero for each element that is a hole. */
  readonly holes?: Uint8Array;
  readonly scale?: number;
  readonly offset?: number;
}

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const sign = bits & 0x8000 ? -1 : 1;
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

function toHalf(value: number): number {
  const size = Math.min(Math.abs(value), 65504);
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  // Rounding up to 2048 carries into the exponent, as it should.
  return (value < 0 ? 0x8000 : 0) | (((exponent + 14) << 10) + Math.round(size * 2 ** (10 - exponent)));
}

/** Gives the element of a type that is nearest to a value. */
function nearestElement(type: ElementType): (value: number) => number | bigint {
  if (type === "float16") return toHalf;
  if (type.startsWith("float")) return (value) => value;
  const bits = type === "bool" ? 1 : 8 * elementSize(type);
  const low = type.startsWith("int") ? -(2 ** (bits - 1)) : 0;
  const high = low + 2 ** bits - (bits === 64 ? 2048 : 1);
  const round = (value: number): number => Math.min(high, Math.max(low, Math.round(value)));
  return bits === 64 ? (value) => BigInt(round(value)) : round;
}

/** The numbers that an array stands for. It shares the array's memory whenever it can. */
export function decode(stored: StoredArray, coding: Coding = {}): NdArray {
  const { type, data: elements } = stored;
  const { fill = [], holes, scale = 1, offset = 0 } = coding;
  const shape = stored.complex ? [...stored.shape, 2] : stored.shape;
  const scaled = scale !== 1 || offset !== 0;
  const native = type !== "float16" && !type.endsWith("int64");
  if (native && !scaled && !holes && !fill.length && !coding.missing?.length) {
    return { data: elements as NumericArray, shape };
  }
  const single = !scaled && (elementSize(type) <= 2 || type === "float32");
  const missing = (coding.missing ?? []).map((value) => (single ? Math.fround(value) : value));
  const data = new (single ? Float32Array : Float64Array)(elements.length);
  for (let at = 0; at < data.length; at++) {
    const element = type === "float16" ? fromHalf(elements[at] as number) : Number(elements[at]);
    const value = scaled ? element * scale + offset : element;
    data[at] = holes?.[at] || fill.includes(element) || missing.includes(value) ? Number.NaN : value;
  }
  return { data, shape };
}

/** Puts cleaned values, from `start` on, back into the stored type. Unchanged cells and holes that remain keep their bits. */
export function restore(
  stored: StoredArray,
  coding: Coding,
  given: NumericArray,
  cleaned: NumericArray,
  start = 0,
): StoredArray {
  if (given === stored.data) return { ...stored, data: cleaned };
  const { scale = 1, offset = 0 } = coding;
  const nearest = nearestElement(stored.type);
  const data: Elements = stored.data.slice(start, start + cleaned.length);
  for (let at = 0; at < data.length; at++) {
    const value = cleaned[at];
    if (value !== given[start + at] && !Number.isNaN(value)) data[at] = nearest((value - offset) / scale);
  }
  return { ...stored, data };
}
