import { closeSync, openSync, readSync } from "node:fs";
import { type H5Node, readElements, withH5 } from "../arrays/h5-file.js";
import { hdf5Variables } from "../arrays/hdf5.js";
import type { ReadOptions } from "../dataset.js";
import { describeVariable, type LargeArray } from "./large-array.js";

/** Lets HDF5 read from the disk as it goes, so that the file is never held whole. */
async function withFile<Result>(
  path: string,
  size: number,
  job: (nodes: readonly H5Node[]) => Result,
): Promise<Result> {
  const descriptor = openSync(path, "r");
  try {
    return await withH5({ size, read: (into, position) => readSync(descriptor, into, 0, into.length, position) }, job);
  } finally {
    closeSync(descriptor);
  }
}

/** HDF5 and NetCDF-4. Complex arrays are left to the reader of whole files. */
export function largeHdf5(path: string, size: number, options: ReadOptions): Promise<LargeArray | undefined> {
  return withFile(path, size, (nodes) => {
    const { format, variables } = hdf5Variables(nodes);
    let isComplex = false;
    const { chosen, unpacked, ...facts } = describeVariable(format, variables, options, ({ node, shape }) => {
      const first = readElements(node, {
        start: shape.map(() => 0),
        shape: shape.map((length) => Math.min(1, length)),
      });
      isComplex = first.complex === true;
      return first.type;
    });
    if (isComplex) return undefined;
    return {
      ...facts,
      chunk: chosen.node.metadata.chunks ?? facts.shape.map(() => 1),
      readBoxes: (boxes, visit) =>
        withFile(path, size, (reopened) => {
          const variable = hdf5Variables(reopened).variables.find(({ name }) => name === chosen.name) as typeof chosen;
          for (const box of boxes) visit(box, unpacked(readElements(variable.node, box)));
        }),
    };
  });
}
