// Which columns hold the time.

import type { DateOrder } from "../../dataset.js";
import type { Layout } from "../layout/layout.js";
import { findStyle } from "../number-style.js";
import type { Column } from "../roles/columns.js";
import { COUNT, INSTANT } from "../roles/vocabulary.js";
import { share } from "../samples.js";
import { DateParts } from "./date-parts.js";
import { IntervalColumn, splitInterval } from "./interval-column.js";
import { DAY, SECOND, SERIAL_ORIGIN } from "./moment.js";
import { PartColumn, ScaledColumn } from "./parts.js";
import { StampColumn, type TimeColumn } from "./stamp-column.js";
import { hasField, isDate, parsePattern } from "./stamps.js";

/** The columns that together give each row's time. */
export interface TimeSource {
  readonly columns: (order?: DateOrder) => TimeColumn[];
  /** The coarsest thing that it gives. A `count` is a step, or the seconds since a start. */
  readonly scope: "year" | "month" | "hour" | "count";
  /** A cell whose day and month could be swapped. */
  readonly orderedExample?: string;
  /** The order that the column's name spells out, as in "Date (MM/DD/YYYY)". */
  readonly namedOrder?: DateOrder;
}

/** About a microsecond. A power of two leaves whole milliseconds exact. */
const FINEST = 2 ** -10;

const NAMED_ORDERS: [DateOrder, RegExp][] = [
  ["year-first", /(yy|jj) ?mm ?(dd|tt)/],
  ["day-first", /(dd|tt|jj) ?mm ?(yy|jj|aa)/],
  ["month-first", /mm ?dd ?yy/],
];

function within({ kind, values }: Column, low: number, high: number): boolean {
  return kind !== "text" && share(values, (value) => value >= low && value <= high) > 0.9;
}

class Finder {
  private readonly parts: DateParts;
  /** Those that are not taken for readings. */
  private readonly labels: readonly Column[];

  constructor(
    private readonly layout: Layout,
    candidates: readonly Column[],
  ) {
    this.parts = new DateParts(layout, candidates);
    this.labels = candidates.filter(({ kind }) => kind !== "measure");
  }

  private texts({ index, sample }: Column): string[] {
    const texts = sample.map((row) => this.layout.cells.grid.text(row, index));
    return this.intervalMark({ index, sample }) ? texts.map((text) => splitInterval(text)?.[0] ?? text) : texts;
  }

  private intervalMark({ index, sample }: Pick<Column, "index" | "sample">): string | undefined {
    return splitInterval(this.layout.cells.grid.text(sample[sample.length >> 1] ?? 0, index))?.[1];
  }

  private holdsDates(column: Column): boolean {
    const texts = this.texts(column);
    // As a bare number, 202401 may be anything, but a column of 20240131 and the like is no coincidence.
    const mayBe = column.kind === "text" || INSTANT.test(column.words) || within(column, 19e6, 21e12);
    if (!mayBe || share(texts, isDate) < 0.8) return false;
    if (!/^\p{L}+-\d\d$/u.test(texts[0])) return true;
    // Jan-20 is a month of 2020 where the months change faster than the numbers, and else a day.
    const distinct = [...new Set(texts)];
    return share(distinct.slice(1), (text, at) => text.slice(0, 3) !== distinct[at].slice(0, 3)) > 0.5;
  }

  private holdsClock(column: Column): boolean {
    const start = /^(time|zeit|uhrzeit|ora|hora|heure|tid|aika)$/.test(column.words)
      ? /^[0-2]?\d(:\d\d|\.[0-5]\d\.00$)/
      : /^\d\d?:\d\d/;
    const isClock = (text: string): boolean =>
      start.test(text) && parsePattern(text, "clock")?.pieces.every(({ field }) => field !== "year") === true;
    return column.kind === "text" && share(this.texts(column), isClock) > 0.8;
  }

  private clockText(): TimeColumn[] | undefined {
    const column = this.labels.find((label) => this.holdsClock(label));
    return column && [new StampColumn(this.layout.cells.grid, column.index, "clock")];
  }

  private timeOfDay(date: readonly TimeColumn[]): TimeColumn[] {
    return this.clockText() ?? this.parts.clockAfter(date);
  }

