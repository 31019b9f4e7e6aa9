import type { NumericArray } from "@lowrank/core";
import { filledCategories } from "../categories.js";
import type { ArrayOutput } from "../dataset.js";
import { columnName } from "./layout/layout.js";
import { determines, type Key, levelAt } from "./roles/key.js";
import type { Table } from "./table.js";

const ESTIMATES: readonly ArrayOutput[] = ["cleaned", "lowrank", "lower", "upper"];

/** Two of QARTOD's flags. */
const [NOT_EVALUATED, MISSING] = [2, 9];

/** A row to write: one of the grid's, or a new one. */
export interface OutputRow {
  /** In the grid. For a new row, a neighbour to take its looks from. */
  readonly row: number;
  readonly added: boolean;
  /** Where its values start in the result; -1 if it is no row of data. */
  readonly first: number;
  /** Whether it repeats an hour, so that the result speaks of another row. */
  readonly repeated: boolean;
}

/** Decides what a table's writers write, whatever their format. */
export class Rewrite {
  /** For each column of the grid, its position among the value columns, or -1. */
  readonly valueAt: Int32Array;
  /** For each column of text whose holes were filled, the class at each place. */
  private readonly classes: readonly (ReturnType<typeof filledCategories>[number]["texts"] | undefined)[];
  private readonly hasClasses: boolean;
  private readonly labelSources = new Map<number, Key | "constant" | undefined>();

  constructor(
    private readonly table: Table,
    private readonly output: ArrayOutput,
    private readonly result: NumericArray,
  ) {
    this.valueAt = new Int32Array(table.layout.names.length).fill(-1);
    for (const [at, { index }] of table.reader.columns.entries()) this.valueAt[index] = at;
    const filled = filledCategories(result);
    this.hasClasses = filled.length > 0;
    this.classes = table.layout.names.map(
      (_, column) => filled.find(({ name }) => name === columnName(table.layout, column))?.texts,
    );
  }

  /** Titles, notes and empty rows stay between the same rows of data. */
  *rows(): Generator<OutputRow> {
    const { layout, plan, placement, reader } = this.table;
    const { rows, cells, copies } = layout;
    const width = reader.columns.length;
    const records = new Map(copies && Array.from(rows, (row, record) => [row, record]));
    const recorded = (row: number, record: number): OutputRow => {
      const place = placement.places[record];
      return { row, added: false, first: place * width, repeated: placement.owners[place] !== record };
    };
    const carried = (row: number): OutputRow => {
      const original = records.get(copies?.get(row) ?? -1);
      return original === undefined ? { row, added: false, first: -1, repeated: false } : recorded(row, original);
    };
    for (let row = 0; row < rows[0]; row++) yield carried(row);
    let written = 0;
    let near = rows[0];
    for (const item of plan.order()) {
      if (item < 0) {
        yield { row: near, added: true, first: ~item * width, repeated: false };
        continue;
      }
      if (written > 0) for (let row = rows[written - 1] + 1; row < rows[written]; row++) yield carried(row);
      written++;
      near = rows[item];
      yield recorded(near, item);
    }
    for (let row = rows[rows.length - 1] + 1; row < cells.grid.rowCount; row++) yield carried(row);
  }

  /** The number to write in a value column: NaN to leave the cell empty, undefined to keep its text. */
  value({ row, added, first, repeated }: OutputRow, at: number): number | undefined {
    const { reader, data, leaveEmpty } = this.table;
    const { output } = this;
    const value = leaveEmpty[first + at] && ESTIMATES.includes(output) ? Number.NaN : this.result[first + at];
    if (added) return value;
    if (output === "sparse") return repeated ? 0 : value;
    if (output === "status" && reader.isUnreadable(row, reader.columns[at].index)) return 0;
    if (output === "status") return repeated ? Number(Number.isNaN(reader.read(row, reader.columns[at]))) : value;
    if (output === "flags" && reader.isUnreadable(row, reader.columns[at].index)) return NOT_EVALUATED;
    if (output === "flags" && repeated)
      return Number.isNaN(reader.read(row, reader.columns[at])) ? MISSING : NOT_EVALUATED;
    if (output === "lowrank" || output === "flags") return value;
    const untouched = repeated ? !Number.isNaN(reader.read(row, reader.columns[at])) : value === data[first + at];
    const isRemoved = !repeated && !leaveEmpty[first + at] && !Number.isNaN(data[first + at]);
    return untouched || (Number.isNaN(value) && !isRemoved) || reader.isUnreadable(row, reader.columns[at].index)
      ? undefined
      : value;
  }

  /** Whether a row of data has nothing but the result's own number in each value column, or keeps all its text. */
  kindOf({ row, added, first, repeated }: OutputRow): "numbers" | "text" | undefined {
    const { reader, data, leaveEmpty, layout } = this.table;
    const { output, result } = this;
    if (first < 0) return "text";
    if (added || repeated || this.hasClasses) return undefined;
    const end = first + reader.columns.length;
    let cell = first;
    if (output === "cleaned") {
      while (cell < end && result[cell] === data[cell] && !leaveEmpty[cell]) cell++;
      return cell === end ? "text" : undefined;
    }
    if ((output !== "lowrank" && output !== "sparse") || layout.cells.grid.width(row) !== this.valueAt.length)
      return undefined;
    while (cell < end && !leaveEmpty[cell] && !Number.isNaN(result[cell])) cell++;
    return cell === end ? "numbers" : undefined;
  }

  /** The class that fills a hole in a column of text, if any does. */
  category({ first, repeated }: OutputRow, column: number): string | undefined {
    return (first >= 0 && !repeated && this.classes[column]?.[first / this.table.reader.columns.length]) || undefined;
  }

  /** What a new row has in a column of labels: a text, the same as some row of the grid, or nothing. */
  label({ first }: OutputRow, column: number): string | number | undefined {
    const { layout, keys, reader } = this.table;
    const source = this.sourceOf(column);
    if (source === undefined) return undefined;
    if (source === "constant") return layout.rows[0];
    const place = first / reader.columns.length;
    const level = levelAt(keys, keys.indexOf(source), place);
    const { time, records, columns } = source;
    const part = columns.indexOf(column);
    if (time?.ownClocks && part >= 0) return time.spell(level, this.neighbour(place, level))[part];
    if (records[level] >= 0) return layout.rows[records[level]];
    return part < 0 ? undefined : time?.spell(level)[part];
  }

  /** The record of the same series before a place, or else its first. */
  private neighbour(place: number, level: number): number {
    const { owners } = this.table.placement;
    let near = place;
    while (near > place - level && owners[near] < 0) near--;
    while (owners[near] < 0) near++;
    return owners[near];
  }

  private sourceOf(column: number): Key | "constant" | undefined {
    if (this.table.marks.has(column)) return undefined;
    if (!this.labelSources.has(column)) {
      const { layout, keys } = this.table;
      const { rows, cells } = layout;
      const own = keys.find(({ columns }) => columns.includes(column));
      const constant = !own && rows.every((row) => cells.grid.sameCell(row, rows[0], column));
      this.labelSources.set(
        column,
        constant ? "constant" : (own ?? keys.find((key) => determines(layout, key, column))),
      );
    }
    return this.labelSources.get(column);
  }
}
