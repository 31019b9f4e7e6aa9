import { parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { csvField } from "../anomalies.js";
import { TextWriter } from "../bytes/text-writer.js";
import { hasSignature, join } from "../bytes/views.js";
import type { Dataset, ReadOptions } from "../dataset.js";
import { decoding, truncated } from "../faults.js";
import { checkBytes, checkExpansion, checkShape } from "../limits.js";
import { csvFiles } from "./csv.js";
import { utf8Text } from "./encoding.js";
import { Grid } from "./grid.js";
import { tableDataset } from "./table.js";
import { DAY } from "./time/moment.js";
import { textField, timeField } from "./typed-cells.js";

function field(value: unknown, withClock: boolean): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (value instanceof Date) return timeField(value.getTime(), withClock);
  // The results are CSV, in which a text must not become a formula.
  if (typeof value === "string" && value.length > 1) return csvField(value);
  if (typeof value !== "object") return textField(String(value));
  return textField(JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part)));
}

async function toCsv(bytes: Uint8Array): Promise<Uint8Array> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const names = parquetSchema(metadata).children.map(({ element }) => element.name);
  const counts = metadata.row_groups.map((group) => Number(group.num_rows));
  checkExpansion(8 * checkShape([counts.reduce((sum, count) => sum + count, 0), names.length]), bytes.length);

  const out = new TextWriter();
  const chunks: Uint8Array[] = [];
  // That is what pandas calls an index without a name.
  out.text(`${names.map((name) => csvField(name.replace(/^__index_level_\d+__$/, "index"))).join(",")}\n`);
  const withClock = names.map(() => false);
  const onComplete = (rows: unknown[][]): void => {
    for (const column of names.keys())
      withClock[column] ||= rows.some((row) => row[column] instanceof Date && Number(row[column]) % DAY !== 0);
    for (const row of rows) {
      out.text(`${row.map((value, column) => field(value, withClock[column])).join(",")}\n`);
      if (out.full) chunks.push(out.flush());
    }
  };
  let rowStart = 0;
  for (const count of counts) {
    await parquetRead({ file, metadata, compressors, rowStart, rowEnd: rowStart + count, onComplete });
    rowStart += count;
    checkBytes(chunks.reduce((size, chunk) => size + chunk.length, 0));
  }
  return join([...chunks, out.flush()]);
}

/** Parquet is not written, so results are CSV. */
export async function readParquet(bytes: Uint8Array, options: ReadOptions): Promise<Dataset> {
  if (bytes.length < 12 || !hasSignature(bytes, "PAR1", bytes.length - 4))
    throw truncated("the Parquet footer is missing");
  const grid = new Grid(utf8Text(await decoding("Parquet", () => toCsv(bytes))), ",");
  return tableDataset(grid, { name: "Parquet", notes: [], files: csvFiles("csv") }, { ...options, header: 1 });
}
