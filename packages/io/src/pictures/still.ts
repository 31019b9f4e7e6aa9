import { InputError, type NumericArray } from "@lowrank/core";
import type { ArrayWriter } from "../arrays/array-dataset.js";
import { hasSignature } from "../bytes/views.js";
import type { Contents } from "../contents.js";
import type { ArrayOutput, Dataset, ReadOptions } from "../dataset.js";
import { type Frames, framesDataset, type Picture, toPixels } from "./picture.js";

export const isTiff = (bytes: Uint8Array): boolean => hasSignature(bytes, "II") || hasSignature(bytes, "MM");

export async function decodePicture(bytes: Uint8Array): Promise<Frames & { format: string }> {
  if (hasSignature(bytes, "\x89PNG")) return { format: "PNG", ...(await (await import("./png.js")).decodePng(bytes)) };
  if (hasSignature(bytes, "\xff\xd8"))
    return { format: "JPEG", ...(await (await import("./jpeg.js")).decodeJpeg(bytes)) };
  if (isTiff(bytes)) return { format: "TIFF", ...(await new (await import("./tiff/tiff.js")).Tiff(bytes).frames()) };
  throw new InputError("it is truncated or is no PNG, JPEG or TIFF picture; save it as one of them");
}

export function fitsPng({ data, channels }: Picture): boolean {
  return (data instanceof Uint8Array || data instanceof Uint16Array) && (channels === 1 || channels === 3);
}

/** Writes one frame of a result as PNG. */
export function pngWriter(
  suffix: string,
  like: Frames,
  output: ArrayOutput,
  frame = 0,
  surround?: Uint8Array,
): ArrayWriter {
  const size = like.width * like.height * like.channels;
  return {
    suffix,
    async write({ data }) {
      const pixels = toPixels(data.subarray(frame * size, (frame + 1) * size) as NumericArray, output, like.data);
      const alpha = output === "cleaned" && like.count === undefined ? like.alpha : undefined;
      const chunks = like.chunksByFrame?.[frame] ?? like.chunks;
      return (await import("./png.js")).encodePng({ ...like, data: pixels, alpha, chunks }, surround);
    },
  };
}

export function stillDataset(format: string, frames: Frames, options: ReadOptions): Dataset {
  const lossless = fitsPng(frames);
  const viewers = (output: ArrayOutput, surround?: Uint8Array): ArrayWriter[] =>
    lossless ? [pngWriter(".png", frames, output, 0, surround)] : [];
  return framesDataset({ format, frames, frameAxis: { name: "page", kind: undefined }, viewers, lossless }, options);
}

export async function readPicture(
  fileName: string,
  bytes: Uint8Array,
  options: ReadOptions,
): Promise<Dataset | Contents> {
  if (isTiff(bytes)) return (await import("./tiff/tiff.js")).readTiff(fileName, bytes, options);
  const { format, ...frames } = await decodePicture(bytes);
  return stillDataset(format, frames, options);
}
