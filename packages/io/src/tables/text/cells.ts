import type { ReadOptions } from "../../dataset.js";
import type { Grid } from "./grid.js";

export type DecimalMark = "." | ",";

/** A number as it was written. */
export interface Spelling {
  readonly value: number;
  /** The decimal mark that the text proves. */
  readonly proves?: DecimalMark;
  /** The mark in a text such as 1,234, which can be read both ways. */
  readonly doubtful?: DecimalMark;
  readonly thousands?: string;
  readonly decimals: number;
  /** Significant digits. */
  readonly digits: number;
  /** As written, such as `E+03`. */
  readonly exponent?: string;
  /** A currency or unit, with its space. */
  readonly prefix: string;
  readonly suffix: string;
}

export const MISSING =
  /^(?:[-–—−_.?*/:\s]*|[+-]?nan|n[./ ]?[adv]\.?|<na>|nat|null|nil|none|nodata|no data|missing|not available|unknown|undefined|k\. ?a\.|\\n|\((?:null|blank|empty)\)|#[a-z][a-z/0_]*[!?]?|-?1\.#(?:ind|qnan)\d*)$/i;
const UNITS =
  "%|‰|°[CFK]?|\\p{Sc}|USD|EUR|GBP|CHF|kr|[kmµμn]?g(?:/(?:m³|m3|[lL]))?|[kcmµμn]?m[²³23]?(?:/[sh])?|m?s|min|h|m?[lL]|[kMG]?(?:Hz|Wh?|B)|[mk]V| [VAKt]|mA|[hkM]?Pa|m?bar|pp[mb]|dB|mph|lbs?|ft";
const NUMBER = new RegExp(
  `^([+-]?)(\\p{Sc} ?)?([+-]?)(\\d[\\d.,'’\\s]*?|[.,]\\d+)([eE][+-]?\\d+)?(-?)(\\s?(?:${UNITS}))?$`,
  "u",
);

function other(mark: DecimalMark): DecimalMark {
  return mark === "." ? "," : ".";
}

/** Reads a number in any common spelling. `decimal` settles only those that can be read both ways. */
export function parseNumber(written: string, decimal: DecimalMark = "."): Spelling | undefined {
  if (written.length > 100 || !/[\d０-９∞]|inf/i.test(written)) return undefined;
  let text = written.replace(/[−–]/g, "-").replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
  if (/^[+-]?(inf|infinity|∞)$/i.test(text)) {
    return { value: (text[0] === "-" ? -1 : 1) / 0, decimals: 0, digits: 0, prefix: "", suffix: "" };
  }
  if (text[0] === "(" && text.endsWith(")")) text = `-${text.slice(1, -1)}`;
  const match = NUMBER.exec(text);
  if (!match) return undefined;
  const [, sign, prefix = "", innerSign, body, exponent, trailingSign, suffix = ""] = match;
  const signs = sign + innerSign + trailingSign;

  const last = body.match(/[.,](?=\d*$)/)?.[0] as DecimalMark | undefined;
  const doubtful = last && exponent === undefined && /^[1-9]\d{0,2}[.,]\d{3}$/.test(body) ? last : undefined;
  const repeated = last && body.indexOf(last) !== body.lastIndexOf(last);
  const mark = doubtful ? decimal : repeated ? other(last) : last;
  const [whole, fraction = "", extra] = mark ? body.split(mark) : [body];
  // Groups of two before the last are Indian.
  const grouping = /^(?:\d*|[1-9]\d{0,2}(\D)(?:\d{3}\1)*\d{3}|[1-9]\d?(,)(?:\d\d,)+\d{3})$/.exec(whole);
  if (!grouping || signs.length > 1 || extra !== undefined || /\D/.test(fraction)) return undefined;
  const digits = whole.replace(/\D/g, "") + fraction;
  return {
    value: Number(`${signs}${digits}e${Number(exponent?.slice(1) ?? 0) - fraction.length}`),
    proves: doubtful ? undefined : mark,
    doubtful,
    thousands: grouping[1] ?? grouping[2],
    decimals: fraction.length,
    digits: digits.replace(/^0+/, "").length,
    exponent,
    prefix,
    suffix,
  };
}

export type CellKind = "empty" | "missing" | "number" | "word";

/** Tells what the cells of a grid are, before anything is known about its layout. */
export class Cells {
  private readonly markers: Set<string>;
  private readonly seenMissing = new Set<string>();

  constructor(
    readonly grid: Grid,
    { missing = [] }: ReadOptions,
    /** It settles how `roughValue` reads a number such as 1.234. */
    readonly decimal: DecimalMark = ".",
  ) {
    this.markers = new Set(missing.map((marker) => String(marker).trim().toLowerCase()));
  }

  isMissing(text: string): boolean {
    if (this.seenMissing.has(text)) return true;
    const missing = MISSING.test(text) || this.markers.has(text.toLowerCase());
    if (missing && this.seenMissing.size < 100) this.seenMissing.add(text);
    return missing;
  }

  kind(row: number, column: number): CellKind {
    const { grid } = this;
    if (!Number.isNaN(grid.number(row, column))) return "number";
    if (grid.start === grid.end) return "empty";
    if (!Number.isNaN(grid.number(row, column, 44))) return "number";
    const text = grid.text(row, column);
    return parseNumber(text) ? "number" : this.isMissing(text) ? "missing" : "word";
  }

  kinds(row: number): CellKind[] {
    const kinds: CellKind[] = [];
    for (let column = 0; column < this.grid.width(row); column++) kinds.push(this.kind(row, column));
    return kinds;
  }

  /** A cell's value under any decimal mark, or NaN. */
  roughValue(row: number, column: number): number {
    const plain = this.grid.number(row, column, this.decimal.charCodeAt(0));
    return Number.isNaN(plain) ? (parseNumber(this.grid.text(row, column), this.decimal)?.value ?? plain) : plain;
  }
}
