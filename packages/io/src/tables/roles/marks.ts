// Columns that speak of their row and measure nothing: record numbers, quality flags and clocks.

import type { Layout } from "../layout/layout.js";
import { commonest, share } from "../samples.js";
import { couldBe } from "../time/parts.js";
import type { Column } from "./columns.js";
import { firstValues } from "./columns.js";
import type { Key } from "./key.js";
import { COUNTER, FLAG, FLAG_IN_LOG, STATE, UNIT } from "./vocabulary.js";

const WATCHED_ROWS = 300;
const MOST_FLAG_LEVELS = 12;
/** Fewer rows than this show no habit. */
const LEAST_ROWS = 20;

const levels = ({ values }: Column): number => new Set(values).size;
const isWhole = ({ values }: Column): boolean => values.every(Number.isInteger);

interface Pace {
  /** The commonest step from row to row. */
  readonly step: number;
  /** The shares of the steps that are it, and that go its way. */
  readonly even: number;
  readonly oneWay: number;
  readonly hasHoles: boolean;
}

function paceOf({ cells }: Layout, rows: Int32Array, column: number): Pace {
  const top = firstValues({ cells, rows }, column, WATCHED_ROWS);
  const values = top.filter((value) => !Number.isNaN(value));
  const steps = values.slice(1).map((value, at) => Number((value - values[at]).toPrecision(6)));
  const step = steps.length < 6 ? 0 : commonest(steps);
  const [even, oneWay] = [
    share(steps, (other) => Math.abs(other - step) <= Math.abs(step) / 100),
    share(steps, (other) => other * step > 0),
  ];
  return { step, even, oneWay, hasHoles: values.length < top.length };
}

/** Whether it keeps counting through these rows, which are those of the table or of one series. */
function counts(layout: Layout, rows: Int32Array, column: Column, readings: readonly Column[]): boolean {
  const { step, even, oneWay, hasHoles } = paceOf(layout, rows, column.index);
  if (COUNTER.test(column.stem)) return oneWay >= 0.9;
  if (even < 0.9 || !(Math.abs(step) === 1 ? isWhole(column) : oneWay === 1 && !hasHoles)) return false;
  // In a table of straight lines, one more is nothing special.
  return column.kind !== "measure" || readings.some(({ index }) => paceOf(layout, rows, index).even < 0.8);
}

/** A flag that was averaged is a share, or a percentage that is mostly 100. It may hold a code for no reading too. */
function isShare({ values }: Column): boolean {
  const most = share(values, (value) => value === 100) >= 0.4 ? 100 : 1;
  return new Set(values.filter((value) => value < 0 || value > most)).size <= 1;
}

export function isNamedFlag(column: Column, isLog: boolean): boolean {
  const { stem, kind } = column;
  // Otherwise a varied "Temp_QC" is a temperature that has been checked.
  const couldBeFlag = (isWhole(column) && levels(column) <= MOST_FLAG_LEVELS) || isShare(column);
  if (FLAG.test(stem)) return couldBeFlag || /flag/.test(stem);
  return isLog && couldBeFlag && (FLAG_IN_LOG.test(stem) || (kind === "text" && STATE.test(stem)));
}

/** A flag is there whenever its reading is. What is lost now and then was measured. */
function goesWith({ cells }: Layout, { index }: Column, reading: Column): boolean {
  return share(reading.sample, (row) => cells.kind(row, index) === "number") >= 0.95;
}

/** A few codes after a reading, under no name or under the reading's with a mark. */
function looksLikeFlag(layout: Layout, column: Column, reading: Column): boolean {
  const { words, stem, kind, values } = column;
  const isFew = isWhole(column) && levels(column) <= MOST_FLAG_LEVELS;
  if (STATE.test(stem)) return isFew && goesWith(layout, column, reading);
  const isMarked = words.startsWith(`${reading.stem} `) || /^(qc?|f) ?$/.test(words.replace(reading.stem, ""));
  if (words && !(reading.stem && words.includes(reading.stem) && isMarked)) return false;
  if (kind === "text") return words ? !UNIT.test(words) : column.texts().every((text) => text.length <= 3);
  const usual = commonest(values);
  const hasUsual = layout.rows.length >= LEAST_ROWS && share(values, (value) => value === usual) >= 0.4;
  return isFew && hasUsual && goesWith(layout, column, reading);
}

function isClock(column: Column): boolean {
  return /^time( |$)/.test(column.words) && levels(column) > 60 && couldBe(column, "hhmmss");
}

/** For each such column, why it is one. Only a log, whose rows have a time, has `seriesKeys`. Elsewhere names must tell. */
export function findMarks(layout: Layout, free: readonly Column[], seriesKeys?: readonly Key[]): Map<number, string> {
  const isLog = seriesKeys !== undefined;
  const readings = free.filter(({ kind }) => kind === "measure");
  const watched = [layout.rows];
  if (seriesKeys?.length)
    watched.push(layout.rows.filter((_, record) => seriesKeys.every(({ codes }) => codes[record] === codes[0])));
  const isCounter = (column: Column): boolean =>
    (isLog || COUNTER.test(column.stem)) && watched.some((rows) => counts(layout, rows, column, readings));
  const marks = new Map<number, string>();
  let reading: Column | undefined;
  for (const column of free) {
    const { index, stem } = column;
    // Only a name lets a flag stand before the readings.
    const flagged = reading ?? (STATE.test(stem) ? readings.find((other) => other !== column) : undefined);
    if (isNamedFlag(column, isLog)) marks.set(index, "named as a quality flag");
    else if (column.kind === "empty") continue;
    else if (column.kind !== "text" && isCounter(column)) marks.set(index, "counts the rows");
    else if (isLog && isClock(column)) marks.set(index, "holds a time of day");
    else if (isLog && flagged && looksLikeFlag(layout, column, flagged))
      marks.set(index, "a few codes beside a reading, as quality flags are");
    else if (column.kind === "measure") reading = column;
  }
  return marks;
}
