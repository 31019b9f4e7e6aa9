// A table as the rest of lowrank sees any file.

import type { AxisHint } from "@lowrank/core";
import type { ArrayFile, ArrayOutput, Dataset } from "../dataset.js";
import { quote } from "../faults.js";
import { formatCount } from "../limits.js";
import { listColumns } from "./layout/layout.js";
import type { Table } from "./table.js";

export interface TableFormat {
  readonly name: string;
  readonly notes: readonly string[];
  readonly files: (table: Table, output: ArrayOutput) => ArrayFile[];
}

function describe({ layout, keys, reader, placement, plan: { sorted, added } }: Table): string[] {
  const keyColumns = keys.flatMap(({ columns }) => columns);
  const valueColumns = reader.columns.map(({ index }) => index);
  const used = new Set([...keyColumns, ...valueColumns]);
  const carried = [...layout.names.keys()].filter(
    (column) => !used.has(column) && (layout.names[column] || layout.cells.grid.locate(layout.rows[0], column)),
  );
  const keyed = keyColumns.length > 0 ? `keyed by ${listColumns(layout, keyColumns)}` : "with no key column";
  const time = keys[keys.length - 1];
  return [
    `A ${keys.length > 1 ? "long" : "wide"} table ${keyed}, with values in ${listColumns(layout, valueColumns)}; ` +
      "--index, --value and --carry say otherwise.",
    carried.length > 0 && `Carried through untouched: ${listColumns(layout, carried)}.`,
    time.time && `${quote(time.name)} runs ${time.time.description}.`,
    time.time?.ownClocks && "Each series has its own clock, and gets no rows at the times of the others.",
    sorted && "The rows are out of time order and come back sorted.",
    added > 0 &&
      (added === 1
        ? "1 missing row comes back as a new row."
        : `${formatCount(added)} missing rows come back as new rows.`),
    !placement.dense && "Most combinations of keys have no row, so only the listed rows are cleaned.",
    placement.repeatedByClock > 0 &&
      "The clocks go back: rows of the repeated hour are kept, and only their holes are filled.",
    layout.cells.decimal === "," && "Numbers have a decimal comma.",
  ].filter((note) => typeof note === "string");
}

/** One for each key, and one for the columns of values unless a long table has only one of those. */
function axesOf({ keys, names, header }: Table): AxisHint[] {
  const keyed = keys.map(({ name, label, kind, periods, time }) => ({
    name,
    label,
    kind,
    periods,
    ...(time?.calendar && { instant: (step: number) => time.slots[step] }),
  }));
  if (keys.length > 1 && names.length === 1) return keyed;
  // Numbered columns, such as the hours of a day, hold one quantity.
  const kind = keys.length > 1 && !names.every((name) => /\d/.test(name)) ? "variable" : undefined;
  return [...keyed, { name: "column", label: (at) => names[at], kind, ...header?.hint }];
}

export function datasetOf(table: Table, format: TableFormat): Dataset {
  const { keys, time, names, placement, data, leaveEmpty, categories, findings } = table;
  const axes = axesOf(table);
  const shape = axes.map((_, axis) => keys[axis]?.records.length ?? names.length);
  const recordAt = (cell: number): number => placement.owners[Math.floor(cell / names.length)];
  const timeAt = (cell: number): string | undefined => (recordAt(cell) < 0 ? undefined : time?.text(recordAt(cell)));
  const common = {
    format: format.name,
    type: "float64",
    shape,
    axes,
    ...(categories.length > 0 && { categories }),
    columns: table.report,
    rejected: table.rejected,
    ...(findings.dates && { dates: findings.dates }),
    ...(time?.isRounded && keys.length > 1 && placement.dense && { timeAt }),
    notes: [...format.notes, ...findings.notes, ...describe(table)],
    warnings: findings.warnings,
    files: (output: ArrayOutput) => format.files(table, output),
  };
  if (placement.dense)
    return { ...common, kind: "dense", array: { data, shape }, ...(leaveEmpty.includes(1) && { leaveEmpty }) };
  const indices = axes.map((_, axis) =>
    Int32Array.from(data, (_, cell) => keys[axis]?.codes[recordAt(cell)] ?? cell % names.length),
  );
  return { ...common, kind: "coordinates", list: { shape, indices, values: data } };
}
