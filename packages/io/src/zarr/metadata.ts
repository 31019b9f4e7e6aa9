// Zarr's metadata, versions 2 and 3, as zarr-python and xarray write it. Zarrita gets it in the terms that it knows.
import { rangeOf } from "../arrays/coding.js";
import { type ElementType, isElementType } from "../arrays/stored.js";

/** A codec of version 2. */
export interface Filter {
  readonly id: string;
  readonly [setting: string]: unknown;
}

export interface Codec {
  readonly name: string;
  readonly configuration?: Record<string, unknown>;
}

/** The keys of `.zarray` and of `zarr.json` that are needed here. */
export interface Metadata {
  readonly zarr_format: 2 | 3;
  readonly node_type?: "array" | "group";
  readonly shape: number[];
  readonly fill_value?: unknown;
  readonly attributes?: Record<string, unknown>;
  readonly dtype?: unknown;
  readonly chunks?: number[];
  readonly filters?: Filter[] | null;
  readonly compressor?: Filter | null;
  readonly dimension_separator?: string;
  readonly data_type?: string | Codec;
  readonly chunk_grid?: { name: string; configuration: { chunk_shape: number[] } };
  readonly chunk_key_encoding?: { name: string; configuration?: { separator?: string } };
  readonly codecs?: Codec[];
  readonly dimension_names?: (string | null)[];
}

export interface CellType {
  /** Set for numbers, and for dates, which are counted in `units`. */
  readonly type?: ElementType;
  readonly units?: string;
  readonly isText?: boolean;
  /** What zarrita is told instead. */
  readonly known?: string;
}

const TIME_UNITS: Record<string, string> = { Y: "years", M: "months", W: "weeks", D: "days", m: "minutes", μs: "us" };
const KINDS: Record<string, string> = { i: "int", u: "uint", f: "float" };

/** Python writes NaN and Infinity bare, and JavaScript would round a fill value of 64 bits. Both are read as text. */
export function parseJson<Parsed>(text: string): Parsed {
  const tokens = /("fill_value"\s*:\s*)(-?\d{16,})(?![\d.eE])|"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)/g;
  return JSON.parse(
    text.replace(tokens, (whole, key, long, word) => (long ? `${key}"${long}"` : word ? `"${word}"` : whole)),
  );
}

function dates(unit: unknown, scale: unknown, known: string): CellType {
  const units = `${TIME_UNITS[String(unit)] ?? unit} since 1970-01-01`;
  return Number(scale || 1) === 1 ? { type: "int64", units, known } : {};
}

/** Older engines have no Float16Array, so those numbers travel as their bits. */
export function cellTypeOf({ zarr_format, dtype, data_type = "" }: Metadata): CellType {
  if (zarr_format === 2) {
    const [, order, kind, size, scale, unit] = /^([<>|])(\w)(\d*)(?:\[(\d*)(.+)\])?$/.exec(String(dtype)) ?? [];
    if (kind === "M") return dates(unit, scale, `${order}i8`);
    if (kind === "U" || kind === "S" || kind === "O") return { isText: true, known: String(dtype) };
    const type = kind === "b" ? "bool" : `${KINDS[kind]}${8 * Number(size)}`;
    return isElementType(type) ? { type, known: type === "float16" ? `${order}u2` : String(dtype) } : {};
  }
  const { name, configuration = {} } = typeof data_type === "string" ? { name: data_type } : (data_type as Codec);
  const length = Number(configuration.length_bytes);
  if (name === "numpy.datetime64") return dates(configuration.unit, configuration.scale_factor, "int64");
  if (name === "fixed_length_utf32") return { isText: true, known: `v2:U${length / 4}` };
  if (name === "null_terminated_bytes") return { isText: true, known: `v2:S${length}` };
  if (name === "string") return { isText: true, known: name };
  return isElementType(name) ? { type: name, known: name === "float16" ? "uint16" : name } : {};
}

