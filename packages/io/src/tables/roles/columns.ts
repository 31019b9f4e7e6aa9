// What each column holds, judged on its own.

import type { Layout } from "../layout/layout.js";
import { isEvenlySpaced, isMonotonic, isYear, once, share, shareAgainstTrend, spread } from "../samples.js";
import { isDate } from "../time/stamps.js";
import type { NumberStyle } from "../values/number-style.js";
import { findStyle } from "../values/number-style.js";
import { CALENDAR, CODE, DATE, ENTITY, PLACE, SCALE, stemOf, WHEN, wordsOf } from "./vocabulary.js";

/** `identifier` is a column of numbers that name or place a row and measure nothing. A `derived` one is neither. */
type ColumnKind = "empty" | "text" | "identifier" | "derived" | "measure";

export interface Column {
  readonly index: number;
  readonly words: string;
  readonly stem: string;
  readonly kind: ColumnKind;
  /** Why it is of that kind. */
  readonly reason: string;
  /** Some rows in which it has a value. */
  readonly sample: readonly number[];
  /** The numbers in those rows, and all their texts. */
  readonly values: readonly number[];
  readonly texts: () => readonly string[];
  readonly style: () => NumberStyle;
}

type Sampled = Omit<Column, "kind" | "reason">;

/** A column's values in the first of some rows. */
export const firstValues = ({ cells, rows }: Pick<Layout, "cells" | "rows">, column: number, count: number): number[] =>
  Array.from(rows.subarray(0, count), (row) => cells.roughValue(row, column));

const wordsIn = ({ cells }: Layout, { index, sample }: Sampled): string[] =>
  sample.filter((row) => cells.kind(row, index) === "word").map((row) => cells.grid.text(row, index));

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

/** Whether it is a scale along the rows, as depths or wavelengths are. */
function isScale(layout: Layout, { index, words, values }: Sampled): boolean {
  if (index > 0 && !(words && SCALE.test(words))) return false;
  const top = (column: number): number[] => firstValues(layout, column, 50);
  const own = top(index);
  if (own.length < 3 || own.some(Number.isNaN)) return false;
  const named = layout.names.some(Boolean);
  if (named && SCALE.test(words) && isMonotonic(own) && (own.length > 5 || isEvenlySpaced(own))) return true;
  if (index > 0) return false;
  const counts = named && values.every(Number.isInteger) && own.length >= 10 && isMonotonic(own);
  return (counts && !isMonotonic(top(1))) || (own.length > 5 && isEvenlySpaced(own) && !isEvenlySpaced(top(1)));
}

/** Whether its values bear out a name for a time. "TS" is also a soil's temperature, and "HR" a heart rate. */
function couldBeTime(layout: Layout, { index, words, values }: Sampled): boolean {
  if (shareAgainstTrend(firstValues(layout, index, 300)) <= 1 / 6 || values.every((value) => value >= 1700))
    return true;
  return values.every((value) => Number.isInteger(value) && words !== "ts" && (words !== "hr" || value <= 24));
}

/** Whether varied letters stand among its digits, as in tickets. A qualifier such as "12 p" or "<5" leaves a quantity. */
function hasLettersAsCodesDo(layout: Layout, column: Sampled): boolean {
  const mixed = wordsIn(layout, column).filter((text) => /^\p{L}.*\d|^\d+[-/]?\p{Lu}/u.test(text));
  return (
    mixed.length >= 0.05 * column.sample.length && new Set(mixed.map((text) => text.replace(/\P{L}/gu, ""))).size > 1
  );
}

/** Why a column of numbers measures nothing, if that is so. */
function whyIdentifier(layout: Layout, column: Sampled): string | undefined {
  const { index, words, stem, values } = column;
  const whole = values.every(Number.isInteger);
  const isLarge = (least: number): boolean => values.every((value) => value > least);
  const spelled = (test: (text: string) => boolean): number => share(column.texts(), test);
  if (PLACE.test(stem)) return "named as a place";
  const isTime =
    DATE.test(words) ||
    (whole && CALENDAR.test(words)) ||
    (/(^| )year$/.test(words) && values.every(isYear)) ||
    (WHEN.test(words) && (isLarge(3e8) || values.every((value) => value > 35_000 && value < 55_000)));
  if (isTime && couldBeTime(layout, column)) return "named as a time";
  const isEntity = ENTITY.test(words) && index < layout.names.length - 1;
  if (whole && (CODE.test(words) || isEntity)) return "named as an id or code";
  if (whole && values.length > 2 && isLarge(19e6) && spelled(isDate) > 0.95) return "spelled as dates";
  if (index === 0 && !words && values.length > 5 && isLarge(9e8) && isMonotonic(values)) return "rises as a clock does";
  if (spelled((text) => /^\d{16,}$/.test(text)) > 0.95 && new Set(values).size < values.length / 4)
    return "a long number that recurs, as ids do";
  if (whole && spelled((text) => /^0\d/.test(text)) > 0.05) return "has leading zeros, as codes do";
  if (whole && hasLettersAsCodesDo(layout, column)) return "has letters among its digits, as codes do";
  return isScale(layout, column) ? "counts along the rows" : undefined;
}

function judgeColumn(layout: Layout, column: Sampled): Pick<Column, "kind" | "reason"> {
  const { index, sample, values } = column;
  const declared = layout.declared?.(index, layout.rows);
  if (sample.length === 0) return declared ? { ...declared, kind: "derived" } : { kind: "empty", reason: "empty" };
  const texts = wordsIn(layout, column);
  // A few words over and over, beside varied numbers, are ways to say that there is no reading.
  const words = new Set(texts);
  const hasFewWords = words.size <= 5 && !texts.some((text) => /\d/.test(text));
  if (values.length <= texts.length && !(hasFewWords && new Set(values).size >= 3 * words.size))
    return { kind: "text", reason: "text" };
  const reason = whyIdentifier(layout, column);
  return reason ? { kind: "identifier", reason } : (declared ?? { kind: "measure", reason: "holds numbers" });
}

export function describeColumns(layout: Layout): Column[] {
  const { cells, names, rows } = layout;
  const records = spread(rows.length, Math.max(30, Math.min(300, Math.floor(30_000 / names.length))));
  return names.map((name, index) => {
    const sample = sampleColumn(layout, index, records);
    const values = sample.map((row) => cells.roughValue(row, index)).filter((value) => !Number.isNaN(value));
    const texts = once(() => sample.map((row) => cells.grid.text(row, index)));
    const style = once(() => findStyle(texts(), cells.decimal));
    const column = { index, words: wordsOf(name), stem: stemOf(name), sample, values, texts, style };
    return { ...column, ...judgeColumn(layout, column) };
  });
}
