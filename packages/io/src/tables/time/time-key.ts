// The time axis of a table.

import type { ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { columnName, lineOf } from "../layout/layout.js";
import type { Series } from "../roles/combinations.js";
import { seriesOf } from "../roles/combinations.js";
import { firstRecords, type Key, type TimeAxis } from "../roles/key.js";
import { once } from "../samples.js";
import { type Alignment, align } from "./align.js";
import { mayRepeat, skippedSlots } from "./clock-changes.js";
import { findFarTimes, seatFarRecords } from "./far-dates.js";
import { DAY, HOUR, Moment } from "./moment.js";
import type { RowTimes } from "./read-times.js";
import { describeStep, distinctSorted, nearestSlots } from "./steps.js";
import type { TimeColumn } from "./time-columns.js";
import { findTimeline, type TimelineOptions } from "./timeline.js";

export interface DraftTime {
  readonly key: Key;
  readonly times: Float64Array;
  readonly isEven: () => boolean;
  /** False for bare years and counts. */
  readonly hasDates: boolean;
}

/** Aligns the other records first, and then finds a slot for each far one. */
function alignAround(far: Set<number>, written: Float64Array, series: Series, options: TimelineOptions): Alignment {
  if (far.size === 0) return align(written, series, options);
  const isNear = (_: number, record: number): boolean => !far.has(record);
  const near = align(written.filter(isNear), { ...series, codes: series.codes.filter(isNear) }, options);
  let next = 0;
  const times = written.map((time, record) => (far.has(record) ? time : near.times[next++]));
  const { timeline } = near;
  const affected = new Map(Array.from(far, (record) => [series.codes[record], [] as number[]]));
  for (const [record, code] of series.codes.entries()) affected.get(code)?.push(record);
  for (const records of affected.values()) seatFarRecords(times, records, far, timeline.slots);

  const slots = distinctSorted(Float64Array.from([...timeline.slots, ...Array.from(far, (record) => times[record])]));
  const moved = nearestSlots(timeline.slots, slots);
  const move = (old: ReadonlySet<number> = new Set()): Set<number> => new Set(Array.from(old, (slot) => moved[slot]));
  const [known, offStep] = [new Set(moved), move(timeline.offStep)];
  for (const slot of slots.keys()) if (!known.has(slot)) offStep.add(slot);
  return { ...near, times, timeline: { ...timeline, slots, offStep, tooLong: move(timeline.tooLong) } };
}

/** The records whose date is far from all others. The user hears of them. */
function findFarRecords({ layout, times, distinct, calendar, text }: RowTimes, findings: Findings): Set<number> {
  const farTimes = calendar ? findFarTimes(distinct) : new Set();
  if (farTimes.size === 0) return new Set();
  const far = [...times.keys()].filter((record) => farTimes.has(times[record]));
  const list = listSome(
    far.map((record) => `${quote(text(record))} (line ${lineOf(layout, record)})`),
    4,
  );
  findings.warn(
    "far-date",
    `far from all other dates: ${list}; no rows are added up to such a date, so correct it if it is a slip`,
  );
  return new Set(far);
}

/** Spells a slot that has no row, with the year and the offset from UTC of a row near it. */
function speller(
  { layout, local, times, overrun }: RowTimes,
  columns: readonly TimeColumn[],
  slots: Float64Array,
  { codes, records }: Pick<Key, "codes" | "records">,
): TimeAxis["spell"] {
  const shift = (record: number): number => local[record] - times[record];
  const monthAt = (slot: number): number => Moment.at(slots[slot], overrun).month;
  const before = records.slice();
  const after = records.slice();
  for (let slot = 1; slot < slots.length; slot++) if (before[slot] < 0) before[slot] = before[slot - 1];
  for (let slot = slots.length - 2; slot >= 0; slot--) if (after[slot] < 0) after[slot] = after[slot + 1];
  return (slot, like) => {
    let near = before[slot];
    // In a typical year, a new month brings another year.
    const hasTurned = (): boolean => Math.abs(shift(near)) > DAY && monthAt(codes[near]) !== monthAt(slot);
    if (near < 0 || (after[slot] >= 0 && hasTurned())) near = after[slot];
    const lead = like === undefined ? 0 : times[like] - slots[codes[like]];
    const moment = Moment.at(slots[slot] + shift(near) + lead, overrun);
    return columns.map((column) => column.spell(moment, layout.rows[near]));
  };
}

/** Each distinct time as a level. That will do to find the other keys, which the true axis depends on. */
export function draftTimeKey({ times, distinct, columns, calendar, text }: RowTimes): DraftTime {
  const codes = nearestSlots(times, distinct);
  const records = firstRecords(codes, distinct.length);
  const label = (level: number): string => text(records[level]);
  return {
    key: { name: "time", columns: columns.map(({ index }) => index), codes, records, label },
    times,
    isEven: once(() => findTimeline(distinct, { calendar }).step !== undefined),
    hasDates: calendar && !/^\d{4}$/.test(text(0)),
  };
}

/** `seriesKeys` tell the series of a long table apart, and `echoes` are columns that repeat the time. */
export function timeKey(
  clock: RowTimes,
  echoes: readonly TimeColumn[],
  seriesKeys: readonly Key[],
  { maxGap, absent }: ReadOptions,
  findings: Findings,
): Key {
  const { layout, calendar, text } = clock;
  const far = findFarRecords(clock, findings);
  const series = seriesOf(seriesKeys, layout.rows.length);
  const options = { calendar, maxGap, sparse: absent === "zero" };
  const { times, timeline, ownClocks } = alignAround(far, clock.times, series, options);
  const { slots, step, periods } = timeline;
  const codes = nearestSlots(times, slots);
  const anyRecords = firstRecords(codes, slots.length);
  // A far date must not be copied into the new rows of other series.
  const records = far.size === 0 ? anyRecords : firstRecords(codes, slots.length, far);

  const columns = [...clock.columns, ...echoes];
  const spell = speller(clock, columns, slots, { codes, records });
  const label = (slot: number): string => {
    const record = records[slot] < 0 ? anyRecords[slot] : records[slot];
    return record < 0 ? spell(slot).slice(0, clock.columns.length).join(" ") : text(record);
  };

  const isLocal = clock.isLocal && !step?.months && (step?.size ?? 0) <= HOUR;
  const isEmpty = (slot: number): boolean => anyRecords[slot] < 0;
  const empty = anyRecords.filter((record) => record < 0).length - (timeline.tooLong?.size ?? 0);
  const skipped = calendar && empty > 0 ? skippedSlots(slots, isEmpty, isLocal) : new Set<number>();
  const spacing = calendar || !step ? describeStep(step) : "at even steps";
  const named = clock.columns.map(({ index }) => layout.names[index]);
  const ends = [records.findIndex((record) => record >= 0), records.findLastIndex((record) => record >= 0)];
  return {
    name:
      clock.columns.length > 1 && !named.some(Boolean)
        ? "time"
        : clock.columns.map(({ index }) => columnName(layout, index)).join(" "),
    columns: columns.map(({ index }) => index),
    codes,
    records,
    label,
    kind: "time",
    periods: periods?.length ? periods : undefined,
    time: {
      ...timeline,
      calendar,
      ownClocks,
      isRounded: times !== clock.times,
      description: `${timeline.changesPace ? "at most " : ""}${spacing} from ${ends.map(label).join(" to ")}`,
      text,
      spell,
      mayRepeat: (slot) => isLocal && mayRepeat(slots[slot]),
      // Among many gaps, one at that time proves nothing, unless the clocks also went back.
      isSkipped: (slot, wentBack) => skipped.has(slot) && (wentBack || empty - skipped.size <= 0.02 * slots.length),
    },
  };
}
