// A file's values as it stores them. What is read and written in these terms comes back bit for bit.

import { gzipSync } from "fflate";
import { type FileMetaData, parquetSchema, type RowGroup, type SchemaElement, type SchemaTree } from "hyparquet";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { toHalf } from "../../arrays/coding.js";
import { bytesOf } from "../../bytes/views.js";
import { readLevels, writeCategories } from "./categories.js";
import { openParquet, type ParquetColumn, type ParquetFile } from "./file.js";
import { asJson, rowGroups } from "./spell.js";
import { DAY_NANOSECONDS } from "./times.js";

type WriterSchema = ParquetWriter["schema"];

const meaningOf = ({ logical_type, converted_type }: SchemaElement): string =>
  logical_type?.type ?? converted_type ?? "";

/** Without the meanings that a library would convert by, but for those that are `kept`. */
const without =
  (kept: RegExp) =>
  (element: SchemaElement): SchemaElement =>
    kept.test(meaningOf(element)) ? element : { ...element, converted_type: undefined, logical_type: undefined };

/** The reader would make an object of a map, and so a text of each key. */
const [forReading, forWriting] = [without(/^(STRING|UTF8|LIST)$/), without(/^(STRING|UTF8|LIST|MAP)$/)];

/** A nested value with each map as the list of its entries, which is how the writer takes it. */
function withEntries(value: unknown, { element, children }: SchemaTree): unknown {
  if (value === null || value === undefined || children.length === 0) return value ?? null;
  const [inner] = children;
  const fields = (record: unknown, of: readonly SchemaTree[]): unknown =>
    Object.fromEntries(of.map((child) => [child.element.name, withEntries(Object(record)[child.element.name], child)]));
  if (meaningOf(element) === "MAP")
    return (Object(value)[inner.element.name] ?? []).map((entry: unknown) => fields(entry, inner.children));
  return Array.isArray(value)
    ? value.map((item) => withEntries(item, inner.children[0] ?? inner))
    : fields(value, children);
}

/** The rows of a file. */
export async function readPhysical({ buffer, metadata }: ParquetFile): Promise<unknown[][]> {
  const groups = [];
  const bare = { ...metadata, schema: metadata.schema.map(forReading) };
  for await (const group of rowGroups({ buffer, metadata: bare }, { utf8: false })) groups.push(group);
  const rows = groups.flat();
  for (const [at, tree] of parquetSchema(metadata).children.entries())
    if (tree.children.length > 0) for (const row of rows) row[at] = withEntries(row[at], tree);
  return rows;
}

/** The stored value that is nearest to a number. */
export function toPhysical(value: number, { element }: ParquetColumn): unknown {
  const { type, logical_type, converted_type = "", type_length = 16 } = element;
  const meaning = meaningOf(element);
  if (meaning === "FLOAT16") return bytesOf(Uint16Array.of(toHalf(value)));
  if (type === "FLOAT" || type === "DOUBLE") return type === "FLOAT" ? Math.fround(value) : value;
  if (!Number.isFinite(value)) return null;
  const decimal = logical_type?.type === "DECIMAL" ? logical_type : meaning === "DECIMAL" ? element : undefined;
  const integer = logical_type?.type === "INTEGER" ? logical_type : undefined;
  const bits = BigInt(integer?.bitWidth ?? /\d+$/.exec(converted_type)?.[0] ?? (type === "INT32" ? 32 : 64));
  const isSigned = integer?.isSigned ?? !converted_type.startsWith("UINT");
  const most = decimal ? 10n ** BigInt(decimal.precision ?? 18) - 1n : 2n ** (isSigned ? bits - 1n : bits) - 1n;
  const [least, wanted] = [isSigned ? -most : 0n, BigInt(Math.round(value * 10 ** (decimal?.scale ?? 0)))];
  const whole = wanted > most ? most : wanted < least ? least : wanted;
  if (type === "INT32") return Number(BigInt.asIntN(32, whole));
  if (type === "INT64") return BigInt.asIntN(64, whole);
  return Uint8Array.from({ length: type_length }, (_, at) =>
    Number((whole >> BigInt(8 * (type_length - 1 - at))) & 255n),
  );
}

/** The same type in terms that the writer has right. */
function writable(element: SchemaElement): SchemaElement {
  const { logical_type: meaning } = element;
  // It would store the width of an integer as the wrong kind of number, which Arrow refuses.
  if (meaning?.type === "INTEGER") {
    const converted_type = `${meaning.isSigned ? "" : "U"}INT_${meaning.bitWidth}` as SchemaElement["converted_type"];
    return { ...element, converted_type, logical_type: undefined };
  }
  return element;
}

