import { access, constants, stat } from "node:fs/promises";
import { InputError, type NdArray } from "@lowrank/core";
import { maskOf } from "./arrays/mask.js";
import { isZarr, streamedFormat } from "./blocks/open.js";
import { type Contents, namedContents, oneField, onlyDataset } from "./contents.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { naming } from "./faults.js";
import { readBytes, rethrowAsInput } from "./node/read-bytes.js";
import { extensionOf, NEEDS_FFMPEG, readContents, readDataset } from "./read.js";

export { EventsFile } from "./node/events-file.js";
export { readBytes };

/** The contents of a folder or a video. */
async function openOnDisk(path: string, options: ReadOptions): Promise<Contents | undefined> {
  const status = await access(path, constants.R_OK).then(() => stat(path), rethrowAsInput);
  const extension = extensionOf(path);
  if (status.isDirectory() && isZarr(path))
    return (await import("./zarr/store.js")).zarrContents(path, options).catch(rethrowAsInput);
  if (status.isDirectory()) {
    const { listParquetFiles, readParquetFolder } = await import("./node/parquet-folder.js");
    const { listFrames, readFolder } = await import("./node/folder.js");
    const [tables, frames] = [await listParquetFiles(path), await listFrames(path)];
    return tables.length > frames.length ? readParquetFolder(path, tables, options) : readFolder(path, frames, options);
  }
  if (NEEDS_FFMPEG.test(extension))
    return oneField(async () => (await import("./node/video.js")).readVideo(path, extension, options));
  return undefined;
}

/** The contents of what takes more than its own bytes to read. */
async function openWithFiles(path: string, options: ReadOptions): Promise<Contents | undefined> {
  const contents = await naming(path, () => openOnDisk(path, options));
  if (contents) return namedContents(path, () => contents);
  return /\.tiff?$/i.test(path) ? (await import("./node/sidecars.js")).openWithSidecars(path, options) : undefined;
}

/** Lists what there is to clean in a file of any supported format, a video or a folder. Large arrays are not read yet. */
export async function openContents(path: string, options: ReadOptions = {}): Promise<Contents> {
  const onDisk = await openWithFiles(path, options);
  if (onDisk) return onDisk;
  const readWhole = async (): Promise<Contents> => readContents(path, await readBytes(path), options);
  const format = await naming(path, () => streamedFormat(path));
  if (format === "hdf5")
    return namedContents(path, async () => (await import("./blocks/hdf5.js")).hdf5Contents(path, options));
  if (format === "npy") return oneField(async () => onlyDataset(await readWhole(), path));
  return readWhole();
}

/** Takes tables that continue each other, in any order, for one record. Its copy is a folder that has each under its name. */
export async function openRecord(paths: readonly string[], options: ReadOptions = {}): Promise<Contents> {
  if (paths.length === 0) throw new InputError("no file is named; name at least one");
  return (await import("./node/several.js")).readRecord(paths, options);
}

/** Reads a file of any supported format, a video through FFmpeg, or a folder. `variable` chooses among several fields. */
export async function openDataset(path: string, options: ReadOptions = {}): Promise<Dataset> {
  const onDisk = await openWithFiles(path, options);
  return onDisk ? onlyDataset(onDisk, path) : readDataset(path, await readBytes(path), options);
}

/** Reads the `mask` option: an array that is nonzero on the holes, or a picture that is bright there. */
export async function openMask(path: string): Promise<NdArray> {
  return maskOf(await openDataset(path, { absent: "zero" }), path);
}
