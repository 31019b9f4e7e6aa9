// A table's values as lines: each series along the time, or each column down the records.

import type { Layout } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import type { Key, TimeAxis } from "../roles/key.js";
import type { Placement } from "../rows/placement.js";
import type { Run } from "../samples.js";
import { once } from "../samples.js";
import type { TimeHeader } from "../time/time-header.js";

/** A table's values in their places: for each place, one per name. */
export interface Placed {
  readonly layout: Layout;
  readonly keys: readonly Key[];
  /** That of the last key, if it is a time. */
  readonly time?: TimeAxis;
  readonly header?: TimeHeader;
  readonly placement: Placement;
  readonly names: readonly string[];
  readonly data: Float64Array;
  readonly conditions: readonly Column[];
}

/** Some cells in order: `length` of them from `first`, `stride` apart. */
export interface Line {
  readonly first: number;
  readonly stride: number;
  readonly length: number;
  /** 1 at the positions that have a reading. Then how many do, and which. */
  readonly mask: Uint8Array;
  readonly count: number;
  readonly readings: () => Int32Array;
}

/** The time of each position along a line, whether those are dates, and their step if they keep one. */
export type Clock = Pick<TimeAxis, "slots" | "step"> & { readonly calendar?: boolean };

/** The usual codes for no reading. Only `clean` says if they are holes, but a pattern of blanks may be written in them. */
const CODES = new Set([
  -99, -99.9, -99.99, -999, -999.9, -999.99, -9999, -9999.9, -99999, -6999, -7999, 999.9, 9999, 9999.9, 99999,
]);

const isReading = (value: number): boolean => Math.abs(value) < 99 || !(Number.isNaN(value) || CODES.has(value));

function positionsIn(mask: Uint8Array): Int32Array {
  const positions = new Int32Array(mask.length + 1);
  let count = 0;
  for (let at = 0; at < mask.length; count += mask[at++]) positions[count] = at;
  return positions.subarray(0, count);
}

/** The lines of an array that are `length` long, and whose cells lie `stride` apart. */
export function linesAlong(data: ArrayLike<number>, length: number, stride: number): Line[] {
  const [masks, counts] = [new Uint8Array(data.length), new Int32Array(data.length / length)];
  // Going through the cells in their own order is far quicker.
  for (let line = 0, cell = 0; line < counts.length; line += stride)
    for (let at = 0; at < length; at++)
      for (let n = line; n < line + stride; n++) counts[n] += masks[n * length + at] = +isReading(data[cell++]);
  return Array.from(counts, (count, line) => {
    const first = Math.floor(line / stride) * length * stride + (line % stride);
    const mask = masks.subarray(line * length, (line + 1) * length);
    return { first, stride, length, mask, count, readings: once(() => positionsIn(mask)) };
  });
}

/** There is no clock if the lines run down records. */
export function linesOf({ time, header, names, data }: Placed): { lines: Line[]; clock?: Clock } {
  if (!time && header) return { lines: linesAlong(data, names.length, 1), clock: { slots: header.times } };
  return { lines: linesAlong(data, time?.slots.length ?? data.length / names.length, names.length), clock: time };
}

/** Of the gaps in a record, those at its ends that are longer than `least` and than any inside. The record does not reach there. */
export function beyondRecord(gaps: readonly Run[], length: number, least = 0): Run[] {
  const isEnd = ([start, end]: Run): boolean => start === 0 || end === length;
  const longest = gaps.reduce((most, gap) => (isEnd(gap) ? most : Math.max(most, gap[1] - gap[0])), least);
  return gaps.filter((gap) => isEnd(gap) && gap[1] - gap[0] > longest);
}
