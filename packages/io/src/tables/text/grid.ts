import { InputError } from "@lowrank/core";
import { scanNumber } from "../../bytes/scan-number.js";
import type { Texts } from "../../bytes/text-columns.js";
import { utf8 } from "../../bytes/views.js";
import { truncated } from "../../faults.js";
import { checkShape, formatCount, limits } from "../../limits.js";
import type { Text } from "./encoding.js";
import { utf8Text } from "./encoding.js";
import { boundsOf, type Fields, scanCells, TASK_ROWS } from "./fields.js";

export const QUOTE = 34;
const SPACE = 32;
const TAB = 9;
const CR = 13;
const LF = 10;

export const textField = (text: string): string => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** A list of offsets that grows to the size which the share of the file read so far predicts. */
class Offsets {
  items = new Uint32Array(1024);
  length = 0;

  constructor(private readonly fileSize: number) {}

  push(value: number, position: number): void {
    if (this.length === this.items.length) this.grow(position);
    this.items[this.length++] = value;
  }

  private grow(position: number): void {
    if (this.length > limits.cells) {
      throw new InputError(`it is above the limit of ${formatCount(limits.cells)} cells; clean it in parts`);
    }
    const growth = Math.min(64, Math.max(1.25, (1.05 * this.fileSize) / (position + 1)));
    const larger = new Uint32Array(Math.min(limits.cells + 1, Math.ceil(this.length * growth)));
    larger.set(this.items);
    this.items = larger;
  }
}

/** Delimited text, split into rows and fields. It holds offsets and no strings, so each cell keeps its own bytes. */
export class Grid {
  readonly bytes: Uint8Array;
  readonly rowCount: number;
  /** The bounds that `locate` found last. */
  start = 0;
  end = 0;
  quoted = false;
  /** For each row: where each field starts, then where one more would. */
  private readonly starts: Uint32Array;
  /** Where each row's entries begin in `starts`. */
  private readonly firsts: Uint32Array;
  /** The row of each line break inside quotes. */
  private readonly innerBreaks: number[] = [];

  /** A space as `separator` stands for any run of spaces and tabs. */
  constructor(
    readonly source: Text,
    readonly separator: string,
    mostRows = Number.POSITIVE_INFINITY,
  ) {
    const { bytes } = source;
    const size = bytes.length;
    const starts = new Offsets(size);
    const firsts = new Offsets(size);
    this.bytes = bytes;
    for (let at = 0; at < size && firsts.length < mostRows; ) {
      firsts.push(starts.length, at);
      at = this.splitRow(at, firsts.length - 1, starts);
      starts.push(at + 1, at);
      at += at + 1 < size && bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
    }
    this.rowCount = firsts.length;
    firsts.push(starts.length, size);
    this.starts = starts.items;
    this.firsts = firsts.items;
  }

  /** Typed tables are spelled as CSV, so that one reader understands every table. */
  static of(text: string | Uint8Array, separator = ","): Grid {
    return new Grid(utf8Text(typeof text === "string" ? utf8(text) : text), separator);
  }

  /** Notes where each field starts, and returns where the row ends. */
  private splitRow(from: number, row: number, starts: Offsets): number {
    const { bytes } = this;
    const size = bytes.length;
    const mark = this.separator.charCodeAt(0);
    const spaced = mark === SPACE;
    for (let at = from; ; at++) {
      const start = at;
      while (at < size && (bytes[at] === SPACE || (spaced && bytes[at] === TAB))) at++;
      let byte = at < size ? bytes[at] : LF;
      if (!(spaced && start > from && (byte === LF || byte === CR))) starts.push(start, at);
      if (byte === QUOTE) at = this.skipQuoted(at, row);
      for (; at < size; at++) {
        byte = bytes[at];
        if (byte === mark) break;
        if (byte > CR) continue;
        if (byte === LF || byte === CR) return at;
        if (spaced && byte === TAB) break;
      }
      if (at >= size) return size;
    }
  }

