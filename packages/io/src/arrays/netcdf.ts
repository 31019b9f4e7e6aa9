import { sizeOf } from "@lowrank/core";
import { join, paddedTexts, viewOf } from "../bytes/views.js";
import { type CleanedFields, type Contents, copyName, type Warn, wholeOf } from "../contents.js";
import type { ReadOptions } from "../dataset.js";
import { corrupt, quote, take } from "../faults.js";
import { checkShape } from "../limits.js";
import { DEFAULT_FILLS, Packing } from "./conventions/packing.js";
import { storeFields } from "./conventions/store.js";
import type { AttributedVariable, Store } from "./conventions/variable.js";
import { bigEndianBytes, convert, type ElementType, elementSize, elementsOf, type StoredArray } from "./stored.js";

// The classic formats CDF-1, 2 and 5, from Unidata's "NetCDF File Format Specifications". All is big-endian.
const TYPES: ElementType[] = [
  "int8",
  "uint8",
  "int16",
  "int32",
  "float32",
  "float64",
  "uint8",
  "uint16",
  "uint32",
  "int64",
  "uint64",
];
const TEXT = 2;

class HeaderReader {
  private at = 4;
  private readonly version: number;

  constructor(private readonly bytes: Uint8Array) {
    this.version = bytes[3];
  }

  private padded(length: number): Uint8Array {
    const content = take(this.bytes, this.at, length, "the header");
    this.at += Math.ceil(length / 4) * 4;
    return content;
  }

  integer(wide = this.version === 5): number {
    return wide ? Number(viewOf(this.padded(8)).getBigUint64(0)) : viewOf(this.padded(4)).getUint32(0);
  }

  offset(): number {
    return this.integer(this.version > 1);
  }

  name(): string {
    return new TextDecoder().decode(this.padded(this.integer()));
  }

  type(): { type: ElementType; text: boolean } {
    const code = this.integer(false);
    if (!TYPES[code - 1]) throw corrupt(`its header names the unknown type ${code}`);
    return { type: TYPES[code - 1], text: code === TEXT };
  }

  repeat<T>(item: () => T): T[] {
    const items: T[] = [];
    for (let left = this.integer(); left > 0; left--) items.push(item());
    return items;
  }

  list<T>(item: () => T): T[] {
    this.integer(false);
    return this.repeat(item);
  }

  attributes(): Pick<ClassicVariable, "attributes" | "floating" | "places"> {
    const floating: string[] = [];
    const places: ClassicVariable["places"] = new Map();
    const entry = (): [string, unknown] => {
      const name = this.name();
      const { type, text } = this.type();
      const content = this.padded(this.integer() * elementSize(type));
      places.set(name, { type, start: content.byteOffset - this.bytes.byteOffset });
      if (type.startsWith("float")) floating.push(name);
      if (text) return [name, new TextDecoder().decode(content).replace(/\0+$/, "")];
      return [name, Array.from<number | bigint, number>(elementsOf(content, type, false), Number)];
    };
    return { attributes: Object.fromEntries(this.list(entry)), floating, places };
  }
}

interface ClassicVariable extends AttributedVariable {
  readonly type: ElementType;
  /** Where the values of its attributes lie. */
  readonly places: Map<string, { type: ElementType; start: number }>;
  /** Its stretches of the file, or of a copy. */
  readonly records: (file: Uint8Array) => Uint8Array[];
}

function listVariables(bytes: Uint8Array): ClassicVariable[] {
  const header = new HeaderReader(bytes);
  const recordCount = header.integer();
  const dimensions = header.list(() => ({ name: header.name(), length: header.integer() }));
  header.attributes();
  const entries = header.list(() => {
    const name = header.name();
    const axes = header.repeat(() => dimensions[header.integer()]);
    if (!axes.every(Boolean)) throw corrupt(`${quote(name)} has an unknown dimension`);
    const attributes = header.attributes();
    const { type, text } = header.type();
    header.integer();
    // A dimension of length 0 grows. Its variables take turns, one record each.
    const grows = axes[0]?.length === 0;
    const size = sizeOf(axes.slice(Number(grows)).map(({ length }) => length)) * elementSize(type);
    return { name, axes, attributes, type, text, grows, size, start: header.offset() };
  });
  const sizes = entries.filter(({ grows }) => grows).map(({ size }) => size);
  const recordSize = sizes.length === 1 ? sizes[0] : sizes.reduce((sum, size) => sum + Math.ceil(size / 4) * 4, 0);

  return entries.map(({ name, axes, attributes, type, text, grows, size, start }) => {
    const shape = axes.map(({ length }, axis) => (grows && axis === 0 ? recordCount : length));
    return {
      name,
      // The last axis of a text holds its letters.
      shape: text ? shape.slice(0, -1) : shape,
      type,
      unusable: text ? "text" : undefined,
      ...attributes,
      dimensions: axes.map((axis) => axis.name),
      chunk: shape,
      unwritten: "_FillValue" in attributes.attributes ? undefined : DEFAULT_FILLS[type],
      records(file) {
        const count = checkShape(shape) === 0 ? 0 : grows ? recordCount : 1;
        const record = (index: number): Uint8Array => take(file, start + index * recordSize, size, quote(name));
        if (count > 0) record(count - 1);
        return Array.from({ length: count }, (_, index) => record(index));
      },
    };
  });
}

function readElements(bytes: Uint8Array, { type, shape, records }: ClassicVariable): StoredArray {
  const parts = records(bytes);
  return { type, shape, data: elementsOf(parts.length === 1 ? parts[0] : join(parts), type, false) };
}

/** Every cell has its fixed place, so the copy differs from the file only in the cells that were cleaned. */
function copyWith(
  bytes: Uint8Array,
  variables: readonly ClassicVariable[],
  cleaned: CleanedFields,
  warn?: Warn,
): Uint8Array {
  const copy = bytes.slice();
  for (const variable of variables) {
    const field = cleaned.get(variable.name);
    if (!field) continue;
    const packing = new Packing(variable);
    const changed = packing.repack(readElements(bytes, variable), wholeOf(field));
    const [range, place] = [packing.finish(warn), variable.places.get("actual_range")];
    if (range && place) copy.set(bigEndianBytes(convert(Float64Array.from(range), place.type)), place.start);
    if (!changed) continue;
    const content = bigEndianBytes(changed.data);
    for (const [index, record] of variable.records(copy).entries())
      record.set(content.subarray(index * record.length, (index + 1) * record.length));
  }
  return copy;
}

export function readNetcdf(fileName: string, bytes: Uint8Array, options: ReadOptions): Contents {
  const variables = listVariables(bytes);
  // All of them go into the copy, so a cut in any is refused.
  for (const { records } of variables) records(bytes);
  const store: Store<ClassicVariable> = {
    format: "NetCDF",
    variables,
    open: (job) =>
      job({
        elements: (variable) => readElements(bytes, variable),
        texts: ({ records, shape }) => paddedTexts(join(records(bytes)), shape[0]),
      }),
  };
  const name = copyName(fileName, ["nc", "nc3", "cdf", "netcdf"]);
  return {
    fields: storeFields(store, options),
    copies: [{ name, encode: (cleaned, warn) => [copyWith(bytes, variables, cleaned, warn)] }],
  };
}
