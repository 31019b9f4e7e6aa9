// An array of row objects, read as any other table is.
import { InputError, type NumericArray } from "@lowrank/core";
import { utf8 } from "./bytes/views.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { utf8Text } from "./tables/encoding.js";
import { Grid } from "./tables/grid.js";
import { readTable } from "./tables/table.js";
import { textField } from "./tables/typed-cells.js";

export { cleanDataset } from "./adapter.js";
export { optionsAsBefore, withReading } from "./reading.js";

export type Row = Readonly<Record<string, unknown>>;

export interface RowsDataset {
  readonly dataset: Dataset;
  /** Copies of the rows, in their order, with a result in their columns of values. A hole that stays keeps its mark, and a removed reading is null. */
  readonly restore: (result: NumericArray) => Row[];
}

function spell(value: unknown, name: string, row: number): string {
  if (value instanceof Date && Number.isNaN(value.getTime()))
    throw new InputError(`row ${row} has an invalid date in "${name}"`);
  if (value instanceof Date) return value.toISOString();
  // Objects and functions are carried through, whatever they hold.
  return textField(
    typeof value === "object" || typeof value === "function" ? (value ? "object" : "") : String(value ?? ""),
  );
}

/** In messages, the first row is line 2. */
export function readRows(rows: readonly Row[], options: ReadOptions = {}): RowsDataset {
  const stray = rows.findIndex((row) => typeof row !== "object" || row === null || Array.isArray(row));
  if (stray >= 0) throw new InputError(`row ${stray} is no object, as the first row is; give rows of one kind`);
  const names = [...new Set(rows.flatMap(Object.keys))];
  // The last column keeps a row of holes from being a blank line, and leads back to the row.
  const lines = rows.map((row, n) => `${names.map((name) => spell(row[name], name, n))},r${n}`);
  const grid = new Grid(utf8Text(utf8([`${names.map(textField)},(row)`, ...lines].join("\n"))), ",");
  const carry = [...(options.carry ?? []), String(names.length + 1)];
  const { dataset, table } = readTable(
    grid,
    { name: "rows", notes: [], files: () => [] },
    { ...options, header: 1, decimal: "point", carry },
  );
  const { layout, placement, reader, data } = table;
  const restore = (result: NumericArray): Row[] => {
    const copies: Record<string, unknown>[] = rows.map((row) => ({ ...row }));
    layout.rows.forEach((line, record) => {
      const [place, copy] = [placement.places[record], copies[Number(grid.text(line, names.length).slice(1))]];
      // The second pass of a repeated hour has the place of the first, and only takes its fills.
      const isOwner = placement.owners[place] === record;
      reader.columns.forEach((column, at) => {
        const cell = place * reader.columns.length + at;
        const isChanged = isOwner ? result[cell] !== data[cell] : Number.isNaN(reader.read(line, column));
        if (isChanged && !Number.isNaN(result[cell])) copy[names[column.index]] = result[cell];
        else if (isChanged && isOwner && !Number.isNaN(data[cell])) copy[names[column.index]] = null;
      });
    });
    return copies;
  };
  return { dataset: { ...dataset, columns: dataset.columns?.slice(0, -1) }, restore };
}
