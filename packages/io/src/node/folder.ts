import { readdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { InputError } from "@lowrank/core";
import type { ArrayWriter } from "../arrays/array-dataset.js";
import type { ArrayOutput, Dataset, ReadOptions } from "../dataset.js";
import { naming, quote } from "../faults.js";
import { formatCount } from "../limits.js";
import { sortNaturally } from "../natural-order.js";
import { framesDataset, type Picture, stack } from "../pictures/picture.js";
import { decodePicture, fitsPng, pngWriter } from "../pictures/still.js";
import { readBytes, rethrowAsInput } from "./read-bytes.js";

/** The pictures in a folder, as frames in natural order. Other files and hidden ones are passed over. */
export async function readFolder(folder: string, options: ReadOptions): Promise<Dataset> {
  const entries = await readdir(folder).catch(rethrowAsInput);
  const names = sortNaturally(
    entries.filter((name) => /^[^.].*\.(png|jpe?g|tiff?)$/i.test(name)),
    (name) => name,
  );
  if (names.length === 0)
    throw new InputError("the folder holds no PNG, JPEG or TIFF frames; name a file, or a folder of frames");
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
  return framesDataset(
    { format: "folder of frames", frames, frameAxis: { label: (frame) => names[frame] }, notes, viewers, lossless },
    options,
  );
}
