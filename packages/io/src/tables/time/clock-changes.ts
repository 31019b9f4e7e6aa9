import { HOUR, Moment } from "./moment.js";

// A table in local time does not name its zone. These are the nights on which Europe, North America, Australia and
// New Zealand change their clocks, with the hours that are repeated or skipped there.

function sundayNight(time: number): { month: number; hour: number; nth: number; last: boolean } | undefined {
  const { weekday, month, day, hour, daysInMonth } = Moment.at(time);
  return weekday === 0 ? { month, hour, nth: Math.ceil(day / 7), last: day + 7 > daysInMonth } : undefined;
}

/** Whether a local time comes twice somewhere, because the clocks go back. */
export function mayRepeat(time: number): boolean {
  const night = sundayNight(time);
  if (!night || night.hour < 1 || night.hour > 3) return false;
  const { month, nth, last } = night;
  return (month === 10 && last) || ((month === 11 || month === 4) && nth === 1);
}

/** Whether a local time does not exist somewhere, because the clocks go forward. */
function maySkip(time: number): boolean {
  const night = sundayNight(time);
  if (!night) return false;
  const { month, hour, nth, last } = night;
  if (month === 3 && last) return hour >= 1 && hour <= 3;
  return hour === 2 && ((month === 3 && nth === 2) || (month === 9 && last) || (month === 10 && nth === 1));
}

/** The empty slots that make up exactly one hour on such a night. */
export function skippedSlots(slots: Float64Array, isEmpty: (slot: number) => boolean): Set<number> {
  const skipped = new Set<number>();
  for (let start = 1; start < slots.length; start++) {
    if (!isEmpty(start)) continue;
    let end = start;
    while (end < slots.length && isEmpty(end)) end++;
    if (slots[end] - slots[start] === HOUR && slots[start] % HOUR === 0 && maySkip(slots[start])) {
      for (let slot = start; slot < end; slot++) skipped.add(slot);
    }
    start = end;
  }
  return skipped;
}
