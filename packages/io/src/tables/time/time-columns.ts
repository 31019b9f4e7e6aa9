import type { DateOrder } from "../../dataset.js";
import type { DecimalMark } from "../cells.js";
import type { Layout } from "../layout/layout.js";
import { findStyle, spellNumber } from "../number-style.js";
import type { Column } from "../roles/columns.js";
import { isYear, share } from "../samples.js";
import { DAY, type Moment, SECOND } from "./moment.js";
import { StampColumn, type TimeColumn } from "./stamp-column.js";
import { hasField, isDate, type Pattern, parsePattern } from "./stamps.js";

/** The columns that together give each row's time. */
export interface TimeSource {
  readonly columns: (order?: DateOrder) => TimeColumn[];
  /** False for a plain count, such as a step or the seconds since a start. */
  readonly calendar: boolean;
  /** A cell whose day and month could be swapped. */
  readonly orderedExample?: string;
}

const PARTS = {
  year: /(^| )(year|yr|jahr|ann[eé]e|a[nñ]o)$/,
  quarter: /^quarter$/,
  month: /^(month|monat|mois|mes)$/,
  day: /^(day|tag|jour|d[ií]a)$/,
  hour: /^(hour|hr|stunde|heure|hora)$/,
  minute: /^minute$/,
};
const INSTANT = /(^| )(date|datum|time|datetime|timestamp|epoch|unixtime|zeit)( |$)|^(ts|day|month)$/;
export const COUNT =
  /^(t|time( \w+)?|timestamp|zeit|step|frame|period|sec|seconds|minute|hour|hr|day|doy|week|month|year)$/;
/** Spreadsheets count days from here. */
export const SERIAL_ORIGIN = Date.UTC(1899, 11, 30);

class Finder {
  constructor(
    private readonly layout: Layout,
    private readonly candidates: readonly Column[],
    private readonly decimal: DecimalMark,
  ) {}

  texts({ index, sample }: Column): string[] {
    return sample.map((row) => this.layout.cells.grid.text(row, index));
  }

  within({ index, sample, kind }: Column, low: number, high: number): boolean {
    const values = sample.map((row) => this.layout.cells.roughValue(row, index));
    return kind !== "text" && share(values, (value) => value >= low && value <= high) > 0.9;
  }

  patterns(column: Column): (Pattern | undefined)[] {
    return this.texts(column).map((text) => parsePattern(text));
  }

  holdsDates(column: Column): boolean {
    const texts = this.texts(column);
    if ((column.kind !== "text" && !INSTANT.test(column.words)) || share(texts, isDate) < 0.8) return false;
    if (!/^\p{L}+-\d\d$/u.test(texts[0])) return true;
    // Jan-20 is a month of 2020 where the months change faster than the numbers, and else a day.
    const distinct = [...new Set(texts)];
    return share(distinct.slice(1), (text, at) => text.slice(0, 3) !== distinct[at].slice(0, 3)) > 0.5;
  }

  holdsClock(column: Column): boolean {
    const start = /^(time|zeit|uhrzeit|ora|hora|heure|tid|aika)$/.test(column.words)
      ? /^[0-2]?\d(:\d\d|\.[0-5]\d\.00$)/
      : /^\d\d?:\d\d/;
    const isClock = (text: string): boolean =>
      start.test(text) && parsePattern(text, "clock")?.pieces.every(({ field }) => field !== "year") === true;
    return column.kind === "text" && share(this.texts(column), isClock) > 0.8;
  }

  clock(): Column | undefined {
    return this.candidates.find((column) => this.holdsClock(column));
  }

  /** A column with one field of the date, such as the month. */
  part(field: keyof typeof PARTS, low: number, high: number): TimeColumn | undefined {
    const { grid } = this.layout.cells;
    const column = this.candidates.find(({ words }) => PARTS[field].test(words));
    if (!column) return undefined;
    const { index } = column;
    if (field === "month" && column.kind === "text") {
      const named = share(this.patterns(column), (pattern) => pattern?.pieces.length === 1) > 0.9;
      return named ? new StampColumn(grid, index) : undefined;
    }
    if (!this.within(column, low, high)) return undefined;
    const width = this.texts(column).some((text) => /^0\d/.test(text)) ? 2 : 1;
    return {
      index,
      read: (row, moment) => {
        const plain = grid.number(row, index);
        const value = Number.isNaN(plain) ? this.layout.cells.roughValue(row, index) : plain;
        if (field === "quarter") moment.month = 3 * value - 2;
        else moment[field] = value;
        return Number.isInteger(value);
      },
      spell: (moment) => String(field === "quarter" ? Math.ceil(moment.month / 3) : moment[field]).padStart(width, "0"),
    };
  }

