// Each row's time, before anything is known about series or steps.

import { InputError } from "@lowrank/core";
import type { DateOrder } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { type Layout, lineOf } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { shareAgainstTrend } from "../samples.js";
import { findFarTimes } from "./far-dates.js";
import type { TimeSource } from "./find-time.js";
import { COMMON_YEAR, DAY, HOUR, LEAP_YEAR, MINUTE, Moment, modulo } from "./moment.js";
import { distinctSorted, usualStep } from "./steps.js";
import type { TimeColumn } from "./time-columns.js";
import { timeIn } from "./time-columns.js";
import { asTypicalYear, lengthOfYear, unwrap } from "./years.js";

/** The times under one order of day and month. */
interface Reading {
  readonly order?: DateOrder;
  /** What stands in for the year of dates that have none. */
  readonly year?: number;
  readonly columns: readonly TimeColumn[];
  /** On the table's own clock, as they are written. */
  readonly local: Float64Array;
  /** In UTC, if the offset from it changes within the table. */
  readonly universal?: Float64Array;
  /** For how long after midnight the table goes on counting hour 24. */
  readonly overrun: number;
  /** The records that have no time. */
  readonly failed: readonly number[];
}

export interface RowTimes extends Omit<Reading, "failed" | "universal"> {
  readonly layout: Layout;
  /** On one scale that runs evenly. */
  readonly times: Float64Array;
  /** Each of those once, ascending. */
  readonly distinct: Float64Array;
  /** False for a count or a bare time of day. */
  readonly calendar: boolean;
  /** Whether they are true dates on a clock that may be put forward and back. */
  readonly isLocal: boolean;
  readonly text: (record: number) => string;
}

/** At most this many rows at either end of the data can be notes. */
const MOST_NOTES = 12;

function textOf({ cells, rows }: Layout, columns: readonly TimeColumn[], record: number): string {
  return columns.map(({ index }) => cells.grid.text(rows[record], index)).join(" ");
}

function readInYear({ rows }: Layout, source: TimeSource, order?: DateOrder, year?: number): Reading {
  const columns = source.columns(order);
  const local = new Float64Array(rows.length);
  const offsets = new Int16Array(rows.length);
  const moment = new Moment();
  const failed: number[] = [];
  let [overrun, changes] = [0, false];
  let firstOffset: number | undefined;
  for (let record = 0; record < rows.length && failed.length <= 2 * MOST_NOTES + rows.length / 20; record++) {
    local[record] = timeIn(columns, rows[record], year, moment);
    if (Number.isNaN(local[record])) {
      failed.push(record);
      continue;
    }
    offsets[record] = moment.offset;
    firstOffset ??= moment.offset;
    changes ||= moment.offset !== firstOffset;
    if (moment.hour === 24) overrun = Math.max(overrun, modulo(local[record], DAY) + 1);
  }
  const universal = changes ? local.map((time, record) => time - offsets[record] * MINUTE) : undefined;
  return { order, year, columns, local, universal, overrun, failed };
}

/** Dates without a year are read in a leap year only if they need one. */
function read(layout: Layout, source: TimeSource, order?: DateOrder): Reading {
  if (source.scope !== "month") return readInYear(layout, source, order);
  const [common, leap] = [COMMON_YEAR, LEAP_YEAR].map((year) => readInYear(layout, source, order, year));
  const spillsOver = common.local.some((time) => time > Date.UTC(COMMON_YEAR + 1, 0));
  return spillsOver || leap.failed.length < common.failed.length ? leap : common;
}

/** The share of an even timeline that the times fill. */
function evenness(times: Float64Array): number {
  const readable = times.filter(Number.isFinite);
  const all = distinctSorted(asTypicalYear(readable) ?? readable);
  const far = findFarTimes(all);
  const near = all.filter((time) => !far.has(time));
  return near.length < 3 ? 0 : Math.min(1, ((near.length - 1) * usualStep(near)) / (near[near.length - 1] - near[0]));
}

/** Whether nearly all rows follow the one before them in the same direction. */
const isOrderly = ({ local }: Reading): boolean => shareAgainstTrend(local) <= 0.02;

