import type { NdArray, NumericArray } from "@lowrank/core";
import { type Elements, type ElementType, elementSize, type StoredArray } from "./stored.js";

/** How stored elements become values: `element * scale + offset`, or a hole. */
export interface Coding {
  /** Elements that mark a hole. */
  readonly fill?: readonly number[];
  /** Values that mark a hole. */
  readonly missing?: readonly number[];
  /** If there are any, an element that lies in none of these ranges is a hole. */
  readonly valid?: readonly (readonly [low: number, high: number])[];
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

export function toHalf(value: number): number {
  if (Number.isNaN(value)) return 0x7e00;
  const size = Math.min(Math.abs(value), 65504);
  const exponent = Math.max(-14, Math.floor(Math.log2(size)));
  // Rounding up to 2048 carries into the exponent, as it should.
  return (value < 0 ? 0x8000 : 0) | (((exponent + 14) << 10) + Math.round(size * 2 ** (10 - exponent)));
}

/** The least and the greatest element of a type. */
export function rangeOf(type: ElementType): [number, number] {
  if (type.startsWith("float")) return [-Infinity, Infinity];
  const bits = type === "bool" ? 1 : 8 * elementSize(type);
  const low = type.startsWith("int") ? -(2 ** (bits - 1)) : 0;
  return [low, low + 2 ** bits - (bits === 64 ? 2048 : 1)];
}

function isValid(element: number, valid: NonNullable<Coding["valid"]>): boolean {
  for (const [low, high] of valid) if (element >= low && element <= high) return true;
  return valid.length === 0;
}

/** A number that a type can hold, as its array takes it. */
const asElement = (type: ElementType, number: number): number | bigint =>
  type === "float16" ? toHalf(number) : type.endsWith("int64") ? BigInt(number) : number;

/** Gives the element that is nearest to a value, of those that will not be read as a hole. */
function nearestElement(type: ElementType, coding: Coding): (value: number) => number | bigint {
  const { fill = [], valid = [], scale = 1, offset = 0 } = coding;
  const [least, most] = rangeOf(type);
  const isFloat = type.startsWith("float");
  const held = (number: number): number =>
    type === "float32" ? Math.fround(number) : isFloat ? number : Math.min(most, Math.max(least, Math.round(number)));
  const isUsable = (element: number): boolean => !fill.includes(element) && isValid(element, valid);
  return (value) => {
    const exact = (value - offset) / scale;
    let element = held(exact);
    if (isUsable(element)) return asElement(type, element);
    const byDistance = (a: number, b: number): number => Math.abs(a - exact) - Math.abs(b - exact);
    if (!isValid(element, valid)) element = held(valid.flat().sort(byDistance)[0]);
    const step = isFloat ? Math.abs(element) * 2 ** -22 || 2 ** -126 : 1;
    const near = [0, 1, -1, 2, -2, 3, -3].map((count) => held(element + count * step));
    return asElement(type, near.filter(isUsable).sort(byDistance)[0] ?? element);
  };
}

/** The numbers that an array stands for. It shares the array's memory whenever it can. */
export function decode(stored: StoredArray, coding: Coding = {}): NdArray {
  const { type, data: elements } = stored;
  const { fill = [], valid = [], holes, scale = 1, offset = 0 } = coding;
  const shape = stored.complex ? [...stored.shape, 2] : stored.shape;
  const scaled = scale !== 1 || offset !== 0;
  const native = type !== "float16" && !type.endsWith("int64");
  if (native && !scaled && !holes && !fill.length && !valid.length && !coding.missing?.length) {
    return { data: elements as NumericArray, shape };
  }
  const single = !scaled && (elementSize(type) <= 2 || type === "float32");
  const missing = (coding.missing ?? []).map((value) => (single ? Math.fround(value) : value));
  const data = new (single ? Float32Array : Float64Array)(elements.length);
  for (let at = 0; at < data.length; at++) {
    const element = type === "float16" ? fromHalf(elements[at] as number) : Number(elements[at]);
    const value = scaled ? element * scale + offset : element;
    const isHole = holes?.[at] || fill.includes(element) || missing.includes(value) || !isValid(element, valid);
    data[at] = isHole ? Number.NaN : value;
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
  const nearest = nearestElement(stored.type, coding);
  const data: Elements = stored.data.slice(start, start + cleaned.length);
  for (let at = 0; at < data.length; at++) {
    const value = cleaned[at];
    if (value !== given[start + at] && !Number.isNaN(value)) data[at] = nearest(value);
  }
  return { ...stored, data };
}

/**
 * The elements of a file's copy, which stand for the cleaned values under the file's own coding. What stays empty and
 * was no hole to the file becomes `hole`, if there is such an element. Undefined if nothing changes.
 */
export function recode(
  stored: StoredArray,
  coding: Coding,
  cleaned: NumericArray,
  hole?: number,
): StoredArray | undefined {
  const { type } = stored;
  const given = decode(stored, coding).data;
  const nearest = nearestElement(type, coding);
  const fits = hole !== undefined && (type.startsWith("float") || Number.isSafeInteger(hole));
  const marker = fits ? asElement(type, hole) : undefined;
  let data: Elements | undefined;
  for (let at = 0; at < given.length; at++) {
    const value = cleaned[at];
    if (value === given[at]) continue;
    const element = !Number.isNaN(value) ? nearest(value) : Number.isNaN(given[at]) ? undefined : marker;
    if (element === undefined) continue;
    data ??= stored.data.slice();
    data[at] = element;
  }
  return data && { ...stored, data };
}
