import type { NumericArray } from "@lowrank/core";
import { filledCategories } from "../categories.js";
import type { ArrayOutput } from "../dataset.js";
import { namesOf } from "./layout/layout.js";
import type { OutputRow } from "./output-rows.js";
import { levelAt } from "./roles/combinations.js";
import { determines, type Key } from "./roles/key.js";
import type { Table } from "./table.js";

const ESTIMATES: readonly ArrayOutput[] = ["cleaned", "lowrank", "lower", "upper"];

/** Two of QARTOD's flags. */
const [NOT_EVALUATED, MISSING] = [2, 9];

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
    this.classes = namesOf(table.layout).map((own) => filled.find(({ name }) => name === own)?.texts);
  }

  /** The number to write in a value column: NaN to leave the cell empty, undefined to keep its text. */
  value({ row, added, first, repeated }: OutputRow, at: number): number | undefined {
    const { reader, data, leaveEmpty } = this.table;
    const { output } = this;
    const value = leaveEmpty[first + at] && ESTIMATES.includes(output) ? Number.NaN : this.result[first + at];
    if (added) return value;
    const isText = reader.isUnreadable(row, reader.columns[at]);
    // The result speaks of the first pass through a repeated hour, so the second is read again.
    const isHole = Number.isNaN(repeated ? reader.read(row, reader.columns[at]) : data[first + at]);
    if (output === "lowrank") return value;
    if (output === "sparse") return repeated ? 0 : value;
    if (output === "status") return isText ? 0 : repeated ? Number(isHole) : value;
    if (output === "flags") return isText || (repeated && !isHole) ? NOT_EVALUATED : repeated ? MISSING : value;
    const isUntouched = repeated ? !isHole : value === data[first + at];
    const isRemoved = !repeated && !isHole && !leaveEmpty[first + at];
    return isText || isUntouched || (Number.isNaN(value) && !isRemoved) ? undefined : value;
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
