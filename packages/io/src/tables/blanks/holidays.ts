// The days on which a record has nothing because all was shut.

import { DAY, Moment } from "../time/moment.js";

/** How many days may seem closed by chance alone. */
const SIGNIFICANCE = 0.05;
/** In days, and as a share of the working days. */
const [LONGEST_HOLIDAY, MOST_HOLIDAYS] = [5, 0.1];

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

const KEPT_WIDELY = ["1-1", "1-2", "12-24", "12-25", "12-26", "easter -2", "easter 1"];

/** `hasReading` tells it for each day, from 1970, on which the record could have one. */
export function findHolidays(hasReading: ReadonlyMap<number, boolean>, restsAtWeekends: boolean): Set<number> {
  const absent = [...hasReading.keys()].filter((day) => !hasReading.get(day));
  if (absent.length === 0) return new Set();
  const visits = new Map<string, number>();
  for (const [day, isRead] of hasReading)
    for (const name of namesOf(day)) visits.set(name, isRead ? -Infinity : 1 + (visits.get(name) ?? 0));
  const yearsClosed = (day: number): number => Math.max(...namesOf(day).map((name) => visits.get(name) ?? 0));

  const lossRate = (absent.filter((day) => yearsClosed(day) < 2).length + 1) / hasReading.size;
  const recurring = absent.filter((day) => yearsClosed(day) >= 2 && 365 * lossRate ** yearsClosed(day) < SIGNIFICANCE);
  const keepsHolidays =
    recurring.length > 0 || absent.some((day) => namesOf(day).some((name) => KEPT_WIDELY.includes(name)));
  if (!restsAtWeekends || !keepsHolidays || absent.length > MOST_HOLIDAYS * hasReading.size) return new Set(recurring);
  // An office that keeps some holidays has others too: days in lieu, new ones, and those that follow the moon.
  return new Set(absent.filter((day) => [-1, 1].every((way) => hasReading.get(day + way * LONGEST_HOLIDAY) !== false)));
}
