import { type AxisHint, InputError, type NumericArray, type Shape } from "@lowrank/core";
import { type ArrayWriter, arrayDataset } from "../arrays/array-dataset.js";
import { npyWriter } from "../arrays/npy.js";
import { allocate, type StoredArray, typeOf } from "../arrays/stored.js";
import type { ArrayOutput, DenseDataset, ReadOptions } from "../dataset.js";
import { checkShape } from "../limits.js";
import { findSurround } from "./surround.js";

/** Rows of pixels, each with `channels` values. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly data: NumericArray;
  /** One per pixel; 0 is transparent, and marks a hole. */
  readonly alpha?: NumericArray;
  /** Values that mark a hole. */
  readonly noData?: readonly number[];
  /** Chunks of PNG that say how it is to be shown, such as its colour profile, and what it shows. */
  readonly chunks?: readonly Uint8Array[];
}

/** Frames of one size, one after another in `data` and `alpha`. */
export interface Frames extends Picture {
  /** Undefined for a single picture, which has no axis of frames. */
  readonly count?: number;
  /** The axes along which the frames lie, if not just one. */
  readonly arrangement?: Shape;
  readonly chunksByFrame?: readonly Picture["chunks"][];
}

/** One byte for each sample of 1, 2 or 4 bits. Each packed row starts on a byte. */
export function unpackSamples(packed: NumericArray, rows: number, perRow: number, bits: number): Uint8Array {
  const rowBytes = Math.ceil((perRow * bits) / 8);
  return new Uint8Array(rows * perRow).map((_, at) => {
    const bit = (at % perRow) * bits;
    return (packed[Math.floor(at / perRow) * rowBytes + (bit >> 3)] >> (8 - bits - (bit & 7))) & (2 ** bits - 1);
  });
}

/** Splits the last channel off as alpha. */
export function withAlpha({ width, height, channels, data }: Picture): Picture {
  const pixels = width * height;
  const [colours, alpha] = [data.slice(pixels), data.slice(0, pixels)];
  for (let pixel = 0, from = 0, to = 0; pixel < pixels; pixel++) {
    for (let channel = 1; channel < channels; channel++) colours[to++] = data[from++];
    alpha[pixel] = data[from++];
  }
  return { width, height, channels: channels - 1, data: colours, alpha };
}

/** Keeps one channel of three that are equal everywhere. */
export function greyIfPossible<P extends Picture>(picture: P): P {
  const { data, channels } = picture;
  if (channels !== 3) return picture;
  for (let at = 0; at < data.length; at += 3)
    if (data[at] !== data[at + 1] || data[at] !== data[at + 2]) return picture;
  const grey = data.slice(0, data.length / 3);
  for (let at = 0; at < grey.length; at++) grey[at] = data[3 * at];
  return { ...picture, channels: 1, data: grey };
}

/** Joins pictures as they are decoded, so that only one is held apart from the result. */
export async function stack(
  count: number,
  nameOf: (index: number) => string,
  read: (index: number) => Promise<Picture>,
): Promise<Frames> {
  const describe = ({ width, height, channels, data }: Picture): string =>
    `${width} x ${height} with ${channels} ${channels === 1 ? "channel" : "channels"} of ${typeOf(data)}`;
  const first = await read(0);
  const pixels = first.width * first.height;
  const data = allocate(
    typeOf(first.data),
    checkShape([count, first.height, first.width, first.channels]),
  ) as NumericArray;
  let alpha: Uint8Array | undefined;
  const noData = new Set<number>();
  const chunksByFrame: Picture["chunks"][] = [];
  for (let index = 0; index < count; index++) {
    const frame = index === 0 ? first : await read(index);
    if (describe(frame) !== describe(first)) {
      throw new InputError(
        `${nameOf(index)} is ${describe(frame)}, but ${nameOf(0)} is ${describe(first)}; make them alike`,
      );
    }
    data.set(frame.data, index * first.data.length);
    chunksByFrame.push(frame.chunks);
    for (const marker of frame.noData ?? []) noData.add(marker);
    if (!frame.alpha) continue;
    alpha ??= new Uint8Array(count * pixels).fill(1);
    alpha.set(frame.alpha.map(Math.sign), index * pixels);
  }
  return {
    width: first.width,
    height: first.height,
    channels: first.channels,
    count,
    data,
    alpha,
    noData: [...noData],
    chunksByFrame,
  };
}

