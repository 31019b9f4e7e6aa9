// Each row's time, before anything is known about series or steps.

import { InputError } from "@lowrank/core";
import type { DateOrder } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { type Layout, lineOf } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import type { Reading } from "./date-order.js";
import { MOST_NOTES, readInBestOrder, readInOrder } from "./date-order.js";
import type { TimeSource } from "./find-time.js";
import { DAY } from "./moment.js";
import { distinctSorted, usualStep } from "./steps.js";
import type { TimeColumn } from "./time-columns.js";
import { asTypicalYear, lengthOfYear, unwrap } from "./years.js";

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

function textOf({ cells, rows }: Layout, columns: readonly TimeColumn[], record: number): string {
  return columns.map(({ index }) => cells.grid.text(rows[record], index)).join(" ");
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
  let reading = order || !orderedExample ? readInOrder(layout, source, order) : undefined;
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
