import { commonest, share } from "../samples.js";
import { type DecimalMark, parseNumber, type Spelling } from "../text/cells.js";

/** How a column writes its numbers, so that new ones look like the rest. */
export interface NumberStyle {
  readonly decimal: DecimalMark;
  readonly thousands?: string;
  /** Undefined where the column has a number of significant digits instead. */
  readonly decimals?: number;
  /** Set if the column is in scientific notation. Its `decimals` are then those of the mantissa. */
  readonly exponent?: { readonly letter: string; readonly plus: string; readonly width: number };
  readonly keepsZeros: boolean;
  readonly digits: number;
  readonly prefix: string;
  readonly suffix: string;
}

export function findStyle(texts: readonly string[], decimal: DecimalMark): NumberStyle {
  const all = texts
    .map((text) => parseNumber(text, decimal))
    .filter((spelling): spelling is Spelling => Number.isFinite(spelling?.value));
  const exponents = all.flatMap(({ exponent }) => exponent ?? []);
  const isScientific = exponents.length > 0.9 * all.length;
  // A stray cell in the other notation, such as 1e308, says nothing about the column.
  const isMixed = !isScientific && exponents.length > Math.max(1, 0.1 * all.length);
  const spellings = all.filter(({ exponent }) => isMixed || (exponent !== undefined) === isScientific);
  const most = (field: "decimals" | "digits"): number => Math.max(0, ...spellings.map((spelling) => spelling[field]));
  const decimals = most("decimals");
  const free = spellings.length < 3 || isMixed || (decimals > 12 && !isScientific);
  return {
    decimal,
    thousands: spellings.find(({ thousands }) => thousands)?.thousands,
    decimals: free ? undefined : decimals,
    ...(isScientific && {
      exponent: {
        letter: exponents[0][0],
        plus: exponents.some((text) => /^.\d/.test(text)) ? "" : "+",
        width: Math.min(...exponents.map((text) => text.replace(/\D/g, "").length)),
      },
    }),
    keepsZeros: share(spellings, (spelling) => spelling.decimals === decimals) === 1,
    digits: Math.min(15, Math.max(7, most("digits"))),
    prefix: commonest(spellings.map(({ prefix }) => prefix)) ?? "",
    suffix: commonest(spellings.map(({ suffix }) => suffix)) ?? "",
  };
}

/** A value at the column's precision, with a decimal point and nothing else. */
export function roundedText(value: number, { decimals, exponent, keepsZeros, digits }: NumberStyle): string {
  if (decimals === undefined || !(Math.abs(value) < (exponent ? Infinity : 1e15)))
    return String(Number(value.toPrecision(digits)));
  const trimmed = (fixed: string): string => (keepsZeros || decimals === 0 ? fixed : fixed.replace(/\.?0+$/, ""));
  if (!exponent) return trimmed(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ""));
  const [mantissa, power] = value.toExponential(decimals).split("e");
  const sign = power[0] === "-" ? "-" : exponent.plus;
  return trimmed(mantissa) + exponent.letter + sign + power.slice(1).padStart(exponent.width, "0");
}

export function spellNumber(value: number, style: NumberStyle): string {
  const { decimal, thousands, prefix, suffix } = style;
  const [whole, fraction] = roundedText(value, style).split(".");
  const grouped = thousands ? whole.replace(/\B(?=(\d{3})+$)/g, thousands) : whole;
  const number = fraction === undefined ? grouped : grouped + decimal + fraction;
  return (prefix && number[0] === "-" ? `-${prefix}${number.slice(1)}` : prefix + number) + suffix;
}
