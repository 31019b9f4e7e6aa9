import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { InputError } from "@lowrank/core";
import type { ArrayWriter } from "../arrays/array-dataset.js";
import { boxOf, type Contents, type FileCopy, oneField } from "../contents.js";
import type { ArrayOutput, ReadOptions } from "../dataset.js";
import { naming, quote } from "../faults.js";
import { formatCount } from "../limits.js";
import { sortNaturally } from "../natural-order.js";
import { framesDataset, type Picture, stack } from "../pictures/picture.js";
import { decodePicture, fitsPng, pngWriter } from "../pictures/still.js";
import { readBytes, rethrowAsInput } from "./read-bytes.js";

/** A frame in its own file again, with that file's tags. */
function tiffCopy(name: string, path: string, frame: number): FileCopy {
  return {
    name,
    async encode(cleaned) {
      const field = cleaned.get("");
      const box = field && { start: field.shape.map(() => 0).with(0, frame), shape: field.shape.with(0, 1) };
      const { Tiff } = await import("../pictures/tiff/tiff.js");
      return new Tiff(await readBytes(path)).rewrite(() => field && box && boxOf(field, box));
    },
  };
}

/** The pictures in a folder, in natural order. Other files and hidden ones are passed over. */
export async function listFrames(folder: string): Promise<string[]> {
  const entries = await readdir(folder).catch(rethrowAsInput);
  return sortNaturally(
    entries.filter((name) => /^[^.].*\.(png|jpe?g|tiff?)$/i.test(name)),
    (name) => name,
  );
}

export async function readFolder(folder: string, names: readonly string[], options: ReadOptions): Promise<Contents> {
  if (names.length === 0)
    throw new InputError(
      "the folder holds no PNG, JPEG or TIFF frames and no Parquet files; name a file, or such a folder",
    );
  const readFrame = async (index: number): Promise<Picture> => {
    const bytes = await readBytes(join(folder, names[index]));
    const frame = await naming(names[index], () => decodePicture(bytes));
    if (frame.count)
      throw new InputError(`${names[index]} is itself a stack of frames; name that file instead of its folder`);
    return frame;
  };
  const frames = await stack(names.length, (index) => names[index], readFrame);

  const stems = names.map((name) => parse(name).name);
  const outputNames = new Set(stems.map((stem) => stem.toLowerCase())).size < names.length ? names : stems;
  const lossless = fitsPng(frames);
  const viewers = (output: ArrayOutput): ArrayWriter[] =>
    lossless ? outputNames.map((name, frame) => pngWriter(`/${name}.png`, frames, output, frame)) : [];
  const notes = [`${formatCount(names.length)} frames, from ${quote(names[0])} to ${quote(names[names.length - 1])}.`];
  const dataset = framesDataset(
    { format: "folder of frames", frames, frameAxis: { label: (frame) => names[frame] }, notes, viewers, lossless },
    options,
  );
  // Among the PNG files they would be taken for further frames.
  const home = lossless ? "cleaned-tiff" : "cleaned";
  const copies = names.flatMap((name, frame) =>
    /\.tiff?$/i.test(name) ? [tiffCopy(`${home}/${name}`, join(folder, name), frame)] : [],
  );
  return oneField(() => dataset, copies);
}
