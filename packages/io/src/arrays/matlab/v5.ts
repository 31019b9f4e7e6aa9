import { sizeOf } from "@lowrank/core";
import { inflate, inflateStart } from "../../bytes/inflate.js";
import { bytesOf, latin1, totalLength, utf8, viewOf } from "../../bytes/views.js";
import { corrupt, quote, take } from "../../faults.js";
import { checkAxes, checkBytes, checkExpansion, checkShape } from "../../limits.js";
import {
  allocate,
  convert,
  type Elements,
  type ElementType,
  elementsOf,
  fromColumnMajor,
  interleave,
  type StoredArray,
  transpose,
} from "../stored.js";
import { expandColumns, fromSparse, isMinorPart, type MatlabArray, type MatlabVariable } from "./variable.js";

// Level 5 of MathWorks' "MAT-File Format", which MATLAB 5 to 7 write: tagged elements, nested and perhaps compressed.
const DATA_TYPES: Record<number, ElementType> = {
  1: "int8",
  2: "uint8",
  3: "int16",
  4: "uint16",
  5: "int32",
  6: "uint32",
  7: "float32",
  9: "float64",
  12: "int64",
  13: "uint64",
};
const CLASSES: Record<number, ElementType> = {
  6: "float64",
  7: "float32",
  8: "int8",
  9: "uint8",
  10: "int16",
  11: "uint16",
  12: "int32",
  13: "uint32",
  14: "int64",
  15: "uint64",
};
const [MATRIX, COMPRESSED] = [14, 15];
const [CELL, STRUCT, TEXT, SPARSE, OPAQUE] = [1, 2, 4, 5, 17];
const [COMPLEX, LOGICAL] = [0x800, 0x200];
const MOST_DEPTH = 8;
const MOST_PARTS = 1000;

class ElementReader {
  at = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly littleEndian: boolean,
  ) {}

  next(): { type: number; content: Uint8Array } {
    const { at, bytes, littleEndian } = this;
    const tag = viewOf(take(bytes, at, 8, "an element's tag"));
    const word = tag.getUint32(0, littleEndian);
    // Up to four bytes of content are packed into the tag.
    if (word >>> 16) {
      this.at += 8;
      return { type: word & 0xffff, content: bytes.subarray(at + 4, at + 4 + Math.min(4, word >>> 16)) };
    }
    const size = tag.getUint32(4, littleEndian);
    this.at += 8 + (word === COMPRESSED ? size : Math.ceil(size / 8) * 8);
    return { type: word, content: take(bytes, at + 8, size, "a variable") };
  }

  numbers(): Elements {
    const { type, content } = this.next();
    if (!DATA_TYPES[type]) throw corrupt(`an element has the unknown type ${type}`);
    return elementsOf(content, DATA_TYPES[type], this.littleEndian);
  }
}

interface MatrixHeader {
  readonly flags: number;
  readonly kind: number;
  readonly shape: number[];
  readonly name: string;
}

function readHeader(reader: ElementReader): MatrixHeader {
  const flags = Number(reader.numbers()[0]);
  const kind = flags & 0xff;
  const lengths = kind === OPAQUE ? [] : reader.numbers();
  checkAxes(lengths.length);
  return {
    flags,
    kind,
    shape: Array.from<number | bigint, number>(lengths, Number),
    name: latin1(reader.next().content.subarray(0, 200)),
  };
}

function readArray(reader: ElementReader): MatlabArray {
  const { flags, kind, shape, name } = readHeader(reader);
  const complex = (flags & COMPLEX) !== 0;
  const parts = (): Elements[] => (complex ? [reader.numbers(), reader.numbers()] : [reader.numbers()]);
  if (kind === SPARSE) {
    if (shape.length !== 2) throw corrupt(`the sparse matrix ${quote(name)} does not have two axes`);
    const rows = reader.numbers();
    const columns = expandColumns(reader.numbers(), rows.length);
    // MATLAB may tag the bytes of a logical matrix as doubles, but what it lists is always true.
    if (flags & LOGICAL) return fromSparse("bool", shape, rows, columns, [new Uint8Array(columns.length).fill(1)]);
    return fromSparse("float64", shape, rows, columns, parts());
  }
  const cells = checkShape(shape);
  const [real, imaginary = real] = parts();
  if (real.length !== cells || imaginary.length !== cells) throw corrupt(`${quote(name)} does not fill its shape`);
  // The elements may be of a narrower type than the class.
  const type = flags & LOGICAL ? "bool" : complex && CLASSES[kind] !== "float32" ? "float64" : CLASSES[kind];
  return fromColumnMajor({
    type,
    shape,
    complex,
    data: complex ? interleave(type, real, imaginary) : convert(real, type),
  });
}

