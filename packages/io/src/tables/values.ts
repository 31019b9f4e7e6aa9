import { loop } from "@lowrank/core/loops";
import type { ReadOptions } from "../dataset.js";
import { listSome, quote } from "../faults.js";
import { formatCount } from "../limits.js";
import { parseNumber } from "./cells.js";
import type { Findings } from "./findings.js";
import { type Layout, listColumns } from "./layout/layout.js";
import { findStyle, type NumberStyle } from "./number-style.js";
import type { Column } from "./roles/columns.js";
import { NO_READING, wordsOf } from "./roles/vocabulary.js";

export class ValueColumn {
  readonly index: number;
  private learned?: NumberStyle;

  constructor(
    private readonly layout: Layout,
    private readonly column: Column,
  ) {
    this.index = column.index;
  }

  /** Plain numbers are read without it, so it is learned late. */
  get style(): NumberStyle {
    this.learned ??= findStyle(this.layout, this.column);
    return this.learned;
  }
}

/** The places of the values that are infinite, or mark a hole. */
const unsettled = loop((values: Float64Array, markers: Float64Array): Int32Array => {
  const places = new Int32Array(values.length);
  let count = 0;
  for (let n = 0; n < values.length; n++) {
    let isOdd = Math.abs(values[n]) === Infinity;
    for (const marker of markers) isOdd = isOdd || values[n] === marker;
    if (isOdd) places[count++] = n;
  }
  return places.slice(0, count);
});

/** Reads the cells of the value columns, and remembers those that were no numbers. */
export class ValueReader {
  /** Cells such as "<0.1" or "trace" say something, so they are left out of the fit but never overwritten. */
  private readonly unreadable = new Set<number>();
  /** Each word that was taken to mean "missing", with the line on which it first stands. */
  private readonly words = new Map<string, number>();
  private readonly markers: number[];
  private readonly decimal: number;
  private readonly thousands: number;

  constructor(
    private readonly layout: Layout,
    readonly columns: readonly ValueColumn[],
    { missing = [] }: ReadOptions,
  ) {
    const { decimal } = layout.cells;
    const parse = (marker: string): number[] => {
      const value = Number.isNaN(Number(marker)) ? parseNumber(marker, decimal)?.value : Number(marker);
      return marker === "" || value === undefined ? [] : [value];
    };
    this.markers = missing.flatMap((marker) => parse(String(marker)));
    this.decimal = decimal.charCodeAt(0);
    this.thousands = decimal === "." ? 44 : 46;
  }

  /** NaN for a hole. */
  read(row: number, column: ValueColumn): number {
    const { grid } = this.layout.cells;
    let value = grid.number(row, column.index, this.decimal, this.thousands);
    if (Number.isNaN(value) && grid.start < grid.end) value = this.readUnusual(row, column);
    return this.markers.length > 0 && this.markers.includes(value) ? Number.NaN : value;
  }

  /** `read` for all columns of some rows, row by row. */
  readRows(rows: Int32Array): Float64Array {
    const { columns, markers } = this;
    const indices = Int32Array.from(columns, ({ index }) => index);
    const values = this.layout.cells.grid.numbers(rows, indices, this.decimal, this.thousands);
    for (const n of unsettled(values, new Float64Array(markers)))
      values[n] = this.read(rows[Math.floor(n / columns.length)], columns[n % columns.length]);
    return values;
  }

  private readUnusual(row: number, column: ValueColumn): number {
    const { cells, names } = this.layout;
    const text = cells.grid.text(row, column.index);
    if (cells.isMissing(text) || this.words.has(text)) return Number.NaN;
    const { style, index } = column;
    const spelling = parseNumber(text, style.decimal);
    // A number in another unit than its column's cannot be compared with the rest.
    const [unit, usual] = [spelling, style].map((part) => `${part?.prefix}${part?.suffix}`.trim());
    if (spelling && (unit === "" || usual === "" || unit === usual)) return spelling.value;
    if (!/\d/.test(text) && NO_READING.test(wordsOf(text))) this.words.set(text, cells.grid.line(row));
    else this.unreadable.add(row * names.length + index);
    return Number.NaN;
  }

  get hasUnreadable(): boolean {
    return this.unreadable.size > 0;
  }

  isUnreadable(row: number, column: number): boolean {
    return this.hasUnreadable && this.unreadable.has(row * this.layout.names.length + column);
  }

  report({ warnings }: Findings): void {
    const { layout, words, unreadable } = this;
    if (words.size > 0) {
      const list = listSome([...words].map(([word, line]) => `${quote(word)} (line ${line})`));
      const message = `words for no reading are taken as holes: ${list}; --missing confirms a word`;
      warnings.push({ code: "word-as-hole", message });
    }
    if (unreadable.size > 0) {
      const [first] = unreadable;
      const [row, column] = [Math.floor(first / layout.names.length), first % layout.names.length];
      const { grid } = layout.cells;
      const others = unreadable.size > 1 ? `, like ${formatCount(unreadable.size - 1)} more,` : "";
      const message =
        `${quote(grid.text(row, column))} on line ${grid.line(row)}, in ${listColumns(layout, [column])}${others} ` +
        "is not a number and is left as it is; correct it, or name it with --missing to have it filled";
      warnings.push({ code: "unreadable-cell", message });
    }
  }
}
