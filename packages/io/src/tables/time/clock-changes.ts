import { DAY, HOUR, Moment } from "./moment.js";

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
  for (let start = 1; start < slots.length; start++) {
    if (!isEmpty(start)) continue;
    let end = start;
    while (end < slots.length && isEmpty(end)) end++;
    const [from, length] = [slots[start], slots[end] - slots[start]];
    const isHour = isLocal && length === HOUR && from % HOUR === 0 && maySkip(from);
    const isDay = length === DAY && isLeapDay(from) && isLeapDay(slots[end - 1] - Number(end - start > 1));
    if (isHour || isDay) for (let slot = start; slot < end; slot++) (isHour ? skipped : leapDays).push(slot);
    start = end;
  }
  // One row can be lost on any day.
  return new Set(leapDays.length > 1 ? [...skipped, ...leapDays] : skipped);
}