  /** A column of numbers, each so many milliseconds after an origin. */
  scaled(column: Column, unit: number, origin = 0, resolution = 1): TimeColumn {
    const { cells } = this.layout;
    const { index } = column;
    const style = findStyle(this.layout, column, this.decimal);
    const mark = this.decimal.charCodeAt(0);
    return {
      index,
      read: (row, moment) => {
        const plain = cells.grid.number(row, index, mark);
        const value = Number.isNaN(plain) ? cells.roughValue(row, index) : plain;
        moment.millisecond = origin + Math.round((value * unit) / resolution) * resolution;
        return Number.isFinite(value);
      },
      spell: (moment: Moment) => spellNumber((moment.time - origin) / unit, style),
    };
  }

  timeOfDay(): TimeColumn[] {
    const clock = this.clock();
    if (clock) return [new StampColumn(this.layout.cells.grid, clock.index, "clock")];
    const hour = this.part("hour", 0, 24);
    return hour ? [hour, this.part("minute", 0, 59) ?? []].flat() : [];
  }

  stamps(): TimeSource | undefined {
    // Of a date and a full timestamp, the timestamp says more.
    const all = this.candidates.filter((column) => this.holdsDates(column) && !this.holdsClock(column));
    const hasClock = (column: Column): boolean => this.patterns(column).some((pattern) => hasField(pattern, "hour"));
    const variety = (column: Column): number => new Set(this.texts(column)).size;
    const column = all.find((other) => variety(other) > 1.5 * variety(all[0])) ?? all[0];
    if (!column) return undefined;
    const isMidnight = (text: string): boolean => /[ T]00:00(:00)?$/.test(text);
    const rest = hasClock(column) && !this.texts(column).every(isMidnight) ? [] : this.timeOfDay();
    return {
      columns: (order) => [new StampColumn(this.layout.cells.grid, column.index, order), ...rest],
      calendar: true,
      orderedExample: this.texts(column).find((text) => parsePattern(text)?.ordered),
    };
  }

  numericInstants(): TimeColumn[] | undefined {
    for (const column of this.candidates.filter(({ words }) => INSTANT.test(words))) {
      const unit = [SECOND, 1, 1e-3, 1e-6].find((size) => this.within(column, 3e11 / size, 5e12 / size));
      if (unit) return [this.scaled(column, unit)];
      // Days of the years 1954 to 2064.
      if (this.within(column, 20_000, 60_000)) return [this.scaled(column, DAY, SERIAL_ORIGIN, SECOND)];
    }
    return undefined;
  }

  calendarParts(): TimeColumn[] | undefined {
    const year = this.part("year", 1000, 3000);
    if (!year) return undefined;
    const month = this.part("month", 1, 12);
    if (!month) return [year, this.part("quarter", 1, 4) ?? []].flat();
    const day = this.part("day", 1, 31);
    return day ? [year, month, day, ...this.timeOfDay()] : [year, month];
  }

  count(): TimeColumn[] | undefined {
    const counts = this.candidates.filter(({ kind, words }) => kind !== "text" && COUNT.test(words));
    // Several, such as day and hour, are axes of their own.
    if (counts.length !== 1) return undefined;
    const { decimals } = findStyle(this.layout, counts[0], this.decimal);
    const unit = 10 ** Math.min(6, decimals ?? 6);
    return this.within(counts[0], -1e15 / unit, 1e15 / unit) ? [this.scaled(counts[0], unit)] : undefined;
  }
}

export function findTimeSource(
  layout: Layout,
  candidates: readonly Column[],
  decimal: DecimalMark,
): TimeSource | undefined {
  const finder = new Finder(layout, candidates, decimal);
  const stamps = finder.stamps();
  if (stamps) return stamps;
  const calendar = finder.numericInstants() ?? finder.calendarParts();
  const clock = finder.clock();
  const columns = calendar ?? finder.count() ?? (clock && [new StampColumn(layout.cells.grid, clock.index, "clock")]);
  return columns && { columns: () => columns, calendar: calendar !== undefined };
}

/** The year in a column's name, as in 1960, X1960 or "1960 [YR1960]". */
export function yearInName(name: string): number | undefined {
  const year = Number(/^(?:X|Y|YR|F)?(\d{4})(?: \[YR\d{4}\])?$/.exec(name)?.[1]);
  return isYear(year) ? year : undefined;
}