/** A number as JSON holds it: plain, by name, or as the hexadecimal bits of a float. */
export function fillOf({ fill_value: fill }: Metadata): number | undefined {
  if (typeof fill !== "string") return typeof fill === "number" ? fill : undefined;
  if (!fill.startsWith("0x")) return Number(fill);
  const bits = Buffer.from(fill.slice(2), "hex");
  return bits.length === 8 ? bits.readDoubleBE() : bits.length === 4 ? bits.readFloatBE() : Number.NaN;
}

/** xarray stores the `_FillValue` of floats in version 3 as the base64 of a float64. */
export function attributeOf(name: string, value: unknown): unknown {
  const isPacked = name === "_FillValue" && typeof value === "string" && /^[\w+/]{11}=$/.test(value);
  return isPacked ? Buffer.from(value, "base64").readDoubleLE() : value;
}

/** These round a value before it is stored, and leave nothing to undo. New values do without them. */
const ROUNDING = /^(numcodecs\.)?(bitround|quantize)$/;
const REVERSIBLE =
  /^(numcodecs\.)?(blosc|lz4|zstd|gzip|zlib|shuffle|delta|crc32c)$|^(bytes|transpose|sharding_indexed|scale_offset|cast_value|fixedscaleoffset)$/;

const innerOf = ({ configuration }: Codec): Codec[] => (configuration?.codecs as Codec[] | undefined) ?? [];

export function withoutRounding(metadata: Metadata): Metadata {
  const kept = (codecs: readonly Codec[]): Codec[] =>
    codecs
      .filter(({ name }) => !ROUNDING.test(name))
      .map((codec) =>
        innerOf(codec).length > 0
          ? { ...codec, configuration: { ...codec.configuration, codecs: kept(innerOf(codec)) } }
          : codec,
      );
  const { filters, codecs } = metadata;
  return { ...metadata, filters: filters?.filter(({ id }) => !ROUNDING.test(id)), codecs: codecs && kept(codecs) };
}

/** The first codec of an array of numbers that cannot be both read and written rightly, if any. */
export function unsupportedCodec({ filters, compressor, codecs = [] }: Metadata): string | undefined {
  const older = [...(filters ?? []), ...(compressor ? [compressor] : [])].map(
    ({ id, ...configuration }): Codec => ({ name: id, configuration }),
  );
  for (const { name, configuration: { dtype, astype } = {} } of [...older, ...codecs, ...codecs.flatMap(innerOf)]) {
    if (!REVERSIBLE.test(name) && !ROUNDING.test(name)) return name;
    if (name !== "fixedscaleoffset" && astype && astype !== dtype) return `${name} as ${astype}`;
  }
  return undefined;
}

/** What a filter that packs into integers can hold. Beyond that it would wrap round. */
export function packedRange({ filters }: Metadata): number[] | undefined {
  const filter = filters?.find(({ id }) => id === "fixedscaleoffset");
  const { type } = cellTypeOf({ zarr_format: 2, shape: [], dtype: filter?.astype });
  if (!filter || !type?.includes("int")) return undefined;
  const [least, most] = rangeOf(type);
  // A little more than the last step, so that no stored value falls outside by rounding.
  return [least - 0.25, most + 0.25]
    .map((bound) => bound / Number(filter.scale) + Number(filter.offset))
    .sort((a, b) => a - b);
}

/** The sides of what each file holds. */
export const fileSides = ({ chunks, chunk_grid }: Metadata): number[] =>
  chunks ?? chunk_grid?.configuration.chunk_shape ?? [];

/** The path of the file at a position of the grid. */
export function chunkKey(
  { zarr_format, dimension_separator, chunk_key_encoding }: Metadata,
  position: number[],
): string {
  const separator = dimension_separator ?? chunk_key_encoding?.configuration?.separator;
  if (zarr_format === 3 && chunk_key_encoding?.name !== "v2") return ["c", ...position].join(separator ?? "/");
  return position.join(separator ?? ".") || "0";
}
