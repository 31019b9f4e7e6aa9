import { existsSync } from "node:fs";
import { open, stat } from "node:fs/promises";
import { join } from "node:path";
import { hasSignature } from "../bytes/views.js";
import type { ReadOptions } from "../dataset.js";
import { naming } from "../faults.js";
import { rethrowAsInput } from "../node/read-bytes.js";
import { refuseOptions, TABLE_OPTIONS } from "../options.js";
import { type LargeArray, largeVariable } from "./large-array.js";
import { largeNpy } from "./npy.js";

const HEAD_BYTES = 2 ** 17;

export const isZarr = (folder: string): boolean =>
  ["zarr.json", ".zarray", ".zgroup"].some((name) => existsSync(join(folder, name)));

/** The start of a file. A pipe can be read only once, so nothing is taken from it. */
async function headOf(path: string): Promise<Uint8Array> {
  if (!(await stat(path)).isFile()) return new Uint8Array(0);
  const file = await open(path);
  const { buffer, bytesRead } = await file
    .read(new Uint8Array(HEAD_BYTES), 0, HEAD_BYTES, 0)
    .finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

/** Which of the formats that can be read in boxes a file has, if any. */
export async function streamedFormat(path: string): Promise<"npy" | "hdf5" | undefined> {
  const head = await headOf(path).catch(rethrowAsInput);
  return hasSignature(head, "\x93NUMPY") ? "npy" : hasSignature(head, "\x89HDF") ? "hdf5" : undefined;
}

async function describe(path: string, options: ReadOptions): Promise<LargeArray | undefined> {
  const status = await stat(path);
  if (status.isDirectory() && isZarr(path))
    return largeVariable(await (await import("../zarr/store.js")).zarrStore(path), options);
  const format = await streamedFormat(path);
  if (format === "npy") return largeNpy(path, await headOf(path), status.size);
  return format && largeVariable(await (await import("./hdf5.js")).hdf5OnDisk(path), options);
}

/** Describes an array in `.npy`, HDF5, NetCDF-4 or Zarr without reading its cells. Undefined for any other input. */
export function openLargeArray(path: string, options: Omit<ReadOptions, "mask"> = {}): Promise<LargeArray | undefined> {
  return naming(path, async () => {
    const array = await describe(path, options).catch(rethrowAsInput);
    if (array) refuseOptions(options, TABLE_OPTIONS, "an array or a picture");
    return array;
  });
}
