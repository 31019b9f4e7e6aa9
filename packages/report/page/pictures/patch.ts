import { decodeBytes } from "../../src/packing.js";
import {
  EMPTY,
  FILLED,
  LISTED,
  type PatchPayload,
  type PicturesPayload,
  REPLACED,
  UNTOUCHED,
} from "../../src/payload.js";

const MARK_COLOURS: Readonly<Record<number, readonly number[]>> = {
  [FILLED]: [86, 180, 233],
  [REPLACED]: [255, 110, 20],
  [LISTED]: [240, 228, 66],
};
/** Under the marks, the picture is this much darker. */
const DIMMING = 0.35;
const FOREGROUND_GAIN = 3;

/** A part of a frame, unpacked. */
export interface Patch extends Pick<PatchPayload, "top" | "left" | "height" | "width" | "step"> {
  readonly status: Uint8Array;
  /** Before, after and the changes, as RGBA and ready to draw. Holes are clear. */
  readonly pixels: readonly Uint8ClampedArray[];
  readonly layers: readonly OffscreenCanvas[];
}

export function unpackPatch(patch: PatchPayload, { channels, isBackground }: PicturesPayload): Patch {
  const { width, height } = patch;
  const [input, marks, output] = [patch.input, patch.status, patch.output].map(decodeBytes);
  const status = new Uint8Array(width * height).map((_, pixel) => (marks[pixel >> 1] >> (4 * (pixel & 1))) & 15);
  const images = [0, 1, 2].map(() => new ImageData(width, height));
  const [before, after, changes] = images.map(({ data }) => data);
  for (let pixel = 0, next = 0; pixel < status.length; pixel++) {
    const [mark, at] = [status[pixel], 4 * pixel];
    for (let colour = 0; colour < 3; colour++) {
      before[at + colour] = input[pixel * channels + (colour % channels)];
      after[at + colour] = mark === UNTOUCHED ? before[at + colour] : output[next + (colour % channels)];
      changes[at + colour] = isBackground
        ? FOREGROUND_GAIN * Math.abs(before[at + colour] - after[at + colour])
        : (MARK_COLOURS[mark]?.[colour] ?? DIMMING * after[at + colour]);
    }
    if (mark !== UNTOUCHED) next += channels;
    before[at + 3] = mark === FILLED || mark === EMPTY ? 0 : 255;
    after[at + 3] = changes[at + 3] = mark === EMPTY ? 0 : 255;
  }
  const layers = images.map((image) => {
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    return canvas;
  });
  return { ...patch, status, pixels: [before, after, changes], layers };
}
