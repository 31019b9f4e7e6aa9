// Files that continue each other, as one record.
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "@lowrank/core";
import { inflate } from "../bytes/inflate.js";
import { hasSignature } from "../bytes/views.js";
import { type Contents, oneField } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { naming } from "../faults.js";
import { sortNaturally } from "../natural-order.js";
import { isDelimitedText } from "../read.js";
import { type NamedFile, readSeveral } from "../tables/csv/several.js";
import { readBytes } from "./read-bytes.js";

/** Each is named by its path from the folder that holds them all. */
async function readFiles(paths: readonly string[]): Promise<NamedFile[]> {
  const whole = sortNaturally(paths, (path) => resolve(path)).map((path) => ({ path, full: resolve(path) }));
  let folder = dirname(whole[0].full);
  while (folder !== dirname(folder) && whole.some(({ full }) => !full.startsWith(folder + sep)))
    folder = dirname(folder);
  const files: NamedFile[] = [];
  for (const { path, full } of whole) {
    const name = relative(folder, full).replaceAll(sep, "/");
    if (files.at(-1)?.name === name) throw new InputError(`${path} is named twice; name each file once`);
    const given = await readBytes(path);
    const isGzipped = hasSignature(given, "\x1f\x8b");
    files.push({ name, isGzipped, bytes: isGzipped ? await naming(path, () => inflate(given, "gzip")) : given });
  }
  return files;
}

async function readParquetFiles(files: readonly NamedFile[], options: ReadOptions): Promise<Contents> {
  const [{ parquetContents }, { openParquet }] = await Promise.all([
    import("../tables/parquet/parquet.js"),
    import("../tables/parquet/file.js"),
  ]);
  const partitions = [];
  for (const { name, bytes } of files)
    partitions.push({ file: await naming(name, () => openParquet(bytes)), labels: new Map() });
  return parquetContents(partitions, options, (write) => ({
    name: "cleaned",
    isFolder: true,
    async save(cleaned, copy) {
      for (const [at, bytes] of (await write(cleaned)).entries()) {
        await mkdir(dirname(join(copy, files[at].name)), { recursive: true });
        await writeFile(join(copy, files[at].name), bytes);
      }
    },
  }));
}

export async function readRecord(paths: readonly string[], options: ReadOptions): Promise<Contents> {
  const files = await readFiles(paths);
  if (files.every(({ bytes, isGzipped }) => !isGzipped && hasSignature(bytes, "PAR1")))
    return readParquetFiles(files, options);
  const other = files.find(({ name, bytes }) => !isDelimitedText(name, bytes));
  if (other)
    throw new InputError(
      `${other.name}: several files must all be tables of text, or all Parquet; clean others one by one`,
    );
  return oneField(() => readSeveral(files, options));
}
