import { InputError } from "@lowrank/core";
import { quote } from "../../faults.js";
import type { Grid } from "../grid.js";
import { type Layout, listColumns } from "../layout/layout.js";
import { isEvenlySpaced, isMonotonic, isYear, share, spread } from "../samples.js";

/** `identifier` is a column of numbers that name or place a row and measure nothing. */
type ColumnKind = "empty" | "text" | "identifier" | "measure";

export interface Column {
  readonly index: number;
  /** The name in lower case, with single spaces between its words. */
  readonly words: string;
  readonly kind: ColumnKind;
  /** Some rows in which it has a value. */
  readonly sample: readonly number[];
}

const CODE =
  /(^| )(id|code|zip|zipcode|postcode|fips|key|phone|nr)$|^id |(serial|station|sensor|site|part|row) (no|number)$/;
const THING =
  "station|sensor|site|device|detector|node|channel|user|item|movie|customer|store|product|region|district|subject|patient";
/** These name a thing, except in the last column, where "sensor" is more likely its reading. */
const ENTITY = new RegExp(`^(${THING}|location|label|class)$|^(${THING}|u|uu)id$`);
const PLACE = /^(lat|latitude|lon|lng|long|longitude)$/;
const CALENDAR =
  /^(year|yr|jahr|ann[eé]e|a[nñ]o|quarter|month|monat|week|weekday|day|tag|day of (week|year)|doy|hour|hr|stunde|minute)$/;
const INSTANT = /(^| )(date|datum|datetime|timestamp|epoch|unixtime)( |$)|^ts$/;
const COUNTER = /^(|#|no|n|num|number|row|index|unnamed 0|t|step|frame|sample|period|zeit|time( \w+)?|sec|seconds)$/;

function wordsOf(name: string): string {
  const spaced = name.normalize("NFKC").replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return spaced
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

function sampleColumn({ cells, rows }: Layout, column: number, records: readonly number[]): number[] {
  const hasValue = (row: number): boolean => ["number", "word"].includes(cells.kind(row, column));
  const sample = records.map((record) => rows[record]).filter(hasValue);
  if (sample.length >= 10 || records.length === rows.length) return sample;
  sample.length = 0;
  for (let record = 0; record < rows.length && sample.length < 20; record++) {
    if (hasValue(rows[record])) sample.push(rows[record]);
  }
  return sample;
}

function hasLeadingZero(grid: Grid, row: number, column: number): boolean {
  return grid.locate(row, column) && grid.bytes[grid.start] === 48 && /^0\d/.test(grid.text(row, column));
}

function isIdentifier(layout: Layout, column: number, words: string, sample: readonly number[]): boolean {
  const { cells, rows } = layout;
  const values = sample.map((row) => cells.roughValue(row, column)).filter((value) => !Number.isNaN(value));
  const whole = values.every(Number.isInteger);
  if (PLACE.test(words) || INSTANT.test(words) || (whole && (CODE.test(words) || CALENDAR.test(words)))) return true;
  if (whole && ENTITY.test(words) && column < layout.names.length - 1) return true;
  if (/(^| )year$/.test(words) && values.every(isYear)) return true;
  if (/^time\b/.test(words) && values.every((value) => value > 3e8)) return true;
  if (whole && share(sample, (row) => hasLeadingZero(cells.grid, row, column)) > 0.05) return true;

  // Otherwise only a running count or a scale gives itself away.
  if (column > 0 && !(words && COUNTER.test(words))) return false;
  const top = (index: number): number[] => Array.from(rows.subarray(0, 50), (row) => cells.roughValue(row, index));
  const own = top(column);
  if (own.length < 3 || own.some(Number.isNaN)) return false;
  const named = layout.names.some(Boolean);
  if (named && COUNTER.test(words) && isMonotonic(own) && (own.length > 5 || isEvenlySpaced(own))) return true;
  if (column === 0 && named && whole && own.length >= 10 && isMonotonic(own) && !isMonotonic(top(1))) return true;
  return column === 0 && own.length > 5 && isEvenlySpaced(own) && !isEvenlySpaced(top(1));
}

export function describeColumns(layout: Layout): Column[] {
  const { cells, names, rows } = layout;
  const records = spread(rows.length, Math.max(30, Math.min(300, Math.floor(30_000 / names.length))));
  return names.map((name, index) => {
    const words = wordsOf(name);
    const sample = sampleColumn(layout, index, records);
    const texts = sample.filter((row) => cells.kind(row, index) === "word").map((row) => cells.grid.text(row, index));
    const numbers = sample.length - texts.length;
    // One word over and over, beside varied numbers, is a way to say "missing".
    const fewWords = new Set(texts).size === 1 && !/\d/.test(texts[0]);
    const varied = fewWords && new Set(sample.map((row) => cells.grid.text(row, index))).size > 3;
    let kind: ColumnKind = sample.length === 0 ? "empty" : "text";
    if (numbers > texts.length || varied) kind = isIdentifier(layout, index, words, sample) ? "identifier" : "measure";
    return { index, words, kind, sample };
  });
}

/** The columns that a flag names: exactly, or in any letter case, or by number. */
export function selectColumns(layout: Layout, columns: readonly Column[], asked: readonly string[]): Column[] {
  // A name may itself hold the comma at which the flag was split.
  const whole = columns.find(({ index }) => layout.names[index] === asked.join(","));
  if (whole && asked.length > 1) return [whole];
  const selected = asked.map((name) => {
    const column =
      columns.find(({ index }) => layout.names[index] === name.trim()) ??
      columns.find(({ words }) => words && words === wordsOf(name)) ??
      (/^\d+$/.test(name) ? columns[Number(name) - 1] : undefined);
    if (column) return column;
    throw new InputError(`it has no column ${quote(name)}; name some of ${listColumns(layout, [...columns.keys()])}`);
  });
  return [...new Set(selected)];
}
