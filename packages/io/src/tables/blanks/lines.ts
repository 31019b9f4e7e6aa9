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
  const all = linesAlong(data.length, length, stride);
  return across ? { all, times: headerTimes } : { all, times: time?.slots, calendar: time?.calendar, step: time?.step };
}

/** The usual codes for no reading. Only `clean` says if they are holes, but a pattern of blanks may be written in them. */
const CODES = new Set([
  -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -6999, -7999, 999.9, 9999, 9999.9, 99999,
]);

const isReading = (value: number): boolean => Math.abs(value) < 99 || !(Number.isNaN(value) || CODES.has(value));

/** For each line, 1 at the positions that have a reading. Going through the cells in their own order is far quicker. */
export function readingMasks(all: readonly Line[], data: ArrayLike<number>): Uint8Array[] {
  const [{ stride, length }, masks] = [all[0], new Uint8Array(data.length)];
  for (let line = 0, cell = 0; line < all.length; line += stride)
    for (let at = 0; at < length; at++)
      for (let n = 0; n < stride; n++) masks[(line + n) * length + at] = +isReading(data[cell++]);
  return all.map((_, line) => masks.subarray(line * length, (line + 1) * length));
}

export function countOf(mask: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < mask.length; at++) count += mask[at];
  return count;
}

/** The lines of an array that are `length` long, and whose cells lie `stride` apart. */
export const linesAlong = (cells: number, length: number, stride: number): Line[] =>
  Array.from({ length: cells / length }, (_, line) => ({
    first: Math.floor(line / stride) * length * stride + (line % stride),
    stride,
    length,
  }));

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