const JULIAN_DAY_OF_1970 = 2_440_588n;

/** The writer does not know Spark's timestamps, so it is given their twelve bytes: the time of day, and the Julian day. */
function int96(time: unknown): Uint8Array | null {
  if (typeof time !== "bigint") return null;
  const clock = ((time % DAY_NANOSECONDS) + DAY_NANOSECONDS) % DAY_NANOSECONDS;
  return bytesOf(BigInt64Array.of(clock, (time - clock) / DAY_NANOSECONDS + JULIAN_DAY_OF_1970)).subarray(0, 12);
}

const asBytes = (element: SchemaElement): SchemaElement =>
  element.type === "INT96" ? { ...element, type: "FIXED_LEN_BYTE_ARRAY", type_length: 12 } : element;

/** A file like `like`, of other rows. A column that must now hold a null may. */
export function writePhysical(
  like: ParquetFile,
  rows: readonly unknown[][],
  kvMetadata: FileMetaData["key_value_metadata"],
): Uint8Array {
  const { columns, metadata } = like;
  const columnData = columns.map(({ name, element, kind }, at) => {
    // The least and the greatest are found in the order of the bare type, which is not that of every meaning.
    const isOrdered = kind !== "other" && !/^(UINT|DECIMAL|FLOAT16)/.test(element.converted_type ?? meaningOf(element));
    const data = rows.map((row) => (element.type === "INT96" ? int96(row[at]) : (row[at] ?? null)));
    const levels = kind === "text" ? readLevels(like, name) : undefined;
    const isCategorical = levels && data.every((value) => value === null || levels.has(value));
    return {
      name,
      data,
      statistics: isOrdered && element.type !== "INT96",
      levels: isCategorical ? levels : undefined,
    };
  });
  const withNulls = new Set(
    columns.filter((_, at) => columnData[at].data.includes(null)).map(({ element }) => element),
  );
  const schema = metadata.schema.map((element) =>
    writable(
      withNulls.has(element) && element.repetition_type === "REQUIRED"
        ? { ...element, repetition_type: "OPTIONAL" }
        : element,
    ),
  );
  const given = metadata.row_groups[0]?.columns[0]?.meta_data?.codec ?? "SNAPPY";
  const bytes = new ByteWriter();
  const writer = new ParquetWriter({
    writer: bytes,
    schema: schema.map(forWriting).map(asBytes) as WriterSchema,
    codec: given === "UNCOMPRESSED" || given === "SNAPPY" ? given : "GZIP",
    compressors: { GZIP: (page) => gzipSync(page, { level: 4, mtime: 0 }) },
    kvMetadata,
  });
  const rowGroupSize = metadata.row_groups.reduce((most, { num_rows }) => Math.max(most, Number(num_rows)), 1);
  const groupSize = metadata.row_groups.length > 1 ? rowGroupSize : 2 ** 20;
  const elements = parquetSchema({ schema }).children.map(({ element }) => element);
  const groups: RowGroup[] = [];
  for (let start = 0; start < rows.length; start += groupSize) {
    // A column at a time, which the writer takes for a group of its own.
    const chunks = columnData.flatMap(({ levels, ...column }, at) => {
      const data = column.data.slice(start, start + groupSize);
      if (levels) return writeCategories(writer, elements[at], levels, data);
      writer.write({ columnData: [{ ...column, data }], rowGroupSize: groupSize });
      const own = writer.row_groups.pop()?.columns ?? [];
      if (elements[at].type === "INT96") Object.assign(own[0].meta_data ?? {}, { type: "INT96" });
      return own;
    });
    const total_byte_size = chunks.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    groups.push({ columns: chunks, total_byte_size, num_rows: BigInt(Math.min(groupSize, rows.length - start)) });
  }
  Object.assign(writer, { row_groups: groups, num_rows: BigInt(rows.length) });
  // The values are written bare, and the footer says what they mean.
  writer.schema = schema as WriterSchema;
  writer.finish();
  return new Uint8Array(bytes.getBuffer());
}

/** The libraries do not agree on every way of nesting lists and records, so such a file is tried first. */
export async function survivesWriting(file: ParquetFile): Promise<boolean> {
  try {
    const rows = await readPhysical(file);
    const again = await readPhysical(await openParquet(writePhysical(file, rows, [])));
    return rows.every((row, at) => asJson(row) === asJson(again[at]));
  } catch {
    return false;
  }
}
