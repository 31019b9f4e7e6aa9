// The parts of a time that a column of plain numbers may give.

import type { Column } from "../roles/columns.js";
import { share } from "../samples.js";
import { DAY, fullYear, HOUR, type Moment, SECOND } from "./moment.js";

export interface Part {
  /** A name that says so wherever the column stands. */
  readonly name?: RegExp;
  /** One that says so beside another part. */
  readonly abbreviation?: RegExp;
  /** One that a reading could have too. */
  readonly hint?: RegExp;
  readonly accepts: (value: number) => boolean;
  /** Set if it may have a fraction: the milliseconds in one. */
  readonly unit?: number;
  readonly set: (moment: Moment, value: number) => void;
  readonly get: (moment: Moment) => number;
}

const between = (low: number, high: number) => (value: number) => value >= low && value <= high;

function field(name: "year" | "month" | "day" | "hour" | "minute" | "second", low: number, high: number): Part {
  const set = (moment: Moment, value: number): void => {
    moment[name] = value;
  };
  return { accepts: between(low, high), set, get: (moment) => moment[name] };
}

/** A date in six digits, whose name has to give their order. */
function packedDate(name: RegExp, ...fields: ("year" | "month" | "day")[]): Part {
  return {
    name,
    accepts: between(101, 999_999),
    set: (moment, value) => {
      for (const [at, field] of fields.entries()) moment[field] = Math.floor(value / 100 ** (2 - at)) % 100;
      moment.year = fullYear(moment.year);
    },
    get: (moment) => fields.reduce((value, field) => 100 * value + (moment[field] % 100), 0),
  };
}

const YEAR = /(^| )(year|yr|yyyy|jahr|ann[eé]e|a[nñ]o)$|^yy$/;
const HOUR_NAME = /^(hour|hr|stunde|heure|hora|hour (of day|ending|beginning))$/;
const MINUTE_NAMES = { name: /^minute$/, abbreviation: /^(mm|mn|mi)$/, hint: /^(min|m|minutes)$/ };
const TIME_NAME = /^(time|zeit|uhrzeit|h|hours)$/;

export const PARTS = {
  year: { ...field("year", 1000, 3000), name: YEAR },
  shortYear: {
    name: YEAR,
    accepts: between(0, 99),
    set: (moment, value) => Object.assign(moment, { year: fullYear(value) }),
    get: ({ year }) => year % 100,
  },
  yymmdd: packedDate(/^(date )?(yymmdd|jjmmtt)$/, "year", "month", "day"),
  ddmmyy: packedDate(/^(date )?(ddmmyy|ttmmjj)$/, "day", "month", "year"),
  mmddyy: packedDate(/^(date )?mmddyy$/, "month", "day", "year"),
  quarter: {
    name: /^quarter$/,
    accepts: between(1, 4),
    set: (moment, value) => Object.assign(moment, { month: 3 * value - 2 }),
    get: ({ month }) => Math.ceil(month / 3),
  },
  month: { ...field("month", 1, 12), name: /^(month|monat|mois|mes)$/, abbreviation: /^(mm|mo|mon|mn|mth)$/ },
  day: { ...field("day", 1, 31), name: /^(day|tag|jour|d[ií]a|day of month)$/, abbreviation: /^(dd|dy|da)$/ },
  dayOfYear: {
    name: /^(do ?y|day of (the )?year|julian ?day|[jy] ?day)$/,
    abbreviation: /^(ddd|jd|julian)$/,
    // The midnight that ends a leap year is day 367 to some loggers.
    accepts: between(1, 367),
    unit: DAY,
    set: (moment, value) => Object.assign(moment, { elapsed: moment.elapsed + (value - 1) * DAY }),
    get: ({ dayOfYear }) => dayOfYear,
  },
  hour: { ...field("hour", 0, 24), name: HOUR_NAME, abbreviation: /^(hh|he)$/, hint: TIME_NAME, unit: HOUR },
  minute: { ...field("minute", 0, 59), ...MINUTE_NAMES },
  minuteFromOne: {
    ...MINUTE_NAMES,
    accepts: between(1, 60),
    set: (moment, value) => Object.assign(moment, { minute: value - 1 }),
    get: ({ minute }) => minute + 1,
  },
  second: {
    ...field("second", 0, 60),
    name: /^second$/,
    abbreviation: /^ss$/,
    hint: /^(sec|s|seconds)$/,
    unit: SECOND,
  },
  hhmm: {
    name: /^(hh ?mm|hr ?mi?n|hour minute|hour|hr)$/,
    hint: TIME_NAME,
    accepts: (value) => value >= 0 && value <= 2400 && value % 100 < 60,
    set: (moment, value) => Object.assign(moment, { hour: Math.floor(value / 100), minute: value % 100 }),
    get: ({ hour, minute }) => 100 * hour + minute,
  },
  hhmmss: {
    name: /^hh ?mm ?ss$/,
    hint: TIME_NAME,
    accepts: (value) => value >= 0 && value <= 240_000 && value % 10_000 < 6000 && value % 100 < 60,
    set: (moment, value) =>
      Object.assign(moment, {
        hour: Math.floor(value / 10_000),
        minute: Math.floor(value / 100) % 100,
        second: value % 100,
      }),
    get: ({ hour, minute, second }) => 10_000 * hour + 100 * minute + second,
  },
} satisfies Record<string, Part>;

export type PartName = keyof typeof PARTS;

export function isNamed({ stem }: Column, part: PartName, ...ways: ("name" | "abbreviation" | "hint")[]): boolean {
  return ways.some((way) => (PARTS[part] as Part)[way]?.test(stem));
}

/** Whether a column's values could be that part. A few that cannot are mistakes, which reading will name. */
export function couldBe({ kind, values }: Column, name: PartName): boolean {
  const { accepts, unit }: Part = PARTS[name];
  return kind !== "text" && share(values, (value) => accepts(value) && (unit || Number.isInteger(value))) > 0.9;
}
