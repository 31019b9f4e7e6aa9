import { type AxisHint, type Box, type Shape, sizeOf } from "@lowrank/core";
import { forEachRun } from "../arrays/boxes.js";
import { type AttributedVariable, chooseAttributed, DEFAULT_FILLS, unpack } from "../arrays/conventions.js";
import { allocate, type ElementType, type StoredArray, typeOf } from "../arrays/stored.js";
import type { DenseDataset, ReadOptions } from "../dataset.js";
import type { RawLayout } from "./raw-array.js";

/** An array of which only the description has been read. */
export interface LargeArray {
  readonly format: string;
  /** The type of the elements that `readBoxes` gives. */
  readonly type: ElementType;
  readonly shape: Shape;
  readonly axes: readonly AxisHint[];
  readonly notes: readonly string[];
  /** Set if any box can be read straight from the file. Other arrays are first copied to such a file. */
  readonly raw?: RawLayout;
  /** Boxes that are made of whole chunks with these sides are the cheapest to read. */
  readonly chunk: Shape;
  readBoxes(boxes: readonly Box[], visit: (box: Box, elements: StoredArray) => void): Promise<void>;
}

/** The description of the variable to clean, and what applies its fill values and scale to each box. */
export function describeVariable<Variable extends AttributedVariable>(
  format: string,
  all: readonly Variable[],
  options: ReadOptions,
  typeOfVariable: (variable: Variable) => ElementType,
): Pick<LargeArray, "format" | "type" | "shape" | "axes" | "notes"> & {
  chosen: Variable;
  unpacked(stored: StoredArray): StoredArray;
} {
  const { chosen, notes, axes } = chooseAttributed(all, options);
  const [type, { shape }] = [typeOfVariable(chosen), chosen];
  // Whether NetCDF's usual fill value occurs is not known beforehand, and all boxes must come out in one type.
  const fill = chosen.attribute("_FillValue") ?? (format === "NetCDF" ? DEFAULT_FILLS[type] : undefined);
  // Unpacking an empty box below fetches the attributes while the file is still open.
  const fetched = new Map<string, unknown>([["_FillValue", fill]]);
  const attribute = (name: string): unknown =>
    (fetched.has(name) ? fetched : fetched.set(name, chosen.attribute(name))).get(name);
  const unpacked = (stored: StoredArray, said: string[] = []): StoredArray =>
    unpack({ ...chosen, attribute, read: () => stored }, false, options, said);
  const empty = unpacked({ type, shape: [0], data: allocate(type, 0) }, notes);
  return { format, type: empty.type, shape, axes, notes, chosen, unpacked };
}

/** A dataset that had to be read whole. */
export function heldArray({ format, array: { data, shape }, axes, notes }: DenseDataset): LargeArray {
  const type = typeOf(data);
  return {
    format,
    type,
    shape,
    axes,
    notes,
    chunk: shape.map(() => 1),
    async readBoxes(boxes, visit) {
      for (const box of boxes) {
        const part = allocate(type, sizeOf(box.shape)) as typeof data;
        forEachRun(shape, box, (from, to, length) => part.set(data.subarray(from, from + length), to));
        visit(box, { type, shape: box.shape, data: part });
      }
    },
  };
}
