// Time coordinates, as in section 4.4 of the CF conventions: "UNITS since DATE", in one of several calendars.

const DAY = 86_400_000;
const UNITS: readonly [RegExp, number][] = [
  [/^weeks?$/, 7 * DAY],
  [/^(days?|d)$/, DAY],
  [/^(hours?|hrs?|h)$/, 3_600_000],
  [/^(minutes?|mins?)$/, 60_000],
  [/^(seconds?|secs?|s)$/, 1000],
  [/^(milliseconds?|msecs?|ms)$/, 1],
  [/^(microseconds?|us)$/, 1e-3],
  [/^(nanoseconds?|ns)$/, 1e-6],
];
const SINCE =
  /^(\w+)\s+since\s+(-?\d+)(?:-(\d+)(?:-(\d+))?)?(?:[T\s]+(\d+)(?::(\d+)(?::([\d.]+))?)?)?\s*(?:([+-])(\d\d?):?(\d\d)?)?/i;

/** The number of a date's day. Months and days count from 1. */
type Calendar = (year: number, month: number, day: number) => number;

/** Counts in years that start in March, so that the leap day comes last. */
function withLeapDays(leapDaysBefore: (year: number) => number): Calendar {
  return (year, month, day) => {
    const years = month > 2 ? year : year - 1;
    return 365 * years + leapDaysBefore(years) + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day;
  };
}

const gregorian = withLeapDays((year) => Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400));
const julian = withLeapDays((year) => Math.floor(year / 4) - 2);
const REFORM = gregorian(1582, 10, 15);
const standard: Calendar = (...date) => (gregorian(...date) >= REFORM ? gregorian : julian)(...date);
const [noLeap, allLeap] = [withLeapDays(() => 0), withLeapDays((year) => year)];
const thirtyDays: Calendar = (year, month, day) => 360 * year + 30 * month + day;
const CALENDARS = new Map<string, Calendar>([
  ...["", "standard", "gregorian"].map((name) => [name, standard] as const),
  ...["proleptic_gregorian", "utc", "tai"].map((name) => [name, gregorian] as const),
  ...["noleap", "365_day"].map((name) => [name, noLeap] as const),
  ...["all_leap", "366_day"].map((name) => [name, allLeap] as const),
  ["julian", julian],
  ["360_day", thirtyDays],
]);

const yearLength = (calendar: Calendar): number => (calendar(2400, 1, 1) - calendar(2000, 1, 1)) / 400;
const pad = (value: number, digits = 2): string => String(value).padStart(digits, "0");

function spellDay(calendar: Calendar, number: number): string {
  let [year, month] = [Math.floor(number / yearLength(calendar)) + 1, 12];
  while (calendar(year, 1, 1) > number) year--;
  while (calendar(year, month, 1) > number) month--;
  let day = number - calendar(year, month, 1) + 1;
  // The month of the reform skips ten days.
  if (calendar === standard && year === 1582 && month === 10 && day > 4) day += 10;
  return `${year < 0 ? "-" : ""}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}`;
}

/** The lengths in steps of the day, the week and the year, if the times are evenly spaced. */
function cyclesOf(times: Float64Array, calendar: Calendar): number[] {
  const steps = times.subarray(1).map((time, at) => Math.abs(time - times[at]));
  const step = Math.abs(times[times.length - 1] - times[0]) / steps.length;
  const within = (slack: number): boolean => steps.every((other) => Math.abs(other - step) <= slack);
  const months = Math.round((12 * step) / DAY / yearLength(calendar));
  // Means over months are stamped at their start, middle or end.
  const isMonthly = months >= 1 && within(3 * DAY) && Math.abs(step / DAY - 30.4 * months) < 0.5 * months;
  if (!isMonthly && !within(step / 100)) return [];
  const year = Math.floor(yearLength(calendar));
  const spans = step > 6 * DAY ? [364] : [1, 7, year];
  const lengths = isMonthly ? [12 / months] : spans.map((days) => (days * DAY) / step);
  return lengths
    .filter((length) => Math.abs(length - Math.round(length)) < 1e-4 * length)
    .map(Math.round)
    .filter((length) => length > 1 && 2 * length <= times.length);
}

export interface Dates {
  /** Such as `2024-01-31`, or `2024-01-31 07:00:00` if any has a time of day. In UTC. */
  readonly label: (index: number) => string;
  /** In milliseconds from 1970, as its calendar counts them. */
  readonly instant: (index: number) => number;
  readonly periods: readonly number[];
}

/** Undefined if the units or the calendar are not understood. */
export function readDates(values: ArrayLike<number>, units: string, calendarName: string): Dates | undefined {
  const [, unit = "", ...parts] = SINCE.exec(units) ?? [];
  const calendar = CALENDARS.get(calendarName.toLowerCase());
  const size = UNITS.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
  const months = /^months?$/i.test(unit) ? 1 : /^years?$/i.test(unit) ? 12 : undefined;
  if (!calendar || !(size ?? months)) return undefined;
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0, , zoneHours = 0, zoneMinutes = 0] = parts.map(
    (part) => (part === undefined ? undefined : Number(part)),
  ) as number[];
  const zone = (parts[6] === "-" ? -1 : 1) * (60 * zoneHours + zoneMinutes);
  const clock = (3600 * hour + 60 * (minute - zone) + second) * 1000;
  const origin = calendar(year, month, day);
  const afterMonths = (count: number): number => {
    const total = month - 1 + Math.floor(count);
    const first = calendar(year + Math.floor(total / 12), (((total % 12) + 12) % 12) + 1, day);
    return (first - origin + Math.floor(30 * (count - Math.floor(count)))) * DAY;
  };
  // Milliseconds from the origin's midnight. Fractions of a day are stored inexactly, so they are rounded.
  const exact = Float64Array.from(
    values,
    (value) => clock + (size ? value * size : afterMonths(value * (months ?? 1))),
  );
  if (!exact.every((time) => Math.abs(time) < 1e17)) return undefined;
  const isApart = (tick: number): boolean =>
    exact.every((time, at) => at === 0 || Math.abs(time - exact[at - 1]) >= tick / 2 || time === exact[at - 1]);
  const isOn = (tick: number): boolean => exact.every((time) => Math.abs(time - Math.round(time / tick) * tick) < 0.5);
  const decimals = isApart(1000) && (isOn(1000) || (size ?? DAY) > 1000) ? 0 : isApart(1) ? 3 : 6;
  const perSecond = 10 ** decimals;
  const ticks = exact.map((time) => Math.round((time / 1000) * perSecond));
  const perDay = 86_400 * perSecond;
  const withClock = ticks.some((tick) => tick % perDay !== 0);
  return {
    periods: cyclesOf(exact, calendar),
    instant: (index) => (origin - calendar(1970, 1, 1)) * DAY + exact[index],
    label(index) {
      const days = Math.floor(ticks[index] / perDay);
      const rest = ticks[index] - days * perDay;
      const time = new Date(Math.floor(rest / perSecond) * 1000).toISOString().slice(11, 19);
      const fraction = decimals > 0 ? `.${pad(rest % perSecond, decimals)}` : "";
      return spellDay(calendar, origin + days) + (withClock ? ` ${time}${fraction}` : "");
    },
  };
}
