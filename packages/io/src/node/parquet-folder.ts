// A table in many Parquet files, as Hive, Spark and pandas lay it out: a folder `column=value` for each partition.
import { existsSync } from "node:fs";
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "@lowrank/core";
import { type Contents, copyName } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { naming } from "../faults.js";
import { sortNaturally } from "../natural-order.js";
import { readBytes, rethrowAsInput } from "./read-bytes.js";

const NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";

/** Their paths within the folder. Names that start with a dot or an underscore are the writer's own notes. */
export async function listParquetFiles(folder: string, within: readonly string[] = []): Promise<string[][]> {
  const names = await readdir(join(folder, ...within)).catch(rethrowAsInput);
  const found: string[][] = [];
  for (const name of sortNaturally(names, (own) => own)) {
    if (/^[._]/.test(name) && !name.includes("=")) continue;
    if (/\.(parquet|parq|pq)$/i.test(name)) found.push([...within, name]);
    else if (name.includes("=") && existsSync(join(folder, ...within, name, "/")))
      found.push(...(await listParquetFiles(folder, [...within, name])));
  }
  return found;
}

function labelOf(name: string): [string, string] {
  const unescaped = (text: string): string =>
    new URLSearchParams(`v=${text.replace(/[+&]/g, encodeURIComponent)}`).get("v") ?? "";
  const [column, value] = [name.slice(0, name.indexOf("=")), name.slice(name.indexOf("=") + 1)];
  return [unescaped(column), value === NULL_PARTITION ? "" : unescaped(value)];
}

export async function readParquetFolder(
  folder: string,
  paths: readonly string[][],
  options: ReadOptions,
): Promise<Contents> {
  if (existsSync(join(folder, "_delta_log")))
    throw new InputError("it is a Delta table, whose files include deleted rows; save it as plain Parquet");
  const { PARQUET_EXTENSIONS, parquetContents } = await import("../tables/parquet/parquet.js");
  const { openParquet } = await import("../tables/parquet/file.js");
  const partitions = [];
  for (const path of paths) {
    const bytes = await readBytes(join(folder, ...path));
    const file = await naming(path.join("/"), () => openParquet(bytes));
    // Some writers keep the column in the files too.
    const labels = path
      .slice(0, -1)
      .map(labelOf)
      .filter(([column]) => file.columns.every(({ name }) => name !== column));
    partitions.push({ file, labels: new Map(labels) });
  }
  return parquetContents(partitions, options, (write) => ({
    name: copyName(folder, PARQUET_EXTENSIONS),
    isFolder: true,
    async save(cleaned, copy) {
      for (const [at, bytes] of (await write(cleaned)).entries()) {
        await mkdir(dirname(join(copy, ...paths[at])), { recursive: true });
        await writeFile(join(copy, ...paths[at]), bytes);
      }
    },
  }));
}
