// Zarr versions 2 and 3 in a folder, with the conventions by which xarray stores NetCDF's attributes in them.

import { open, readdir } from "node:fs/promises";
import { join } from "node:path";
import { type Box, InputError, sizeOf } from "@lowrank/core";
import * as zarr from "zarrita";
import type { AttributedVariable } from "../arrays/conventions.js";
import { type ElementType, elementsOf, fromColumnMajor, isElementType, type StoredArray } from "../arrays/stored.js";
import type { ReadOptions } from "../dataset.js";
import { decoding } from "../faults.js";
import { checkAxes } from "../limits.js";
import { describeVariable, type LargeArray } from "./large-array.js";

type ZarrArray = zarr.Array<zarr.DataType, zarr.AsyncReadable>;
type ZarrVariable = AttributedVariable & { readonly array: ZarrArray };

const MOST_DEPTH = 8;
/** Longer vectors are data, not the labels of an axis. */
const LONGEST_LABELS = 2 ** 24;

function folderStore(folder: string): zarr.AsyncReadable {
  const getRange = async (key: string, range?: zarr.RangeQuery): Promise<Uint8Array | undefined> => {
    const file = await open(join(folder, key)).catch((error: NodeJS.ErrnoException) => {
      // A chunk that was never written holds the fill value.
      if (error.code !== "ENOENT") throw error;
    });
    if (!file) return undefined;
    try {
      const { size } = await file.stat();
      const { offset, length } =
        range && "suffixLength" in range
          ? { offset: size - range.suffixLength, length: range.suffixLength }
          : (range ?? { offset: 0, length: size });
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  };
  return { get: (key) => getRange(key), getRange };
}

async function readBox(array: ZarrArray, { start, shape }: Box): Promise<StoredArray> {
  const type = array.dtype as ElementType;
  const selection = start.map((first, axis) => zarr.slice(first, first + shape[axis]));
  const { data, stride } = (await decoding("Zarr", () => zarr.get(array, selection))) as zarr.Chunk<"uint8">;
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const stored = { type, shape, data: elementsOf(bytes, type) };
  const follows = (expected: (axis: number) => number): boolean =>
    shape.every((side, axis) => side === 1 || stride[axis] === expected(axis));
  if (follows((axis) => sizeOf(shape.slice(axis + 1)))) return stored;
  if (follows((axis) => sizeOf(shape.slice(0, axis)))) return fromColumnMajor(stored);
  throw new InputError("its chunks are stored with shuffled axes; save it in C or Fortran order");
}

async function variableOf(name: string, array: ZarrArray): Promise<ZarrVariable> {
  const { shape, attrs, dtype } = array;
  const isUsable = isElementType(dtype);
  const labels =
    isUsable && shape.length === 1 && shape[0] <= LONGEST_LABELS && (await readBox(array, { start: [0], shape }));
  const named = attrs._ARRAY_DIMENSIONS as string[] | undefined;
  // xarray keeps the marker of holes as version 2's own fill value, and in version 3 as the base64 of a float64.
  const { _FillValue: declared = named && array.fillValue } = attrs;
  const fill =
    typeof declared === "string" && declared.length === 12 ? Buffer.from(declared, "base64").readDoubleLE() : declared;
  return {
    name,
    shape,
    array,
    unusable: isUsable ? undefined : `of type ${dtype}`,
    attribute: (key) => (key === "_FillValue" ? (fill ?? undefined) : attrs[key]),
    dimensions: () =>
      (named ?? array.dimensionNames ?? []).map((axis) => (axis ? name.replace(/[^/]*$/, axis) : undefined)),
    read() {
      if (!labels) throw new InputError(`${name} is too long to label an axis; remove it from the store`);
      return labels;
    },
  };
}

async function findVariables(folder: string, path: readonly string[]): Promise<ZarrVariable[]> {
  const here = join(folder, ...path);
  const entries = await readdir(here, { withFileTypes: true });
  if (!entries.some(({ name }) => /^(zarr\.json|\.zarray|\.zgroup)$/.test(name))) return [];
  const node = await decoding("Zarr", () => zarr.open(folderStore(here)));
  if (node.kind === "array") return [await variableOf(path.join("/") || "array", node)];
  const children = entries.filter((entry) => entry.isDirectory() && path.length < MOST_DEPTH).map(({ name }) => name);
  return (await Promise.all(children.sort().map((name) => findVariables(folder, [...path, name])))).flat();
}

export async function largeZarr(folder: string, options: ReadOptions): Promise<LargeArray> {
  const variables = await findVariables(folder, []);
  const { chosen, unpacked, ...facts } = describeVariable(
    "Zarr",
    variables,
    options,
    ({ array }) => array.dtype as ElementType,
  );
  checkAxes(facts.shape.length);
  return {
    ...facts,
    chunk: chosen.array.chunks,
    async readBoxes(boxes, visit) {
      for (const box of boxes) visit(box, unpacked(await readBox(chosen.array, box)));
    },
  };
}
