// Rows of a CSV file that get a new number in every value column, written many at a time.

import type { NumericArray } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { joinRows, speller, type Texts } from "../../bytes/text-columns.js";
import type { Table } from "../table.js";
import type { NumberStyle } from "../values/number-style.js";
import type { OutputRow } from "../write/output-rows.js";

const BATCH_CELLS = 2 ** 16;

/** Of a number that is not spelled like its column's own. */
export const digitsFor = ({ digits }: NumberStyle): number => Math.max(9, digits);

const valuesAt = loop(
  (result: NumericArray, firsts: Float64Array, at: number): Float64Array => firsts.map((first) => result[first + at]),
);

export class NumberRows {
  count = 0;
  /** For each row: its own in the grid, the one that lends the line end before it, and where its values start. */
  private readonly rows: Int32Array;
  private readonly lenders: Int32Array;
  private readonly firsts: Float64Array;
  private spellers?: ReturnType<typeof speller>[];

  constructor(
    private readonly table: Table,
    private readonly result: NumericArray,
  ) {
    const most = Math.min(table.layout.rows.length, Math.ceil(BATCH_CELLS / table.reader.columns.length));
    [this.rows, this.lenders, this.firsts] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  }

  /** Not the first row, nor one after the file's last, nor any whose numbers need quotes. */
  accepts(lender: number): boolean {
    const { grid, decimal } = this.table.layout.cells;
    return lender >= 0 && lender + 1 < grid.rowCount && decimal !== grid.separator;
  }

  /** Returns whether it is time to `flush`. */
  add({ row, first }: OutputRow, lender: number): boolean {
    this.rows[this.count] = row;
    this.lenders[this.count] = lender;
    this.firsts[this.count] = first;
    return ++this.count === this.rows.length;
  }

  /** Each row comes after its line end. */
  flush(): Uint8Array {
    const [{ count }, { layout, reader }] = [this, this.table];
    if (count === 0) return new Uint8Array(0);
    const { grid } = layout.cells;
    this.spellers ??= reader.columns.map(() => speller(this.rows.length));
    const spelled = new Map<number, Texts>();
    for (const [at, { index, style }] of reader.columns.entries())
      spelled.set(
        index,
        this.spellers[at](
          valuesAt(this.result, this.firsts.subarray(0, count), at),
          digitsFor(style()),
          layout.cells.decimal,
        ),
      );
    const columns = layout.names.map(
      (_, column) => spelled.get(column) ?? grid.column(this.rows.subarray(0, count), column),
    );
    const marks = columns.map((_, column) => (column + 1 < columns.length ? grid.separator.charCodeAt(0) : -1));
    this.count = 0;
    return joinRows(count, [grid.column(this.lenders.subarray(0, count), -1), ...columns], [-1, ...marks]);
  }
}
