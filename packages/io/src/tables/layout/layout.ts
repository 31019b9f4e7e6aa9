import { InputError } from "@lowrank/core";
import { listSome, quote, truncated } from "../../faults.js";
import type { Findings } from "../findings.js";
import type { Cells } from "../text/cells.js";
import { Body } from "./body.js";
import { type Block, columnNames, findBlock } from "./header.js";

/** Where the data lies in a grid. Every other row is carried through. */
export interface Layout {
  readonly cells: Cells;
  /** One per column; empty where the file gives none. */
  readonly names: readonly string[];
  /** The rows of data. Elsewhere a position in this list is called a record. */
  readonly rows: Int32Array;
  /** The rows that repeat a row of data exactly, each with that row. They come back as it does. */
  readonly copies?: ReadonlyMap<number, number>;
  /** The rows that turned out to have no time. */
  readonly undated?: readonly number[];
  /** What a column is in place of readings, and why, where the file itself says so. */
  readonly declared?: (
    column: number,
    rows: Int32Array,
  ) => { readonly kind: "identifier" | "derived"; readonly reason: string } | undefined;
}

const TOTAL =
  /^((grand |sub)?totals?|totale|totaal|sum|summe|suma|gesamt|insgesamt|mean|average|mittelwert|合计|合計|итого):?$/i;
const NOTE = /^(source|note|quelle|©|\*|`)|: /i;

export function columnName({ names }: Layout, column: number): string {
  return names[column] || `column ${column + 1}`;
}

export const namesOf = (layout: Layout): string[] => layout.names.map((_, column) => columnName(layout, column));

export function listColumns(layout: Layout, columns: readonly number[]): string {
  return listSome(
    columns.map((column) => (layout.names[column] ? quote(layout.names[column]) : columnName(layout, column))),
    6,
  );
}

export const lineOf = ({ cells, rows }: Layout, record: number): string => cells.grid.lineName(rows[record]);

/** Whether a row without any number still belongs to the data, as a row of holes. */
function isRowOfHoles(body: Body, row: number, isFirst: boolean): boolean {
  const { grid } = body.cells;
  const { filled, words, dated } = body.profile(row);
  if (dated !== undefined) return dated;
  if (filled === 0 || 2 * grid.width(row) <= body.width || (isFirst && words.length > 0)) return false;
  if (filled === 1 && (words.length > 0 || NOTE.test(grid.text(row, 0)))) return false;
  return !body.hasLabels || body.cells.kinds(row).includes("word");
}

/** The row after the last of the data, which totals and notes may follow. */
function endOfData(body: Body, { start, end }: Block, findings: Findings): number {
  const { grid } = body.cells;
  let last = end;
  for (let row = end - 1; row > start; row--) {
    const profile = body.profile(row);
    const total = profile.numbers > 0 && grid.texts(row).find((text) => TOTAL.test(text));
    // In a long table, "Total" may be the label of a whole series.
    if (total && !body.sample.some((other) => other < row - 5 && grid.texts(other).includes(total))) {
      findings.note(`Line ${grid.lineName(row)}, ${quote(total)}, is carried through and not recomputed.`);
      last = row;
    } else if (profile.filled === 0 || (body.isPreamble(row) && (profile.filled <= 2 || !body.isAsLong(profile))))
      last = row;
    else if (profile.dated || (body.isFull(profile) && 2 * grid.width(row) > body.width)) break;
  }
  return last;
}

/** Rows with too many fields are refused, as are files cut in the middle of a row. */
function checkWidths({ cells: { grid }, names, rows }: Layout, findings: Findings): void {
  let needed = names.length;
  while (needed > 1 && !names[needed - 1] && !grid.locate(rows[0], needed - 1)) needed--;
  const short: number[] = [];
  for (let record = 0; record < rows.length; record++) {
    const row = rows[record];
    const width = grid.width(row);
    if (width < needed) short.push(row);
    for (let column = names.length; column < width; column++) {
      if (!grid.locate(row, column)) continue;
      throw new InputError(
        `line ${grid.lineName(row)} has ${width} fields, but the table has ${names.length} columns; ` +
          "put quotes around any text that holds the separator",
      );
    }
  }
  // Many short rows are a program's habit of leaving out empty cells at the end.
  if (short.length === 0 || short.length > Math.max(1, 0.02 * rows.length)) return;
  const detail = `line ${grid.lineName(short[0])} has ${grid.width(short[0])} of ${needed} fields`;
  if (short[0] === grid.rowCount - 1 && grid.rowEnd(short[0]) === grid.bytes.length) throw truncated(detail);
  findings.warn("short-row", `${detail}; those at its end are taken as holes`);
}

export function findLayout(
  cells: Cells,
  headerLine: number | undefined,
  findings: Findings,
  mayBeSilent = false,
): Layout {
  const { grid } = cells;
  const body = new Body(cells, mayBeSilent);
  const block = findBlock(body, headerLine);
  const { names, row: header } = columnNames(body, block);
  const end = endOfData(body, block, findings);

  const rows = new Int32Array(Math.max(0, end - block.start));
  let count = 0;
  const hasNumber = (row: number): boolean => body.numeric.some((column) => cells.kind(row, column) === "number");
  const repeatsHeader = (row: number): boolean => {
    if (header === undefined) return false;
    for (let column = 0; column < names.length; column++) if (!grid.sameCell(row, header, column)) return false;
    return true;
  };
  const [probe = 0] = body.numeric.slice(-1);
  for (let row = block.start; row < end; row++) {
    if (repeatsHeader(row) || body.isComment(row)) continue;
    const isData =
      !Number.isNaN(grid.number(row, probe)) || (count > 0 && body.isGapAfter(row, rows[count - 1])) || hasNumber(row);
    if (isData || isRowOfHoles(body, row, count === 0 && header !== undefined)) rows[count++] = row;
  }
  if (count === 0) throw new InputError("no cell is observed, as it has a header but no rows of data; save it again");

  const width = Math.max(names.length, body.width);
  const unnamed = Array.from({ length: width - names.length }, () => "");
  const layout = { cells, names: [...names, ...unnamed], rows: rows.subarray(0, count) };
  checkWidths(layout, findings);
  if (header === undefined) findings.note("No line names the columns; --header says otherwise.");
  else if (header > 0 || names.every((_, column) => column === 0 || cells.kind(header, column) !== "word")) {
    findings.note(`Line ${grid.lineName(header)} names the columns; --header says otherwise.`);
  }
  if (block.end < grid.rowCount) {
    findings.warn(
      "second-table",
      `another table starts on line ${grid.lineName(block.end)} and is not cleaned; give it a file of its own`,
    );
  }
  return layout;
}