/** Tries each order of day and month. An impossible date rules one out, and so does a far more ragged or jumbled timeline. */
function readInBestOrder(layout: Layout, source: TimeSource, example: string, findings: Findings): Reading {
  const orders: DateOrder[] = ["day-first", "month-first"];
  if (source.scope === "year" && !/\d{4}/.test(example)) orders.push("year-first");
  const readings = orders.map((order) => read(layout, source, order));
  const fewest = Math.min(...readings.map(({ failed }) => failed.length));
  let possible = readings.filter(({ failed }) => failed.length === fewest);
  if (fewest > 2 * MOST_NOTES) return possible.reduce((best, next) => (next.failed[0] > best.failed[0] ? next : best));
  // With dots nobody writes the month first, and few the year.
  const [first] = possible;
  const dotted = /^\d+\.\d+[. ]/.test(example) && first.order === "day-first";
  if (dotted) possible = possible.filter(({ order }) => order !== "month-first");
  if (possible.every(({ local }) => local.every((time, record) => Object.is(time, first.local[record])))) return first;

  const [best, second] = possible
    .map((reading) => ({ reading, orderly: Number(isOrderly(reading)), score: evenness(reading.local) }))
    .sort((a, b) => b.orderly - a.orderly || b.score - a.score);
  const isClear = best.score > 2 * second.score || (best.orderly > second.orderly && layout.rows.length >= 8);
  if (dotted && (best.reading === first || !isClear)) return first;
  const doubt = `dates such as ${quote(example)} can be read in more than one order`;
  const remedy = possible.map(({ order }) => `--dates ${order}`).join(" or ");
  const start = first.local.find(Number.isFinite) ?? 0;
  if (!isClear && first.local.some((time) => Math.abs(time - start) >= 24 * HOUR))
    throw new InputError(`${doubt}; give ${remedy}`);
  findings.warn("ambiguous-date", `${doubt}; they are read ${best.reading.order}, unless you give ${remedy}`);
  return best.reading;
}

/**
 * A row without a time is refused, unless it is no row of data: one at either end that looks unlike the rest, such
 * as units or statistics, or one that only pads a short month.
 */
function checkUndated(layout: Layout, { columns, local, failed }: Reading, measures: readonly Column[]): void {
  const { cells, rows } = layout;
  const [first, last] = [local.findIndex(Number.isFinite), local.findLastIndex(Number.isFinite)];
  const shape = (record: number): string => textOf(layout, columns, record).replace(/\d/g, "0");
  const isNote = (record: number): boolean =>
    record < first
      ? first <= MOST_NOTES && shape(record) !== shape(first)
      : record > last && rows.length - last <= MOST_NOTES && !/^\d/.test(shape(record));
  const rest = failed.filter((record) => !isNote(record));
  const readings = measures.filter(({ index }) => columns.every((own) => own.index !== index));
  const numbers = new Set(rest.flatMap((record) => readings.map(({ index }) => cells.roughValue(rows[record], index))));
  numbers.delete(Number.NaN);
  const isPadding = rest.length <= rows.length / 20 && numbers.size <= Number(rest.length > 2);
  if (rest.length === 0 || isPadding) return;
  throw new InputError(
    `line ${lineOf(layout, rest[0])} has ${quote(textOf(layout, columns, rest[0]))} where a date or time should be; ` +
      "correct it, or name other key columns with --index",
  );
}

/** If some rows turn out to be no rows of data, it returns only their records. */
export function readTimes(
  layout: Layout,
  source: TimeSource,
  measures: readonly Column[],
  askedOrder: DateOrder | undefined,
  findings: Findings,
): RowTimes | { readonly undated: readonly number[] } {
  const { scope, orderedExample, namedOrder } = source;
  const order = askedOrder ?? namedOrder;
  let reading = order || !orderedExample ? read(layout, source, order) : undefined;
  // A spreadsheet may have spelled the dates anew under their old name.
  if (!askedOrder && orderedExample && reading?.failed.length) reading = undefined;
  reading ??= readInBestOrder(layout, source, orderedExample ?? "", findings);
  const { columns, local, universal, failed, year } = reading;
  if (failed.length > 0) {
    checkUndated(layout, reading, measures);
    return { undated: failed };
  }

  const typical = scope === "year" ? asTypicalYear(local) : undefined;
  if (typical) findings.note("The months come from different years, and are read as one typical year.");
  let times = typical ?? local;
  if (year) times = unwrap(local, lengthOfYear(year));
  else if (scope === "hour") times = unwrap(local, DAY);
  // Daily readings at local midnight are even only on the local clock; hourly ones are even in UTC.
  else if (universal && !typical && fitsBetter(universal, local)) times = universal;
  const text = (record: number): string => textOf(layout, columns, record);
  const hasZone = universal !== undefined || /(Z|UTC|GMT|:\d\d\s*[+-]\d\d:?\d\d)$/.test(text(0));
  const calendar = scope === "year" || scope === "month";
  const isLocal = scope === "year" && !typical && !hasZone;
  return { ...reading, layout, times, distinct: distinctSorted(times), calendar, isLocal, text };
}

/** Whether the times in UTC keep their step at least as well as the local ones, and as many of them apart. */
function fitsBetter(universal: Float64Array, local: Float64Array): boolean {
  const [inUtc, onClock] = [universal, local].map(distinctSorted);
  const offStep = (times: Float64Array): number => {
    const step = usualStep(times);
    return times.reduce((count, time, at) => count + Number((time - times[at - 1]) % step > 0), 0);
  };
  return inUtc.length > onClock.length || (usualStep(onClock) < DAY && offStep(inUtc) <= offStep(onClock));
}
