import { InputError } from "@lowrank/core";
import { isDigit } from "../../bytes/scan-number.js";
import { commonest, median, share, spread } from "../samples.js";
import type { Cells } from "../text/cells.js";
import { isDate } from "../time/stamps.js";

const LEAST_SAMPLE = 12;

/** How a row compares with the rows of data. */
export interface RowProfile {
  readonly filled: number;
  /** The number of fields up to the last that is not empty. */
  readonly reach: number;
  /** Both count only the columns that usually hold numbers. */
  readonly numbers: number;
  readonly words: readonly string[];
  /** Whether it has a date where the data has one. Undefined if the data has none. */
  readonly dated?: boolean;
}

/** Where the table ends, roughly. Lines of settings under it may outnumber its rows, but they hold far fewer numbers. */
function endOfTable(cells: Cells, size: number): number {
  const { grid } = cells;
  const all = spread(grid.rowCount, size).map((row) => ({
    row,
    count: cells.kinds(row).filter((kind) => kind === "number").length,
  }));
  const sample = all.filter(({ count }) => count > 0);
  const usual = median(sample.flatMap(({ count }) => new Array<number>(count).fill(count)));
  const last = sample.findLastIndex(({ count }) => 2 * count > usual);
  const isUnlike = ({ row }: (typeof sample)[number]): boolean =>
    2 * grid.width(row) <= grid.width(sample[last].row) || cells.kind(row, 0) !== cells.kind(sample[last].row, 0);
  return last >= LEAST_SAMPLE / 4 && share(sample.slice(last + 1), isUnlike) > 0.9
    ? sample[last].row + 1
    : grid.rowCount;
}

/** What the rows of data look like, learned from a sample. Titles, headers and notes are what differs from it. */
export class Body {
  readonly sample: number[];
  readonly width: number;
  readonly numeric: number[] = [];
  /** How far the rows of data are usually filled. */
  readonly reach: number;
  /** How far the longest are. */
  readonly longest: number;
  readonly hasLabels: boolean;
  private readonly dateColumn?: number;
  private readonly typicalFill: number;
  private readonly startsWithNumber: boolean;

  /** With `mayBeSilent`, dated rows are data even if no row holds a number. */
  constructor(
    readonly cells: Cells,
    mayBeSilent = false,
  ) {
    const { grid } = cells;
    const hasNumber = (row: number): boolean => cells.kinds(row).includes("number");
    const size = Math.max(LEAST_SAMPLE, Math.min(200, Math.floor(20_000 / grid.width(grid.rowCount >> 1))));
    const end = endOfTable(cells, size);
    // Notes at the top may hold numbers too.
    const top = end < 4 * LEAST_SAMPLE ? 0 : Math.min(60, end >> 2);
    let sample = spread(end - top, size)
      .map((row) => top + row)
      .filter(hasNumber);
    if (sample.length < 5) {
      sample = [];
      for (let row = 0; row < grid.rowCount && sample.length < size; row++) if (hasNumber(row)) sample.push(row);
    }
    if (sample.length === 0 && mayBeSilent)
      sample = spread(grid.rowCount, size).filter((row) => grid.texts(row).some(isDate));
    if (sample.length === 0) {
      throw new InputError("no cell is observed, as it holds no number; check that it is a table, or give --separator");
    }
    this.sample = sample;
    this.width = commonest(sample.map((row) => grid.width(row)).reverse());

    const widest = sample.reduce((most, row) => Math.max(most, grid.width(row)), 0);
    for (let column = 0; column < widest; column++) {
      const kinds = sample.map((row) => cells.kind(row, column));
      const numbers = kinds.filter((kind) => kind === "number").length;
      const words = sample.filter((_, at) => kinds[at] === "word").map((row) => grid.text(row, column));
      // A lone number in a column is a header such as 2013 over no data, or a note.
      if (numbers > 0 && numbers >= new Set(words).size) this.numeric.push(column);
      else if (this.dateColumn === undefined && words.length > sample.length / 2 && share(words, isDate) > 0.6) {
        this.dateColumn = column;
      }
    }
    this.hasLabels = sample.some((row) => cells.kinds(row).includes("word"));
    const profiles = sample.map((row) => this.profile(row));
    this.typicalFill = median(profiles.map(({ filled }) => filled));
    this.reach = median(profiles.map(({ reach }) => reach));
    this.longest = Math.max(...profiles.map(({ reach }) => reach));
    this.startsWithNumber = share(sample, (row) => cells.kind(row, 0) === "number") >= 0.9;
  }

  profile(row: number): RowProfile {
    const { grid } = this.cells;
    const kinds = this.cells.kinds(row);
    return {
      filled: kinds.filter((kind) => kind !== "empty").length,
      reach: 1 + kinds.findLastIndex((kind) => kind !== "empty"),
      numbers: this.numeric.filter((column) => kinds[column] === "number").length,
      words: this.numeric.filter((column) => kinds[column] === "word").map((column) => grid.text(row, column)),
      dated: this.dateColumn === undefined ? undefined : isDate(grid.text(row, this.dateColumn)),
    };
  }

  /** A quick test for the many rows that a logger writes without values: it looks like the row of data before it. */
  isGapAfter(row: number, previous: number): boolean {
    const { cells, dateColumn } = this;
    const { grid } = cells;
    if (dateColumn === undefined || grid.width(row) !== grid.width(previous)) return false;
    const { start, end } = grid.locate(previous, dateColumn) ? grid : { start: 0, end: 0 };
    grid.locate(row, dateColumn);
    return (
      grid.end - grid.start === end - start && isDigit(grid.bytes[grid.start]) && isDigit(grid.bytes[grid.end - 1])
    );
  }

  isComment(row: number): boolean {
    const { grid } = this.cells;
    const marked = grid.locate(row, 0) && grid.bytes[grid.start] === 35 && this.cells.kind(row, 0) === "word";
    if (!marked) return false;
    // A label such as "#4" is data.
    const { numbers, words } = this.profile(row);
    return grid.width(row) !== this.width || numbers === 0 || words.length > 0 || /^#\s/.test(grid.text(row, 0));
  }

  isData({ numbers, words, dated }: RowProfile): boolean {
    return dated ?? (numbers > 0 && numbers >= new Set(words).size);
  }

  /** Whether a row is about as long as those of data, as their names would be. */
  isAsLong({ reach }: RowProfile): boolean {
    return reach >= this.reach - 1 && reach <= Math.max(this.width, this.longest) + 1;
  }

  /** Whether a row above or below the data is a note, units or statistics, although it may hold numbers. */
  isPreamble(row: number): boolean {
    const { dated } = this.profile(row);
    return dated === undefined ? this.startsWithNumber && this.cells.kind(row, 0) === "word" : !dated;
  }

  /** Data beyond doubt, unlike a line such as "Latitude,52.5". */
  isFull(profile: RowProfile): boolean {
    const { filled, numbers } = profile;
    return this.isData(profile) && numbers > 0 && (filled > 2 ? 3 * filled >= this.typicalFill : this.typicalFill <= 2);
  }
}