  private skipQuoted(open: number, row: number): number {
    const { bytes, innerBreaks } = this;
    const before = innerBreaks.length;
    for (let at = open + 1; at < bytes.length; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) innerBreaks.push(row);
      if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
      if (innerBreaks.length > before && bytes[at] > SPACE && bytes[at] !== this.separator.charCodeAt(0)) {
        throw new InputError(`a quote on line ${this.line(row)} is not closed; close it or remove it`);
      }
      return at;
    }
    throw truncated(`a quote on line ${this.line(row)} is never closed`);
  }

  /** The line on which a row starts, counted from 1 as editors do. */
  line(row: number): number {
    let [low, high] = [0, this.innerBreaks.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.innerBreaks[middle] < row) low = middle + 1;
      else high = middle;
    }
    return row + 1 + low;
  }

  /** The line as a message names it. */
  lineName(row: number): string {
    return String(this.line(row));
  }

  width(row: number): number {
    return this.firsts[row + 1] - this.firsts[row] - 1;
  }

  /** With its padding and quotes. */
  fieldStart(row: number, column: number): number {
    return this.starts[this.firsts[row] + column];
  }

  fieldEnd(row: number, column: number): number {
    return this.starts[this.firsts[row] + column + 1] - 1;
  }

  /** Where the row's line end starts. */
  rowEnd(row: number): number {
    return this.starts[this.firsts[row + 1] - 1] - 1;
  }

  /** Sets `start` and `end` to a cell's content, without padding and quotes, and tells whether it has any. */
  locate(row: number, column: number): boolean {
    const { bytes } = this;
    const index = this.firsts[row] + column;
    const present = index + 1 < this.firsts[row + 1];
    const start = present ? this.starts[index] : 0;
    const end = present ? this.starts[index + 1] - 1 : 0;
    this.start = start;
    this.end = end;
    this.quoted = false;
    return start < end && ((bytes[start] > QUOTE && bytes[end - 1] > QUOTE) || this.trim());
  }

  /** Sets `start` and `end` to a whole row. */
  locateRow(row: number): void {
    this.start = this.fieldStart(row, 0);
    this.end = this.rowEnd(row);
  }

  private trim(): boolean {
    const { bytes } = this;
    let { start, end } = this;
    for (;;) {
      while (start < end && bytes[start] <= SPACE) start++;
      while (start < end && bytes[end - 1] <= SPACE) end--;
      if (bytes[start] !== QUOTE || this.quoted || end - start < 2 || bytes[end - 1] !== QUOTE) break;
      this.quoted = true;
      start++;
      end--;
    }
    this.start = start;
    this.end = end;
    return start < end;
  }

  text(row: number, column: number): string {
    if (!this.locate(row, column)) return "";
    const { bytes, start, end } = this;
    let text = "";
    let at = start;
    // A decoder costs more to call than a short ASCII cell costs to copy.
    for (; at < end && end - start < 32 && bytes[at] < 128; at++) text += String.fromCharCode(bytes[at]);
    if (at < end) text = this.source.decode(bytes.subarray(start, end)).trim();
    return this.quoted ? text.replaceAll('""', '"') : text;
  }

  texts(row: number): string[] {
    return Array.from({ length: this.width(row) }, (_, column) => this.text(row, column));
  }

  /** A plainly written number, or NaN. The marks are character codes. */
  number(row: number, column: number, decimal?: number, thousands?: number): number {
    return this.locate(row, column) ? scanNumber(this.bytes, this.start, this.end, decimal, thousands) : Number.NaN;
  }

  /** The cells of some columns in some rows, row by row, as `scanCells` reads them. */
  numbers(rows: Int32Array, columns: Int32Array, decimal: number, thousands: number): Float64Array {
    const values = new Float64Array(checkShape([rows.length, columns.length]));
    scanCells(Math.ceil(rows.length / TASK_ROWS), values, this.fields, rows, columns, decimal, thousands);
    return values;
  }

  /** The fields of a column in some rows that have it. Column −1 is the line end. */
  column(rows: Int32Array, column: number): Texts {
    return { bytes: this.bytes, ...boundsOf(this.fields, rows, column) };
  }

  private get fields(): Fields {
    return { bytes: this.bytes, starts: this.starts, firsts: this.firsts.subarray(0, this.rowCount + 1) };
  }

  sameCell(row: number, other: number, column: number): boolean {
    this.locate(other, column);
    const { start, end } = this;
    this.locate(row, column);
    return this.equals(start, end);
  }

  /** Whether what was located last has the same bytes as another stretch. */
  equals(start: number, end: number): boolean {
    const { bytes } = this;
    if (this.end - this.start !== end - start) return false;
    for (let at = start, own = this.start; at < end; ) if (bytes[at++] !== bytes[own++]) return false;
    return true;
  }
}
