// The rows of a result, in the order of writing.

import type { Table } from "../table.js";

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

/** Titles, notes and empty rows stay between the same rows of data. */
export function* outputRows({ layout, plan, placement, names }: Table): Generator<OutputRow> {
  const { rows, cells, copies } = layout;
  const width = names.length;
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
