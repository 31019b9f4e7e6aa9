// Pictures, and the frames, bands or slices of an array, at full size as far as there is room.
import { type AxisHint, type NdArray, type Shape, sizeOf, stridesOf } from "@lowrank/core";
import { fullLabel } from "./events.js";
import { bytesOf } from "./packing.js";
import type { EventPayload, FramePayload, PatchPayload, PictureAxes, PicturesPayload } from "./payload.js";
import { FILLED, LISTED, REPLACED, UNTOUCHED } from "./payload.js";
import { cleanedAt, type Reported, statusReader } from "./reported.js";
import { base64, shorten } from "./text.js";
import { scattered, spread, unravel, usualRange, within } from "./thinning.js";

/** Pixels are left out only if fewer frames than this would fit whole. */
const FEWEST_FRAMES = 12;
const MOST_FRAMES = 1000;
/** Where pixels are left out, this share of the room goes to squares of this side about the events. */
const DETAIL_SHARE = 0.3;
const DETAIL_SIDE = 96;
const BYTES: Range = [0, 255];

type Range = readonly [low: number, high: number];
type Window = Pick<PatchPayload, "top" | "left" | "height" | "width" | "step">;

interface Options {
  readonly axes: PictureAxes;
  readonly hints: readonly AxisHint[];
  readonly events: readonly EventPayload[];
  readonly isBackground: boolean;
  /** Whether each frame gets a grey scale of its own, as bands need. */
  readonly scalesEach: boolean;
}

/** Returns what embeds a window of the frame that starts at a cell. */
function patcher({ data, shape }: NdArray, result: Reported, { axes, isBackground }: Options, channels: number) {
  const strides = stridesOf(shape);
  const background = isBackground ? result.lowrank?.data : undefined;
  // A background differs everywhere, so each of its pixels has an output.
  const statusAt = background
    ? (cell: number): number => (Number.isNaN(data[cell]) ? FILLED : LISTED)
    : statusReader(data, result);
  const colourStride = axes.colour === undefined ? 0 : strides[axes.colour];
  return (start: number, window: Window, [low, high]: Range): PatchPayload => {
    const { top, left, height, width, step } = window;
    const [input, output] = [0, 1].map(() => new Uint8ClampedArray(height * width * channels));
    const [status, gain] = [new Uint8Array(Math.ceil((height * width) / 2)), 255 / (high - low)];
    let written = 0;
    for (let pixel = 0; pixel < height * width; pixel++) {
      const row = top + step * Math.floor(pixel / width);
      const first = start + row * strides[axes.row] + (left + step * (pixel % width)) * strides[axes.column];
      let mark = UNTOUCHED;
      for (let channel = 0, cell = first; channel < channels; channel++, cell += colourStride) {
        const own = statusAt(cell);
        const isNew = own === FILLED || own === REPLACED;
        if (own !== UNTOUCHED && mark !== REPLACED) mark = own;
        input[pixel * channels + channel] = (data[cell] - low) * gain;
        output[written + channel] =
          ((background?.[cell] ?? (isNew ? cleanedAt(result, cell) : data[cell])) - low) * gain;
      }
      status[pixel >> 1] |= mark << (4 * (pixel & 1));
      if (mark !== UNTOUCHED) written += channels;
    }
    return { ...window, input: base64(input), status: base64(status), output: base64(output.subarray(0, written)) };
  };
}

/** Returns what gives the values of black and white, for the frame that starts at a cell. */
function greyScale(
  { data, shape }: NdArray,
  result: Reported,
  { axes, scalesEach }: Options,
): (start: number) => Range {
  if (data instanceof Uint8Array) return () => BYTES;
  const rangeOf = (cells: number[]): Range => usualRange(cells.map((cell) => cleanedAt(result, cell)));
  const [strides, width] = [stridesOf(shape), shape[axes.column]];
  const pixels = scattered(shape[axes.row] * width).map(
    (pixel) => Math.floor(pixel / width) * strides[axes.row] + (pixel % width) * strides[axes.column],
  );
  if (scalesEach) return (start) => rangeOf(pixels.map((cell) => start + cell));
  const range = rangeOf(scattered(data.length));
  // Colours that were bytes until their holes became NaN.
  const wereBytes = axes.colour !== undefined && range[0] >= 0 && range[1] > 1.5 && range[1] <= 255;
  return () => (wereBytes ? BYTES : range);
}

/** The windows of each frame that so many pixels allow: whole frames, or thinned ones and details about their events. */
function plan(shape: Shape, { axes, events }: Options, pixels: number): [frame: number, Window[]][] {
  const [height, width, frameCount] = [
    shape[axes.row],
    shape[axes.column],
    sizeOf(axes.frames.map((axis) => shape[axis])),
  ];
  const needed = Math.min(frameCount, FEWEST_FRAMES) * height * width;
  const forDetails = needed > pixels && events.length > 0 ? DETAIL_SHARE * pixels : 0;
  const step = Math.ceil(Math.sqrt(needed / (pixels - forDetails)));
  const whole = { top: 0, left: 0, height: Math.ceil(height / step), width: Math.ceil(width / step), step };
  const count = Math.max(1, Math.min(MOST_FRAMES, Math.floor((pixels - forDetails) / (whole.height * whole.width))));
  const frameOf = ({ first }: EventPayload): number =>
    axes.frames.reduce((at, axis) => at * shape[axis] + first[axis], 0);
  const frames = new Map(spread(frameCount, count, events.map(frameOf)).map((frame) => [frame, [whole]]));

  const detail = { height: Math.min(height, DETAIL_SIDE), width: Math.min(width, DETAIL_SIDE), step: 1 };
  const shown = events.filter((event) => frames.has(frameOf(event)));
  for (const event of within(shown, forDetails, () => detail.height * detail.width)) {
    const corner = (axis: number, side: number): number =>
      Math.max(0, Math.min(shape[axis] - side, Math.round((event.first[axis] + event.last[axis] - side) / 2)));
    frames
      .get(frameOf(event))
      ?.push({ ...detail, top: corner(axes.row, detail.height), left: corner(axes.column, detail.width) });
  }
  return [...frames];
}

export function picturesOf(array: NdArray, result: Reported, options: Options, room: number): PicturesPayload {
  const [{ data, shape }, { axes, hints, isBackground }] = [array, options];
  const channels = axes.colour === undefined ? 1 : 3;
  const [patchOf, rangeAt] = [patcher(array, result, options, channels), greyScale(array, result, options)];
  const [strides, stack] = [stridesOf(shape), axes.frames.map((axis) => shape[axis])];
  const embed = ([index, windows]: [number, Window[]]): FramePayload => {
    const place = unravel(stack, index);
    const start = place.reduce((cell, at, n) => cell + at * strides[axes.frames[n]], 0);
    const [label, range] = [place.map((at, n) => fullLabel(hints, axes.frames[n], at)).join("/"), rangeAt(start)];
    return { index, label: shorten(label), patches: windows.map((window) => patchOf(start, window, range)) };
  };
  const changed = isBackground ? 1 : (result.summary.holesFilled + result.summary.cellsFlagged) / data.length;
  // Base64 takes four characters for three bytes. The changes may touch more pixels than this reckons with.
  for (let pixels = (0.97 * room) / ((4 / 3) * (channels * (1 + changed) + 0.5)); ; ) {
    const frames = plan(shape, options, pixels).map(embed);
    const size = bytesOf(frames);
    if (size <= room) return { isBackground, axes, channels, isExact: rangeAt(0) === BYTES, frames };
    pixels *= (0.95 * room) / size;
  }
}
