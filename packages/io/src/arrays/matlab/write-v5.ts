import type { Shape } from "@lowrank/core";
import { zlibSync } from "fflate";
import { bytesOf, join, totalLength, utf8, viewOf } from "../../bytes/views.js";
import { checkBytes } from "../../limits.js";
import {
  allocate,
  type Elements,
  type ElementType,
  elementSize,
  type StoredArray,
  swapBytes,
  transpose,
} from "../stored.js";
import { CELL, CLASSES, COMPLEX, COMPRESSED, DATA_TYPES, LOGICAL, MATRIX, SPARSE, STRUCT, TEXT } from "./codes.js";
import type { MatlabValue } from "./variable.js";

function codeOf(codes: Record<number, ElementType>, type: ElementType): number {
  return Number(Object.entries(codes).find(([, other]) => other === type)?.[0]);
}

function realAndImaginary({ type, complex, data }: StoredArray): Elements[] {
  if (!complex) return [data];
  return [0, 1].map((part) => {
    const values = allocate(type, data.length / 2);
    for (let at = 0; at < values.length; at++) values[at] = data[2 * at + part];
    return values;
  });
}

/** Writes the elements of level 5, in the byte order of the file that they are to join. */
export class V5Writer {
  constructor(private readonly littleEndian = true) {}

  header(): Uint8Array {
    const header = new Uint8Array(128);
    header.set(utf8("MATLAB 5.0 MAT-file, written by lowrank".padEnd(116)));
    viewOf(header).setUint16(124, 0x100, this.littleEndian);
    header.set(utf8(this.littleEndian ? "IM" : "MI"), 126);
    return header;
  }

  private ordered(values: Elements, type: ElementType): Uint8Array {
    if (this.littleEndian) return bytesOf(values);
    const bytes = bytesOf(values).slice();
    swapBytes(bytes, elementSize(type));
    return bytes;
  }

  element(type: number, content: readonly Uint8Array[]): Uint8Array[] {
    const size = totalLength(content);
    checkBytes(size);
    const padding = new Uint8Array(type === COMPRESSED ? 0 : -size & 7);
    return [this.ordered(Uint32Array.of(type, size), "uint32"), ...content, padding];
  }

  compressed(element: readonly Uint8Array[]): Uint8Array[] {
    return this.element(COMPRESSED, [zlibSync(join(element), { level: 3 })]);
  }

  private numbers(values: Elements, type: ElementType): Uint8Array[] {
    return this.element(codeOf(DATA_TYPES, type), [this.ordered(values, type)]);
  }

  private start(name: string, flags: number, shape: Shape, entries = 0): Uint8Array[] {
    return [
      ...this.numbers(Uint32Array.of(flags, entries), "uint32"),
      ...this.numbers(Int32Array.from(shape), "int32"),
      ...this.numbers(utf8(name), "int8"),
    ];
  }

  private fieldNames(fields: readonly string[]): Uint8Array[] {
    const width = fields.some(({ length }) => length > 31) ? 64 : 32;
    const names = new Uint8Array(width * fields.length);
    for (const [at, field] of fields.entries()) names.set(utf8(field).subarray(0, width - 1), at * width);
    // MATLAB expects the width in the short form of an element, packed into its tag.
    const short = this.ordered(Uint32Array.of((4 << 16) | codeOf(DATA_TYPES, "int32"), width), "uint32");
    return [short, ...this.numbers(names, "int8")];
  }

  /** What a matrix element holds. */
  content(name: string, value: MatlabValue): Uint8Array[] {
    const { shape } = value;
    if ("letters" in value) return [...this.start(name, TEXT, shape), ...this.numbers(value.letters, "uint16")];
    if ("parts" in value) {
      const { fields, parts } = value;
      return [
        ...this.start(name, fields ? STRUCT : CELL, shape),
        ...(fields ? this.fieldNames(fields) : []),
        ...parts.flatMap((part) => this.matrix("", part)),
      ];
    }
    const array = "entries" in value ? value.entries : transpose(value);
    const type = array.type === "bool" ? "uint8" : array.type;
    const flags = (array.complex ? COMPLEX : 0) | (array.type === "bool" ? LOGICAL : 0);
    const numbers = realAndImaginary(array).flatMap((values) => this.numbers(values, type));
    if (!("entries" in value)) return [...this.start(name, codeOf(CLASSES, type) | flags, shape), ...numbers];
    return [
      ...this.start(name, SPARSE | flags, shape, Math.max(1, value.rows.length)),
      ...this.numbers(value.rows, "int32"),
      ...this.numbers(value.starts, "int32"),
      ...numbers,
    ];
  }

  matrix(name: string, value: MatlabValue): Uint8Array[] {
    return this.element(MATRIX, this.content(name, value));
  }
}

/** A file of these variables. */
export function writeV5(variables: readonly (readonly [name: string, value: MatlabValue])[]): Uint8Array[] {
  const writer = new V5Writer();
  return [writer.header(), ...variables.flatMap(([name, value]) => writer.matrix(name, value))];
}
