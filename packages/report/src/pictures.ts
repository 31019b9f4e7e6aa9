import type { NdArray, NumericArray } from "@lowrank/core";
import type { PicturesPayload } from "./payload.js";
import { base64 } from "./text.js";
import { locate, spread } from "./thinning.js";

/** Each cell takes two bytes. */
const PICTURE_CELLS = 1_200_000;
const MOST_FRAMES = 24;
const LONGEST_SIDE = 640;

/** Thins two arrays of frames x height x width x channels, and scales both so that the second fills a byte. */
export function samplePictures(
  { data, shape }: NdArray,
  output: NumericArray,
  titles: readonly string[],
  frameLabel: (index: number) => string,
): PicturesPayload {
  const frames = spread(shape[0], MOST_FRAMES);
  const channels = shape[3] >= 3 ? [0, 1, 2] : [0];
  const room = Math.sqrt(PICTURE_CELLS / (frames.length * shape[1] * shape[2] * channels.length));
  const zoom = Math.min(room, LONGEST_SIDE / Math.max(shape[1], shape[2]));
  const [rows, columns] = [shape[1], shape[2]].map((length) => spread(length, Math.max(1, Math.floor(length * zoom))));
  const pixels = columns.flatMap((column) => channels.map((channel) => column * shape[3] + channel));
  const { starts, offsets } = locate([shape[0], shape[1], shape[2] * shape[3]], [frames, rows, pixels]);

  let [low, high] = [Infinity, -Infinity];
  for (const start of starts) {
    for (let n = 0; n < offsets.length; n++) {
      const value = output[start + offsets[n]];
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  if (data.BYTES_PER_ELEMENT === 1) [low, high] = [0, 255];
  const gain = 255 / (high - low || 1);
  const toBytes = (values: NumericArray): string => {
    const bytes = new Uint8ClampedArray(starts.length * offsets.length);
    for (let run = 0, cell = 0; run < starts.length; run++) {
      for (let n = 0; n < offsets.length; n++) bytes[cell++] = (values[starts[run] + offsets[n]] - low) * gain;
    }
    return base64(bytes);
  };
  return {
    titles,
    frames: frames.map(frameLabel),
    height: rows.length,
    width: columns.length,
    channels: channels.length,
    input: toBytes(data),
    output: toBytes(output),
  };
}
