// Which holes stay holes, and so which absent rows stay absent.

import { matchNames } from "@lowrank/core";
import type { ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import { type Key, levelAt, seriesOf } from "../roles/key.js";
import { median } from "../samples.js";
import { findHolidays } from "../time/holidays.js";
import { DAY, Moment } from "../time/moment.js";
import { defaultMaxGap } from "../time/timeline.js";
import { findDatelessCells } from "./calendar-cells.js";
import { findDueRows } from "./due-rows.js";
import { countReadings, type Lines, linesOf, type Placed, readingsOf, runsOf } from "./lines.js";
import { betweenOwnSteps, findConditions, outsideOwnHours, underCondition } from "./structural.js";
import { findOutOfTurn } from "./turns.js";

export interface Absences {
  /** 1 on each value that stays a hole. */
  readonly leaveEmpty: Uint8Array;
  /** 1 on each place that gets a new row. */
  readonly newRows: Uint8Array;
  /** Why some blanks of a column are no holes, by its name. */
  readonly reasons: ReadonlyMap<string, string>;
}

/** A series that has no reading at any time, such as a gas that a site does not measure. */
function leaveUnmeasured({ keys, placement, names, data }: Placed, leaveEmpty: Uint8Array): void {
  const { dense, owners, places, size } = placement;
  const width = names.length;
  const { length } = keys[keys.length - 1].records;
  const listed = dense ? undefined : seriesOf(keys.slice(0, -1), places.length);
  const firstOf = (place: number): number => width * (listed?.codes[owners[place]] ?? Math.floor(place / length));
  const measured = new Uint8Array(width * (listed?.count ?? size / length));
  for (let place = 0; place < size; place++) {
    const first = firstOf(place);
    for (let at = 0; at < width; at++) if (!Number.isNaN(data[place * width + at])) measured[first + at] = 1;
  }
  if (!measured.includes(0)) return;
  for (let cell = 0; cell < data.length; cell++)
    if (!measured[firstOf(Math.floor(cell / width)) + (cell % width)]) leaveEmpty[cell] = 1;
}

/** The times at which no series has a reading, and none is to get one: long gaps, the record's empty ends and holidays. */
function findIdleTimes(
  { keys, names, data, headerTimes }: Placed,
  { all, times, calendar, step }: Lines & { times: Float64Array },
  { maxGap: asked, fillSilent }: ReadOptions,
  { notes }: Findings,
): Uint8Array {
  const { time, label = (at) => names[at] } = keys[keys.length - 1].time ? keys[keys.length - 1] : ({} as Partial<Key>);
  const { length } = times;
  const observed = new Uint8Array(length).map((_, at) =>
    Number(all.some(({ first, stride }) => !Number.isNaN(data[first + at * stride]))),
  );
  const idle = new Uint8Array(length);
  const leave = (runs: readonly (readonly [number, number])[], say: (first: string) => string): void => {
    const fresh = runs.filter(([start, end]) => idle.subarray(start, end).includes(0));
    for (const [start, end] of fresh) idle.fill(1, start, end);
    if (fresh.length > 0)
      notes.push(
        say(
          `${fresh.length > 1 ? `${formatCount(fresh.length)} gaps, the first` : "a gap"} from ${label(fresh[0][0])}`,
        ),
      );
  };
  const gaps = runsOf(length, (at) => !observed[at]);
  const maxGap = asked ?? defaultMaxGap(observed.reduce((sum, seen) => sum + seen, 0));
  const isCut = new Uint8Array(length).map((_, at) => Number(time?.tooLong?.has(at) === true));
  leave(
    gaps.filter(([start, end]) => end - start > maxGap || isCut.subarray(start, end).includes(1)),
    (gap) => `Left empty for being longer than ${formatCount(maxGap)} steps: ${gap}; --max-gap says otherwise.`,
  );
  if (asked !== undefined || fillSilent || gaps.length === 0) return idle;

  // A logger may lose its last rows as it loses any. Months and years without a figure have yet to be published.
  const isEnd = ([start, end]: [number, number]): boolean => start === 0 || end === length;
  const inside = gaps.reduce((most, gap) => (isEnd(gap) ? most : Math.max(most, gap[1] - gap[0])), 3);
  const isPublished = all.length > 1 && (step?.months || (!time && headerTimes));
  leave(
    gaps.filter((gap) => isEnd(gap) && (isPublished || gap[1] - gap[0] > inside)),
    (gap) => `Left empty for lying before the first reading or after the last: ${gap}; --max-gap says otherwise.`,
  );
  if (!calendar || !step || step.months || step.size > DAY) return idle;
  const hasReading = new Map<number, boolean>();
  const dayAt = (at: number): number => Math.floor(times[at] / DAY);
  for (let at = 0; at < length; at++)
    if (!idle[at] && !hasReading.get(dayAt(at))) hasReading.set(dayAt(at), observed[at] === 1);
  const weekdays = new Set([...hasReading].flatMap(([day, isRead]) => (isRead ? Moment.at(day * DAY).weekday : [])));
  for (const day of hasReading.keys()) if (!weekdays.has(Moment.at(day * DAY).weekday)) hasReading.delete(day);
  const holidays = findHolidays(hasReading, weekdays.size < 7);
  leave(
    runsOf(length, (at) => holidays.has(dayAt(at))),
    (gap) => `Left empty as holidays: ${gap}; --max-gap says otherwise.`,
  );
  return idle;
}

/** In a long table, series may take turns at having a row, or at having a value in it. */
function leaveOutOfTurn(
  { keys, placement, names, data }: Placed,
  { all }: Lines,
  times: Float64Array,
  leaveEmpty: Uint8Array,
): boolean {
  const cellOf = (line: number, at: number): number => all[line].first + at * all[line].stride;
  const isRead = (line: number, at: number): boolean => !Number.isNaN(data[cellOf(line, at)]);
  const hasRow = (series: number, at: number): boolean => placement.owners[series * times.length + at] >= 0;
  let found = false;
  const leave = (start: number, count: number): void => {
    leaveEmpty.fill(1, start, start + count);
    found = true;
  };
  findOutOfTurn(all.length, times, isRead, (line, at) => leave(cellOf(line, at), 1));
  if (keys.length > 1)
    findOutOfTurn(all.length / names.length, times, hasRow, (series, at) =>
      leave(cellOf(series * names.length, at), names.length),
    );
  return found;
}

/** The blanks that the calendar or another column predicts. Returns the reasons, by the names of their columns. */
function leaveStructural(
  table: Placed,
  lines: Lines,
  { schema, fillSilent }: ReadOptions,
  leaveEmpty: Uint8Array,
): Map<string, string> {
  const { names, data, keys, placement } = table;
  const isTimed = lines.times !== undefined;
  const isAcross = isTimed && !keys[keys.length - 1].time;
  const counts = countReadings(lines, data);
  const usualCount = fillSilent ? 0 : median(counts);
  const reasons = new Map<string, string>();
  const asked = (schema?.fields ?? []).flatMap((field) => [field, ...(field.levels ?? [])]).filter(({ fill }) => fill);
  const isToFill = (cell: number): boolean => {
    const place = Math.floor(cell / names.length);
    const labels =
      asked.length > 0 ? keys.slice(0, -1).map(({ label }, axis) => label(levelAt(keys, axis, place))) : [];
    return asked.some(({ name }) => matchNames(name, [names[cell % names.length], ...labels]).length > 0);
  };
  let conditions: ReturnType<typeof findConditions> | undefined;
  for (const [nth, line] of lines.all.entries()) {
    const { first, stride, length } = line;
    const name = isAcross ? "" : names[first % names.length];
    if (counts[nth] === 0 || counts[nth] === length || isToFill(first)) continue;
    const isRead = (at: number): boolean => !Number.isNaN(data[first + at * stride]);
    const watched = { ...line, readings: readingsOf(line, data), isRead };
    // Without a time, the rows that a long table lacks say nothing.
    if (!isAcross && (isTimed || keys.length === 1)) conditions ??= findConditions(table, isTimed);
    // Among columns that are years, a row with fewer figures than the others still holds the same quantity.
    const mayBeSlower = !isAcross || 2 * counts[nth] > usualCount;
    const patterns = [
      isTimed && ((mayBeSlower && betweenOwnSteps(watched, usualCount)) || outsideOwnHours(watched, lines)),
      conditions && underCondition(watched, table, conditions, isTimed),
    ];
    for (const { has, reason } of patterns.filter((pattern) => !!pattern)) {
      for (let at = 0, cell = first; at < length; at++, cell += stride) {
        if (leaveEmpty[cell] || isRead(at) || !has(at)) continue;
        leaveEmpty[cell] = 1;
        // Of a row that is absent and stays so, the user need not hear.
        if (!reasons.has(name) && placement.owners[Math.floor(cell / names.length)] >= 0) reasons.set(name, reason);
      }
    }
  }
  return reasons;
}

/** A code that pads a date which does not exist becomes a hole in `data`. */
export function findAbsences(table: Placed, options: ReadOptions, findings: Findings): Absences {
  const { layout, keys, placement, names, data } = table;
  const { absent, fillSilent } = options;
  const { notes } = findings;
  const leaveEmpty = new Uint8Array(data.length);
  if (keys[keys.length - 1].time && !fillSilent) leaveUnmeasured(table, leaveEmpty);
  if (!placement.dense) return { leaveEmpty, newRows: new Uint8Array(placement.size), reasons: new Map() };

  const dateless = findDatelessCells(layout, keys, placement, names, data);
  for (const cell of dateless) [leaveEmpty[cell], data[cell]] = [1, Number.NaN];
  if (dateless.length > 0) notes.push("Cells for dates outside the calendar or the record stay as they are.");
  const lines = linesOf(table);
  const { all, times, calendar } = lines;
  if (times) {
    const idle = findIdleTimes(table, { ...lines, times }, options, findings);
    for (let at = idle.indexOf(1); at >= 0; at = idle.indexOf(1, at + 1))
      for (const { first, stride } of all) leaveEmpty[first + at * stride] = 1;
    if (calendar && leaveOutOfTurn(table, lines, times, leaveEmpty))
      notes.push("Some series take turns, and none is filled during another's turn.");
  }
  const reasons = leaveStructural(table, lines, options, leaveEmpty);
  const said = Array.from(
    reasons,
    ([name, reason]) => `${name && keys.length === 1 ? quote(name) : "a series"} ${reason}`,
  );
  if (said.length > 0) notes.push(`Some blanks are no holes, and stay: ${listSome([...new Set(said)], 4)}.`);

  const newRows = findDueRows(keys, placement, absent === "zero");
  for (let place = 0; place < placement.size; place++) {
    if (placement.owners[place] >= 0) continue;
    const cells = leaveEmpty.subarray(place * names.length, (place + 1) * names.length);
    if (!cells.includes(0)) newRows[place] = 0;
    else if (!newRows[place] && absent !== "zero") cells.fill(1);
  }
  return { leaveEmpty, newRows, reasons };
}
