import { InputError } from "@lowrank/core";
import type { DateOrder } from "../../dataset.js";
import { quote } from "../../faults.js";
import type { Findings } from "../findings.js";
import { columnName, type Layout, lineOf } from "../layout/layout.js";
import { firstRecords, type Key } from "../roles/key.js";
import { mayRepeat, skippedSlots } from "./clock-changes.js";
import { HOUR, MINUTE, Moment } from "./moment.js";
import type { TimeColumn } from "./stamp-column.js";
import type { TimeSource } from "./time-columns.js";
import { describeStep, distinctSorted, findTimeline, nearestSlots, type Timeline } from "./timeline.js";

/** Each record's time under one order of day and month. */
interface Reading {
  readonly order?: DateOrder;
  readonly columns: readonly TimeColumn[];
  /** On the table's own clock. */
  readonly local: Float64Array;
  /** In UTC, if the offset from it changes within the table. */
  readonly universal?: Float64Array;
  readonly hour24: boolean;
  /** The first record that has no time, if any. */
  readonly failed?: number;
}

function readTimes({ rows }: Layout, source: TimeSource, order?: DateOrder): Reading {
  const columns = source.columns(order);
  const local = new Float64Array(rows.length);
  const offsets = new Int16Array(rows.length);
  const moment = new Moment();
  let hour24 = false;
  let changes = false;
  for (let record = 0; record < rows.length; record++) {
    moment.reset();
    let readable = true;
    for (let at = 0; at < columns.length; at++) readable &&= columns[at].read(rows[record], moment);
    local[record] = moment.time;
    if (!readable || Number.isNaN(local[record])) return { order, columns, local, hour24, failed: record };
    offsets[record] = moment.offset;
    changes ||= offsets[record] !== offsets[0];
    hour24 ||= moment.hour === 24;
  }
  const universal = changes ? local.map((time, record) => time - offsets[record] * MINUTE) : undefined;
  return { order, columns, local, universal, hour24 };
}

/** The share of an even timeline that the times fill. */
function evenness(times: Float64Array): number {
  const distinct = distinctSorted(times);
  const { step } = findTimeline(distinct, true);
  if (!step) return 0;
  const size = step.months ? step.size * 730.5 * HOUR : step.size;
  return Math.min(1, distinct.length / (1 + (distinct[distinct.length - 1] - distinct[0]) / size));
}

/** Tries each order of day and month. An impossible date rules one out, and so does a far more ragged timeline. */
function readInBestOrder(layout: Layout, source: TimeSource, { warnings }: Findings): Reading {
  const example = source.orderedExample;
  if (!example) return readTimes(layout, source);
  const orders: DateOrder[] = /\d{4}/.test(example)
    ? ["day-first", "month-first"]
    : ["day-first", "month-first", "year-first"];
  const readings = orders.map((order) => readTimes(layout, source, order));
  const possible = readings.filter(({ failed }) => failed === undefined);
  if (possible.length === 0)
    return readings.reduce((best, next) => ((next.failed ?? 0) > (best.failed ?? 0) ? next : best));
  const [first] = possible;
  // Nobody writes the month first with dots.
  const dotted = /^\d+\.\d+\./.test(example) && first.order === "day-first";
  if (dotted || possible.every(({ local }) => local.every((time, record) => time === first.local[record])))
    return first;

  const [best, second] = possible
    .map((reading) => ({ reading, score: evenness(reading.local) }))
    .sort((a, b) => b.score - a.score);
  const doubt = `dates such as ${quote(example)} can be read in more than one order`;
  const remedy = possible.map(({ order }) => `--dates ${order}`).join(" or ");
  const oneDay = first.local.every((time) => Math.abs(time - first.local[0]) < 24 * HOUR);
  if (!oneDay && best.score <= 2 * second.score) throw new InputError(`${doubt}; give ${remedy}`);
  warnings.push({
    code: "ambiguous-date",
    message: `${doubt}; they are read ${best.reading.order}, unless you give ${remedy}`,
  });
  return best.reading;
}

function describeTimeline(timeline: Timeline, calendar: boolean, label: (slot: number) => string): string {
  const spacing = calendar || !timeline.step ? describeStep(timeline) : "at even steps";
  return `${spacing} from ${label(0)} to ${label(timeline.slots.length - 1)}`;
}

/** The time axis of a table: sorted, with a position for each missing timestamp. */
export function timeKey(layout: Layout, source: TimeSource, order: DateOrder | undefined, findings: Findings): Key {
  const { cells, rows } = layout;
  const reading = order ? readTimes(layout, source, order) : readInBestOrder(layout, source, findings);
  const { columns, local, universal, failed } = reading;
  const textOf = (record: number): string => columns.map(({ index }) => cells.grid.text(rows[record], index)).join(" ");
  if (failed !== undefined) {
    throw new InputError(
      `line ${lineOf(layout, failed)} has ${quote(textOf(failed))} where a date or time should be; ` +
        "correct it, or name other key columns with --index",
    );
  }
  // Daily readings at local midnight are even only on the local clock; hourly ones are even in UTC.
  const times = universal && evenness(universal) >= evenness(local) - 0.01 ? universal : local;
  const timeline = findTimeline(distinctSorted(times), source.calendar);
  const { slots, step } = timeline;
  const codes = nearestSlots(times, slots);
  const records = firstRecords(codes, slots.length);

  const nearby = records.slice();
  let empty = 0;
  for (let slot = 1; slot < slots.length; slot++) {
    if (nearby[slot] >= 0) continue;
    nearby[slot] = nearby[slot - 1];
    empty++;
  }
  const spell = (slot: number): string[] => {
    const near = nearby[slot];
    const moment = Moment.at(slots[slot] + local[near] - times[near], reading.hour24);
    return columns.map((column) => column.spell(moment, rows[near]));
  };
  const label = (slot: number): string => (records[slot] < 0 ? spell(slot).join(" ") : textOf(records[slot]));

  const isLocal = source.calendar && !universal && !step?.months && (step?.size ?? 0) <= HOUR;
  const hasZone = /(Z|UTC|GMT|:\d\d\s*[+-]\d\d:?\d\d)$/.test(textOf(0));
  const skipped =
    isLocal && !hasZone && empty > 0 ? skippedSlots(slots, (slot) => records[slot] < 0) : new Set<number>();
  return {
    name: columns.map(({ index }) => columnName(layout, index)).join(" "),
    columns: columns.map(({ index }) => index),
    codes,
    records,
    label,
    kind: "time",
    periods: timeline.periods?.length ? timeline.periods : undefined,
    time: {
      calendar: source.calendar,
      even: step !== undefined,
      description: describeTimeline(timeline, source.calendar, label),
      spell,
      mayRepeat: (slot) => isLocal && !hasZone && mayRepeat(slots[slot]),
      // Among many gaps, one on that night proves nothing, unless the clocks also went back.
      isSkipped: (slot, wentBack) => skipped.has(slot) && (wentBack || empty - skipped.size <= 0.02 * slots.length),
    },
  };
}
