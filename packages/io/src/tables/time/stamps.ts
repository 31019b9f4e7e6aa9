import type { DateOrder } from "../../dataset.js";
import { type DateName, findName } from "./names.js";

/** What three bare numbers are. */
export type StampOrder = DateOrder | "clock";

export type Field =
  | "year"
  | "quarter"
  | "month"
  | "day"
  | "hour"
  | "minute"
  | "second"
  | "fraction"
  | "zoneHour"
  | "zoneMinute"
  | "zoneSign"
  | "meridiem"
  | "ordinal";

/** A stretch of a timestamp's text: digits of a field, a name, or punctuation. */
export interface Piece {
  text: string;
  field?: Field;
  name?: DateName;
}

/** How a timestamp is spelled. All texts that differ only in their digits share one pattern. */
export interface Pattern {
  readonly pieces: readonly Piece[];
  /** Whether it depends on the order that was assumed, as for 01/02/2024. */
  readonly ordered: boolean;
}

const CLOCK =
  /(?<![\d:])(\d\d?)(:)(\d\d)(?:(:)(\d\d)(?:([.,])(\d+))?)?(?:(\s*)([ap](?:\.?m\b\.?|$)))?(\s*(?:Z|UTC|GMT|Uhr|[A-Z]{1,3}[SDE]?T)\b)?(?:(\s*)([+-])(\d\d)(?:(:?)(\d\d))?(?![\d/.-]))?/i;
/** Dots make a time look like a date, so they count only after a date, or in a column that is known to hold times. */
const DOTTED_CLOCK = /(?<=\d[./-]\d+,? )(\d\d?)(\.)(\d\d)(?:(\.)(\d\d))?$/;
const LONE_DOTTED_CLOCK = /^(\d\d?)(\.)(\d\d)(\.)(\d\d)$/;
const CLOCK_FIELDS: (Field | 0)[] = [
  "hour",
  0,
  "minute",
  0,
  "second",
  0,
  "fraction",
  0,
  "meridiem",
  0,
  0,
  "zoneSign",
  "zoneHour",
  0,
  "zoneMinute",
];
const COMPACT =
  /^((?:19|20)\d\d)(0[1-9]|1[0-2])(?:([0-3]\d)(?:([T _:-]?)([0-2]\d)(?:(:?)([0-5]\d))?([0-5]\d)?(Z?))?)?$/;
const COMPACT_FIELDS: (Field | 0)[] = ["year", "month", "day", 0, "hour", 0, "minute", "second", 0];
const FILLER = /^(t|m|q|de|of|at|um|[年月日년월일г])$/i;
const ORDERS: Record<DateOrder, Field[]> = {
  "day-first": ["day", "month", "year"],
  "month-first": ["month", "day", "year"],
  "year-first": ["year", "month", "day"],
};

function groups(match: RegExpExecArray, fields: readonly (Field | 0)[]): Piece[] {
  return fields.map((field, at) => ({ text: match[at + 1], field: field || undefined })).filter(({ text }) => text);
}

function split(text: string): Piece[] {
  return (text.match(/\d+|\p{L}+|[^\d\p{L}]+/gu) ?? []).map((piece) => ({ text: piece }));
}

/** The fields of the numbers in a date, from their lengths and the words beside them. */
function dateFields(text: string, lengths: string, named: boolean, order: DateOrder): Field[] | undefined {
  // Only a time of day shows that what stands before it is a date without its year.
  if (/:\d\d/.test(text) && (named ? /^[12]$/.test(lengths) : /^\d\d?[./]\d\d?\.? /.test(text) && lengths.length === 2))
    return named ? ["day"] : ORDERS[order].filter((field) => field !== "year");
  if (named) {
    if (lengths === "") return [];
    if (lengths === "4" || (lengths === "2" && /^\p{L}+-\d\d$/u.test(text))) return ["year"];
    if (/^4[12]$/.test(lengths)) return ["year", "day"];
    return /^[12][24]$/.test(lengths) ? ["day", "year"] : undefined;
  }
  if (/q\d/i.test(text)) return { "41": ["year", "quarter"], "14": ["quarter", "year"] }[lengths] as Field[];
  if (/^4[12][12]$/.test(lengths)) return ORDERS["year-first"];
  if (/^[12][12]4$/.test(lengths)) return ORDERS[order === "year-first" ? "day-first" : order];
  if (/^[12][12]2$/.test(lengths) && /\d([./-])\d+\1\d/.test(text)) return ORDERS[order];
  if (/^\d{4}([-/M]|年)\d\d?月?$/.test(text)) return ["year", "month"];
  return /^\d\d?[-/]\d{4}$/.test(text) ? ["month", "year"] : undefined;
}

/** The pattern of a date, a time of day, both, or a lone month. */
export function parsePattern(text: string, order: StampOrder = "day-first"): Pattern | undefined {
  if (text === "" || text.length > 60) return undefined;
  const compact = COMPACT.exec(text);
  if (compact) return { pieces: groups(compact, COMPACT_FIELDS), ordered: false };

  const clock = CLOCK.exec(text) ?? (order === "clock" ? LONE_DOTTED_CLOCK : DOTTED_CLOCK).exec(text);
  const before = split(clock ? text.slice(0, clock.index) : text);
  const after = split(clock ? text.slice(clock.index + clock[0].length) : "");
  const date = [...before, ...after];
  const numbers = date.filter((piece) => /^\d/.test(piece.text));
  for (const piece of date) {
    if (!/^\p{L}/u.test(piece.text) || FILLER.test(piece.text)) continue;
    if (/^(st|nd|rd|th)$/.test(piece.text)) piece.field = "ordinal";
    else piece.name = findName(piece.text);
    if (!piece.field && !piece.name) return undefined;
  }
  const named = date.some(({ name }) => name?.field === "month");
  const lengths = numbers.map((piece) => Math.min(9, piece.text.length)).join("");
  const fields =
    clock && date.length === 0 ? [] : dateFields(text, lengths, named, order === "clock" ? "day-first" : order);
  if (!fields) return undefined;
  for (const [at, piece] of numbers.entries()) piece.field = fields[at];
  const pieces = [...before, ...(clock ? groups(clock, CLOCK_FIELDS) : []), ...after];
  return { pieces, ordered: !named && /^[12][12][24]?$/.test(lengths) };
}

export function hasField(pattern: Pattern | undefined, field: Field): boolean {
  return pattern?.pieces.some((piece) => piece.field === field) ?? false;
}

/** Whether a text is spelled as a date, at least to the month or quarter. */
export function isDate(text: string): boolean {
  // Most labels fail here, before any month names are loaded.
  const pattern = /\d{4}|\d\D+\d|^\p{L}{3}-\d\d$/u.test(text) ? parsePattern(text) : undefined;
  return hasField(pattern, "year") || hasField(pattern, "day");
}

/** The start of an interval, and what stands between it and the end. Both are spelled alike, so the mark is in the middle. */
export function splitInterval(text: string): { start: string; mark: string } | undefined {
  if (text.length < 17) return undefined;
  for (const { 0: mark, index } of text.matchAll(/ (?:[-–]|to|bis) |\//g)) {
    const [start, end] = [text.slice(0, index), text.slice(index + mark.length)];
    if (Math.abs(start.length - end.length) <= 3 && isDate(start) && isDate(end)) return { start, mark };
  }
  return undefined;
}
