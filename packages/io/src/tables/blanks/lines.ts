// A table's values as lines: each series along the time, or each column down the records.

import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import type { Key } from "../roles/key.js";
import type { Placement } from "../rows/placement.js";
import type { Step } from "../time/steps.js";

/** A table's values in their places: for each place, one per name. */
export interface Placed {
  readonly layout: Layout;
  readonly keys: readonly Key[];
  readonly placement: Placement;
  readonly names: readonly string[];
  readonly data: Float64Array;
  /** The times that the names give, if they do. */
  readonly headerTimes?: Float64Array;
  readonly conditions: readonly Column[];
}

/** Some cells in order: `length` of them from `first`, `stride` apart. */
export interface Line {
  readonly first: number;
  readonly stride: number;
  readonly length: number;
}

export interface Lines {
  readonly all: readonly Line[];
  /** The time of each position, unless the lines run down records. */
  readonly times?: Float64Array;
  /** Whether those are dates, and their step if they keep one. */
  readonly calendar?: boolean;
  readonly step?: Step;
}

export function linesOf({ keys, names, data, headerTimes }: Placed): Lines {
  const { time } = keys[keys.length - 1];
  const width = names.length;
  const across = !time && headerTimes;
  const [length, stride] = across ? [width, 1] : [time?.slots.length ?? data.length / width, width];
  const all = Array.from({ length: data.length / length }, (_, line) => ({
    first: Math.floor(line / stride) * length * stride + (line % stride),
    stride,
    length,
  }));
  return across ? { all, times: headerTimes } : { all, times: time?.slots, calendar: time?.calendar, step: time?.step };
}

/** The usual codes for no reading. Only `clean` says if they are holes, but a pattern of blanks may be written in them. */
const CODES = new Set([
  -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -6999, -7999, 999.9, 9999, 9999.9, 99999,
]);

export const isReading = (value: number): boolean => Math.abs(value) < 99 || !(Number.isNaN(value) || CODES.has(value));

/** How many readings each line has. It goes through the cells in their own order, which is far quicker. */
export function countReadings({ all }: Lines, data: Float64Array): number[] {
  const [{ stride, length }, counts] = [all[0], new Int32Array(all.length)];
  for (let line = 0, cell = 0; line < all.length; line += stride)
    for (let at = 0; at < length; at++)
      for (let n = 0; n < stride; n++) counts[line + n] += Number(isReading(data[cell++]));
  return [...counts];
}

/** The positions at which a line has a reading. */
export function readingsOf({ first, stride, length }: Line, data: ArrayLike<number>): Int32Array {
  const found = new Int32Array(length);
  let count = 0;
  for (let at = 0; at < length; at++) if (isReading(data[first + at * stride])) found[count++] = at;
  return found.subarray(0, count);
}

/** Each longest run of positions that pass a test, from its start up to its end. */
export function runsOf(length: number, test: (at: number) => unknown): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (let at = 0; at < length; at++) {
    if (!test(at)) continue;
    const last = runs.at(-1);
    if (last?.[1] === at) last[1]++;
    else runs.push([at, at + 1]);
  }
  return runs;
}
