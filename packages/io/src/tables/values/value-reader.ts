import type { ReadOptions } from "../../dataset.js";
import { listSome, quote } from "../../faults.js";
import { formatCount } from "../../limits.js";
import type { Findings } from "../findings.js";
import { type Layout, listColumns } from "../layout/layout.js";
import type { Column } from "../roles/columns.js";
import { NO_READING, wordsOf } from "../roles/vocabulary.js";
import type { Placement } from "../rows/placement.js";
import { parseNumber } from "../text/cells.js";

/** Reads the cells of the value columns, and remembers those that were no numbers. */
export class ValueReader {
  /** Cells such as "<0.1" or "trace" say something, so they are left out of the fit but never overwritten. */
  private readonly unreadable = new Set<number>();
  /** Each word that was taken to mean "missing", with the first row in which it stands. */
  private readonly words = new Map<string, number>();
  private readonly markers: number[];
  private readonly decimal: number;
  private readonly thousands: number;

  constructor(
    private readonly layout: Layout,
    readonly columns: readonly Column[],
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
  read(row: number, column: Column): number {
    const { grid } = this.layout.cells;
    let value = grid.number(row, column.index, this.decimal, this.thousands);
    if (Number.isNaN(value) && grid.start < grid.end) value = this.readUnusual(row, column);
    return this.markers.length > 0 && this.markers.includes(value) ? Number.NaN : value;
  }

  /** The values of all places, one for each column, and 1 on those that are texts. A place without a row has `absent`. */
  readPlaces({ owners }: Placement, absent: number): { data: Float64Array; isText: Uint8Array } {
    const { columns, layout } = this;
    const [rows, width] = [owners.map((record) => (record < 0 ? -1 : layout.rows[record])), columns.length];
    const indices = Int32Array.from(columns, ({ index }) => index);
    const data = layout.cells.grid.numbers(rows, indices, this.decimal, this.thousands);
    const isText = new Uint8Array(data.length);
    for (const odd of [Infinity, ...this.markers])
      for (let cell = data.indexOf(odd); cell >= 0; cell = data.indexOf(odd, cell + 1)) {
        const [row, column] = [rows[Math.floor(cell / width)], columns[cell % width]];
        data[cell] = this.read(row, column);
        isText[cell] = Number(this.isUnreadable(row, column));
      }
    for (let place = owners.indexOf(-1); place >= 0; place = owners.indexOf(-1, place + 1))
      data.fill(absent, place * width, (place + 1) * width);
    return { data, isText };
  }

  private readUnusual(row: number, column: Column): number {
    const { cells, names } = this.layout;
    const text = cells.grid.text(row, column.index);
    if (cells.isMissing(text) || row >= (this.words.get(text) ?? Infinity)) return Number.NaN;
    const style = column.style();
    const spelling = parseNumber(text, style.decimal);
    // A number in another unit than its column's cannot be compared with the rest.
    const [unit, usual] = [spelling, style].map((part) => `${part?.prefix}${part?.suffix}`.trim());
    if (spelling && (unit === "" || usual === "" || unit === usual)) return spelling.value;
    if (!/\d/.test(text) && NO_READING.test(wordsOf(text))) this.words.set(text, row);
    else this.unreadable.add(row * names.length + column.index);
    return Number.NaN;
  }

  isUnreadable(row: number, { index }: Column): boolean {
    return this.unreadable.size > 0 && this.unreadable.has(row * this.layout.names.length + index);
  }

  report(findings: Findings): void {
    const { layout, words, unreadable } = this;
    const { grid } = layout.cells;
    if (words.size > 0) {
      const list = listSome([...words].map(([word, row]) => `${quote(word)} (line ${grid.lineName(row)})`));
      findings.warn("word-as-hole", `words for no reading are taken as holes: ${list}; --missing confirms a word`);
    }
    if (unreadable.size > 0) {
      const first = [...unreadable].reduce((least, cell) => Math.min(least, cell));
      const [row, column] = [Math.floor(first / layout.names.length), first % layout.names.length];
      const others = unreadable.size > 1 ? `, like ${formatCount(unreadable.size - 1)} more,` : "";
      const message =
        `${quote(grid.text(row, column))} on line ${grid.lineName(row)}, in ${listColumns(layout, [column])}${others} ` +
        "is not a number and is left as it is; correct it, or name it with --missing to have it filled";
      findings.warn("unreadable-cell", message);
    }
  }
}
