import type { Shape } from "@lowrank/core";
import { corrupt } from "../../faults.js";
import { checkBytes, checkShape } from "../../limits.js";
import { allocate, type ElementType, elementSize, type StoredArray } from "../stored.js";
import type { Variable } from "../variables.js";

export interface MatlabArray extends StoredArray {
  /** For a sparse matrix: nonzero on the elements that it does not list. */
  readonly absent?: Uint8Array;
}

export interface MatlabVariable extends Variable {
  readonly read?: () => MatlabArray | Promise<MatlabArray>;
}

/** A part of a struct or cell array is taken unasked only if it is at least a matrix. */
export function isMinorPart(nested: boolean, shape: Shape): boolean {
  return nested && shape.filter((length) => length > 1).length < 2;
}

type Numbers = ArrayLike<number | bigint>;

/** The column of each entry, from the position at which each column starts. */
export function expandColumns(starts: Numbers, entries: number): Int32Array {
  const count = Number(starts[starts.length - 1]);
  if (!(count >= 0 && count <= entries)) throw corrupt("a sparse matrix lists more entries than it holds");
  const columns = new Int32Array(count);
  for (let column = 0, at = 0; at < count && column + 1 < starts.length; column++) {
    for (; at < Math.min(count, Number(starts[column + 1])); at++) columns[at] = column;
  }
  return columns;
}

/** `parts` holds the real values and, if there are any, the imaginary ones. */
export function fromSparse(
  type: ElementType,
  shape: Shape,
  rows: Numbers,
  columns: Numbers,
  parts: readonly Numbers[],
): MatlabArray {
  const length = checkShape(shape) * parts.length;
  checkBytes(length * elementSize(type));
  const data = allocate(type, length);
  const absent = new Uint8Array(length).fill(1);
  for (let entry = 0; entry < columns.length; entry++) {
    const [row, column] = [Number(rows[entry]), Number(columns[entry])];
    if (!(row >= 0 && row < shape[0] && column >= 0 && column < shape[1])) {
      throw corrupt("a sparse matrix has an entry outside its shape");
    }
    for (const [part, values] of parts.entries()) {
      const at = (row * shape[1] + column) * parts.length + part;
      data[at] = Number(values[entry]);
      absent[at] = 0;
    }
  }
  return { type, shape, complex: parts.length === 2, data, absent };
}
