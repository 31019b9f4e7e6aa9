// Loops over many fields of a grid at once.
import { loop, parallelLoop } from "@lowrank/core/loops";
import { scanUsualNumber } from "../../bytes/scan-number.js";

/** A grid's text, where each field starts, and where each row's entries begin in `starts`. */
export interface Fields {
  readonly bytes: Uint8Array;
  readonly starts: Uint32Array;
  readonly firsts: Uint32Array;
}

export const TASK_ROWS = 1024;

/** NaN for an empty field or in row −1, and infinite for any other that is not a bare and usual number. */
export const scanCells = parallelLoop(
  (
    task: number,
    out: Float64Array,
    { bytes, starts, firsts }: Fields,
    rows: Int32Array,
    columns: Int32Array,
    decimal: number,
    thousands: number,
  ): void => {
    for (let n = task * TASK_ROWS; n < Math.min(rows.length, (task + 1) * TASK_ROWS); n++)
      for (let k = 0; k < columns.length; k++) {
        const index = firsts[Math.max(0, rows[n])] + columns[k];
        const isEmpty = rows[n] < 0 || index + 1 >= firsts[rows[n] + 1] || starts[index] + 1 === starts[index + 1];
        const value = isEmpty ? 0 : scanUsualNumber(bytes, starts[index], starts[index + 1] - 1, decimal, thousands);
        out[n * columns.length + k] = isEmpty ? Number.NaN : Number.isNaN(value) ? Infinity : value;
      }
  },
  () => [TASK_ROWS, scanUsualNumber],
);

/** Column −1 is the line end, which only the last row may lack. */
export const boundsOf = loop(
  ({ starts, firsts }: Fields, rows: Int32Array, column: number): { starts: Uint32Array; ends: Uint32Array } => {
    const [from, to] = [new Uint32Array(rows.length), new Uint32Array(rows.length)];
    for (let n = 0; n < rows.length; n++) {
      const index = column < 0 ? firsts[rows[n] + 1] - 1 : firsts[rows[n]] + column;
      from[n] = starts[index] - +(column < 0);
      to[n] = starts[index + 1] - +(column >= 0);
    }
    return { starts: from, ends: to };
  },
);
