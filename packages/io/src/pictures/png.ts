import { InputError } from "@lowrank/core";
import { decode, encode } from "fast-png";
import { latin1, viewOf } from "../bytes/views.js";
import { decoding, take, truncated } from "../faults.js";
import { checkExpansion, checkShape, MOST_DEFLATE_RATIO } from "../limits.js";
import { greyIfPossible, type Picture, unpackSamples, withAlpha } from "./picture.js";

function checkChunks(bytes: Uint8Array): void {
  for (let at = 8, type = ""; type !== "IEND"; ) {
    const head = take(bytes, at, 8, "a chunk");
    type = latin1(head.subarray(4));
    at += take(bytes, at, viewOf(head).getUint32(0) + 12, "a chunk").length;
  }
}

export async function decodePng(bytes: Uint8Array): Promise<Picture> {
  const header = viewOf(take(bytes, 16, 13, "the header"));
  const pixels = checkShape([header.getUint32(4), header.getUint32(0)]);
  checkExpansion(pixels, bytes.length);
  if (pixels * header.getUint8(8) > 8 * MOST_DEFLATE_RATIO * bytes.length)
    throw truncated("it is too short for its size in pixels");
  checkChunks(bytes);
  if (header.getUint8(8) < 8 && header.getUint8(12)) {
    throw new InputError(
      "it is interlaced with under 8 bits a pixel, which is not supported; save it without interlacing",
    );
  }
  const png = await decoding("PNG", () => decode(bytes, { checkCrc: true }));
  const { width, height, channels, depth, palette, transparency } = png;
  const samples = depth < 8 ? unpackSamples(png.data, height, width, depth) : png.data;
  // A palette beside true colours is only a suggestion.
  if (palette && channels === 1) {
    const data = new Uint8Array(4 * samples.length).map((_, at) => palette[samples[at >> 2]]?.[at & 3] ?? 255);
    return greyIfPossible(withAlpha({ width, height, channels: 4, data }));
  }
  const picture = {
    width,
    height,
    channels,
    data: depth < 8 ? samples.map((sample) => (sample * 255) / (2 ** depth - 1)) : samples,
  };
  if (channels % 2 === 0) return withAlpha(picture);
  if (!transparency) return picture;
  const isKey = (pixel: number): boolean =>
    transparency.every((value, channel) => samples[pixel * channels + channel] === value);
  return {
    ...picture,
    alpha: samples.slice(0, width * height).map((_, pixel) => (isKey(pixel) ? 0 : depth > 8 ? 65535 : 255)),
  };
}

/** Pixels that were wholly transparent have been filled, so they become opaque. */
export function encodePng({
  width,
  height,
  channels,
  data,
  alpha,
}: Picture & { data: Uint8Array | Uint16Array }): Uint8Array {
  const depth = data instanceof Uint16Array ? 16 : 8;
  const opaque = 2 ** depth - 1;
  if (!alpha?.some((value) => value > 0 && value < opaque)) return encode({ width, height, channels, depth, data });
  const size = channels + 1;
  const blended = new (depth === 16 ? Uint16Array : Uint8Array)(alpha.length * size).map((_, at) => {
    const pixel = Math.floor(at / size);
    return at % size === channels ? alpha[pixel] || opaque : data[at - pixel];
  });
  return encode({ width, height, channels: size, depth, data: blended });
}
