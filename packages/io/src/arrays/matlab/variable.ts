import type { Shape, Warning } from "@lowrank/core";
import type { Chunks } from "../../dataset.js";
import { corrupt } from "../../faults.js";
import { checkBytes, checkShape } from "../../limits.js";
import { allocate, elementSize, type StoredArray } from "../stored.js";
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

/** Column after column, each from its place in `starts`. */
export interface SparseValue {
  readonly shape: Shape;
  readonly rows: Int32Array;
  readonly starts: Int32Array;
  readonly entries: StoredArray;
}

/** What a variable can be in version 5, objects apart. Letters and parts are in MATLAB's order, and `fields` makes a struct. */
export type MatlabValue =
  | StoredArray
  | SparseValue
  | { readonly shape: Shape; readonly letters: Uint16Array }
  | { readonly shape: Shape; readonly fields?: readonly string[]; readonly parts: readonly MatlabValue[] };

export interface MatlabFile {
  readonly version: string;
  readonly variables: readonly MatlabVariable[];
  readonly warnings?: readonly Warning[];
  /** The file in version 5, with some of its variables replaced and others added. */
  readonly rewrite: (
    replaced: ReadonlyMap<string, StoredArray>,
    added: readonly (readonly [name: string, array: StoredArray])[],
  ) => Chunks | Promise<Chunks>;
}

export function toDense({ shape, rows, starts, entries }: SparseValue): MatlabArray {
  const { type, complex } = entries;
  const parts = complex ? 2 : 1;
  const length = checkShape(shape) * parts;
  checkBytes(length * elementSize(type));
  const count = Math.min(rows.length, entries.data.length / parts);
  if (starts.some((start, column) => start > count || start < (starts[column - 1] ?? 0)))
    throw corrupt("a sparse matrix lists more entries than it holds");
  const data = allocate(type, length);
  const absent = new Uint8Array(length).fill(1);
  for (let column = 0; column + 1 < starts.length; column++) {
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      if (!(rows[entry] >= 0 && rows[entry] < shape[0] && column < shape[1]))
        throw corrupt("a sparse matrix has an entry outside its shape");
      for (let part = 0; part < parts; part++) {
        const at = (rows[entry] * shape[1] + column) * parts + part;
        data[at] = entries.data[entry * parts + part];
        absent[at] = 0;
      }
    }
  }
  return { type, shape, complex, data, absent };
}
