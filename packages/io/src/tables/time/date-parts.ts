// A time that is spread over columns of numbers: found by their names, or else by how they tick.

import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { namesThing } from "../roles/vocabulary.js";
import { isYear, share } from "../samples.js";
import { Moment } from "./moment.js";
import { couldBe, isNamed, PartColumn, type PartName } from "./parts.js";
import { StampColumn, type TimeColumn } from "./stamp-column.js";
import { parsePattern } from "./stamps.js";
import { type Ticking, watch } from "./ticking.js";

/** The ways in which neighbouring columns spell a date, and a time of day. */
const DATES: PartName[][] = [
  ["year", "month", "day"],
  ["year", "dayOfYear"],
  ["day", "month", "year"],
  ["month", "day", "year"],
  ["year", "month"],
];
const CLOCKS: PartName[][] = [
  ["hour"],
  ["hour", "minute"],
  ["hour", "minuteFromOne"],
  ["hour", "minute", "second"],
  ["hhmm"],
  ["hhmm", "second"],
  ["hhmmss"],
];
const COARSEST_FIRST: PartName[] = ["year", "month", "day", "dayOfYear"];
/** A date without names starts within this many columns. */
const LEADING_COLUMNS = 6;

interface FoundDate {
  readonly columns: TimeColumn[];
  readonly hasYear: boolean;
}
type TimeOfDay = (date: readonly TimeColumn[]) => TimeColumn[];

const after = (parts: readonly TimeColumn[]): number => 1 + Math.max(...parts.map(({ index }) => index));
const endsInFraction = (parts: readonly TimeColumn[]): boolean =>
  parts.some((part) => part instanceof PartColumn && part.hasFraction);

export class DateParts {
  private readonly byIndex: Map<number, Column>;

  constructor(
    private readonly layout: Layout,
    private readonly candidates: readonly Column[],
  ) {
    this.byIndex = new Map(candidates.map((column) => [column.index, column]));
  }

  /** The column that is named as the first of these parts that has one. `known` are the parts found so far. */
  private named(names: readonly PartName[], known: readonly TimeColumn[]): PartColumn | undefined {
    const free = this.candidates.filter(({ index }) => known.every((part) => part.index !== index));
    const isBeside = (column: Column): boolean =>
      known.length === 0 || known.some(({ index }) => Math.abs(index - column.index) === 1);
    for (const part of names) {
      const says = (column: Column): boolean =>
        isNamed(column, part, "name") || (isNamed(column, part, "abbreviation") && isBeside(column));
      const column = free.find((other) => says(other) && couldBe(other, part));
      if (column) return new PartColumn(this.layout, column, part);
    }
    return undefined;
  }

  /** The columns from `start` on as these parts, if their values allow it. */
  private run(start: number, names: readonly PartName[]): PartColumn[] | undefined {
    const parts: PartColumn[] = [];
    for (const part of names) {
      const column = this.byIndex.get(start + parts.length);
      if (!column || namesThing(column.words) || !couldBe(column, part) || endsInFraction(parts)) return undefined;
      if (part === "year" && share(column.values, isYear) < 0.9) return undefined;
      parts.push(new PartColumn(this.layout, column, part));
    }
    return parts;
  }

  private monthInWords(): TimeColumn | undefined {
    const { grid } = this.layout.cells;
    const column = this.candidates.find((other) => other.kind === "text" && isNamed(other, "month", "name"));
    const isMonth = (row: number): boolean => parsePattern(grid.text(row, column?.index ?? 0))?.pieces.length === 1;
    return column && share(column.sample, isMonth) > 0.9 ? new StampColumn(grid, column.index) : undefined;
  }

  /** The first column after a date, past any month and day that only repeat its day of the year. */
  private afterDate(date: readonly TimeColumn[]): number {
    const start = after(date);
    const repeat = date.some((part) => part instanceof PartColumn && part.part === "dayOfYear");
    const again = repeat ? this.run(start, ["month", "day"]) : undefined;
    const agrees = (row: number): boolean => {
      const [first, second] = [date, [date[0], ...(again ?? [])]].map((parts) => {
        const moment = new Moment();
        return parts.every((part) => part.read(row, moment)) ? moment.time : Number.NaN;
      });
      return first === second;
    };
    return again && share(this.byIndex.get(start)?.sample ?? [], agrees) > 0.9 ? start + 2 : start;
  }

  private namedClock(date: readonly TimeColumn[]): PartColumn[] {
    const clock: PartColumn[] = [];
    const add = (...names: PartName[]): boolean => {
      const part = endsInFraction([...date, ...clock]) ? undefined : this.named(names, [...date, ...clock]);
      return part !== undefined && clock.push(part) > 0;
    };
    if (add("hour") ? add("minute", "minuteFromOne") : add("hhmm")) add("second");
    else if (clock.length === 0) add("hhmmss");
    return clock;
  }

