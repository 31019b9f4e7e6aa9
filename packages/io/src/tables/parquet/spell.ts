// Parquet files as one text of CSV.

import { type ParquetParsers, parquetRead } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { csvField } from "../../anomalies.js";
import { TextWriter } from "../../bytes/text-writer.js";
import { join, totalLength } from "../../bytes/views.js";
import { checkBytes, checkExpansion, checkShape } from "../../limits.js";
import { textField } from "../text/grid.js";
import type { ParquetColumn, ParquetFile } from "./file.js";
import { DAY_NANOSECONDS, TimeSpelling } from "./times.js";

/** One file of a table, with the values that its place in a folder gives to further columns. */
export interface Partition {
  readonly file: ParquetFile;
  readonly labels: ReadonlyMap<string, string>;
}

/** A Date would drop all that is finer than a millisecond. */
const NANOSECONDS: Partial<ParquetParsers> = {
  dateFromDays: (days) => BigInt(days) * DAY_NANOSECONDS,
  timestampFromMilliseconds: (count) => count * 1_000_000n,
  timestampFromMicroseconds: (count) => count * 1000n,
  timestampFromNanoseconds: (count) => count,
};

/** The rows of a file, a group at a time. */
export async function* rowGroups(
  { buffer: file, metadata }: Pick<ParquetFile, "buffer" | "metadata">,
  options: { columns?: string[]; utf8?: boolean } = {},
): AsyncGenerator<unknown[][]> {
  let rowStart = 0;
  for (const { num_rows } of metadata.row_groups) {
    let rows: unknown[][] = [];
    const onComplete = (read: unknown[][]): void => {
      rows = read;
    };
    const rowEnd = rowStart + Number(num_rows);
    await parquetRead({ file, metadata, compressors, parsers: NANOSECONDS, rowStart, rowEnd, onComplete, ...options });
    if (rows.length !== rowEnd - rowStart) throw new Error("a group of rows is short");
    rowStart = rowEnd;
    yield rows;
  }
}

const isTime = ({ kind }: ParquetColumn): boolean => kind === "timestamp" || kind === "date" || kind === "clock";

function nanosecondsOf(value: unknown, { kind, tick }: ParquetColumn): bigint | undefined {
  if (typeof value !== "bigint" && typeof value !== "number") return undefined;
  return BigInt(value) * (kind === "clock" ? tick : 1n);
}

/** By column, for those that hold times. */
export async function learnSpellings(partitions: readonly Partition[]): Promise<(TimeSpelling | undefined)[]> {
  const { columns } = partitions[0].file;
  const spellings = columns.map((column) => (isTime(column) ? new TimeSpelling(column.zone) : undefined));
  for (const { file } of partitions) {
    for (const [at, column] of file.columns.entries()) {
      if (!isTime(column)) continue;
      for await (const rows of rowGroups(file, { columns: [column.name] })) {
        for (const [value] of rows) {
          const time = nanosecondsOf(value, column);
          if (time !== undefined) spellings[at]?.learn(time);
        }
      }
    }
  }
  return spellings;
}

export const asJson = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (typeof part === "bigint" ? String(part) : part));

function field(value: unknown, column: ParquetColumn, spelling: TimeSpelling | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  const time = spelling && nanosecondsOf(value, column);
  if (spelling && time !== undefined)
    return column.kind === "clock" ? spelling.spell(time).slice(11) || "00:00:00" : spelling.spell(time);
  // Some results are CSV, in which a text must not become a formula.
  if (typeof value === "string" && value.length > 1) return csvField(value);
  if (typeof value !== "object") return textField(String(value));
  return textField(asJson(value));
}

export function checkSize(partitions: readonly Partition[]): void {
  const total = (size: (file: ParquetFile) => number): number =>
    partitions.reduce((sum, { file }) => sum + size(file), 0);
  const cells = checkShape([total(({ rowCount }) => rowCount), partitions[0].file.columns.length]);
  checkExpansion(
    8 * cells,
    total(({ buffer }) => buffer.byteLength),
  );
}

/** A line of names, and then one record for each row. */
export async function spellTable(
  partitions: readonly Partition[],
  spellings: readonly (TimeSpelling | undefined)[],
): Promise<Uint8Array> {
  const [{ file: first, labels: levels }] = partitions;
  const out = new TextWriter();
  const chunks: Uint8Array[] = [];
  // That is what pandas calls an index without a name.
  const names = [...first.columns.map(({ name }) => name.replace(/^__index_level_\d+__$/, "index")), ...levels.keys()];
  out.text(`${names.map(csvField).join(",")}\n`);
  for (const { file, labels } of partitions) {
    const end = [...labels.values()].map((label) => `,${csvField(label)}`).join("");
    for await (const rows of rowGroups(file)) {
      for (const row of rows) {
        out.text(`${row.map((value, at) => field(value, file.columns[at], spellings[at])).join(",")}${end}\n`);
        if (out.full) chunks.push(out.flush());
      }
      checkBytes(totalLength(chunks));
    }
  }
  return join([...chunks, out.flush()]);
}
