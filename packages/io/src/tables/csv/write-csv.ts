import type { NumericArray } from "@lowrank/core";
import { TextWriter } from "../../bytes/text-writer.js";
import type { ArrayOutput, Chunks } from "../../dataset.js";
import type { Table } from "../table.js";
import { type Grid, QUOTE } from "../text/grid.js";
import { type NumberStyle, spellNumber } from "../values/number-style.js";
import type { OutputRow } from "../write/output-rows.js";
import { outputRows } from "../write/output-rows.js";
import { Rewrite } from "../write/rewrite.js";
import { digitsFor, NumberRows } from "./number-rows.js";

class CsvWriter {
  readonly out = new TextWriter();
  private readonly grid: Grid;
  private readonly mark: number;

  constructor(
    private readonly table: Table,
    private readonly rewrite: Rewrite,
    private readonly output: ArrayOutput,
  ) {
    this.grid = table.layout.cells.grid;
    this.mark = this.grid.separator.charCodeAt(0);
  }

  private copy(row: number, column: number): void {
    const { grid } = this;
    if (column < grid.width(row)) this.out.bytes(grid.bytes, grid.fieldStart(row, column), grid.fieldEnd(row, column));
  }

  /** New text, with the padding and quotes of the cell that it replaces or follows. */
  private text(given: string, row: number, column: number): void {
    const { grid, out } = this;
    const isPlain = !/[^ !#-~]/.test(given);
    const text = isPlain ? given : given.replaceAll('"', '""');
    const filled = grid.locate(row, column);
    const quoted = grid.quoted || text.includes(grid.separator) || (!isPlain && /["\r\n]/.test(text));
    if (filled && !grid.quoted) out.bytes(grid.bytes, grid.fieldStart(row, column), grid.start);
    if (quoted) out.byte(QUOTE);
    if (!isPlain) out.bytes(grid.source.encode(text));
    else out.text(text);
    if (quoted) out.byte(QUOTE);
  }

  /** Between spaces an empty field would vanish. */
  private empty(): void {
    if (this.grid.separator === " ") this.out.text("NaN");
  }

  private number(value: number, style: NumberStyle, row: number, column: number): void {
    if (Number.isNaN(value)) this.empty();
    else if (this.output === "cleaned") this.text(spellNumber(value, style), row, column);
    else {
      const quoted = style.decimal === this.grid.separator;
      if (quoted) this.out.byte(QUOTE);
      this.out.number(value, digitsFor(style), style.decimal);
      if (quoted) this.out.byte(QUOTE);
    }
  }

  row(planned: OutputRow): void {
    const { grid, out, rewrite } = this;
    const { row, added } = planned;
    const width = grid.width(row);
    let owed = 0;
    for (let column = 0; column < Math.max(width, rewrite.valueAt.length); column++) {
      const at = column < rewrite.valueAt.length ? rewrite.valueAt[column] : -1;
      const value = at < 0 ? undefined : rewrite.value(planned, at);
      const category = at < 0 ? rewrite.category(planned, column) : undefined;
      const label = category ?? (at < 0 && added ? rewrite.labels.at(planned, column) : row);
      // A row that stops short is lengthened only as far as there is something to write.
      if (column > 0) owed++;
      if (column >= width && value === undefined && !category && (!added || label === undefined)) continue;
      for (; owed > 0; owed--) out.byte(this.mark);
      if (value !== undefined) this.number(value, this.table.reader.columns[at].style(), row, column);
      else if (typeof label === "string") this.text(label, row, column);
      else if (label === undefined) this.empty();
      else this.copy(label, column);
    }
  }
}

/** The table with a result in its value columns. Every other byte is the file's own. */
export function* writeCsv(table: Table, output: ArrayOutput, result: NumericArray): Chunks {
  const { grid } = table.layout.cells;
  const { bytes } = grid;
  const rewrite = new Rewrite(table, output, result);
  const writer = new CsvWriter(table, rewrite, output);
  const { out } = writer;
  const lineEnd = (row: number): void =>
    out.bytes(bytes, grid.rowEnd(row), row + 1 < grid.rowCount ? grid.fieldStart(row + 1, 0) : bytes.length);
  const numbers = new NumberRows(table, result);
  let previous = -1;
  for (const planned of outputRows(table)) {
    // The last row may have no line end to lend.
    const lender = previous >= 0 && grid.rowEnd(previous) >= bytes.length ? 0 : previous;
    const kind = rewrite.kindOf(planned);
    previous = planned.row;
    if (kind === "numbers" && numbers.accepts(lender)) {
      if (numbers.add(planned, lender)) out.bytes(numbers.flush());
    } else {
      if (numbers.count > 0) out.bytes(numbers.flush());
      if (lender >= 0) lineEnd(lender);
      if (kind === "text") out.bytes(bytes, grid.fieldStart(planned.row, 0), grid.rowEnd(planned.row));
      else writer.row(planned);
    }
    if (out.full) yield out.flush();
  }
  out.bytes(numbers.flush());
  lineEnd(grid.rowCount - 1);
  yield out.flush();
}
