import { type AxisHint, type Box, type Shape, sizeOf } from "@lowrank/core";
import { missingNumbers } from "../arrays/array-dataset.js";
import { forEachRun } from "../arrays/boxes.js";
import { Packing } from "../arrays/conventions/packing.js";
import { chooseFields, describeAxes } from "../arrays/conventions/store.js";
import type { AttributedVariable, Store } from "../arrays/conventions/variable.js";
import { allocate, type ElementType, type StoredArray, typeOf } from "../arrays/stored.js";
import { severalArrays } from "../arrays/variables.js";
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

/** The variable to clean in a store. Complex arrays are left to the reader of whole files. */
export async function largeVariable<V extends AttributedVariable>(
  store: Store<V>,
  options: ReadOptions,
): Promise<LargeArray | undefined> {
  const { chosen, notes } = chooseFields(store, options);
  if (chosen.length > 1) throw severalArrays(chosen);
  const [field] = chosen;
  if (field.complex) return undefined;
  const [packing, missing, own] = [new Packing(field), missingNumbers(options), field.type as ElementType];
  const { type } = packing.unpack({ type: own, shape: [0], data: allocate(own, 0) }, false, missing, notes);
  return {
    format: store.format,
    type,
    shape: field.shape,
    axes: await store.open((reader) => describeAxes(store, field, reader)),
    notes,
    chunk: field.chunk,
    readBoxes: (boxes, visit) =>
      store.open(async (reader) => {
        for (const box of boxes) visit(box, packing.unpack(await reader.elements(field, box), false, missing));
      }),
  };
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
