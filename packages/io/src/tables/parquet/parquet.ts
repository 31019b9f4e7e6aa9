import { InputError } from "@lowrank/core";
import { type CleanedFields, type Contents, copyName, type Field, oneField, wholeOf } from "../../contents.js";
import type { ReadOptions } from "../../dataset.js";
import { decoding } from "../../faults.js";
import { csvFiles } from "../csv.js";
import { utf8Text } from "../encoding.js";
import { Grid } from "../grid.js";
import { readTable, type TableFormat } from "../table.js";
import { openParquet } from "./file.js";
import { homesOf } from "./homes.js";
import { checkSize, learnSpellings, type Partition, spellTable } from "./spell.js";

export const PARQUET_EXTENSIONS = ["parquet", "parq", "pq"];

async function understand(partitions: readonly Partition[], options: ReadOptions) {
  const { columns } = partitions[0].file;
  const typesOf = ({ file, labels }: Partition): string =>
    [...file.columns.map(({ name, kind, tick, element }) => [name, kind, tick, element.type]), ...labels.keys()].join();
  if (partitions.some((partition) => typesOf(partition) !== typesOf(partitions[0])))
    throw new InputError("its files differ in their columns or types; clean them one by one, or make them alike");
  checkSize(partitions);
  const spellings = await decoding("Parquet", () => learnSpellings(partitions));
  const text = await decoding("Parquet", () => spellTable(partitions, spellings));
  // A table that was loaded without types has its readings as texts.
  const isTyped = columns.some(({ whyNoReadings }) => !whyNoReadings);
  const format: TableFormat = {
    name: "Parquet",
    notes: partitions.length > 1 ? [`${partitions.length} files form one table.`] : [],
    files: csvFiles("csv"),
    whyNoReadings(at) {
      if (at >= columns.length) return "names a partition";
      return isTyped || columns[at].kind !== "text" || columns[at].isIndex ? columns[at].whyNoReadings : undefined;
    },
    whyRowsStay(table) {
      const isTooFine = table.keys.some((key) => key.time && key.columns.some((at) => spellings[at]?.isFinerThanMilliseconds));
      if (isTooFine) return "its times are finer than a millisecond";
      return homesOf(partitions, table) ? undefined : "some of them would lie in none of its partitions";
    },
  };
  return { spellings, ...readTable(new Grid(utf8Text(text), ","), format, { decimal: "point", ...options, header: 1 }) };
}

/** A table in one file or many, and what gives the bytes of each again. */
export function parquetTable(
  partitions: readonly Partition[],
  options: ReadOptions,
): { fields: readonly Field[]; write: (cleaned: CleanedFields) => Promise<Uint8Array[]> } {
  let understood: ReturnType<typeof understand> | undefined;
  const read = (): ReturnType<typeof understand> => {
    understood ??= understand(partitions, options);
    return understood;
  };
  return {
    fields: oneField(async () => (await read()).dataset).fields,
    async write(cleaned) {
      const field = cleaned.get("");
      if (!field) return partitions.map(({ file }) => new Uint8Array(file.buffer));
      const [{ spellings, table }, { writeParquet }] = [await read(), await import("./write-parquet.js")];
      return writeParquet(partitions, spellings, table, wholeOf(field));
    },
  };
}

export async function readParquet(fileName: string, bytes: Uint8Array, options: ReadOptions): Promise<Contents> {
  const { fields, write } = parquetTable([{ file: await openParquet(bytes), labels: new Map() }], options);
  return { fields, copies: [{ name: copyName(fileName, PARQUET_EXTENSIONS), encode: write }] };
}
