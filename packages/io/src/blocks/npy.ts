import { sizeOf } from "@lowrank/core";
import { parseNpyHeader } from "../arrays/npy.js";
import { elementSize, transpose } from "../arrays/stored.js";
import { truncated } from "../faults.js";
import { checkAxes, formatCount } from "../limits.js";
import type { LargeArray } from "./large-array.js";
import { RawArray } from "./raw-array.js";

/** In a column-major file the first axis is the consecutive one, so it is read in runs of this many cells. */
const COLUMN_RUN = 1024;

/** `head` is the start of the file, which has `size` bytes. Complex arrays are left to the reader of whole files. */
export function largeNpy(path: string, head: Uint8Array, size: number): LargeArray | undefined {
  const { shape, type, complex, littleEndian, columnMajor, dataStart } = parseNpyHeader(head);
  if (!type || complex) return undefined;
  checkAxes(shape.length);
  const end = dataStart + sizeOf(shape) * elementSize(type);
  if (end > size) throw truncated(`it ends at byte ${formatCount(size)}, but the array runs to ${formatCount(end)}`);
  const stored = (lengths: readonly number[]): readonly number[] => (columnMajor ? lengths.toReversed() : lengths);
  const layout = { path, dataStart, type, shape: stored(shape), littleEndian };
  return {
    format: "NumPy",
    type,
    shape,
    axes: shape.map(() => ({})),
    notes: [],
    raw: columnMajor ? undefined : layout,
    chunk: shape.map((length, axis) => (columnMajor && axis === 0 ? Math.min(length, COLUMN_RUN) : 1)),
    async readBoxes(boxes, visit) {
      const file = new RawArray(layout);
      try {
        for (const box of boxes) {
          const elements = file.read({ start: stored(box.start), shape: stored(box.shape) });
          visit(box, columnMajor ? transpose(elements) : elements);
        }
      } finally {
        file.close();
      }
    },
  };
}
