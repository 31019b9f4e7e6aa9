import type { ReadOptions } from "../../dataset.js";
import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import type { Run } from "../samples.js";
import { runsOf } from "../samples.js";
import { DAY, Moment } from "../time/moment.js";
import { defaultMaxGap } from "../time/timeline.js";
import { findHolidays } from "./holidays.js";
import type { Clock, Line } from "./lines.js";
import { beyondRecord, type Placed } from "./lines.js";

/** The times at which no series has a reading, and none is to get one: long gaps, the record's empty ends and holidays. */
export function findIdleTimes(
  { keys, time, names, data }: Placed,
  lines: readonly Line[],
  { slots: times, calendar, step }: Clock,
  { maxGap: asked, fillSilent }: ReadOptions,
  findings: Findings,
): Uint8Array {
  const label = (at: number): string => (time ? keys[keys.length - 1].label(at) : names[at]);
  const { length } = times;
  const observed = new Uint8Array(length).map((_, at) =>
    Number(lines.some(({ first, stride }) => !Number.isNaN(data[first + at * stride]))),
  );
  const idle = new Uint8Array(length);
  const leave = (runs: readonly Run[], why: string): void => {
    const fresh = runs.filter(([start, end]) => idle.subarray(start, end).includes(0));
    if (fresh.length === 0) return;
    for (const [start, end] of fresh) idle.fill(1, start, end);
    const which = fresh.length > 1 ? `${formatCount(fresh.length)} gaps, the first` : "a gap";
    findings.note(`Left empty ${why}: ${which} from ${label(fresh[0][0])}; --max-gap says otherwise.`);
  };
  const gaps = runsOf(length, (at) => !observed[at]);
  const maxGap = asked ?? defaultMaxGap(observed.reduce((sum, seen) => sum + seen, 0));
  const isCut = new Uint8Array(length).map((_, at) => Number(time?.tooLong?.has(at) === true));
  leave(
    gaps.filter(([start, end]) => end - start > maxGap || isCut.subarray(start, end).includes(1)),
    `for being longer than ${formatCount(maxGap)} steps`,
  );
  if (asked !== undefined || fillSilent || gaps.length === 0) return idle;

  // A logger may lose its last rows as it loses any. Months and years without a figure have yet to be published.
  const isPublished = lines.length > 1 && (step?.months || !time);
  leave(
    isPublished ? gaps.filter(([start, end]) => start === 0 || end === length) : beyondRecord(gaps, length, 3),
    "for lying before the first reading or after the last",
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
    "as holidays",
  );
  return idle;
}
