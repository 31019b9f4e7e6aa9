// Where a sheet's rows go when some are added or sorted, and so what becomes of the references to them.

import type { Table } from "../table.js";
import { movesRows } from "../table.js";
import { outputRows } from "../write/output-rows.js";
import { type Corner, changeReferences, MOST_ROWS } from "./references.js";

/** Something in the workbook cannot follow the rows. The message says what, to the user. */
export class CannotFollow extends Error {}

/** Rows count from 1. */
export class RowMoves {
  private readonly places: number[] = [];
  private readonly added: number;
  private readonly isSorted: boolean;
  /** The first and the last row of data. */
  private readonly first: number;
  private readonly last: number;

  constructor(table: Table) {
    const { plan, layout } = table;
    let line = 0;
    for (const { row, added } of outputRows(table)) {
      line++;
      if (!added) this.places[row + 1] = line;
    }
    if (line > MOST_ROWS) throw new CannotFollow("the sheet would pass its 1,048,576 rows");
    [this.added, this.isSorted] = [plan.added, plan.sorted];
    [this.first, this.last] = [layout.rows[0] + 1, layout.rows[layout.rows.length - 1] + 1];
  }

  row(row: number): number {
    return this.places[row] ?? Math.min(MOST_ROWS, row + this.added);
  }

  /** For what lies over the rows, and is not sorted with them. */
  rowUnsorted(row: number): number {
    return this.isSorted && row <= this.last ? row : this.row(row);
  }

  /** An area grows as it does when rows are inserted in Excel. One that reaches an end of the data still does. */
  area(corners: readonly Corner[], mayBeSorted: boolean): readonly Corner[] {
    const [{ row: from }, { row: to } = corners[0]] = corners;
    if (from === undefined || to === undefined) return corners;
    const [top, bottom, { first, last }] = [Math.min(from, to), Math.max(from, to), this];
    const isWhole = top <= first && bottom >= last;
    if (this.isSorted && !isWhole && bottom >= first && top <= last && !(mayBeSorted && top === bottom))
      throw new CannotFollow("a formula or a range depends on their order");
    const place = (row: number): number =>
      isWhole && row === first ? first : isWhole && row === last ? last + this.added : this.row(row);
    const moved = corners.map((corner) => ({ ...corner, row: place(Number(corner.row)) }));
    return moved.every(({ row }, at) => row === corners[at].row) ? corners : moved;
  }
}

/** The moves in all sheets of a workbook. */
export class Moves {
  private readonly bySheet: Map<string, RowMoves>;

  constructor(tables: Iterable<readonly [sheet: string, table: Table]>) {
    const moving = [...tables].filter(([, table]) => movesRows(table));
    this.bySheet = new Map(moving.map(([sheet, table]) => [sheet.toLowerCase(), new RowMoves(table)]));
  }

  get isEmpty(): boolean {
    return this.bySheet.size === 0;
  }

  of(sheet: string | undefined): RowMoves | undefined {
    return sheet === undefined ? undefined : this.bySheet.get(sheet.toLowerCase());
  }

  /** A formula, or a list of areas, that stands in the sheet `home`. Only what speaks of single rows `mayBeSorted`. */
  follow(formula: string, home: string | undefined, mayBeSorted = false): string {
    if (this.isEmpty) return formula;
    const calls = formula.replace(/"[^"]*"/g, "");
    if (/\bINDIRECT\(/i.test(calls)) throw new CannotFollow("a formula finds its cells with INDIRECT");
    return changeReferences(formula, (corners, sheet = home) => {
      if (sheet?.includes(":") && !sheet.includes("[")) throw new CannotFollow("a formula spans several sheets");
      const moves = this.of(sheet);
      if (moves && /\bOFFSET\(/i.test(calls)) throw new CannotFollow("a formula counts its way to cells with OFFSET");
      return moves?.area(corners, mayBeSorted) ?? corners;
    });
  }
}
