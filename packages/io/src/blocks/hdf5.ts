// HDF5 and NetCDF-4 on the disk. HDF5 reads and writes as it goes, so that the file is never held whole.
import { closeSync, fstatSync, ftruncateSync, openSync, readSync, writeSync } from "node:fs";
import { chmod, copyFile, stat } from "node:fs/promises";
import { storeFields } from "../arrays/conventions/store.js";
import type { Store } from "../arrays/conventions/variable.js";
import { type H5Access, type LazyBytes, withH5 } from "../arrays/h5-file.js";
import { hdf5CopyName, hdf5Store, putCleaned } from "../arrays/hdf5.js";
import type { CleanedFields, Contents, Warn } from "../contents.js";
import type { ReadOptions } from "../dataset.js";

const OWNER_MAY_WRITE = 0o200;

const accessTo =
  (path: string, mode: "r" | "r+"): H5Access =>
  async (job) => {
    const descriptor = openSync(path, mode);
    const changes: Partial<LazyBytes> = {
      write(from, position) {
        for (let at = 0; at < from.length; ) at += writeSync(descriptor, from, at, from.length - at, position + at);
      },
      resize: (size) => ftruncateSync(descriptor, size),
    };
    try {
      const read: LazyBytes["read"] = (into, position) => readSync(descriptor, into, 0, into.length, position);
      return await withH5({ size: fstatSync(descriptor).size, read, ...(mode === "r+" && changes) }, job);
    } finally {
      closeSync(descriptor);
    }
  };

export const hdf5OnDisk = (path: string): Promise<Store> => hdf5Store(accessTo(path, "r"));

export async function hdf5Contents(path: string, options: ReadOptions): Promise<Contents> {
  const store = await hdf5OnDisk(path);
  const save = async (cleaned: CleanedFields, copy: string, warn?: Warn): Promise<void> => {
    await copyFile(path, copy);
    await chmod(copy, (await stat(copy)).mode | OWNER_MAY_WRITE);
    await putCleaned(store, accessTo(copy, "r+"), cleaned, warn);
  };
  return { fields: storeFields(store, options), copies: [{ name: hdf5CopyName(store, path), isFolder: false, save }] };
}
