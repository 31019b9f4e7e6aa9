import { sizeOf } from "@lowrank/core";
import { join, viewOf } from "../bytes/views.js";
import type { Dataset, ReadOptions } from "../dataset.js";
import { corrupt, quote, take } from "../faults.js";
import { checkShape } from "../limits.js";
import { type AttributedVariable, attributedDataset } from "./conventions.js";
import { type ElementType, elementSize, elementsOf, type StoredArray } from "./stored.js";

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

  attributes(): Map<string, unknown> {
    const entry = (): [string, unknown] => {
      const name = this.name();
      const { type, text } = this.type();
      const content = this.padded(this.integer() * elementSize(type));
      if (text) return [name, new TextDecoder().decode(content).replace(/\0+$/, "")];
      return [name, Array.from<number | bigint, number>(elementsOf(content, type, false), Number)];
    };
    return new Map(this.list(entry));
  }
}

export function readNetcdf(bytes: Uint8Array, options: ReadOptions): Dataset {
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

  const variables = entries.map(({ name, axes, attributes, type, text, grows, size, start }): AttributedVariable => {
    const shape = axes.map(({ length }, axis) => (grows && axis === 0 ? recordCount : length));
    const read = (): StoredArray => {
      const count = checkShape(shape) === 0 ? 0 : grows ? recordCount : 1;
      const record = (index: number): Uint8Array => take(bytes, start + index * recordSize, size, quote(name));
      if (count > 0) record(count - 1);
      const content = count === 1 ? record(0) : join(Array.from({ length: count }, (_, index) => record(index)));
      return { type, shape, data: elementsOf(content, type, false) };
    };
    const names = axes.map((axis) => axis.name);
    return {
      name,
      shape,
      unusable: text ? "text" : undefined,
      attribute: (key) => attributes.get(key),
      dimensions: () => names,
      read,
    };
  });
  return attributedDataset("NetCDF", variables, options);
}
