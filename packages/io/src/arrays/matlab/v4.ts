import { latin1, viewOf } from "../../bytes/views.js";
import { corrupt, quote, take } from "../../faults.js";
import { convert, type ElementType, elementSize, elementsOf, fromColumnMajor, interleave } from "../stored.js";
import { fromSparse, type MatlabArray, type MatlabVariable } from "./variable.js";

const TYPES: ElementType[] = ["float64", "float32", "int32", "int16", "uint16", "uint8"];
const TEXT = 1;
const SPARSE = 2;

/** A sparse matrix is stored as rows of (row, column, real, imaginary), of which the last gives the shape. */
function sparseVariable(name: string, table: Float64Array, length: number): MatlabVariable {
  const width = table.length / length;
  if (width !== 3 && width !== 4) throw corrupt(`the sparse matrix ${quote(name)} has no list of entries`);
  const column = (index: number): Float64Array => table.subarray(index * length, (index + 1) * length - 1);
  const shape = [table[length - 1], table[2 * length - 1]];
  const [rows, columns] = [0, 1].map((index) => column(index).map((position) => position - 1));
  return {
    name,
    shape,
    read: () => fromSparse("float64", shape, rows, columns, [2, 3].slice(0, width - 2).map(column)),
  };
}

/** Level 4 of MathWorks' "MAT-File Format": matrices one after another, each with a header of five integers. */
export function listV4(bytes: Uint8Array): MatlabVariable[] {
  const variables: MatlabVariable[] = [];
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
    const read = (): MatlabArray =>
      fromColumnMajor(
        imaginary
          ? { type: "float64", shape, complex: true, data: interleave("float64", real(), rest()) }
          : { type, shape, data: real() },
      );
    if (code % 10 === SPARSE) variables.push(sparseVariable(name, convert(real(), "float64") as Float64Array, rows));
    else variables.push(code % 10 === TEXT ? { name, shape, unusable: "text" } : { name, shape, read });
  }
  return variables;
}
