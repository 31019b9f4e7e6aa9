// Numbers as decimal text, written straight into bytes. Each function returns where its text ends, or −1 for a number
// that it leaves to `String`, which is several times slower: one with an exponent, or one that is not finite.
import { POWERS, productError } from "./scan-number.js";

export const LONGEST_NUMBER = 32;

const [MINUS, POINT, ZERO] = [45, 46, 48];
const BILLION = 1e9;
const float = new Float64Array(1);
/** Its upper word holds the float's exponent, on the little-endian machines that JavaScript runs on. */
const words = new Int32Array(float.buffer);

/** Writes the last `count` digits of a whole number, backwards from `end`. */
function writeDigits(out: Uint8Array, end: number, whole: number, count: number): void {
  for (let at = end - 1, rest = whole | 0; at >= end - count; at--) {
    const tens = (rest / 10) | 0;
    out[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}

export function writeWhole(out: Uint8Array, at: number, whole: number): number {
  let count = 1;
  while (whole >= POWERS[count]) count++;
  writeDigits(out, at + count, whole, count);
  return at + count;
}

/** (billions · 10⁹ + rest) / 10^decimals, without final zeros after the mark. */
function writeDecimal(
  out: Uint8Array,
  start: number,
  billions: number,
  rest: number,
  decimals: number,
  mark: number,
): number {
  const length = billions > 0 ? writeWhole(out, start, billions) + 9 - start : writeWhole(out, start, rest) - start;
  if (billions > 0) writeDigits(out, start + length, rest, 9);
  let kept = length;
  while (kept > length - decimals && out[start + kept - 1] === ZERO) kept--;
  if (kept === length - decimals) return start + kept;
  // The fraction moves right to make room for the mark, and for any zeros before it.
  const whole = Math.max(0, length - decimals);
  const shift = whole > 0 ? 1 : decimals - length + 2;
  for (let n = kept - 1; n >= whole; n--) out[start + n + shift] = out[start + n];
  for (let n = whole; n < whole + shift; n++) out[start + n] = ZERO;
  out[start + Math.max(1, whole)] = mark;
  return start + kept + shift;
}

/** The power of ten that gives a number from 1e-6 on so many digits before its point, or more if it has them. */
function decimalsFor(size: number, digits: number): number {
  float[0] = size;
  const decimals = digits - 1 - Math.floor(((words[1] >> 20) - 1022) * Math.LOG10E * Math.LN2);
  return decimals < 0 ? 0 : decimals + +(size * POWERS[decimals] < POWERS[digits - 1]);
}

export function writeRounded(out: Uint8Array, at: number, value: number, digits: number, mark: number): number {
  if (value === 0) return writeWhole(out, at, 0);
  const size = Math.abs(value);
  if (!(size >= 1e-6 && size < 1e15 && digits <= 15)) return -1;
  const decimals = decimalsFor(size, digits);
  const scaled = Math.round(size * POWERS[decimals]);
  const billions = Math.floor(scaled / BILLION);
  out[at] = MINUS;
  return writeDecimal(out, at + +(value < 0), billions | 0, (scaled - billions * BILLION) | 0, decimals, mark);
}

/** Seventeen digits always read back the same. They are found at twice the precision, and cut to 15 or 16 if those do. */
export function writeExact(out: Uint8Array, at: number, value: number): number {
  const size = Math.abs(value);
  if (!(size >= 2e-6 && size < 1e15)) return value === 0 ? writeWhole(out, at, 0) : -1;
  const decimals = decimalsFor(size, 17);
  const scaled = size * POWERS[decimals];
  const billions = Math.floor(scaled / BILLION);
  const rest = scaled - billions * BILLION + productError(size, POWERS[decimals]);
  // Half the distance to the next float, less a margin for ties.
  float[0] = size;
  words[0] = 0;
  words[1] = (words[1] & 0x7ff00000) - (53 << 20);
  const room = 0.999999 * float[0] * POWERS[decimals];
  const hundreds = 100 * Math.floor(rest / 100 + 0.5);
  const tens = 10 * Math.floor(rest / 10 + 0.5);
  const short =
    Math.abs(hundreds - rest) < room ? hundreds : Math.abs(tens - rest) < room ? tens : Math.floor(rest + 0.5);
  const carry = Math.floor(short / BILLION);
  out[at] = MINUS;
  return writeDecimal(out, at + +(value < 0), (billions + carry) | 0, (short - carry * BILLION) | 0, decimals, POINT);
}
