// The blanks of a series that the calendar predicts.

import { median, runsOf, share, spread } from "../samples.js";
import { DAY, Moment, WEEK } from "../time/moment.js";
import { findOpeningHours } from "../time/opening-hours.js";
import type { Clock, Line } from "./lines.js";
import { type Blanks, isNoChance } from "./pattern.js";

/** A series with this many times fewer readings than the usual one is sampled now and then. */
const OCCASIONAL = 16;

/** A series with a slower step of its own, such as a monthly total among days. It can still lose one of those steps. */
export function betweenOwnSteps(line: Line, usualCount: number): Blanks | undefined {
  if (line.count > 0.55 * line.length) return undefined;
  const [readings, { length }] = [line.readings(), line];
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
export function outsideOwnHours(line: Line, { slots: times, calendar, step }: Clock): Blanks | undefined {
  const { count, length, mask } = line;
  if (!calendar || !step || count > 0.95 * length) return undefined;
  const readings = line.readings();
  const hours = step.months
    ? undefined
    : findOpeningHours(
        new Float64Array(readings).map((at) => times[at]),
        step.size,
      );
  const tries: [isClosed: Blanks["has"], turn: number, reason: string][] = [];
  if (hours && hours.stepsPerDay * hours.daysPerWeek < WEEK / step.size)
    tries.push([(at) => !hours.isOpen(times[at]), DAY / step.size, "is never read at some hours or weekdays"]);
  if (times[length - 1] - times[0] > 2 * 365 * DAY) {
    // Dates are slow to work out, and a day has many steps.
    let [day, month] = [Number.NaN, 0];
    const monthAt = (at: number): number => {
      if (Math.floor(times[at] / DAY) !== day) [day, month] = [Math.floor(times[at] / DAY), Moment.at(times[at]).month];
      return month;
    };
    const months = new Set<number>();
    for (let nth = 0; nth < readings.length && months.size < 12; nth++) months.add(monthAt(readings[nth]));
    const year = step.months ? 12 / step.size : Math.round((365 * DAY) / step.size);
    if (months.size < 12) tries.push([(at) => !months.has(monthAt(at)), year, "is never read in some months"]);
  }
  if (tries.length === 0) return undefined;
  const closed = new Uint8Array(length);
  const reasons = tries.flatMap(([isClosed, turn, reason]) => {
    if (!isNoChance(line, isClosed, true, 1)) return [];
    const recurs = (at: number): boolean => [at - turn, at + turn].some((near) => mask[near] === 0);
    for (const [start, end] of runsOf(length, (at) => !mask[at] && (isClosed(at) || recurs(at))))
      if (runsOf(end - start, (at) => isClosed(start + at)).length > 0) closed.fill(1, start, end);
    return [reason];
  });
  return reasons.length > 0 ? { has: (at) => closed[at] === 1, reason: reasons.join(" and ") } : undefined;
}
