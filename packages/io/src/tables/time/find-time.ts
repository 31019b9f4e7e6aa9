// Which columns hold the time.

import type { DateOrder } from "../../dataset.js";
import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { COUNT, INSTANT } from "../roles/vocabulary.js";
import { share } from "../samples.js";
import type { Cells } from "../text/cells.js";
import type { TimeOfDay } from "./date-parts.js";
import { DateParts } from "./date-parts.js";
import { DAY, SECOND, SERIAL_ORIGIN } from "./moment.js";
import { hasField, isDate, parsePattern, splitInterval } from "./stamps.js";
import type { TimeColumn } from "./time-columns.js";
import { countColumn, intervalColumn, stampColumn } from "./time-columns.js";

/** The columns that together give each row's time. */
export interface TimeSource {
  readonly columns: (order?: DateOrder) => TimeColumn[];
  /** The coarsest thing that it gives. A `count` is a step, or the seconds since a start. */
  readonly scope: "year" | "month" | "hour" | "count";
  /** A cell whose day and month could be swapped. */
  readonly orderedExample?: string;
  /** The order that the column's name spells out, as in "Date (MM/DD/YYYY)". */
  readonly namedOrder?: DateOrder;
}

/** About a microsecond. A power of two leaves whole milliseconds exact. */
const FINEST = 2 ** -10;

const NAMED_ORDERS: [DateOrder, RegExp][] = [
  ["year-first", /(yy|jj) ?mm ?(dd|tt)/],
  ["day-first", /(dd|tt|jj) ?mm ?(yy|jj|aa)/],
  ["month-first", /mm ?dd ?yy/],
];

function within({ kind, values }: Column, low: number, high: number): boolean {
  return kind !== "text" && share(values, (value) => value >= low && value <= high) > 0.9;
}

const intervalMark = ({ texts }: Column): string | undefined => splitInterval(texts()[texts().length >> 1] ?? "")?.mark;

/** Of intervals, only the starts. */
const stampsOf = (column: Column): readonly string[] =>
  intervalMark(column) ? column.texts().map((text) => splitInterval(text)?.start ?? text) : column.texts();

function holdsDates(column: Column): boolean {
  const texts = stampsOf(column);
  // As a bare number, 202401 may be anything, but a column of 20240131 and the like is no coincidence.
  const mayBe = column.kind === "text" || INSTANT.test(column.words) || within(column, 19e6, 21e12);
  if (!mayBe || share(texts, isDate) < 0.8) return false;
  if (!/^\p{L}+-\d\d$/u.test(texts[0])) return true;
  // Jan-20 is a month of 2020 where the months change faster than the numbers, and else a day.
  const distinct = [...new Set(texts)];
  return share(distinct.slice(1), (text, at) => text.slice(0, 3) !== distinct[at].slice(0, 3)) > 0.5;
}

function holdsClock(column: Column): boolean {
  const start = /^(time|zeit|uhrzeit|ora|hora|heure|tid|aika)$/.test(column.words)
    ? /^[0-2]?\d(:\d\d|\.[0-5]\d\.00$)/
    : /^\d\d?:\d\d/;
  const isClock = (text: string): boolean =>
    start.test(text) && parsePattern(text, "clock")?.pieces.every(({ field }) => field !== "year") === true;
  return column.kind === "text" && share(stampsOf(column), isClock) > 0.8;
}

function decimalsOf(column: Column): number {
  const { decimals, exponent } = column.style();
  return decimals === undefined || exponent ? Infinity : decimals;
}