/** The arrays in one matrix element. `start` holds at least its header, and `whole` gives all of it. */
async function listMatrix(
  start: ElementReader,
  whole: () => Promise<Uint8Array>,
  path: string | undefined,
  depth: number,
): Promise<MatlabVariable[]> {
  if (start.bytes.length === 0) return [];
  const { littleEndian } = start;
  const { kind, shape, name: own } = readHeader(start);
  const name = path ?? own;
  if (name === "") return [];
  if (CLASSES[kind] || kind === SPARSE) {
    const read = async (): Promise<MatlabArray> => readArray(new ElementReader(await whole(), littleEndian));
    return [{ name, shape, auxiliary: isMinorPart(depth > 0, shape), read }];
  }
  const what = { [CELL]: "a cell array", [STRUCT]: "a struct", [TEXT]: "text" }[kind] ?? "an object";
  const variables: MatlabVariable[] = [{ name, shape, unusable: what }];
  if ((kind !== CELL && kind !== STRUCT) || depth >= MOST_DEPTH) return variables;

  const reader = new ElementReader(await whole(), littleEndian);
  readHeader(reader);
  let fields = [""];
  if (kind === STRUCT) {
    const width = Math.max(1, Number(reader.numbers()[0]));
    const names = reader.next().content;
    fields = Array.from(
      { length: Math.min(MOST_PARTS, names.length / width) },
      (_, at) => latin1(names.subarray(at * width, (at + 1) * width)).split("\0")[0],
    );
  }
  const count = sizeOf(shape);
  for (let at = 0; at < Math.min(MOST_PARTS, count * fields.length); at++) {
    const position = Math.floor(at / fields.length) + 1;
    const part = kind === CELL ? `{${position}}` : `${count > 1 ? `(${position})` : ""}.${fields[at % fields.length]}`;
    const { content } = reader.next();
    variables.push(
      ...(await listMatrix(new ElementReader(content, littleEndian), async () => content, name + part, depth + 1)),
    );
  }
  return variables;
}

export async function listV5(bytes: Uint8Array): Promise<MatlabVariable[]> {
  const littleEndian = latin1(take(bytes, 126, 2, "the header")) === "IM";
  const file = new ElementReader(bytes, littleEndian);
  let variables: MatlabVariable[] = [];
  for (file.at = 128; file.at < bytes.length; ) {
    const at = file.at;
    const { type, content } = file.next();
    let [start, whole] = [content, async (): Promise<Uint8Array> => content];
    if (type === COMPRESSED) {
      const first = await inflateStart(content, "zlib");
      const size = 8 + viewOf(take(first, 0, 8, "a variable's tag")).getUint32(4, littleEndian);
      start = first.subarray(8);
      whole = async () => {
        checkExpansion(size, content.length);
        return (await inflate(content, "zlib", size + 7)).subarray(8);
      };
    } else if (type !== MATRIX) throw corrupt(`there is no variable at byte ${at}`);
    variables = variables.concat(await listMatrix(new ElementReader(start, littleEndian), whole, undefined, 0));
  }
  return variables;
}

function codeOf(codes: Record<number, ElementType>, type: ElementType): number {
  return Number(Object.entries(codes).find(([, other]) => other === type)?.[0]);
}

function element(type: number, content: readonly Uint8Array[]): Uint8Array[] {
  const size = totalLength(content);
  checkBytes(size);
  return [bytesOf(Uint32Array.of(type, size)), ...content, new Uint8Array(-size & 7)];
}

export function writeV5(name: string, array: StoredArray): Uint8Array[] {
  const header = new Uint8Array(128);
  header.set(utf8("MATLAB 5.0 MAT-file, written by lowrank".padEnd(116)));
  header.set([0, 1, ...utf8("IM")], 124);
  const type = array.type === "bool" ? "uint8" : array.type;
  const { data } = transpose(array);
  const part = (offset: number): Elements => {
    const values = allocate(type, data.length / 2);
    for (let at = 0; at < values.length; at++) values[at] = data[2 * at + offset];
    return values;
  };
  const flags = codeOf(CLASSES, type) | (array.complex ? COMPLEX : 0) | (array.type === "bool" ? LOGICAL : 0);
  const numbers = (values: Elements, of: ElementType): Uint8Array[] =>
    element(codeOf(DATA_TYPES, of), [bytesOf(values)]);
  return [
    header,
    ...element(MATRIX, [
      ...numbers(Uint32Array.of(flags, 0), "uint32"),
      ...numbers(Int32Array.from(array.shape), "int32"),
      ...numbers(utf8(name), "int8"),
      ...(array.complex ? [part(0), part(1)] : [data]).flatMap((values) => numbers(values, type)),
    ]),
  ];
}
