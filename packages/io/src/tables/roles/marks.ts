// Columns that speak of their row and measure nothing: record numbers, quality flags and clocks.

import type { Layout } from "../layout/layout.js";
import { commonest, share } from "../samples.js";
import { couldBe } from "../time/parts.js";
import type { Column } from "./columns.js";
import { COUNTER, FLAG, FLAG_IN_LOG, UNIT } from "./vocabulary.js";

const WATCHED_ROWS = 300;
const MOST_FLAG_LEVELS = 12;
/** Fewer rows than this show no habit. */
const LEAST_ROWS = 20;

const levels = ({ values }: Column): number => new Set(values).size;
const isWhole = ({ values }: Column): boolean => values.every(Number.isInteger);

/** The commonest step from row to row, and the shares of the steps that are it and that go its way. */
function pace({ cells, rows }: Layout, column: number): { step: number; even: number; oneWay: number } {
  const top = Array.from(rows.subarray(0, WATCHED_ROWS), (row) => cells.roughValue(row, column));
  const values = top.filter((value) => !Number.isNaN(value));
  const steps = values.slice(1).map((value, at) => value - values[at]);
  const step = steps.length < 6 ? 0 : commonest(steps);
  return { step, even: share(steps, (other) => other === step), oneWay: share(steps, (other) => other * step > 0) };
}

function isCounter(layout: Layout, column: Column, readings: readonly Column[], isLog: boolean): boolean {
  const isNamed = COUNTER.test(column.stem);
  if (column.kind === "text" || !(isNamed || isLog) || !isWhole(column)) return false;
  const { step, even, oneWay } = pace(layout, column.index);
  if (isNamed) return oneWay >= 0.9 || (isLog && levels(column) > MOST_FLAG_LEVELS);
  if (Math.abs(step) !== 1 || even < 0.9) return false;
  // In a table of straight lines, one of slope 1 is nothing special.
  return column.kind !== "measure" || readings.some(({ index }) => pace(layout, index).even < 0.9);
}

export function isNamedFlag(column: Column, isLog: boolean): boolean {
  const { stem, values } = column;
  const isFew = isWhole(column) && levels(column) <= MOST_FLAG_LEVELS;
  // A flag that was averaged is a share. Otherwise a varied "Temp_QC" is a temperature that has been checked.
  if (FLAG.test(stem)) return isFew || /flag/.test(stem) || values.every((value) => value >= 0 && value <= 1);
  return isLog && FLAG_IN_LOG.test(stem) && isFew;
}

/** A few codes after a reading, under no name or under a longer form of the reading's. */
function looksLikeFlag({ cells, rows }: Layout, column: Column, reading: Column): boolean {
  const { index, words, kind, sample, values } = column;
  if (words && !(reading.stem && words.startsWith(`${reading.stem} `))) return false;
  const texts = sample.map((row) => cells.grid.text(row, index));
  if (kind === "text") return words ? !UNIT.test(words) : texts.every(({ length }) => length <= 3);
  const usual = commonest(values);
  const isFew = texts.every((text) => /^-?\d+$/.test(text)) && levels(column) <= MOST_FLAG_LEVELS;
  const isComplete = reading.sample.every((row) => cells.kind(row, index) === "number");
  return rows.length >= LEAST_ROWS && isFew && isComplete && share(values, (value) => value === usual) >= 0.4;
}

function isClock(column: Column): boolean {
  return /^time( |$)/.test(column.words) && levels(column) > 60 && couldBe(column, "hhmmss");
}

/** For each such column, why it is one. In a table that is no log, where rows have no time, only names count. */
export function findMarks(layout: Layout, free: readonly Column[], isLog: boolean): Map<number, string> {
  const readings = free.filter(({ kind }) => kind === "measure");
  const marks = new Map<number, string>();
  let reading: Column | undefined;
  for (const column of free) {
    const { index } = column;
    if (isNamedFlag(column, isLog)) marks.set(index, "named as a quality flag");
    else if (column.kind === "empty") continue;
    else if (isCounter(layout, column, readings, isLog)) marks.set(index, "counts the rows");
    else if (isLog && isClock(column)) marks.set(index, "holds a time of day");
    else if (isLog && reading && looksLikeFlag(layout, column, reading))
      marks.set(index, "a few codes after a reading, as quality flags are");
    else if (column.kind === "measure") reading = column;
  }
  return marks;
}
