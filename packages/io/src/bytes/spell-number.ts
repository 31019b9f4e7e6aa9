// Numbers as decimal text, written straight into bytes. Each function returns where its text ends, or −1 for a number
// that it leaves to `String`, which is several times slower: one with an exponent, or one that is not finite.
// They may leave bytes of no meaning past that end.
import { POWERS, productError } from "./scan-number.js";

export const LONGEST_NUMBER = 32;

const [MINUS, POINT, ZERO] = [45, 46, 48];
const bits = new DataView(new ArrayBuffer(8));

/** The digits of 0 to 99, as two bytes each. */
const PAIRS = Uint16Array.from({ length: 100 }, (_, n) => 256 * (ZERO + Math.floor(n / 10)) + ZERO + (n % 10));

function writeEightDigits(out: DataView, at: number, whole: number): void {
  const high = ((whole | 0) / 10000) | 0;
  const low = (whole - 10000 * high) | 0;
  const first = (high / 100) | 0;
  const third = (low / 100) | 0;
  out.setInt32(at, (PAIRS[first] << 16) | PAIRS[high - 100 * first]);
  out.setInt32(at + 4, (PAIRS[third] << 16) | PAIRS[low - 100 * third]);
}

/** The 17 digits of `head`, which has 9, and `tail`, with the mark after the first `point`, and no final zeros after it. */
function writeDecimal(out: DataView, at: number, head: number, tail: number, point: number, mark: number): number {
  writeEightDigits(out, at, 0);
  const start = point > 0 ? at + 1 : at + 2 - point;
  const first = ((head | 0) / 100_000_000) | 0;
  out.setUint8(start, ZERO + first);
  writeEightDigits(out, start + 1, head - 100_000_000 * first);
  writeEightDigits(out, start + 9, tail);
  for (let n = at; n < at + point; n++) out.setUint8(n, out.getUint8(n + 1));
  const markAt = at + Math.max(1, point);
  out.setUint8(markAt, mark);
  let end = Math.max(markAt + 1, start + (tail === 0 ? 9 : 17));
  while (out.getUint8(end - 1) === ZERO) end--;
  return end === markAt + 1 ? markAt : end;
}

/** A whole number from 0 to 2³¹ − 1. */
export function writeWhole(out: DataView, at: number, whole: number): number {
  let end = at + 1;
  while (whole >= POWERS[end - at]) end++;
  for (let n = end - 1, rest = whole | 0; n >= at; n--) {
    const tens = (rest / 10) | 0;
    out.setUint8(n, ZERO + rest - 10 * tens);
    rest = tens;
  }
  return end;
}

/** The power of two at or below a positive float. */
function exponentOf(size: number): number {
  bits.setFloat64(0, size);
  return (bits.getInt32(0) >> 20) - 1023;
}

/** How many digits a number from 1e-6 on has before its point: −2 for 0.001. */
function pointOf(size: number): number {
  const most = Math.floor((exponentOf(size) + 1) * Math.LOG10E * Math.LN2) + 1;
  return most - +(size * POWERS[16 - most] < 1e15);
}

export function writeRounded(out: DataView, at: number, value: number, digits: number, mark: number): number {
  const size = Math.abs(value);
  if (!(size >= 1e-6 && size < 1e14 && digits <= 15)) return value === 0 ? writeWhole(out, at, 0) : -1;
  let point = pointOf(size);
  let count = Math.max(digits, point);
  const scaled = Math.floor(size * POWERS[count - point] + 0.5);
  const carry = +(scaled >= POWERS[count]);
  count += carry;
  point += carry;
  const head = count <= 9 ? scaled * POWERS[9 - count] : Math.floor(scaled / POWERS[count - 9]);
  const tail = count <= 9 ? 0 : (scaled - head * POWERS[count - 9]) * POWERS[17 - count];
  out.setUint8(at, MINUS);
  return writeDecimal(out, at + +(value < 0), head | 0, tail | 0, point, mark);
}

/** Seventeen digits always read back the same. They are found at twice the precision, and cut to 15 or 16 if those do. */
export function writeExact(out: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  if (!(size >= 2e-6 && size < 1e14)) return value === 0 ? writeWhole(out, at, 0) : -1;
  const point = pointOf(size);
  const power = POWERS[17 - point];
  const upper = Math.floor((size * power) / 1e8);
  const rest = size * power - upper * 1e8 + productError(size, power);
  // Half the distance to the next float, less a margin for ties.
  bits.setInt32(0, (exponentOf(size) + 1023 - 53) << 20);
  bits.setInt32(4, 0);
  const room = 0.999999 * bits.getFloat64(0) * power;
  const hundreds = 100 * Math.floor(rest * 0.01 + 0.5);
  const tens = 10 * Math.floor(rest * 0.1 + 0.5);
  const short =
    Math.abs(hundreds - rest) < room ? hundreds : Math.abs(tens - rest) < room ? tens : Math.floor(rest + 0.5);
  const carry = +(short >= 1e8) - +(short < 0);
  const head = upper + carry;
  if (!(head >= 1e8 && head < 1e9)) return -1;
  out.setUint8(at, MINUS);
  return writeDecimal(out, at + +(value < 0), head | 0, (short - carry * 1e8) | 0, point, POINT);
}