  stamps(): TimeSource | undefined {
    // Of a date and a full timestamp, the timestamp says more.
    const all = this.labels.filter((column) => this.holdsDates(column) && !this.holdsClock(column));
    const variety = (column: Column): number => new Set(this.texts(column)).size;
    const column = all.find((other) => variety(other) > 1.5 * variety(all[0])) ?? all[0];
    if (!column) return undefined;
    const texts = this.texts(column);
    const { grid } = this.layout.cells;
    const mark = this.intervalMark(column);
    const stamp = (order?: DateOrder): TimeColumn =>
      mark ? new IntervalColumn(grid, column.index, mark, order) : new StampColumn(grid, column.index, order);
    const hasClock = texts.some((text) => hasField(parsePattern(text), "hour") && !/[ T]00:00(:00)?$/.test(text));
    const orderedExample = texts.find((text) => parsePattern(text)?.ordered);
    const orders: DateOrder[] = orderedExample ? ["day-first", "month-first"] : ["day-first"];
    const rest =
      (!hasClock && orders.map((order) => this.timeOfDay([stamp(order)])).find(({ length }) => length)) || [];
    const scope = texts.some((text) => hasField(parsePattern(text), "year")) ? "year" : "month";
    const namedOrder = NAMED_ORDERS.find(([, name]) => name.test(column.words))?.[0];
    return { columns: (order) => [stamp(order), ...rest], scope, orderedExample, namedOrder };
  }

  private decimalsOf(column: Column): number {
    const { decimals, exponent } = findStyle(this.layout, column);
    return decimals === undefined || exponent ? Infinity : decimals;
  }

  private scaled(column: Column, unit: number, resolution: number, origin = 0): TimeColumn[] {
    return [new ScaledColumn(this.layout, column, { unit, origin, resolution })];
  }

  numericInstants(): TimeSource | undefined {
    for (const column of this.labels.filter(({ words, index }) => INSTANT.test(words) || (!words && index === 0))) {
      const unit = [SECOND, 1, 1e-3, 1e-6].find((size) => within(column, 3e11 / size, 5e12 / size));
      if (unit) return { columns: () => this.scaled(column, unit, FINEST), scope: "year" };
      // Days of the years 1954 to 2064.
      if (!column.words || !within(column, 20_000, 60_000)) continue;
      const resolution = this.decimalsOf(column) >= 9 ? 1 : SECOND;
      const columns = [...this.scaled(column, DAY, resolution, SERIAL_ORIGIN)];
      if (column.values.every(Number.isInteger)) columns.push(...this.timeOfDay(columns));
      return { columns: () => columns, scope: "year" };
    }
    return undefined;
  }

  calendarParts(): TimeSource | undefined {
    const found = this.parts.find((date) => this.timeOfDay(date));
    const isClock = found?.columns[0] instanceof PartColumn && found.columns[0].part === "hour";
    return found && { columns: () => found.columns, scope: found.hasYear ? "year" : isClock ? "hour" : "month" };
  }

  count(): TimeSource | undefined {
    const counts = this.labels.filter(({ kind, words }) => kind !== "text" && COUNT.test(words));
    // Several, such as day and hour, are axes of their own.
    if (counts.length !== 1) return undefined;
    const unit = 10 ** Math.min(6, this.decimalsOf(counts[0]));
    if (!within(counts[0], -1e15 / unit, 1e15 / unit)) return undefined;
    return { columns: () => this.scaled(counts[0], unit, 1), scope: "count" };
  }

  clockAlone(): TimeSource | undefined {
    const columns = this.clockText() ?? this.parts.clockAlone();
    return columns && { columns: () => columns, scope: "hour" };
  }
}

/** With `inParts`, no columns are joined, and only a date is a time. */
export function findTimeSource(layout: Layout, candidates: readonly Column[], inParts = false): TimeSource | undefined {
  if (inParts) return candidates.map((column) => new Finder(layout, [column]).stamps()).find(Boolean);
  const finder = new Finder(layout, candidates);
  return finder.stamps() ?? finder.numericInstants() ?? finder.calendarParts() ?? finder.count() ?? finder.clockAlone();
}
