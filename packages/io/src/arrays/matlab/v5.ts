// Reads level 5, and changes arrays in it while every other byte stays.
import { sizeOf } from "@lowrank/core";
import { inflate, inflateStart } from "../../bytes/inflate.js";
import { latin1, totalLength, viewOf } from "../../bytes/views.js";
import { corrupt, quote, take } from "../../faults.js";
import { checkAxes, checkExpansion, checkShape } from "../../limits.js";
import { convert, type Elements, elementsOf, fromColumnMajor, interleave, type StoredArray } from "../stored.js";
import {
  CELL,
  CLASSES,
  COMPLEX,
  COMPRESSED,
  DATA_TYPES,
  LOGICAL,
  MATRIX,
  OPAQUE,
  SPARSE,
  STRUCT,
  TEXT,
} from "./codes.js";
import { isMinorPart, type MatlabArray, type MatlabFile, type MatlabVariable, toDense } from "./variable.js";
import { V5Writer } from "./write-v5.js";

/** Where the header points at the element that holds the contents of objects. */
const SUBSYSTEM_OFFSET = 116;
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
    const [rows, starts] = [reader.numbers(), reader.numbers()].map(
      (indices) => convert(indices, "int32") as Int32Array,
    );
    // MATLAB may tag the bytes of a logical matrix as doubles, but what it lists is always true.
    const type = flags & LOGICAL ? "bool" : "float64";
    const [real, imaginary] = type === "bool" ? [new Uint8Array(rows.length).fill(1)] : parts();
    const data = imaginary ? interleave(type, real, imaginary) : convert(real, type);
    return toDense({ shape, rows, starts, entries: { type, shape: [real.length], complex: !!imaginary, data } });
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

/** The names of the parts of a struct or cell array, as far as they are read. The reader stops at the first. */
function partNames(reader: ElementReader, { kind, shape }: MatrixHeader, name: string): string[] {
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
  return Array.from({ length: Math.min(MOST_PARTS, count * fields.length) }, (_, at) => {
    const position = Math.floor(at / fields.length) + 1;
    return (
      name + (kind === CELL ? `{${position}}` : `${count > 1 ? `(${position})` : ""}.${fields[at % fields.length]}`)
    );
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
  const { flags, kind, shape, name: own } = readHeader(start);
  const name = path ?? own;
  if (name === "") return [];
  if (CLASSES[kind] || kind === SPARSE) {
    const read = async (): Promise<MatlabArray> => readArray(new ElementReader(await whole(), littleEndian));
    return [
      { name, shape, type: flags & LOGICAL ? "bool" : CLASSES[kind], auxiliary: isMinorPart(depth > 0, shape), read },
    ];
  }
  const what = { [CELL]: "a cell array", [STRUCT]: "a struct", [TEXT]: "text" }[kind] ?? "an object";
  const variables: MatlabVariable[] = [{ name, shape, unusable: what }];
  if ((kind !== CELL && kind !== STRUCT) || depth >= MOST_DEPTH) return variables;

  const reader = new ElementReader(await whole(), littleEndian);
  for (const part of partNames(reader, readHeader(reader), name)) {
    const { content } = reader.next();
    variables.push(
      ...(await listMatrix(new ElementReader(content, littleEndian), async () => content, part, depth + 1)),
    );
  }
  return variables;
}

const isWithin = (part: string, name: string): boolean =>
  part.startsWith(name) && /^[.({]|^$/.test(part.slice(name.length));

/** What a matrix element holds once some arrays in it are replaced. */
function replaceIn(reader: ElementReader, name: string, replaced: ReadonlyMap<string, StoredArray>): Uint8Array[] {
  const { bytes, littleEndian } = reader;
  if (![...replaced.keys()].some((part) => isWithin(part, name))) return [bytes];
  const [header, array, writer] = [readHeader(reader), replaced.get(name), new V5Writer(littleEndian)];
  if (array) return writer.content(header.name, array);
  const parts = partNames(reader, header, name);
  const chunks = [bytes.subarray(0, reader.at)];
  for (const part of parts)
    chunks.push(
      ...writer.element(MATRIX, replaceIn(new ElementReader(reader.next().content, littleEndian), part, replaced)),
    );
  return [...chunks, bytes.subarray(reader.at)];
}

/** One of the file's own elements, which holds a variable. */
interface Entry {
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly isCompressed: boolean;
  readonly whole: () => Promise<Uint8Array>;
  readonly variables: readonly MatlabVariable[];
}

async function readEntry(file: ElementReader): Promise<Entry> {
  const { at, littleEndian } = file;
  const { type, content } = file.next();
  let [first, whole] = [content, async (): Promise<Uint8Array> => content];
  if (type === COMPRESSED) {
    const tagged = await inflateStart(content, "zlib");
    const size = 8 + viewOf(take(tagged, 0, 8, "a variable's tag")).getUint32(4, littleEndian);
    first = tagged.subarray(8);
    whole = async () => {
      checkExpansion(size, content.length);
      return (await inflate(content, "zlib", size + 7)).subarray(8, size);
    };
  } else if (type !== MATRIX) throw corrupt(`there is no variable at byte ${at}`);
  const variables = await listMatrix(new ElementReader(first, littleEndian), whole, undefined, 0);
  return { start: at, bytes: file.bytes.subarray(at, file.at), isCompressed: type === COMPRESSED, whole, variables };
}

export async function openV5(bytes: Uint8Array): Promise<MatlabFile> {
  const littleEndian = latin1(take(bytes, 126, 2, "the header")) === "IM";
  const file = new ElementReader(bytes, littleEndian);
  const entries: Entry[] = [];
  for (file.at = 128; file.at < bytes.length; ) entries.push(await readEntry(file));

  const rewrite: MatlabFile["rewrite"] = async (replaced, added) => {
    const writer = new V5Writer(littleEndian);
    const packed = (element: Uint8Array[], isCompressed: boolean) =>
      isCompressed ? writer.compressed(element) : element;
    const header = bytes.slice(0, 128);
    const subsystem = Number(viewOf(header).getBigUint64(SUBSYSTEM_OFFSET, littleEndian));
    const isAnyCompressed = entries.some(({ isCompressed }) => isCompressed);
    const additions = added.flatMap(([name, array]) => packed(writer.matrix(name, array), isAnyCompressed));
    const chunks: Uint8Array[] = [header];
    for (const { start, bytes: own, isCompressed, whole, variables } of entries) {
      // That element stays the last.
      if (start === subsystem) {
        chunks.push(...additions.splice(0));
        viewOf(header).setBigUint64(SUBSYSTEM_OFFSET, BigInt(totalLength(chunks)), littleEndian);
      }
      if (!variables.some(({ name }) => replaced.has(name))) chunks.push(own);
      else {
        const content = replaceIn(new ElementReader(await whole(), littleEndian), variables[0].name, replaced);
        chunks.push(...packed(writer.element(MATRIX, content), isCompressed));
      }
    }
    return [...chunks, ...additions];
  };
  return { version: "v5", variables: entries.flatMap(({ variables }) => variables), rewrite };
}
