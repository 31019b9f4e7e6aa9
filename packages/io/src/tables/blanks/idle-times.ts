import type { ReadOptions } from "../../dataset.js";
import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import { DAY, Moment } from "../time/moment.js";
import { defaultMaxGap } from "../time/timeline.js";
import { findHolidays } from "./holidays.js";
import { type Lines, type Placed, runsOf } from "./lines.js";

/** The times at which no series has a reading, and none is to get one: long gaps, the record's empty ends and holidays. */
export function findIdleTimes(
  { keys, names, data, headerTimes }: Placed,
  { all, times, calendar, step }: Lines & { times: Float64Array },
  { maxGap: asked, fillSilent }: ReadOptions,
  { notes }: Findings,
): Uint8Array {
  const key = keys[keys.length - 1];
  const { time } = key;
  const label = (at: number): string => (time ? key.label(at) : names[at]);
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
