import { InputError } from "@lowrank/core";
import { decode, encode } from "fast-png";
import { crc32 } from "../bytes/crc32.js";
import { hasSignature, join, latin1, utf8, viewOf } from "../bytes/views.js";
import { decoding, take, truncated } from "../faults.js";
import { checkExpansion, checkShape, MOST_DEFLATE_RATIO } from "../limits.js";
import { greyIfPossible, type Picture, unpackSamples, withAlpha } from "./picture.js";

/** The chunks that still hold when the pixels change: colour space, size of a pixel, orientation and texts. */
const KEPT = /^(iCCP|sRGB|gAMA|cHRM|cICP|mDCV|pHYs|oFFs|sCAL|eXIf|tEXt|zTXt|iTXt)$/;
/** The signature and the header, which other chunks follow. */
const HEAD_BYTES = 33;

/** It also refuses a file that is cut. */
function keptChunks(bytes: Uint8Array): Uint8Array[] {
  const kept: Uint8Array[] = [];
  for (let at = 8, type = ""; type !== "IEND"; ) {
    const head = take(bytes, at, 8, "a chunk");
    const chunk = take(bytes, at, viewOf(head).getUint32(0) + 12, "a chunk");
    type = latin1(head.subarray(4));
    if (KEPT.test(type)) kept.push(chunk.slice());
    at += chunk.length;
  }
  return kept;
}

export function pngChunk(type: string, content: readonly Uint8Array[]): Uint8Array {
  const body = [utf8(type), ...content];
  const chunk = join([new Uint8Array(4), ...body, new Uint8Array(4)]);
  viewOf(chunk).setUint32(0, chunk.length - 12);
  viewOf(chunk).setUint32(chunk.length - 4, crc32(body));
  return chunk;
}

export async function decodePng(bytes: Uint8Array): Promise<Picture> {
  const header = viewOf(take(bytes, 16, 13, "the header"));
  const pixels = checkShape([header.getUint32(4), header.getUint32(0)]);
  checkExpansion(pixels, bytes.length);
  if (pixels * header.getUint8(8) > 8 * MOST_DEFLATE_RATIO * bytes.length)
    throw truncated("it is too short for its size in pixels");
  const chunks = keptChunks(bytes);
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
    const coloured = { ...withAlpha({ width, height, channels: 4, data }), chunks };
    // A profile for colours does not fit a grey picture.
    return chunks.some((chunk) => hasSignature(chunk, "iCCP", 4)) ? coloured : greyIfPossible(coloured);
  }
  const picture = {
    width,
    height,
    channels,
    chunks,
    data: depth < 8 ? samples.map((sample) => (sample * 255) / (2 ** depth - 1)) : samples,
  };
  if (channels % 2 === 0) return { ...withAlpha(picture), chunks };
  if (!transparency) return picture;
  const isKey = (pixel: number): boolean =>
    transparency.every((value, channel) => samples[pixel * channels + channel] === value);
  return {
    ...picture,
    alpha: samples.slice(0, width * height).map((_, pixel) => (isKey(pixel) ? 0 : depth > 8 ? 65535 : 255)),
  };
}

/** Pixels that were wholly transparent have been filled, so they become opaque, unless they are the `surround`. */
export function encodePng(
  { width, height, channels, data, alpha, chunks = [] }: Picture & { data: Uint8Array | Uint16Array },
  surround?: Uint8Array,
): Uint8Array[] {
  const depth = data instanceof Uint16Array ? 16 : 8;
  const opaque = 2 ** depth - 1;
  const shown = alpha?.map((value, pixel) => (surround?.[pixel] ? 0 : value || opaque));
  const size = channels + Number(shown?.some((value) => value < opaque) === true);
  const pixels =
    shown && size > channels
      ? new (depth === 16 ? Uint16Array : Uint8Array)(shown.length * size).map((_, at) => {
          const pixel = Math.floor(at / size);
          return at % size === channels ? shown[pixel] : data[at - pixel];
        })
      : data;
  const file = encode({ width, height, channels: size, depth, data: pixels });
  return [file.subarray(0, HEAD_BYTES), ...chunks, file.subarray(HEAD_BYTES)];
}
