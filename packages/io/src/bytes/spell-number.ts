// Numbers as decimal text, written straight into bytes. Each function returns where its text ends, or −1 for a number
// that it leaves to `String`, which is several times slower: one with an exponent, or one that is not finite.
// They may leave bytes of no meaning past that end.
import { helper } from "@lowrank/core/loops";
import { MINUS, POINT, POWERS, productError, ZERO } from "./scan-number.js";

export const LONGEST_NUMBER = 32;

/** The last `count` digits of a whole number below 2³¹. */
const writeDigits = helper(
  (out: Uint8Array, at: number, whole: number, count: number): void => {
    for (let n = at + count - 1, rest = whole | 0; n >= at; n--) {
      const tens = tenth(rest);
      out[n] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  },
  () => [ZERO, tenth],
);

const tenth = (whole: number): number => (whole / 10) | 0;

/** The 17 digits of `head`, which has 9, and `tail`, with the mark after the first `point`, and no final zeros after it. */
const writeDecimal = helper(
  (out: Uint8Array, at: number, head: number, tail: number, point: number, mark: number): number => {
    const start = point > 0 ? at + 1 : at + 2 - point;
    const hasTail = tail > 0 || point > 9;
    for (let n = at; n < start; n++) out[n] = ZERO;
    writeDigits(out, start, head, 9);
    if (hasTail) writeDigits(out, start + 9, tail, 8);
    for (let n = at; n < at + point; n++) out[n] = out[n + 1];
    const markAt = at + Math.max(1, point);
    out[markAt] = mark;
    let end = Math.max(markAt + 1, start + (hasTail ? 17 : 9));
    while (out[end - 1] === ZERO) end--;
    return end === markAt + 1 ? markAt : end;
  },
  () => [ZERO, writeDigits],
);

/** A whole number from 0 to 2³¹ − 1. */
export const writeWhole = helper(
  (out: Uint8Array, at: number, whole: number): number => {
    let count = 1;
    while (whole >= POWERS[count]) count++;
    writeDigits(out, at, whole, count);
    return at + count;
  },
  () => [POWERS, writeDigits],
);

/** The power of two at or below a positive float (Rump's unit in the first place). */
function firstPlaceOf(size: number): number {
  const large = size * (2 ** 52 + 1);
  return large - large * (1 - 2 ** -53);
}

/** How many digits a number from 1e-6 on has before its point: −2 for 0.001. */
const pointOf = helper(
  (size: number): number => {
    let point = 0;
    while (size >= POWERS[point]) point++;
    while (point <= 0 && size * POWERS[1 - point] < 1) point--;
    return point;
  },
  () => [POWERS],
);

export const writeRounded = helper(
  (out: Uint8Array, at: number, value: number, digits: number, mark: number): number => {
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
    out[at] = MINUS;
    return writeDecimal(out, at + +(value < 0), head | 0, tail | 0, point, mark);
  },
  () => [MINUS, POWERS, pointOf, writeDecimal, writeWhole],
);

/** Seventeen digits always read back the same. They are found at twice the precision, and cut to 15 or 16 if those do. */
export const writeExact = helper(
  (out: Uint8Array, at: number, value: number): number => {
    const size = Math.abs(value);
    if (!(size >= 2e-6 && size < 1e14)) return value === 0 ? writeWhole(out, at, 0) : -1;
    const point = pointOf(size);
    const power = POWERS[17 - point];
    const upper = Math.floor((size * power) / 1e8);
    const rest = size * power - upper * 1e8 + productError(size, power);
    // Half the distance to the next float, less a margin for ties.
    const room = 0.999999 * firstPlaceOf(size) * 2 ** -53 * power;
    const hundreds = 100 * Math.floor(rest * 0.01 + 0.5);
    const tens = 10 * Math.floor(rest * 0.1 + 0.5);
    const short =
      Math.abs(hundreds - rest) < room ? hundreds : Math.abs(tens - rest) < room ? tens : Math.floor(rest + 0.5);
    const carry = +(short >= 1e8) - +(short < 0);
    const head = upper + carry;
    if (!(head >= 1e8 && head < 1e9)) return -1;
    out[at] = MINUS;
    return writeDecimal(out, at + +(value < 0), head | 0, (short - carry * 1e8) | 0, point, POINT);
  },
  () => [MINUS, POINT, POWERS, firstPlaceOf, pointOf, productError, writeDecimal, writeWhole],
);

/** What `writeRounded` leaves to strings. */
export const roundedString = (value: number, digits: number, mark: string): string =>
  String(Math.abs(value) >= 1e14 ? value : Number(value.toPrecision(digits))).replace(".", mark);
