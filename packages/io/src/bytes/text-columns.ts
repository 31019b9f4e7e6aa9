// Text for many rows at once, a column at a time. Loops do that several times faster than code that goes cell by cell.
import { loop, parallelLoop } from "@lowrank/core/loops";
import { LONGEST_NUMBER, roundedString, writeExact, writeRounded, writeWhole } from "./spell-number.js";
import { join, utf8 } from "./views.js";

/** Text `n` lies in `bytes` from `starts[n]` up to `ends[n]`. */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly starts: Int32Array | Uint32Array;
  readonly ends: Int32Array | Uint32Array;
}

/** In place of a number of digits: as many as read back the same, or all those of an index. */
export const DIGITS = { exact: 0, index: -1 };
const TASK_NUMBERS = 2048;

const spellEach = parallelLoop(
  (task: number, { bytes, starts, ends }: Texts, values: Float64Array, digits: number, mark: number): void => {
    for (let n = task * TASK_NUMBERS; n < Math.min(values.length, (task + 1) * TASK_NUMBERS); n++) {
      const at = n * LONGEST_NUMBER;
      starts[n] = at;
      if (digits === DIGITS.index) ends[n] = writeWhole(bytes, at, values[n]);
      else
        ends[n] =
          digits === DIGITS.exact ? writeExact(bytes, at, values[n]) : writeRounded(bytes, at, values[n], digits, mark);
    }
  },
  () => [DIGITS, LONGEST_NUMBER, TASK_NUMBERS, writeExact, writeRounded, writeWhole],
);

/** Spells up to so many numbers at a time. Each result is valid until the next call. */
export function speller(most: number): (values: Float64Array, digits: number, mark?: string) => Texts {
  const [bytes, starts, ends] = [new Uint8Array(most * LONGEST_NUMBER), new Int32Array(most), new Int32Array(most)];
  return (values, digits, mark = ".") => {
    const texts = { bytes, starts, ends: ends.subarray(0, values.length) };
    spellEach(Math.ceil(values.length / TASK_NUMBERS), texts, values, digits, mark.charCodeAt(0));
    for (let n = texts.ends.indexOf(-1); n >= 0; n = texts.ends.indexOf(-1, n)) {
      const text = digits === DIGITS.exact ? String(values[n]) : roundedString(values[n], digits, mark);
      for (let at = 0; at < text.length; at++) bytes[starts[n] + at] = text.charCodeAt(at);
      ends[n] = starts[n] + text.length;
    }
    return texts;
  };
}

/** Texts that often repeat. */
export function textsOf(strings: readonly string[]): Texts {
  const [parts, places] = [[] as Uint8Array[], new Map<string, readonly [number, number]>()];
  const [starts, ends] = [new Int32Array(strings.length), new Int32Array(strings.length)];
  let size = 0;
  strings.forEach((text, n) => {
    if (!places.has(text)) {
      const start = size;
      size += parts[parts.push(utf8(text)) - 1].length;
      places.set(text, [start, size]);
    }
    [starts[n], ends[n]] = places.get(text) as readonly [number, number];
  });
  return { bytes: join(parts), starts, ends };
}

const widen = loop((places: Int32Array, { starts, ends }: Texts, extra: number): void => {
  for (let n = 0; n < places.length; n++) places[n] += ends[n] - starts[n] + extra;
});

/** Turns the rows' lengths into their starts, and returns the length of all. */
const toStarts = loop((places: Int32Array): number => {
  let total = 0;
  for (let n = 0; n < places.length; n++) {
    total += places[n];
    places[n] = total - places[n];
  }
  return total;
});

const append = parallelLoop(
  (task: number, out: Uint8Array, places: Int32Array, { bytes, starts, ends }: Texts, mark: number): void => {
    for (let n = task * TASK_NUMBERS; n < Math.min(places.length, (task + 1) * TASK_NUMBERS); n++) {
      let to = places[n];
      for (let from = starts[n], end = ends[n]; from < end; ) out[to++] = bytes[from++];
      if (mark >= 0) out[to++] = mark;
      places[n] = to;
    }
  },
  () => [TASK_NUMBERS],
);

/** So many rows, with the byte `marks[k]` after the text of column `k`, unless that is −1. */
export function joinRows(count: number, columns: readonly Texts[], marks: readonly number[]): Uint8Array {
  const places = new Int32Array(count);
  for (const [k, column] of columns.entries()) widen(places, column, +(marks[k] >= 0));
  const out = new Uint8Array(toStarts(places));
  for (const [k, column] of columns.entries()) append(Math.ceil(count / TASK_NUMBERS), out, places, column, marks[k]);
  return out;
}
