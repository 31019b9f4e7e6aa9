// An array of row objects, read as any other table is.

import { InputError, type NumericArray } from "@lowrank/core";
import { filledCategories } from "./categories.js";
import type { CategoryColumn, Dataset, ReadOptions } from "./dataset.js";
import { readTable } from "./tables/table.js";
import { datasetOf } from "./tables/table-dataset.js";
import { Grid, textField } from "./tables/text/grid.js";

export { cleanDataset } from "./adapter.js";
export { monitorRows, type RowMonitor } from "./live/objects.js";
export { optionsAsBefore, withReading } from "./reading.js";

export type Row = Readonly<Record<string, unknown>>;

export interface RowsDataset {
  readonly dataset: Dataset;
  /** Copies of the rows, in their order, with a result in their columns of values. A hole that stays keeps its mark, and a removed reading is null. */
  readonly restore: (result: NumericArray) => Row[];
}

const isHole = (value: unknown): boolean => value == null || value === "" || Number.isNaN(value);

function spell(value: unknown, name: string, row: number): string {
  if (value instanceof Date && Number.isNaN(value.getTime()))
    throw new InputError(`row ${row} has an invalid date in "${name}"`);
  if (value instanceof Date) return value.toISOString();
  // Objects and functions are carried through, whatever they hold.
  return textField(
    typeof value === "object" || typeof value === "function" ? (value ? "object" : "") : String(value ?? ""),
  );
}

/** A table in memory, column by column. */
export interface Columns {
  readonly names: readonly string[];
  readonly length: number;
  readonly valueAt: (row: number, column: number) => unknown;
}

export interface ColumnsDataset {
  readonly dataset: Dataset;
  /** For each column of values: its place among the columns, and each row's cell in a result, or −1 if it has none. */
  readonly cells: () => { column: number; cells: Int32Array }[];
  /** The classes that go with a result: for each column of categories, its name and what fills each row's hole. */
  readonly categories: (result: NumericArray) => CategoryColumn[];
}

/** In messages, the first row is line 2. */
export function readColumns({ names, length, valueAt }: Columns, options: ReadOptions = {}): ColumnsDataset {
  // The last column keeps a row of holes from being a blank line, and leads back to the row.
  const lines = Array.from({ length }, (_, n) => `${names.map((name, at) => spell(valueAt(n, at), name, n))},r${n}`);
  const grid = Grid.of([`${names.map(textField)},(row)`, ...lines].join("\n"));
  const carry = [...(options.carry ?? []), String(names.length + 1)];
  const table = readTable(grid, { ...options, header: 1, decimal: "point", carry });
  const dataset = datasetOf(table, { name: "rows", notes: [], files: () => [] });
  const { layout, placement, reader } = table;
  const rowAt = (line: number): number => Number(grid.text(line, names.length).slice(1));
  const cells: ColumnsDataset["cells"] = () => {
    const found = reader.columns.map(({ index }) => ({ column: index, cells: new Int32Array(length).fill(-1) }));
    layout.rows.forEach((line, record) => {
      const [place, row] = [placement.places[record], rowAt(line)];
      // The second pass of a repeated hour has the place of the first, and only takes its fills.
      const isOwner = placement.owners[place] === record;
      reader.columns.forEach((column, at) => {
        if (isOwner || Number.isNaN(reader.read(line, column))) found[at].cells[row] = place * found.length + at;
      });
    });
    return found;
  };
  const categories: ColumnsDataset["categories"] = (result) =>
    filledCategories(result).map(({ name, texts: byPlace }) => {
      const texts = new Array<string | null>(length).fill(null);
      for (const [place, record] of placement.owners.entries())
        if (record >= 0) texts[rowAt(layout.rows[record])] = byPlace[place];
      return { name, texts };
    });
  return { dataset: { ...dataset, columns: dataset.columns?.slice(0, -1) }, cells, categories };
}

export function readRows(rows: readonly Row[], options: ReadOptions = {}): RowsDataset {
  const stray = rows.findIndex((row) => typeof row !== "object" || row === null || Array.isArray(row));
  if (stray >= 0) throw new InputError(`row ${stray} is no object, as the first row is; give rows of one kind`);
  const names = [...new Set(rows.flatMap(Object.keys))];
  const valueAt = (row: number, column: number): unknown => rows[row][names[column]];
  const { dataset, cells: locate, categories } = readColumns({ names, length: rows.length, valueAt }, options);
  const given = dataset.kind === "dense" ? dataset.array.data : dataset.list.values;
  const restore = (result: NumericArray): Row[] => {
    const copies: Record<string, unknown>[] = rows.map((row) => ({ ...row }));
    for (const { column, cells } of locate()) {
      const name = names[column];
      cells.forEach((cell, row) => {
        // A reading that was text, such as "1.50", stays so unless it changed.
        if (cell < 0 || (result[cell] === given[cell] && !isHole(rows[row][name]))) return;
        if (!Number.isNaN(result[cell])) copies[row][name] = result[cell];
        else if (!Number.isNaN(given[cell]) && !isHole(rows[row][name])) copies[row][name] = null;
      });
    }
    for (const { name, texts } of categories(result))
      for (const [row, text] of texts.entries()) if (text !== null) copies[row][name] = text;
    return copies;
  };
  return { dataset, restore };
}