/** A result as pixels of the input's depth. Of `sparse`, which has both signs, the size is shown. */
export function toPixels(values: NumericArray, output: ArrayOutput, like: NumericArray): Uint8Array | Uint16Array {
  const pixels = new (like instanceof Uint16Array ? Uint16Array : Uint8Array)(values.length);
  const most = 256 ** pixels.BYTES_PER_ELEMENT - 1;
  for (let at = 0; at < values.length; at++) {
    pixels[at] = Math.min(most, Math.max(0, output === "sparse" ? Math.abs(values[at]) : values[at])) + 0.5;
  }
  return pixels;
}

export interface FramesSource {
  readonly format: string;
  readonly frames: Frames;
  readonly frameAxis?: AxisHint;
  readonly notes?: readonly string[];
  /** Files to look at. `surround` is 1 on the clear pixels that stay so. */
  readonly viewers: (output: ArrayOutput, surround?: Uint8Array) => readonly ArrayWriter[];
  /** Whether those hold `cleaned` exactly. Whatever they cannot hold is written as `.npy` too. */
  readonly lossless: boolean;
}

/** Of a single picture only: what is clear in one frame of many may show in another. */
function surroundOf({ count, width, height, channels, data, alpha, noData = [] }: Frames): Uint8Array | undefined {
  if (count !== undefined || (!alpha && noData.length === 0)) return undefined;
  const isMarked = (pixel: number): boolean =>
    noData.includes(data[pixel * channels]) && noData.includes(data[(pixel + 1) * channels - 1]);
  const clear = new Uint8Array(width * height).map((_, pixel) => Number(alpha?.[pixel] === 0 || isMarked(pixel)));
  let opaque = 0;
  for (const value of alpha ?? []) opaque = Math.max(opaque, value);
  return findSurround(width, clear, (pixel) => alpha !== undefined && alpha[pixel] < opaque);
}

export function framesDataset(source: FramesSource, options: ReadOptions): DenseDataset {
  const { format, notes, viewers, lossless } = source;
  const { count, height, width, channels, data, alpha, noData = [] } = source.frames;
  const outer = source.frames.arrangement ?? (count === undefined ? [] : [count]);
  const shape = [...outer, height, width];
  const frameAxis: AxisHint = outer.length === 1 ? { name: "frame", kind: "time", ...source.frameAxis } : {};
  const axes: AxisHint[] = [
    ...outer.map(() => frameAxis),
    { name: "row", role: "space" },
    { name: "column", role: "space" },
  ];
  if (channels > 1) {
    shape.push(channels);
    axes.push({
      name: "colour",
      role: "colour",
      label: channels === 3 ? (channel) => ["red", "green", "blue"][channel] : undefined,
    });
  }
  const holes = alpha?.includes(0)
    ? new Uint8Array(data.length).map((_, at) => Number(alpha[Math.floor(at / channels)] === 0))
    : undefined;
  const stored: StoredArray = { type: typeOf(data), shape, data };
  const surround = surroundOf(source.frames);
  const writers = (output: ArrayOutput): ArrayWriter[] => [
    // Small codes would all look black.
    ...(output === "status" || output === "flags" ? [] : viewers(output, surround)),
    ...(lossless && output === "cleaned" ? [] : [npyWriter]),
  ];
  const fill = noData.filter((marker) => !Number.isNaN(marker));
  const dataset = arrayDataset({ format, stored, coding: { holes, fill }, axes, notes, writers }, options);
  if (!surround) return dataset;
  return {
    ...dataset,
    leaveEmpty: new Uint8Array(data.length).map((_, at) => surround[Math.floor(at / channels)]),
    notes: [...dataset.notes, "What is empty all round the subject is taken to be cut away, and stays empty."],
  };
}
