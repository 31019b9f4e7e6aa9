// A Parquet file's columns, and what pandas says about them in the file's metadata.
import { type FileMetaData, parquetMetadata, parquetSchema, type SchemaElement, type SchemaTree } from "hyparquet";
import { hasSignature } from "../../bytes/views.js";
import { corrupt, decoding, truncated } from "../../faults.js";

interface PandasMetadata {
  /** A name, or the description of a range that is not stored. */
  readonly index_columns?: readonly (string | { readonly start: number; readonly step: number })[];
  readonly columns?: readonly {
    readonly field_name?: string;
    readonly pandas_type?: string;
    readonly numpy_type?: string;
    readonly metadata?: { readonly timezone?: string } | null;
  }[];
}

export interface ParquetColumn {
  readonly name: string;
  readonly element: SchemaElement;
  readonly kind: "number" | "text" | "timestamp" | "date" | "clock" | "other";
  /** For a timestamp or a time of day: the nanoseconds in its unit. */
  readonly tick: bigint;
  readonly zone?: string;
  readonly isIndex: boolean;
  /** Why its numbers are no readings, if the file says so. */
  readonly whyNoReadings?: string;
}

export interface ParquetFile {
  readonly buffer: ArrayBuffer;
  readonly metadata: FileMetaData;
  readonly pandas?: PandasMetadata;
  readonly columns: readonly ParquetColumn[];
  readonly rowCount: number;
}

function kindOf({ type, converted_type = "" as never, logical_type }: SchemaElement): ParquetColumn["kind"] {
  const meaning: string = logical_type?.type ?? converted_type;
  if (type === "INT96" || meaning.startsWith("TIMESTAMP")) return "timestamp";
  if (meaning.startsWith("TIME")) return "clock";
  if (meaning === "DATE") return "date";
  if (/^(U?INT|DECIMAL|FLOAT16)/.test(meaning) || (meaning === "" && /^(INT|FLOAT|DOUBLE)/.test(type ?? "")))
    return "number";
  return type === "BYTE_ARRAY" && /^(STRING|UTF8|ENUM|)$/.test(meaning) ? "text" : "other";
}

function describeColumn(element: SchemaElement, pandas: PandasMetadata | undefined): ParquetColumn {
  const { name, logical_type, converted_type } = element;
  const said = pandas?.columns?.find(({ field_name }) => field_name === name);
  const unit = logical_type && "unit" in logical_type ? logical_type.unit : (converted_type ?? "");
  const kind = element.repetition_type === "REPEATED" ? "other" : kindOf(element);
  const isIndex = pandas?.index_columns?.includes(name) === true;
  const reasons = [
    isIndex && "the index of pandas",
    said?.pandas_type === "categorical" && "stored as categories",
    /^(timedelta|duration|period)/.test(said?.numpy_type ?? "") && "stored as a span of time",
    kind !== "number" && "not stored as numbers",
  ];
  return {
    name,
    element,
    kind,
    tick: unit.endsWith("MILLIS") ? 1_000_000n : unit.endsWith("MICROS") ? 1000n : 1n,
    zone: said?.metadata?.timezone ?? /^timestamp\[\w+, tz=(.+?)\]/.exec(said?.numpy_type ?? "")?.[1],
    isIndex,
    whyNoReadings: reasons.find((reason) => reason !== false),
  };
}

/** The library would go on decoding a column that it has no place for, and fail where nobody listens. */
function checkColumns(metadata: FileMetaData): void {
  const leavesOf = ({ children, path }: SchemaTree): string[][] =>
    children.length > 0 ? children.flatMap(leavesOf) : [path];
  const leaves = JSON.stringify(leavesOf(parquetSchema(metadata)));
  if (
    metadata.row_groups.some(
      ({ columns }) => JSON.stringify(columns.map(({ meta_data }) => meta_data?.path_in_schema)) !== leaves,
    )
  )
    throw corrupt("its columns are not those of its schema");
}

export async function openParquet(bytes: Uint8Array): Promise<ParquetFile> {
  if (bytes.length < 12 || !hasSignature(bytes, "PAR1", bytes.length - 4))
    throw truncated("the Parquet footer is missing");
  return decoding("Parquet", () => {
    const buffer = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(buffer, { geoparquet: false });
    checkColumns(metadata);
    const text = metadata.key_value_metadata?.find(({ key }) => key === "pandas")?.value;
    const pandas: PandasMetadata | undefined = text ? JSON.parse(text) : undefined;
    const columns = parquetSchema(metadata).children.map(({ element }) => describeColumn(element, pandas));
    const rowCount = metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
    return { buffer, metadata, pandas, columns, rowCount };
  });
}
