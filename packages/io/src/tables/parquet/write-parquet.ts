import type { NumericArray } from "@lowrank/core";
import type { FileMetaData } from "hyparquet";
import { latin1, utf8 } from "../../bytes/views.js";
import { decoding } from "../../faults.js";
import type { Table } from "../table.js";
import { spellNumber } from "../values/number-style.js";
import type { OutputRow } from "../write/output-rows.js";
import { outputRows } from "../write/output-rows.js";
import { Rewrite } from "../write/rewrite.js";
import type { ParquetColumn, ParquetFile } from "./file.js";
import { homesOf, ownersOf } from "./homes.js";
import { readPhysical, toPhysical, writePhysical } from "./physical.js";
import type { Partition } from "./spell.js";
import type { TimeSpelling } from "./times.js";
import { DAY_NANOSECONDS } from "./times.js";

function fromText(text: string, column: ParquetColumn, spelling: TimeSpelling | undefined): unknown {
  const { kind, element, tick } = column;
  if (kind === "text")
    return /^(STRING|UTF8)$/.test(element.logical_type?.type ?? element.converted_type ?? "") ? text : utf8(text);
  if (kind === "number") return toPhysical(Number(text), column);
  const time = spelling?.parse(text);
  if (time === undefined) return null;
  const count = time / (kind === "date" ? DAY_NANOSECONDS : tick);
  return element.type === "INT32" ? Number(count) : count;
}

/** The type in which pandas holds whole numbers or truth values beside a null. Otherwise it would read them as floats. */
function nullable(type = ""): string {
  return type === "bool" ? "boolean" : type.replace(/^(u?)int(?=\d+$)/, (_, unsigned) => (unsigned ? "UInt" : "Int"));
}

/** What pandas notes about a file, for other rows. An index that merely counts them counts on through new ones. */
function metadataFor(
  file: ParquetFile,
  given: readonly unknown[][],
  rows: readonly unknown[][],
): FileMetaData["key_value_metadata"] {
  const { metadata, pandas, columns } = file;
  const entries = metadata.key_value_metadata;
  const hasNull = (table: readonly unknown[][], at: number): boolean => table.some((row) => (row[at] ?? null) === null);
  const gainsNull = columns
    .filter(({ isIndex }, at) => !isIndex && hasNull(rows, at) && !hasNull(given, at))
    .map(({ name }) => name);
  const before = entries?.find(({ key }) => key === "pandas")?.value;
  if (!before || (rows.length === given.length && gainsNull.length === 0)) return entries;
  const after = JSON.stringify({
    ...pandas,
    index_columns: pandas?.index_columns?.map((index) =>
      typeof index === "string" ? index : { ...index, stop: index.start + rows.length * index.step },
    ),
    columns: pandas?.columns?.map((column) =>
      gainsNull.includes(column.field_name ?? "") && column.pandas_type !== "categorical"
        ? { ...column, numpy_type: nullable(column.numpy_type) }
        : column,
    ),
  });
  if (after === JSON.stringify(pandas)) return entries;
  // Arrow goes by a second copy, within its own schema. There the text must keep its length, which its spaces allow.
  const [old, edited] = [before, after].map((text) => latin1(utf8(text)));
  const inSchema = (schema: string): string =>
    edited.length > old.length ? schema : btoa(atob(schema).replace(old, () => edited.padEnd(old.length)));
  return entries?.map(({ key, value }) => ({
    key,
    value: key === "pandas" ? after : key === "ARROW:schema" && value ? inSchema(value) : value,
  }));
}

/** Each file of a table again, with the cleaned values and the new rows that belong in it. */
export async function writeParquet(
  partitions: readonly Partition[],
  spellings: readonly (TimeSpelling | undefined)[],
  table: Table,
  cleaned: NumericArray,
): Promise<Uint8Array[]> {
  const groups: unknown[][][] = [];
  for (const { file } of partitions) groups.push(await readPhysical(file));
  // The grid's first row holds the names.
  const given = [[], ...groups.flat()];
  const rewrite = new Rewrite(table, "cleaned", cleaned);
  const [owners, homes] = [ownersOf(partitions), homesOf(partitions, table)];
  const highest = new Map<number, bigint>();

  /** An index that only numbers the rows goes on counting, since a null would change its type. */
  const nextNumber = (at: number, column: ParquetColumn): unknown => {
    if (!/^__index_level_\d+__$/.test(column.name) || column.kind !== "number" || column.element.type !== "INT64")
      return null;
    const most =
      highest.get(at) ?? given.reduce((found, row) => ((row[at] as bigint) > found ? (row[at] as bigint) : found), 0n);
    highest.set(at, most + 1n);
    return most + 1n;
  };
  const cell = (planned: OutputRow, column: ParquetColumn, at: number): unknown => {
    const position = rewrite.valueAt[at];
    const value = position < 0 ? undefined : rewrite.value(planned, position);
    if (value !== undefined && Number.isNaN(value)) return null;
    if (value !== undefined && column.kind === "number") return toPhysical(value, column);
    if (value !== undefined)
      return fromText(spellNumber(value, table.reader.columns[position].style()), column, undefined);
    const label = rewrite.category(planned, at) ?? (planned.added ? rewrite.labels.at(planned, at) : planned.row);
    if (label === undefined) return nextNumber(at, column);
    return typeof label === "string" ? fromText(label, column, spellings[at]) : given[label][at];
  };

  const written = partitions.map((): unknown[][] => []);
  for (const planned of outputRows(table)) {
    if (planned.row === 0) continue;
    const home = (planned.added ? homes?.get(planned.first) : undefined) ?? owners[planned.row];
    const { columns } = partitions[home].file;
    written[home].push(planned.first < 0 ? given[planned.row] : columns.map((column, at) => cell(planned, column, at)));
  }
  for (let row = table.layout.cells.grid.rowCount; row < given.length; row++) written[owners[row]].push(given[row]);
  return decoding("Parquet", () =>
    partitions.map(({ file }, at) => writePhysical(file, written[at], metadataFor(file, groups[at], written[at]))),
  );
}