  /** The parts of the time of day: those that are named, then any next to them that tell more rows apart. */
  clockAfter(date: readonly TimeColumn[]): TimeColumn[] {
    const named = this.namedClock(date);
    const known = [...date, ...named];
    if (known.length === 0 || endsInFraction(known)) return named;
    const start = named.length > 0 ? after(named) : this.afterDate(date);
    let best: { parts: PartColumn[]; usualMoves: number } = { parts: [], usualMoves: 0 };
    for (const names of CLOCKS.filter((clock) => named.every(({ part }, at) => part === clock[at]))) {
      const parts = this.run(start, names.slice(named.length));
      if (!parts?.length) continue;
      const { moves, usualMoves, runsOneWay, isSteady } = watch(this.layout, [...known, ...parts]);
      const isHinted = parts.every(({ index, part }) =>
        isNamed(this.byIndex.get(index) as Column, part, "name", "abbreviation", "hint"),
      );
      const isNeeded = moves > 1.2 * watch(this.layout, [...known, ...parts.slice(0, -1)]).moves;
      if (isNeeded && (isSteady || (isHinted && runsOneWay)) && usualMoves > best.usualMoves)
        best = { parts, usualMoves };
    }
    return [...named, ...best.parts];
  }

  /** A time of day with no date. A lone hour is just a count. */
  clockAlone(): TimeColumn[] | undefined {
    const clock = this.clockAfter([]);
    return clock.length > 1 && watch(this.layout, clock).runsOneWay ? clock : undefined;
  }

  private namedDate(timeOfDay: TimeOfDay): (FoundDate & { hasDay: boolean }) | undefined {
    const year = this.named(["year", "shortYear"], []);
    const years = year ? [year] : [];
    const month = this.named(["month"], years) ?? this.monthInWords();
    const day = month && this.named(["day"], [...years, month]);
    const withClock = (date: TimeColumn[]) => ({
      columns: [...date, ...timeOfDay(date)],
      hasYear: year !== undefined,
      hasDay: true,
    });
    if (month && day) return withClock([...years, month, day]);

    // With a year but no month, "day" is the day of the year, unless the months are columns.
    const plainDay = year && !month ? this.candidates.find((column) => isNamed(column, "day", "name")) : undefined;
    const dayOfYear = this.named(["dayOfYear"], years) ?? (plainDay && this.run(plainDay.index, ["dayOfYear"])?.[0]);
    if (dayOfYear) {
      const found = withClock([...years, dayOfYear]);
      const hasClock = found.columns.length > years.length + 1;
      if (hasClock || (year && !(plainDay?.index === dayOfYear.index && couldBe(plainDay, "day")))) return found;
    }
    if (!year || (year.part === "shortYear" && !month)) return undefined;
    const finer = month ?? this.named(["quarter"], years);
    return { columns: finer ? [year, finer] : [year], hasYear: true, hasDay: false };
  }

  /** Without a year a date is believed only with a clock after it, and a clock only if it has hours and minutes. */
  private withoutYear(start: number): TimeColumn[][] {
    const starts: PartName[][] = [["month", "day"], ["dayOfYear"], ["hour"]];
    return starts.flatMap((names) => {
      const coarse = this.run(start, names);
      const rest = names[0] === "hour" ? this.run(start + 1, ["minute"]) : coarse && this.clockAfter(coarse);
      if (!coarse || !rest || coarse.length + rest.length < (names[0] === "hour" ? 2 : 3)) return [];
      const [part, whole] = [coarse, [...coarse, ...rest]].map((columns) => watch(this.layout, columns));
      return whole.isReadable && whole.moves > 1.2 * part.moves ? [[...coarse, ...rest]] : [];
    });
  }

  private unnamedDate(timeOfDay: TimeOfDay): FoundDate | undefined {
    const found: (FoundDate & Ticking)[] = [];
    const consider = (columns: TimeColumn[] | undefined, hasYear: boolean, leastMoves = 0): void => {
      const ticking = columns && watch(this.layout, columns);
      if (columns && ticking?.isSteady && ticking.usualMoves > leastMoves) found.push({ columns, hasYear, ...ticking });
    };
    for (const { index, words } of this.candidates.slice(0, LEADING_COLUMNS)) {
      for (const names of DATES) {
        const date = this.run(index, names)?.sort(
          (a, b) => COARSEST_FIRST.indexOf(a.part) - COARSEST_FIRST.indexOf(b.part),
        );
        consider(date && (names.at(-1) === "month" ? date : [...date, ...timeOfDay(date)]), true);
      }
      if (!words) for (const columns of this.withoutYear(index)) consider(columns, false, 24);
      // Without a year, only a count that leaps from 59 to 100 is proof enough.
      const yearless = this.run(index, ["dayOfYear", "hhmm"]);
      if (yearless && !couldBe(this.byIndex.get(index + 1) as Column, "minute")) consider(yearless, false, 60);
    }
    // Hours and minutes tick as minutes and seconds do, which would take a constant before them for the hour.
    return found.sort((a, b) => b.usualMoves - a.usualMoves || b.step - a.step)[0];
  }

  find(timeOfDay: TimeOfDay): FoundDate | undefined {
    const named = this.namedDate(timeOfDay);
    if (named?.hasDay) return named;
    const unnamed = this.unnamedDate(timeOfDay);
    return unnamed && unnamed.columns.length > (named?.columns.length ?? 0) ? unnamed : named;
  }
}
