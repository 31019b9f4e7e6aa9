// The grid that several keys span, and the places of the records in it.

import type { Key } from "./key.js";

/** Which series each record belongs to, numbered from 0. */
export interface Series {
  readonly codes: Int32Array;
  readonly count: number;
}

export function gridSize(keys: readonly Key[]): number {
  return keys.reduce((size, { records }) => size * records.length, 1);
}

/** The level of one key at a place of the grid. */
export function levelAt(keys: readonly Key[], axis: number, place: number): number {
  return Math.floor(place / gridSize(keys.slice(axis + 1))) % keys[axis].records.length;
}

/** For each record, its position in the row-major grid of the keys. In a grid too large for that, a number of its own. */
export function positions(keys: readonly Key[], recordCount: number): Int32Array {
  if (keys.length === 1) return keys[0].codes;
  const result = new Int32Array(recordCount);
  let size = 1;
  for (const { codes, records } of keys) {
    const { length } = records;
    size *= length;
    if (size < 2 ** 31) for (let at = 0; at < recordCount; at++) result[at] = result[at] * length + codes[at];
    else size = renumber(result, (at) => result[at] * length + codes[at]);
  }
  return result;
}

/** Numbers the distinct positions in order of appearance, in place, and returns how many there are. */
export function renumber(target: Int32Array, positionOf: (at: number) => number): number {
  const ranks = new Map<number, number>();
  for (let at = 0; at < target.length; at++) {
    const position = positionOf(at);
    target[at] = ranks.get(position) ?? ranks.size;
    if (target[at] === ranks.size) ranks.set(position, ranks.size);
  }
  return ranks.size;
}

/** The combinations of these keys that occur. */
export function seriesOf(keys: readonly Key[], recordCount: number): Series {
  if (keys.length === 1) return { codes: keys[0].codes, count: keys[0].records.length };
  const codes = positions(keys, recordCount);
  return { codes, count: keys.length === 0 ? 1 : renumber(codes, (record) => codes[record]) };
}

/** Whether, when one of several series has a row, most of the others have one too. */
export function shareTimes(recordCount: number, seriesCount: number, timeCount: number): boolean {
  return recordCount / timeCount - 1 >= 0.6 * (seriesCount - 1);
}

/** How many records have the same keys as an earlier one. */
export function countRepeats(keys: readonly Key[], recordCount: number): number {
  const all = positions(keys, recordCount);
  const seen = new Int32Array(Math.ceil(Math.min(gridSize(keys), 2 ** 31) / 32));
  let repeats = 0;
  for (let at = 0; at < recordCount; at++) {
    repeats += (seen[all[at] >> 5] >>> (all[at] & 31)) & 1;
    seen[all[at] >> 5] |= 1 << (all[at] & 31);
  }
  return repeats;
}