/** `labels` are the columns that are not taken for readings. */
function findStamps({ grid }: Cells, labels: readonly Column[], timeOfDay: TimeOfDay): TimeSource | undefined {
  // Of a date and a full timestamp, the timestamp says more.
  const all = labels.filter((column) => holdsDates(column) && !holdsClock(column));
  const variety = (column: Column): number => new Set(stampsOf(column)).size;
  const column = all.find((other) => variety(other) > 1.5 * variety(all[0])) ?? all[0];
  if (!column) return undefined;
  const [texts, mark] = [stampsOf(column), intervalMark(column)];
  const stamp = (order?: DateOrder): TimeColumn =>
    mark ? intervalColumn(grid, column.index, mark, order) : stampColumn(grid, column.index, order);
  const hasClock = texts.some((text) => hasField(parsePattern(text), "hour") && !/[ T]00:00(:00)?$/.test(text));
  const orderedExample = texts.find((text) => parsePattern(text)?.ordered);
  const orders: DateOrder[] = orderedExample ? ["day-first", "month-first"] : ["day-first"];
  const rest = (!hasClock && orders.map((order) => timeOfDay([stamp(order)])).find(({ length }) => length)) || [];
  const scope = texts.some((text) => hasField(parsePattern(text), "year")) ? "year" : "month";
  const namedOrder = NAMED_ORDERS.find(([, name]) => name.test(column.words))?.[0];
  return { columns: (order) => [stamp(order), ...rest], scope, orderedExample, namedOrder };
}

/** A count from 1970, or a spreadsheet's serial number. */
function findInstants(cells: Cells, labels: readonly Column[], timeOfDay: TimeOfDay): TimeColumn[] | undefined {
  for (const column of labels.filter(({ words, index }) => INSTANT.test(words) || (!words && index === 0))) {
    const unit = [SECOND, 1, 1e-3, 1e-6].find((size) => within(column, 3e11 / size, 5e12 / size));
    if (unit) return [countColumn(cells, column, unit, FINEST)];
    // Days of the years 1954 to 2064.
    if (!column.words || !within(column, 20_000, 60_000)) continue;
    const days = [countColumn(cells, column, DAY, decimalsOf(column) >= 9 ? 1 : SECOND, SERIAL_ORIGIN)];
    return column.values.every(Number.isInteger) ? [...days, ...timeOfDay(days)] : days;
  }
  return undefined;
}

function findCount(cells: Cells, labels: readonly Column[]): TimeColumn[] | undefined {
  const counts = labels.filter(({ kind, words }) => kind !== "text" && COUNT.test(words));
  // Several, such as day and hour, are axes of their own.
  if (counts.length !== 1) return undefined;
  const unit = 10 ** Math.min(6, decimalsOf(counts[0]));
  return within(counts[0], -1e15 / unit, 1e15 / unit) ? [countColumn(cells, counts[0], unit, 1)] : undefined;
}

const sourceOf = (columns: TimeColumn[] | undefined, scope: TimeSource["scope"]): TimeSource | undefined =>
  columns && { columns: () => columns, scope };

/** The surest kind of time that the table has. With `inParts`, no columns are joined, and only a date is a time. */
export function findTimeSource(layout: Layout, candidates: readonly Column[], inParts = false): TimeSource | undefined {
  const [{ cells }, labels] = [layout, candidates.filter(({ kind }) => kind !== "measure")];
  if (inParts) return labels.map((column) => findStamps(cells, [column], () => [])).find(Boolean);
  const [parts, clockColumn] = [new DateParts(layout, candidates), labels.find(holdsClock)];
  const clock = clockColumn && [stampColumn(cells.grid, clockColumn.index, "clock")];
  const timeOfDay: TimeOfDay = (date) => clock ?? parts.clockAfter(date);
  const inColumns = (): TimeSource | undefined => {
    const { columns, hasYear } = parts.find(timeOfDay) ?? {};
    return sourceOf(columns, hasYear ? "year" : columns?.[0].part === "hour" ? "hour" : "month");
  };
  return (
    findStamps(cells, labels, timeOfDay) ??
    sourceOf(findInstants(cells, labels, timeOfDay), "year") ??
    inColumns() ??
    sourceOf(findCount(cells, labels), "count") ??
    sourceOf(clock ?? parts.clockAlone(), "hour")
  );
}
