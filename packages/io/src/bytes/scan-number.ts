import { helper } from "@lowrank/core/loops";

/** The powers of ten that a float64 holds exactly. */
export const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

export const ZERO = 48;
export const MINUS = 45;
const PLUS = 43;
export const POINT = 46;
/** Beyond the first fifteen. */
const MOST_LOW_DIGITS = 4;
const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `a * b` (Dekker, 1971). */
export const productError = helper(
  (a: number, b: number): number => {
    const aHigh = SPLITTER * a - (SPLITTER * a - a);
    const bHigh = SPLITTER * b - (SPLITTER * b - b);
    return aHigh * bHigh - a * b + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
  },
  () => [SPLITTER],
);

/** `(high * shift + low) / divisor` at twice the precision, since a float64 printed in full has 17 to 19 digits. */
const longQuotient = helper(
  (high: number, shift: number, low: number, divisor: number): number => {
    const product = high * shift;
    const quotient = product / divisor;
    const rest = product - quotient * divisor - productError(quotient, divisor) + (productError(high, shift) + low);
    return quotient + rest / divisor;
  },
  () => [productError],
);

export const isDigit = helper(
  (byte: number): boolean => {
    return byte >= ZERO && byte <= ZERO + 9;
  },
  () => [ZERO],
);

/**
 * The plain decimal number that fills `bytes[start..end)`, or NaN. It makes no string, which is what makes large text
 * files quick. `thousands` is a mark that may stand before groups of three digits.
 */
export function scanNumber(bytes: Uint8Array, start: number, end: number, decimal = POINT, thousands = -1): number {
  const value = scanUsualNumber(bytes, start, end, decimal, thousands);
  if (Math.abs(value) !== Infinity) return value;
  let text = "";
  for (let at = start; at < end; at++)
    if (bytes[at] !== thousands) text += bytes[at] === decimal ? "." : String.fromCharCode(bytes[at]);
  return Number(text);
}

/** The same, but infinite for a number with too many digits, or too large an exponent, to be worked out exactly here. */
export const scanUsualNumber = helper(
  (bytes: Uint8Array, start: number, end: number, decimal: number, thousands: number): number => {
    if (start >= end) return Number.NaN;
    // Most numbers are short enough for integer arithmetic, and this part is small enough to be inlined.
    const first = bytes[start] === MINUS ? start + 1 : start;
    let whole = 0;
    let point = end;
    let at = first;
    for (const stop = end - first > 9 ? first : end; at < stop; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) whole = (whole * 10 + digit) | 0;
      else if (digit + ZERO === decimal && point === end && at > first) point = at;
      else break;
    }
    if (at < end || at === first) return scanAny(bytes, start, end, decimal, thousands);
    return (first > start ? -1 : 1) * (whole / POWERS[point === end ? 0 : end - point - 1]);
  },
  () => [MINUS, POWERS, ZERO, scanAny],
);

const scanAny = helper(
  (bytes: Uint8Array, start: number, end: number, decimal: number, thousands: number): number => {
    // The largest float64, written out, has 309 digits.
    if (end - start > 400) return Number.NaN;
    let at = start;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let high = 0;
    let low = 0;
    let lowDigits = 0;
    let digits = 0;
    let point = -1;
    let groupEnd = -1;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (isDigit(byte)) {
        digits++;
        if (high < 1e14) high = high * 10 + (byte - ZERO);
        else {
          if (lowDigits < MOST_LOW_DIGITS) low = low * 10 + (byte - ZERO);
          lowDigits++;
        }
      } else if (byte === decimal && point < 0) point = digits;
      else if (byte === thousands && point < 0 && high > 0 && (groupEnd < 0 ? digits <= 3 : digits === groupEnd)) {
        groupEnd = digits + 3;
      } else break;
    }
    if (point < 0) point = digits;
    if (digits === 0 || (groupEnd >= 0 && groupEnd !== point)) return Number.NaN;

    let exponent = 0;
    if (at < end) {
      if ((bytes[at++] | 32) !== 101) return Number.NaN;
      if (at >= end) return Number.NaN;
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (bytes[at] === MINUS || bytes[at] === PLUS) at++;
      if (at >= end) return Number.NaN;
      for (; at < end; at++) {
        if (!isDigit(bytes[at])) return Number.NaN;
        exponent = Math.min(1e9, exponent * 10 + (bytes[at] - ZERO));
      }
      exponent *= sign;
    }
    exponent -= digits - point;

    let size = Infinity;
    if (lowDigits === 0 && Math.abs(exponent) <= 22)
      size = exponent < 0 ? high / POWERS[-exponent] : high * POWERS[exponent];
    else if (lowDigits <= MOST_LOW_DIGITS && exponent < -4 && exponent >= -22)
      size = longQuotient(high, POWERS[lowDigits], low, POWERS[-exponent]);
    return negative ? -size : size;
  },
  () => [MINUS, MOST_LOW_DIGITS, PLUS, POWERS, ZERO, isDigit, longQuotient],
);
