// The days on which a record has nothing in any year.

import { DAY, Moment } from "./moment.js";

/** How many days may seem closed by chance alone. */
const SIGNIFICANCE = 0.05;
const LONGEST_HOLIDAY = 5;

/** Easter Sunday in days from 1970, by Gauss's rule with Lichtenberg's correction. */
function easter(year: number): number {
  const [century, golden] = [Math.floor(year / 100), year % 19];
  const solar = Math.floor((3 * century + 3) / 4);
  const moon = (19 * golden + 15 + solar - Math.floor((8 * century + 13) / 25)) % 30;
  const fullMoon = 21 + moon - Math.floor((moon + Math.floor(golden / 11)) / 29);
  return Date.UTC(year, 2, fullMoon + 7 - Moment.at(Date.UTC(year, 2, fullMoon)).weekday) / DAY;
}

/** The ways in which a holiday may be fixed: by its date, as the nth or last such weekday of a month, or by Easter. */
function namesOf(days: number): string[] {
  const { year, month, day, weekday, daysInMonth } = Moment.at(days * DAY);
  const names = [`${month}-${day}`, `${month} ${weekday} ${Math.ceil(day / 7)}`, `easter ${days - easter(year)}`];
  return day + 7 > daysInMonth ? [...names, `${month} ${weekday} last`] : names;
}

const KEPT_WIDELY = ["1-1", "12-25", "easter -2", "easter 1"];

/** `hasReading` tells it for each day, from 1970, on which the record could have one. */
export function findHolidays(hasReading: ReadonlyMap<number, boolean>, restsAtWeekends: boolean): Set<number> {
  const absent = [...hasReading.keys()].filter((day) => !hasReading.get(day));
  if (absent.length === 0) return new Set();
  const visits = new Map<string, number>();
  for (const [day, isRead] of hasReading)
    for (const name of namesOf(day)) visits.set(name, isRead ? -Infinity : 1 + (visits.get(name) ?? 0));
  const yearsClosed = (day: number): number => Math.max(...namesOf(day).map((name) => visits.get(name) ?? 0));

  const lossRate = (absent.filter((day) => yearsClosed(day) < 2).length + 1) / hasReading.size;
  const years = hasReading.size / (restsAtWeekends ? 260 : 365);
  if (years < 2 || absent.length > hasReading.size / 5) {
    // Too short for a holiday to recur. An office that is shut at Christmas or Easter has others too.
    const isShort = (day: number): boolean =>
      [-1, 1].every((way) => hasReading.get(day + way * LONGEST_HOLIDAY) !== false);
    const keepsHolidays = absent.some((day) => namesOf(day).some((name) => KEPT_WIDELY.includes(name)));
    const isOffice = restsAtWeekends && keepsHolidays && absent.length <= hasReading.size / 12;
    return new Set(isOffice ? absent.filter(isShort) : []);
  }
  const recurs = (day: number): boolean =>
    yearsClosed(day) >= 2 && (restsAtWeekends ? 1 : 365) * lossRate ** yearsClosed(day) < SIGNIFICANCE;
  // A holiday that falls on a weekend is kept on the Friday before or in the days after.
  const standsIn = (day: number): boolean =>
    [1, -1, -2].some(
      (shift) => !hasReading.has(day + shift) && (visits.get(namesOf(day + shift)[0]) ?? 0) >= 1 && restsAtWeekends,
    );
  const fixed = absent.filter(recurs);
  return new Set(fixed.length > 0 ? [...fixed, ...absent.filter(standsIn)] : []);
}
