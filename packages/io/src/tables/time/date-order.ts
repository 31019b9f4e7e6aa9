// The times of all rows under one order of day and month, and the choice of that order.

import { InputError } from "@lowrank/core";
import type { DateOrder } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import type { Layout } from "../layout/layout.js";
import { shareAgainstTrend } from "../samples.js";
import { findFarTimes } from "./far-dates.js";
import type { TimeSource } from "./find-time.js";
import { COMMON_YEAR, DAY, HOUR, LEAP_YEAR, MINUTE, Moment, modulo } from "./moment.js";
import { distinctSorted, usualStep } from "./steps.js";
import type { TimeColumn } from "./time-columns.js";
import { timeIn } from "./time-columns.js";
import { asTypicalYear } from "./years.js";

/** The times under one order of day and month. */
export interface Reading {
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

/** At most this many rows at either end of the data can be notes. */
export const MOST_NOTES = 12;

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
export function readInOrder(layout: Layout, source: TimeSource, order?: DateOrder): Reading {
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
export function readInBestOrder(layout: Layout, source: TimeSource, example: string, findings: Findings): Reading {
  const orders: DateOrder[] = ["day-first", "month-first"];
  if (source.scope === "year" && !/\d{4}/.test(example)) orders.push("year-first");
  const readings = orders.map((order) => readInOrder(layout, source, order));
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
