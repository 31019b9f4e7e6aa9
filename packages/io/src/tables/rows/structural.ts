// Structural blanks: where the calendar or another column predicts that a series has no reading, none was lost.

import { quote } from "../../faults.js";
import { columnName, type Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { labelKey } from "../roles/key.js";
import { NO_READING, wordsOf } from "../roles/vocabulary.js";
import { median, share, spread } from "../samples.js";
import { DAY, Moment, WEEK } from "../time/moment.js";
import { findOpeningHours } from "../time/opening-hours.js";
import { type Line, type Lines, type Placed, runsOf } from "./lines.js";

/** Where a line's blanks are no holes, and why, as in `is never read at some hours`. */
export interface Blanks {
  readonly has: (at: number) => boolean;
  readonly reason: string;
}

/** A line with what is known of its readings. */
export interface Watched extends Line {
  readonly readings: Int32Array;
  readonly isRead: (at: number) => boolean;
}

/** How unlikely it must be that losses alone made the pattern. */
const SIGNIFICANCE = 1e-3;
/** A few people answer a question that was not put to them. */
const STRAY_SHARE = 0.02;
const MOST_LEVELS = 12;
const MOST_CONDITIONS = 24;
/** Ages and counts are told apart up to here. */
const MOST_COUNT = 120;
/** A series with this many times fewer readings than the usual one is sampled now and then. */
const OCCASIONAL = 16;

/**
 * Whether the line is absent from more of some positions than its losses elsewhere explain. Along the time, a run of
 * them is one trial, since an outage lasts. `choices` counts the patterns that were tried.
 */
function isNoChance(line: Watched, has: Blanks["has"], isTimed: boolean, choices: number): boolean {
  const { readings, length, isRead } = line;
  const [from, to] = isTimed
    ? [Math.max(0, readings[0] - 1), Math.min(length, readings[readings.length - 1] + 2)]
    : [0, length];
  let [trials, others, lost] = [0, 0, 0];
  for (let at = from, within = false; at < to; at++) {
    const before: boolean = within;
    within = has(at);
    if (within) trials += Number(!isTimed || !before);
    else [others, lost] = [others + 1, lost + Number(!isRead(at))];
  }
  return trials >= 2 && choices * ((lost + 1) / (others + 2)) ** trials < SIGNIFICANCE;
}

/** A series with a slower step of its own, such as a monthly total among days. It can still lose one of those steps. */
export function betweenOwnSteps({ readings, length }: Watched, usualCount: number): Blanks | undefined {
  if (readings.length > 0.55 * length) return undefined;
  const gaps = spread(readings.length - 1, 200).map((at) => readings[at + 1] - readings[at]);
  if (!gaps.includes(1) && OCCASIONAL * readings.length <= usualCount && gaps.length < 3)
    return { has: () => true, reason: "is read only now and then" };
  const step = median(gaps);
  // Months, and their last working days, differ in length by up to a tenth either way.
  const isKept = (gap: number): boolean => Math.abs(gap - Math.max(1, Math.round(gap / step)) * step) <= step / 8;
  const byChance = ((2 * Math.floor(step / 8) + 1) / step) ** (gaps.length - 1);
  if (!(step > 1 && byChance < 0.1 && share(gaps, isKept) >= 0.95 && share(gaps, (gap) => gap < 1.5 * step) >= 0.6))
    return undefined;
  const due = new Set<number>();
  if (gaps.every((gap) => gap % step === 0)) for (let at = readings[0] % step; at < length; at += step) due.add(at);
  return { has: (at) => !due.has(at), reason: "has a slower step of its own" };
}

/** Hours, weekdays or months without a reading. As dusk moves, blanks beside them count if the next or last day has them too. */
export function outsideOwnHours(line: Watched, { times, calendar, step }: Lines): Blanks | undefined {
  const { readings, length, isRead } = line;
  if (!times || !calendar || !step || readings.length > 0.95 * length) return undefined;
  const readTimes = new Float64Array(step.months ? 0 : readings.length);
  for (let nth = 0; nth < readTimes.length; nth++) readTimes[nth] = times[readings[nth]];
  const hours = step.months ? undefined : findOpeningHours(readTimes, step.size);
  const tries: [isClosed: Blanks["has"], turn: number, reason: string][] = [];
  if (hours && hours.stepsPerDay * hours.daysPerWeek < WEEK / step.size)
    tries.push([(at) => !hours.isOpen(times[at]), DAY / step.size, "is never read at some hours or weekdays"]);
  if (times[length - 1] - times[0] > 2 * 365 * DAY) {
    const monthAt = (at: number): number => Moment.at(times[at]).month;
    const months = new Set<number>();
    for (let nth = 0; nth < readings.length && months.size < 12; nth++) months.add(monthAt(readings[nth]));
    const year = step.months ? 12 / step.size : Math.round((365 * DAY) / step.size);
    if (months.size < 12) tries.push([(at) => !months.has(monthAt(at)), year, "is never read in some months"]);
  }
  if (tries.length === 0) return undefined;
  const closed = new Uint8Array(length);
  const reasons = tries.flatMap(([isClosed, turn, reason]) => {
    if (!isNoChance(line, isClosed, true, 1)) return [];
    const recurs = (at: number): boolean => [at - turn, at + turn].some((near) => near in times && !isRead(near));
    for (const [start, end] of runsOf(length, (at) => !isRead(at) && (isClosed(at) || recurs(at))))
      if (runsOf(end - start, (at) => isClosed(start + at)).length > 0) closed.fill(1, start, end);
    return [reason];
  });
  return reasons.length > 0 ? { has: (at) => closed[at] === 1, reason: reasons.join(" and ") } : undefined;
}

/** A column as levels, which may say that another column does not apply. */
interface Condition {
  readonly column: number;
  /** Each record's level, or -1. */
  readonly codes: Int32Array;
  readonly sizes: Int32Array;
  /** Whether only its lowest levels can say so, as with ages. */
  readonly isOrdered: boolean;
  readonly describe: (levels: readonly number[]) => string;
}

function conditionOf(layout: Layout, column: Column, isTimed: boolean): Condition | undefined {
  const { cells, rows } = layout;
  const { index, sample, values } = column;
  const counted = (
    codes: Int32Array,
    count: number,
    isOrdered: boolean,
    describe: Condition["describe"],
  ): Condition => {
    const sizes = new Int32Array(count);
    for (const code of codes) sizes[code]++;
    return { column: index, codes, sizes, isOrdered, describe };
  };
  const distinct = new Set(sample.map((row) => cells.grid.text(row, index))).size;
  if (distinct > 0 && distinct <= MOST_LEVELS) {
    const { codes, records, label } = labelKey(layout, column);
    // "offline" beside a blank confirms a hole, and so does a second blank.
    const saysNothing = Array.from(
      records,
      (_, level) => cells.isMissing(label(level)) || NO_READING.test(wordsOf(label(level))),
    );
    // But "none" is an answer, in a column of answers.
    for (const level of records.keys()) if (!isTimed && /^none$/i.test(label(level))) saysNothing[level] = false;
    const known = codes.map((code) => (saysNothing[code] ? -1 : code));
    if (records.length > 2 * MOST_LEVELS) return undefined;
    return counted(known, records.length, false, (levels) => levels.map((level) => quote(label(level))).join(" or "));
  }
  const isCount = !isTimed && values.length > 0 && values.every((value) => Number.isInteger(value) && value >= 0);
  if (column.kind !== "measure" || !(isCount || values.filter((value) => value === 0).length >= 3)) return undefined;
  const levelOf = (value: number): number =>
    Number.isNaN(value) ? -1 : isCount ? Math.min(MOST_COUNT, value) : Number(value !== 0);
  const codes = rows.map((row) => levelOf(cells.roughValue(row, index)));
  return counted(codes, MOST_COUNT + 1, true, (levels) => (levels.at(-1) ? `${levels.at(-1)} or less` : "0"));
}

export function findConditions({ layout, conditions }: Placed, isTimed: boolean): Condition[] {
  const found: Condition[] = [];
  for (const column of conditions) {
    const condition = found.length < MOST_CONDITIONS && conditionOf(layout, column, isTimed);
    if (condition) found.push(condition);
  }
  return found;
}

/** The rows in which another column says that this one does not apply, as with a question that was not asked. */
export function underCondition(
  line: Watched,
  { layout, placement: { owners }, names }: Placed,
  conditions: readonly Condition[],
  isTimed: boolean,
): Blanks | undefined {
  const { first, readings } = line;
  const place = Math.floor(first / names.length);
  const found = conditions.flatMap(({ column, codes, sizes, isOrdered, describe }) => {
    if (columnName(layout, column) === names[first % names.length]) return [];
    const levelAt = (at: number): number => codes[owners[place + at]] ?? -1;
    const strays = sizes.map((size) => (STRAY_SHARE * size * line.length) / owners.length);
    const closed = new Set([...sizes.keys()].filter((level) => sizes[level] > 0));
    const [lowest] = closed;
    for (let nth = 0; nth < readings.length && (isOrdered ? closed.has(lowest) : closed.size > 0); nth++) {
      const level = levelAt(readings[nth]);
      if (strays[level]-- === 0) closed.delete(level);
    }
    const open = sizes.findIndex((size, level) => size > 0 && !closed.has(level));
    const levels = [...closed].filter((level) => !isOrdered || level < open);
    const has = (at: number): boolean => levels.includes(levelAt(at));
    const choices = conditions.length * (isOrdered ? sizes.length : 2 ** sizes.length);
    const holds = open >= 0 && levels.length > 0 && isNoChance(line, has, isTimed, choices);
    return holds ? [{ has, reason: `is blank where ${quote(columnName(layout, column))} is ${describe(levels)}` }] : [];
  });
  return found[0] && { has: (at) => found.some(({ has }) => has(at)), reason: found[0].reason };
}
