// What the slices' values give at every cell, without an array of the data's size. The cells are seen as rows, and the
// value at a cell is that of its row combined with that of its column.

import { helper } from "../loops/index.js";
import type { Grid } from "./grid.js";
import { trusted } from "./loops.js";
import { range, sizeOf } from "./shape.js";
import { combineSlices, type SliceValues } from "./slices.js";

export interface CellTable {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A stretch of cells, whose tables count their rows from the cell `origin`. */
export interface Pass {
  readonly origin: number;
  readonly start: number;
  readonly end: number;
}

export const TASK_CELLS = 2 ** 14;
/** A pass has at most so many tasks, which bounds the memory of what it lists. */
export const PASS_TASKS = 32;

export const tasksOf = ({ start, end }: Pass): number => Math.ceil((end - start) / TASK_CELLS);

/** The number of axes that the rows run along: as many as keep both tables short. */
function rowAxes({ shape }: Grid): number {
  const longer = range(shape.length).map((count) =>
    Math.max(sizeOf(shape.slice(0, count)), sizeOf(shape.slice(count))),
  );
  return longer.indexOf(Math.min(...longer));
}

/** Visits all of a grid's `count` cells, with a table for each way of combining. A pass over a list is one row. */
export function forEachPass(
  grid: Grid,
  count: number,
  ways: readonly (readonly [SliceValues, "sum" | "product"])[],
  visit: (pass: Pass, tables: CellTable[]) => void,
): void {
  const split = grid.indices ? 0 : rowAxes(grid);
  const whole = (slices: SliceValues, way: "sum" | "product", from: number, to?: number): Float64Array => {
    const own = slices.slice(from, to);
    if (own.length > 1) return combineSlices({ shape: grid.shape.slice(from, to) }, own, way);
    return own[0] ?? Float64Array.of(way === "sum" ? 0 : 1);
  };
  const dense = grid.indices
    ? undefined
    : ways.map(([slices, way]) => ({ rows: whole(slices, way, 0, split), columns: whole(slices, way, split) }));
  for (let start = 0; start < count; start += PASS_TASKS * TASK_CELLS) {
    const end = Math.min(count, start + PASS_TASKS * TASK_CELLS);
    const tables =
      dense ??
      ways.map(([slices, way]) => ({
        rows: whole(slices, way, 0, 0),
        columns: combineSlices(grid, slices, way, new Float64Array(end - start), start),
      }));
    visit({ origin: dense ? 0 : start, start, end }, tables);
  }
}

/** Visits one task's cells, a part of a row at a time: its first cell, its row, its first column, and its length. */
export const forEachRun = helper(
  (
    task: number,
    { origin, start, end }: Pass,
    { columns }: CellTable,
    visit: (cell: number, row: number, column: number, count: number) => void,
  ): void => {
    const last = Math.min(end, start + (task + 1) * TASK_CELLS);
    let cell = trusted(start + task * TASK_CELLS);
    for (let row = trusted(Math.floor((cell - origin) / columns.length)); cell < last; row++) {
      const column = trusted(cell - origin - row * columns.length);
      const count = trusted(Math.min(last - cell, columns.length - column));
      visit(cell, row, column, count);
      cell += count;
    }
  },
  () => [TASK_CELLS, trusted],
);
