// A time that is spread over columns of numbers: found by their names, or else by how they tick.

import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { namesThing } from "../roles/vocabulary.js";
import { isYear, share } from "../samples.js";
import { couldBe, isNamed, type PartName } from "./parts.js";
import { parsePattern } from "./stamps.js";
import { watch } from "./ticking.js";
import type { TimeColumn } from "./time-columns.js";
import { partColumn, stampColumn, timeIn } from "./time-columns.js";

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
const COARSEST_FIRST: TimeColumn["part"][] = ["year", "month", "day", "dayOfYear"];
/** A date without names starts within this many columns. */
const LEADING_COLUMNS = 6;

interface FoundDate {
  readonly columns: TimeColumn[];
  readonly hasYear: boolean;
}
export type TimeOfDay = (date: readonly TimeColumn[]) => TimeColumn[];

const after = (parts: readonly TimeColumn[]): number => 1 + Math.max(...parts.map(({ index }) => index));
const endsInFraction = (parts: readonly TimeColumn[]): boolean => parts.some((part) => part.hasFraction);

export class DateParts {
  private readonly byIndex: Map<number, Column>;

  constructor(
    private readonly layout: Layout,
    private readonly candidates: readonly Column[],
  ) {
    this.byIndex = new Map(candidates.map((column) => [column.index, column]));
  }

  /** The column that is named as the first of these parts that has one. `known` are the parts found so far. */
  private named(names: readonly PartName[], known: readonly TimeColumn[]): TimeColumn | undefined {
    const free = this.candidates.filter(({ index }) => known.every((part) => part.index !== index));
    const isBeside = (column: Column): boolean =>
      known.length === 0 || known.some(({ index }) => Math.abs(index - column.index) === 1);
    for (const part of names) {
      const says = (column: Column): boolean =>
        isNamed(column, part, "name") || (isNamed(column, part, "abbreviation") && isBeside(column));
      const column = free.find((other) => says(other) && couldBe(other, part));
      if (column) return partColumn(this.layout.cells, column, part);
    }
    return undefined;
  }

  /** The columns from `start` on as these parts, if their values allow it. */
  private run(start: number, names: readonly PartName[]): TimeColumn[] | undefined {
    const parts: TimeColumn[] = [];
    for (const part of names) {
      const column = this.byIndex.get(start + parts.length);
      if (!column || namesThing(column.words) || !couldBe(column, part) || endsInFraction(parts)) return undefined;
      if (part === "year" && share(column.values, isYear) < 0.9) return undefined;
      parts.push(partColumn(this.layout.cells, column, part));
    }
    return parts;
  }

  private monthInWords(): TimeColumn | undefined {
    const column = this.candidates.find((other) => other.kind === "text" && isNamed(other, "month", "name"));
    const isMonths = column && share(column.texts(), (text) => parsePattern(text)?.pieces.length === 1) > 0.9;
    return isMonths ? stampColumn(this.layout.cells.grid, column.index) : undefined;
  }

  /** The first column after a date, past any month and day that only repeat its day of the year. */
  private afterDate(date: readonly TimeColumn[]): number {
    const start = after(date);
    const repeat = date.some((part) => part.part === "dayOfYear");
    const again = repeat ? this.run(start, ["month", "day"]) : undefined;
    const agrees = (row: number): boolean => timeIn(date, row) === timeIn([date[0], ...(again ?? [])], row);
    return again && share(this.byIndex.get(start)?.sample ?? [], agrees) > 0.9 ? start + 2 : start;
  }

  private namedClock(date: readonly TimeColumn[]): TimeColumn[] {
    const clock: TimeColumn[] = [];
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
    let best: { parts: TimeColumn[]; usualMoves: number } = { parts: [], usualMoves: 0 };
    for (const names of CLOCKS.filter((clock) => named.every(({ part }, at) => part === clock[at]))) {
      const parts = this.run(start, names.slice(named.length));
      if (!parts?.length) continue;
      const { isNeeded, usualMoves, runsOneWay, isSteady } = watch(this.layout, [...known, ...parts]);
      const isHinted = parts.every(({ index, part }) =>
        isNamed(this.byIndex.get(index) as Column, part as PartName, "name", "abbreviation", "hint"),
      );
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
    const packed = this.named(["yymmdd", "ddmmyy", "mmddyy"], []);
    if (packed) return { columns: [packed, ...timeOfDay([packed])], hasYear: true, hasDay: true };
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

  private withYear(start: number, timeOfDay: TimeOfDay): TimeColumn[][] {
    return DATES.flatMap((names) => {
      const date = this.run(start, names)?.sort(
        (a, b) => COARSEST_FIRST.indexOf(a.part) - COARSEST_FIRST.indexOf(b.part),
      );
      return date ? [names.at(-1) === "month" ? date : [...date, ...timeOfDay(date)]] : [];
    });
  }

  /** Without a year it takes more to convince: a count that leaps from 59 to 100, or parts that nothing names otherwise. */
  private withoutYear({ index, words }: Column): TimeColumn[][] {
    const packed = this.run(index, ["dayOfYear", "hhmm"]);
    if (packed && !couldBe(this.byIndex.get(index + 1) as Column, "minute")) return [packed];
    if (words) return [];
    const dates = [this.run(index, ["month", "day"]), this.run(index, ["dayOfYear"])];
    const full = dates
      .map((date) => (date && watch(this.layout, date).carriesOver ? [...date, ...this.clockAfter(date)] : []))
      .filter(({ length }) => length > 2);
    const clock = this.run(index, ["hour", "minute"]);
    return [...full, ...(clock ? [clock] : [])].filter((columns) => watch(this.layout, columns).isReadable);
  }

  private steadiest(options: readonly TimeColumn[][], leastMoves: number): TimeColumn[] | undefined {
    const steady = options
      .map((columns) => ({ columns, ...watch(this.layout, columns) }))
      .filter(({ isSteady, isNeeded, usualMoves }) => isSteady && isNeeded && usualMoves > leastMoves);
    // Hours and minutes tick as minutes and seconds do, which would take a constant before them for the hour.
    return steady.sort((a, b) => b.usualMoves - a.usualMoves || b.step - a.step)[0]?.columns;
  }

  private unnamedDate(timeOfDay: TimeOfDay): FoundDate | undefined {
    const starts = this.candidates.slice(0, LEADING_COLUMNS);
    const dated = this.steadiest(
      starts.flatMap(({ index }) => this.withYear(index, timeOfDay)),
      0,
    );
    const columns =
      dated ??
      this.steadiest(
        starts.flatMap((column) => this.withoutYear(column)),
        24,
      );
    return columns && { columns, hasYear: dated !== undefined };
  }

  find(timeOfDay: TimeOfDay): FoundDate | undefined {
    const named = this.namedDate(timeOfDay);
    if (named?.hasDay) return named;
    const unnamed = this.unnamedDate(timeOfDay);
    return unnamed && unnamed.columns.length > (named?.columns.length ?? 0) ? unnamed : named;
  }
}
