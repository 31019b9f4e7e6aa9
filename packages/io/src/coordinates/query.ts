import { type Cells, InputError, type NdArray } from "@lowrank/core";
import { hasSignature } from "../bytes/views.js";
import type { Chunks, Dataset } from "../dataset.js";
import { naming } from "../faults.js";
import { readText } from "../tables/text/encoding.js";
import { NumberLines, readEntries } from "./lines.js";
import { cellPositions, writeEntries } from "./list-dataset.js";

/** Cells to predict. */
export interface Query {
  readonly cells: Cells;
  /** Their values in a dense array. */
  readonly pick: (array: NdArray) => Float64Array;
  /** A `.tns` file with a value for each, in their order. */
  readonly encode: (values: Float64Array) => Chunks;
}

/** Reads a `.tns` file of cells of a dataset. Values after the indices are ignored. */
export function readQuery(name: string, file: Uint8Array, dataset: Dataset): Promise<Query> {
  return naming(name, async () => {
    const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
    const { origins } = dataset;
    if (origins?.length !== shape.length)
      throw new InputError("--at needs a list of real-valued cells as the input; leave it out");
    const bytes = hasSignature(file, "\x1f\x8b")
      ? await (await import("../bytes/inflate.js")).inflate(file, "gzip")
      : file;
    const lines = new NumberLines((await readText(bytes)).bytes);
    // Matrix Market puts a line of sizes first.
    if (hasSignature(bytes, "%%MatrixMarket")) lines.next();
    if (!lines.next()) throw new InputError("it lists no cell; give --at a file with a cell's indices on each line");
    if (lines.count !== shape.length && lines.count !== shape.length + 1) {
      throw new InputError(
        `line ${lines.line} has ${lines.count} numbers, but the data has ${shape.length} axes; give an index for each`,
      );
    }
    const bounds = shape.map((length, axis) => [origins[axis], length - 1 + origins[axis]]);
    const { indices } = readEntries(lines, bounds, lines.count - shape.length);
    const cells = { shape, indices: indices.map((list, axis) => list.map((index) => index - origins[axis])) };
    return {
      cells,
      pick: ({ data }) => cellPositions(cells).map((position) => data[position]),
      encode: (values) => writeEntries("", { ...cells, values }, origins, 1),
    };
  });
}
