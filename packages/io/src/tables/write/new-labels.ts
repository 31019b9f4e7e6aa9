import { levelAt } from "../roles/combinations.js";
import type { Key } from "../roles/key.js";
import { determines } from "../roles/key.js";
import type { Table } from "../table.js";
import type { OutputRow } from "./output-rows.js";

/** What the new rows of a table have in its other columns than those of values. */
export class NewLabels {
  private readonly sources = new Map<number, Key | "constant" | undefined>();

  constructor(private readonly table: Table) {}

  /** A text, the same as some row of the grid, or nothing. */
  at({ first }: OutputRow, column: number): string | number | undefined {
    const { layout, keys, names } = this.table;
    const source = this.sourceOf(column);
    if (source === undefined) return undefined;
    if (source === "constant") return layout.rows[0];
    const place = first / names.length;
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
    if (!this.sources.has(column)) {
      const { layout, keys } = this.table;
      const { rows, cells } = layout;
      const own = keys.find(({ columns }) => columns.includes(column));
      const constant = !own && rows.every((row) => cells.grid.sameCell(row, rows[0], column));
      this.sources.set(column, constant ? "constant" : (own ?? keys.find((key) => determines(layout, key, column))));
    }
    return this.sources.get(column);
  }
}
