import { InputError } from "@lowrank/core";
import {
  type CleanedFields,
  type Contents,
  copyName,
  type DiskCopy,
  type FileCopy,
  oneField,
  wholeOf,
} from "../../contents.js";
import type { ReadOptions } from "../../dataset.js";
import { decoding } from "../../faults.js";
import { csvFiles } from "../csv/csv.js";
import { once } from "../samples.js";
import type { Table } from "../table.js";
import { movesRows, readTable, withRowsStaying } from "../table.js";
import { datasetOf } from "../table-dataset.js";
import { Grid } from "../text/grid.js";
import { openParquet } from "./file.js";
import { homesOf } from "./homes.js";
import { checkSize, learnSpellings, type Partition, spellTable } from "./spell.js";
import type { TimeSpelling } from "./times.js";

export const PARQUET_EXTENSIONS = ["parquet", "parq", "pq"];

function whyRowsStay(
  partitions: readonly Partition[],
  spellings: readonly (TimeSpelling | undefined)[],
  table: Table,
): string | undefined {
  if (!movesRows(table)) return undefined;
  if (table.keys.some((key) => key.time && key.columns.some((at) => spellings[at]?.isFinerThanMilliseconds)))
    return "its times are finer than a millisecond";
  return homesOf(partitions, table) ? undefined : "some of them would lie in none of its partitions";
}

async function understand(partitions: readonly Partition[], options: ReadOptions) {
  const { columns } = partitions[0].file;
  const typesOf = ({ file, labels }: Partition): string =>
    [...file.columns.map(({ name, kind, tick, element }) => [name, kind, tick, element.type]), ...labels.keys()].join();
  if (partitions.some((partition) => typesOf(partition) !== typesOf(partitions[0])))
    throw new InputError("its files differ in their columns or types; clean them one by one, or make them alike");
  const spellings = await decoding("Parquet", () => learnSpellings(partitions));
  const text = await decoding("Parquet", () => spellTable(partitions, spellings));
  // A table that was loaded without types has its readings as texts.
  const isTyped = columns.some(({ whyNoReadings }) => !whyNoReadings);
  const read = readTable(Grid.of(text), { decimal: "point", ...options, header: 1 }, (at) => {
    const { kind, isIndex, whyNoReadings: reason } = columns[at] ?? { whyNoReadings: "names a partition" };
    return reason && (isTyped || kind !== "text" || isIndex) ? { kind: "identifier", reason } : undefined;
  });
  const table = withRowsStaying(read, whyRowsStay(partitions, spellings, read));
  const notes = partitions.length > 1 ? [`${partitions.length} files form one table.`] : [];
  return { spellings, table, dataset: datasetOf(table, { name: "Parquet", notes, files: csvFiles("csv") }) };
}

async function canWrite(partitions: readonly Partition[]): Promise<boolean> {
  for (const { file } of partitions) {
    const isNested = file.columns.some(({ element }) => element.num_children || element.repetition_type === "REPEATED");
    if (isNested && !(await (await import("./physical.js")).survivesWriting(file))) return false;
  }
  return true;
}

/** A table in one file or many. `copyOf` is given what makes the bytes of each file again. */
export async function parquetContents(
  partitions: readonly Partition[],
  options: ReadOptions,
  copyOf: (write: (cleaned: CleanedFields) => Promise<Uint8Array[]>) => FileCopy | DiskCopy,
): Promise<Contents> {
  checkSize(partitions);
  const read = once(() => understand(partitions, options));
  if (!(await canWrite(partitions))) {
    const warning = {
      code: "not-kept",
      message: "its nested columns cannot be written exactly, so the results are CSV only",
    };
    return oneField(() => read().then(({ dataset }) => ({ ...dataset, warnings: [...dataset.warnings, warning] })));
  }
  const copy = copyOf(async (cleaned) => {
    const field = cleaned.get("");
    if (!field) return partitions.map(({ file }) => new Uint8Array(file.buffer));
    const [{ spellings, table }, { writeParquet }] = [await read(), await import("./write-parquet.js")];
    return writeParquet(partitions, spellings, table, wholeOf(field));
  });
  return oneField(async () => (await read()).dataset, [copy]);
}

export async function readParquet(fileName: string, bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const partitions = [{ file: await openParquet(bytes), labels: new Map() }];
  return parquetContents(partitions, options, (encode) => ({ name: copyName(fileName, PARQUET_EXTENSIONS), encode }));
}
