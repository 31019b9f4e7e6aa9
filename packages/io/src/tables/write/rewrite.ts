import type { NumericArray } from "@lowrank/core";
import { filledCategories } from "../../categories.js";
import type { ArrayOutput } from "../../dataset.js";
import { namesOf } from "../layout/layout.js";
import type { Table } from "../table.js";
import { NewLabels } from "./new-labels.js";
import type { OutputRow } from "./output-rows.js";

const ESTIMATES: readonly ArrayOutput[] = ["cleaned", "lowrank", "lower", "upper"];

/** Two of QARTOD's flags. */
const [NOT_EVALUATED, MISSING] = [2, 9];

/** Decides what a table's writers write, whatever their format. */
export class Rewrite {
  /** For each column of the grid, its position among the value columns, or -1. */
  readonly valueAt: Int32Array;
  readonly labels: NewLabels;
  /** For each column of text whose holes were filled, the class at each place. */
  private readonly classes: readonly (ReturnType<typeof filledCategories>[number]["texts"] | undefined)[];
  private readonly hasClasses: boolean;

  constructor(
    private readonly table: Table,
    private readonly output: ArrayOutput,
    private readonly result: NumericArray,
  ) {
    this.labels = new NewLabels(table);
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
}
