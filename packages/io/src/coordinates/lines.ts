import { InputError } from "@lowrank/core";
import { scanNumber } from "../bytes/scan-number.js";
import { quote, truncated } from "../faults.js";
import { formatCount, limits } from "../limits.js";

const [LF, CR, SPACE, COMMA] = [10, 13, 32, 44];
const [HASH, PERCENT] = [35, 37];

/** Reads lines of numbers, and passes over empty lines and comments. */
export class NumberLines {
  /** The numbers of the current line. Any beyond the room here are only counted. */
  readonly numbers = new Float64Array(limits.axes + 2);
  count = 0;
  line = 0;
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** An upper bound on the lines that are left. */
  linesLeft(): number {
    const { bytes } = this;
    let count = 1;
    for (let at = this.at; at < bytes.length; at++)
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
    return Math.min(count, Math.ceil((bytes.length - this.at + 1) / 2));
  }

  next(): boolean {
    const { bytes, numbers } = this;
    let { at } = this;
    let count = 0;
    for (; count === 0 && at < bytes.length; at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1) {
      this.line++;
      let comment = false;
      while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) {
        comment ||= bytes[at] === HASH || bytes[at] === PERCENT;
        const start = at;
        while (!comment && bytes[at] > SPACE && bytes[at] !== COMMA) at++;
        if (at === start) at++;
        else {
          const value = scanNumber(bytes, start, at);
          numbers[count++] = Number.isNaN(value) ? this.unusual(start, at) : value;
        }
      }
    }
    this.at = at;
    this.count = count;
    return count > 0;
  }

  private unusual(start: number, end: number): number {
    const text = new TextDecoder().decode(this.bytes.subarray(start, Math.min(end, start + 100)));
    if (/^[+-]?(nan|na)$/i.test(text)) return Number.NaN;
    // Fortran writes D for the exponent of a double.
    const value = Number(text.replace(/inf(inity)?$/i, "Infinity").replace(/(?<=\d)d(?=[+-]?\d)/i, "e"));
    if (Number.isNaN(value))
      throw new InputError(`line ${this.line} has ${quote(text)} where a number should be; correct it`);
    return value;
  }

  expect(count: number): void {
    if (this.count === count) return;
    const detail = `line ${this.line} has ${this.count} numbers instead of ${count}`;
    throw this.count < count && this.at >= this.bytes.length
      ? truncated(detail)
      : new InputError(`${detail}; correct it`);
  }

  /** The number at a position of the line, as an index from `low` to `high`. */
  index(position: number, low: number, high: number): number {
    const value = this.numbers[position];
    if (Number.isInteger(value) && value >= low && value <= high) return value;
    throw new InputError(
      `line ${this.line} has the index ${value} in column ${position + 1}, where the limit is a whole number from ${low} to ${formatCount(high)}; correct it`,
    );
  }
}

/** The lines from here on, each with an index per axis and then some values. */
export interface Entries {
  readonly indices: Int32Array[];
  readonly values: Float64Array[];
  readonly lines: Int32Array;
}

/** Starts with the current line. `bounds` holds the lowest and highest index of each axis. */
export function readEntries(lines: NumberLines, bounds: readonly (readonly number[])[], valueCount: number): Entries {
  const room = lines.linesLeft() + 1;
  if (room > limits.cells)
    throw new InputError(`it is above the limit of ${formatCount(limits.cells)} cells; clean it in parts`);
  const indices = bounds.map(() => new Int32Array(room));
  const values = Array.from({ length: valueCount }, () => new Float64Array(room));
  const numbers = new Int32Array(room);
  let count = 0;
  for (let more = lines.count > 0; more; more = lines.next()) {
    lines.expect(bounds.length + valueCount);
    for (let axis = 0; axis < bounds.length; axis++)
      indices[axis][count] = lines.index(axis, bounds[axis][0], bounds[axis][1]);
    for (let part = 0; part < valueCount; part++) values[part][count] = lines.numbers[bounds.length + part];
    numbers[count++] = lines.line;
  }
  return {
    indices: indices.map((list) => list.subarray(0, count)),
    values: values.map((list) => list.subarray(0, count)),
    lines: numbers.subarray(0, count),
  };
}
