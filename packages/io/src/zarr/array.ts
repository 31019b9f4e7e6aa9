// One array's elements, through zarrita.
import { open } from "node:fs/promises";
import { join } from "node:path";
import { type Box, sizeOf, stridesOf } from "@lowrank/core";
import * as zarr from "zarrita";
import { toHalf } from "../arrays/coding.js";
import { allocate, type ElementType, elementsOf, type StoredArray } from "../arrays/stored.js";
import { bytesOf, utf8 } from "../bytes/views.js";
import { decoding } from "../faults.js";
import { cellTypeOf, fillOf, type Metadata, withoutRounding } from "./metadata.js";

export type ZarrArray = zarr.Array<zarr.DataType, zarr.AsyncReadable>;

export function folderStore(folder: string): Required<zarr.AsyncReadable> {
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
      if (offset < 0 || offset + length > size) throw new Error(`${key} is too short`);
      return (await file.read(new Uint8Array(length), 0, length, offset)).buffer;
    } finally {
      await file.close();
    }
  };
  return { get: (key) => getRange(key), getRange };
}

/** Opens an array whose chunks are in `store`, whatever metadata lies there. */
export async function openArray(metadata: Metadata, store: zarr.AsyncReadable): Promise<ZarrArray> {
  const { type, known, isText } = cellTypeOf(metadata);
  const [given, number] = [metadata.fill_value, fillOf(metadata) ?? 0];
  const wide = given === "NaT" ? String(-(2n ** 63n)) : (given ?? 0);
  const float = type === "float16" ? toHalf(number) : number;
  const plain = Number.isFinite(float) ? float : String(float);
  const fill_value = isText ? "" : type === "bool" ? Boolean(given) : type?.endsWith("int64") ? wide : plain;
  const text = utf8(
    JSON.stringify({ ...withoutRounding(metadata), dtype: known, data_type: known, fill_value, attributes: {} }),
  );
  const described: zarr.AsyncReadable = {
    ...store,
    get: async (key) => (key === "/zarr.json" || key === "/.zarray" ? text : store.get(key)),
  };
  const options = { kind: "array", attrs: false } as const;
  return metadata.zarr_format === 2 ? zarr.open.v2(described, options) : zarr.open.v3(described, options);
}

export const selectionOf = ({ start, shape }: Box): zarr.Slice[] =>
  start.map((first, axis) => zarr.slice(first, first + shape[axis]));

/** Zarrita leaves the axes in the order in which the chunks hold them. */
function inRowOrder(stored: StoredArray, strides: readonly number[]): StoredArray {
  const { shape, type, data } = stored;
  const usual = stridesOf(shape);
  if (shape.every((side, axis) => side === 1 || strides[axis] === usual[axis])) return stored;
  const ordered = allocate(type, data.length);
  let to = 0;
  const walk = (axis: number, from: number): void => {
    for (let n = 0; n < shape[axis]; n++, from += strides[axis]) {
      if (axis + 1 < shape.length) walk(axis + 1, from);
      else ordered[to++] = data[from];
    }
  };
  walk(0, 0);
  return { ...stored, data: ordered };
}

/** One chunk at a time, so that a store of many opens few files at once. */
function oneByOne(): { add(job: () => Promise<void>): void; onIdle(): Promise<undefined[]> } {
  let last = Promise.resolve();
  return {
    add(job) {
      last = last.then(job);
    },
    onIdle: () => last.then(() => []),
  };
}

export function readBox(array: ZarrArray, type: ElementType, box: Box): Promise<StoredArray> {
  return decoding("Zarr", async () => {
    const { shape } = box;
    if (sizeOf(shape) === 0) return { type, shape, data: allocate(type, 0) };
    const chunk =
      shape.length === 0 ? array.getChunk([]) : zarr.get(array, selectionOf(box), { createQueue: oneByOne });
    const { data, stride } = (await chunk) as zarr.Chunk<"uint8">;
    return inRowOrder({ type, shape, data: elementsOf(bytesOf(data), type) }, stride);
  });
}

export function readTexts(array: ZarrArray): Promise<string[]> {
  return decoding("Zarr", async () => {
    const { data } = (await zarr.get(array, null, { createQueue: oneByOne })) as zarr.Chunk<"string">;
    return Array.from(data, (text) => String(text).trim());
  });
}
