// Times whose year, or whole date, does not say where they belong.

import { trendOf } from "../samples.js";
import { COMMON_YEAR, DAY, LEAP_YEAR, Moment } from "./moment.js";

const descents = (times: Float64Array): number => trendOf(times).falls;

/** A record without years may run past New Year, and one without dates past midnight. `turn` is a year or a day. */
export function unwrap(times: Float64Array, turn: number): Float64Array {
  const unwrapped = times.map((time) => (time < times[0] ? time + turn : time));
  const runsForwards = descents(times) < times.length / 4;
  return runsForwards && descents(unwrapped) < descents(times) ? unwrapped : times;
}

export const lengthOfYear = (year: number): number => Date.UTC(year + 1, 0) - Date.UTC(year, 0);

/** A typical year takes each month from another year. If these times are one, returns them within a single year. */
export function asTypicalYear(times: Float64Array): Float64Array | undefined {
  const mayBeSplice = (time: number, at: number): boolean => Math.abs(time - times[at - 1]) > 300 * DAY;
  if (!times.some((time, at) => mayBeSplice(time, at) && Moment.at(time).day === 1)) return undefined;
  const moments = Array.from(times, (time) => Moment.at(time));
  // Hour 24 of 28 February is the only trace of a leap day that was left out.
  const hasLeapDay = moments.some(({ month, day, hour }) => month === 2 && day === 29 && hour > 0);
  const year = hasLeapDay ? LEAP_YEAR : COMMON_YEAR;
  const inOneYear = times.map((time, at) => {
    const { year: own, month, day } = moments[at];
    return time - Date.UTC(own, month - 1, day) + Date.UTC(year, month - 1, day);
  });
  const folded = unwrap(inOneYear, lengthOfYear(year));
  let [splices, start] = [0, 0];
  for (let at = 1; at < times.length; at++) {
    const step = folded[at] - folded[at - 1];
    if (!mayBeSplice(times[at], at) || step < 0) continue;
    // A clock that was reset starts on 1 January too, but does not run through a month.
    const isBrief = Math.abs(times[at - 1] - times[start]) < DAY;
    if (step === 0 || step > 2 * DAY || moments[at].day > 2 || isBrief) return undefined;
    [splices, start] = [splices + 1, at];
  }
  return splices > descents(folded) ? folded : undefined;
}
