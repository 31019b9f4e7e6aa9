import { latin1, viewOf } from "../../bytes/views.js";
import { corrupt, quote, take } from "../../faults.js";
import { checkShape } from "../../limits.js";
import {
  convert,
  type ElementType,
  elementSize,
  elementsOf,
  fromColumnMajor,
  interleave,
  type StoredArray,
} from "../stored.js";
import { type MatlabFile, type MatlabValue, type MatlabVariable, type SparseValue, toDense } from "./variable.js";
import { writeV5 } from "./write-v5.js";

const TYPES: ElementType[] = ["float64", "float32", "int32", "int16", "uint16", "uint8"];
const TEXT = 1;
const SPARSE = 2;

type V4Variable = MatlabVariable & { readonly value: () => MatlabValue };

/** A sparse matrix is stored as rows of (row, column, real, imaginary), of which the last gives the shape. */
function sparseVariable(name: string, table: Float64Array, length: number): V4Variable {
  const width = table.length / length;
  if (width !== 3 && width !== 4) throw corrupt(`the sparse matrix ${quote(name)} has no list of entries`);
  const shape = [table[length - 1], table[2 * length - 1]];
  const value = (): SparseValue => {
    checkShape([shape[1]]);
    const order = Array.from({ length: length - 1 }, (_, entry) => entry);
    order.sort((a, b) => table[length + a] - table[length + b] || table[a] - table[b]);
    const column = (index: number): Float64Array => Float64Array.from(order, (entry) => table[index * length + entry]);
    const starts = new Int32Array(shape[1] + 1);
    for (const position of column(1)) {
      if (!(position >= 1 && position <= shape[1])) throw corrupt("a sparse matrix has an entry outside its shape");
      starts[position]++;
    }
    for (let at = 1; at < starts.length; at++) starts[at] += starts[at - 1];
    const data = width === 4 ? interleave("float64", column(2), column(3)) : column(2);
    const entries: StoredArray = { type: "float64", shape: [order.length], complex: width === 4, data };
    return { shape, rows: Int32Array.from(column(0), (row) => row - 1), starts, entries };
  };
  return { name, shape, value, read: () => toDense(value()) };
}

/** Level 4 of MathWorks' "MAT-File Format": matrices one after another, each with a header of five integers. */
export function openV4(bytes: Uint8Array): MatlabFile {
  const variables: V4Variable[] = [];
  for (let at = 0; at < bytes.length; ) {
    const header = viewOf(take(bytes, at, 20, "a header"));
    const littleEndian = header.getUint32(0, true) < 1000;
    const [code, rows, columns, imaginary, nameLength] = [0, 4, 8, 12, 16].map((field) =>
      header.getUint32(field, littleEndian),
    );
    const type = TYPES[Math.floor(code / 10) % 100];
    if (!type || code >= 2000 || code % 10 > SPARSE || imaginary > 1 || nameLength > 1000) {
      throw corrupt(`there is no MATLAB header at byte ${at}`);
    }
    const name = latin1(take(bytes, at + 20, nameLength, "a name")).split("\0")[0];
    const size = rows * columns * elementSize(type);
    const body = take(bytes, at + 20 + nameLength, size * (1 + imaginary), quote(name));
    at += 20 + nameLength + body.length;

    const shape = [rows, columns];
    const [real, rest] = [body.subarray(0, size), body.subarray(size)].map(
      (part) => () => elementsOf(part, type, littleEndian),
    );
    const read = (): StoredArray =>
      fromColumnMajor(
        imaginary
          ? { type: "float64", shape, complex: true, data: interleave("float64", real(), rest()) }
          : { type, shape, data: real() },
      );
    if (code % 10 === SPARSE) variables.push(sparseVariable(name, convert(real(), "float64") as Float64Array, rows));
    else if (code % 10 !== TEXT) variables.push({ name, shape, read, value: read });
    else {
      const value = (): MatlabValue => ({ shape, letters: convert(real(), "uint16") as Uint16Array });
      variables.push({ name, shape, unusable: "text", value });
    }
  }
  return {
    version: "v4",
    variables,
    rewrite: (replaced, added) =>
      writeV5([...variables.map(({ name, value }) => [name, replaced.get(name) ?? value()] as const), ...added]),
  };
}
