// A table in local time does not name its zone, so a change of the clocks anywhere may explain its rows.

import { runsOf } from "../samples.js";
import { DAY, HOUR, Moment } from "./moment.js";
import { occursSomewhere } from "./zones.js";

/** Asking every zone is slow, and clocks change only in the night. */
export function mayRepeat(time: number): boolean {
  return (Moment.at(time).hour + 2) % 24 <= 5 && occursSomewhere(time, 2);
}

/** Lost hours are common, so only those in the weekends of spring, north or south, are looked up. */
function maySkip(time: number): boolean {
  const { hour, weekday, month } = Moment.at(time);
  return hour <= 3 && (weekday + 2) % 7 <= 2 && [3, 4, 9, 10].includes(month) && occursSomewhere(time, 0);
}

function isLeapDay(time: number): boolean {
  const { month, day } = Moment.at(time);
  return month === 2 && day === 29;
}

/**
 * The empty slots that a calendar leaves out on purpose: exactly the hour that local clocks skip, or exactly
 * 29 February, which models and typical years do without.
 */
export function skippedSlots(slots: Float64Array, isEmpty: (slot: number) => boolean, isLocal: boolean): Set<number> {
  const skipped: number[] = [];
  const leapDays: number[] = [];
  for (const [start, end] of runsOf(slots.length, (slot) => slot > 0 && isEmpty(slot))) {
    const [from, length] = [slots[start], slots[end] - slots[start]];
    const isHour = isLocal && length === HOUR && from % HOUR === 0 && maySkip(from);
    const isDay = length === DAY && isLeapDay(from) && isLeapDay(slots[end - 1] - Number(end - start > 1));
    if (isHour || isDay) for (let slot = start; slot < end; slot++) (isHour ? skipped : leapDays).push(slot);
  }
  // One row can be lost on any day.
  return new Set(leapDays.length > 1 ? [...skipped, ...leapDays] : skipped);
}
