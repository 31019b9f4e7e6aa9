import { zlibSync } from "fflate";
import jpeg from "jpeg-js";
import { hasSignature, join, utf8, viewOf } from "../bytes/views.js";
import { decoding, take, truncated } from "../faults.js";
import { checkShape } from "../limits.js";
import type { Picture } from "./picture.js";
import { pngChunk } from "./png.js";

/** Returns Exif's orientation, from 1 to 8, and sets it to upright. */
function takeOrientation(exif: Uint8Array): number {
  const view = viewOf(exif);
  const littleEndian = exif[0] === 0x49;
  const start = view.getUint32(4, littleEndian);
  const count = start + 2 <= exif.length ? view.getUint16(start, littleEndian) : 0;
  for (let at = start + 2; at < start + 2 + 12 * count && at + 12 <= exif.length; at += 12) {
    if (view.getUint16(at, littleEndian) !== 0x112) continue;
    const orientation = view.getUint16(at + 8, littleEndian);
    view.setUint16(at + 8, 1, littleEndian);
    return orientation;
  }
  return 1;
}

/** `profile` comes in numbered parts. */
function readSegments(bytes: Uint8Array): { components: number; exif?: Uint8Array; profile: Uint8Array[] } {
  let exif: Uint8Array | undefined;
  const profile: Uint8Array[] = [];
  for (let at = 2; ; ) {
    while (bytes[at + 1] === 0xff) at++;
    const head = take(bytes, at, 4, "the header");
    const segment = take(bytes, at + 4, viewOf(head).getUint16(2) - 2, "the header");
    if (head[1] === 0xe1 && segment.length >= 14 && hasSignature(segment, "Exif"))
      exif = Uint8Array.from(segment.subarray(6));
    if (head[1] === 0xe2 && hasSignature(segment, "ICC_PROFILE\0")) profile[segment[12]] = segment.subarray(14);
    if (head[1] >= 0xc0 && head[1] <= 0xc3) {
      const frame = viewOf(take(segment, 0, 6, "the header"));
      // Each block of 8 x 8 pixels takes at least a bit.
      if (checkShape([frame.getUint16(1), frame.getUint16(3)]) > 512 * bytes.length)
        throw truncated("it is too short for its size in pixels");
      return { components: frame.getUint8(5), exif, profile: profile.filter(Boolean) };
    }
    at += 4 + segment.length;
  }
}

/** The picture is turned upright, as viewers show it. Its Exif and its colour profile go with it. */
export async function decodeJpeg(bytes: Uint8Array): Promise<Picture> {
  const { components, exif, profile } = readSegments(bytes);
  const orientation = exif ? takeOrientation(exif) : 1;
  const chunks = exif ? [pngChunk("eXIf", [exif])] : [];
  // Four inks become red, green and blue, which their profile does not describe.
  if (profile.length > 0 && components < 4)
    chunks.push(pngChunk("iCCP", [utf8("ICC profile\0\0"), zlibSync(join(profile))]));
  const settings = {
    useTArray: true,
    formatAsRGBA: false,
    tolerantDecoding: false,
    maxResolutionInMP: 400,
    maxMemoryUsageInMB: 8192,
  } as const;
  const stored = await decoding("JPEG", () => jpeg.decode(bytes, settings));
  const channels = components === 1 ? 1 : 3;
  const turned = orientation >= 5 && orientation <= 8;
  const [width, height] = turned ? [stored.height, stored.width] : [stored.width, stored.height];
  const [flipX, flipY] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const data = new Uint8Array(width * height * channels);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      const [x, y] = turned ? [row, column] : [column, row];
      const from = 3 * ((flipY ? stored.height - 1 - y : y) * stored.width + (flipX ? stored.width - 1 - x : x));
      for (let channel = 0; channel < channels; channel++) data[at++] = stored.data[from + channel];
    }
  }
  return { width, height, channels, data, chunks };
}
