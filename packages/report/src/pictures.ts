// Pictures, and the frames, bands or slices of an array, at full size as far as there is room.

import { type AxisHint, type NdArray, type NumericArray, type Shape, sizeOf, stridesOf } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { fullLabel } from "./events.js";
import { bytesOf } from "./packing.js";
import type { EventPayload, FramePayload, PatchPayload, PictureAxes, PicturesPayload } from "./payload.js";
import { FILLED, LISTED, REPLACED, UNTOUCHED } from "./payload.js";
import { type CellFacts, cleanedAt, factsAt, type Reported, valuesAt } from "./reported.js";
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

/** The cells of a window, pixel by pixel. `strides` are those of its rows, columns and colours. */
const cellsOf = loop(
  (
    { top, left, height, width, step }: Window,
    start: number,
    strides: Float64Array,
    channels: number,
  ): Float64Array => {
    const cells = new Float64Array(height * width * channels);
    for (let row = 0, n = 0; row < height; row++)
      for (let column = 0; column < width; column++)
        for (let channel = 0; channel < channels; channel++)
          cells[n++] =
            start + (top + step * row) * strides[0] + (left + step * column) * strides[1] + channel * strides[2];
    return cells;
  },
);

/** The input as bytes, each pixel's status in half a byte, and the output of the pixels that have one. */
const toBytes = loop(
  (
    { input, status, cleaned }: CellFacts,
    channels: number,
    low: number,
    high: number,
  ): [Uint8Array, Uint8Array, Uint8Array] => {
    const [before, after, marks] = [
      new Uint8Array(input.length),
      new Uint8Array(input.length),
      new Uint8Array(Math.ceil(input.length / channels / 2)),
    ];
    const byteOf = (value: number): number =>
      Math.max(0, Math.min(255, Math.round((value - low) * (255 / (high - low)))));
    let written = 0;
    for (let pixel = 0, n = 0; n < input.length; pixel++) {
      let mark = UNTOUCHED;
      for (let channel = 0; channel < channels; channel++, n++) {
        if (status[n] !== UNTOUCHED && mark !== REPLACED) mark = status[n];
        before[n] = byteOf(input[n]);
        after[written + channel] = byteOf(cleaned[n]);
      }
      marks[pixel >> 1] |= mark << (4 * (pixel & 1));
      if (mark !== UNTOUCHED) written += channels;
    }
    return [before, marks, after.subarray(0, written)];
  },
  () => [REPLACED, UNTOUCHED],
);

/** A background differs everywhere, so each of its pixels has an output. */
const backgroundFacts = loop(
  (data: NumericArray, background: NumericArray, cells: Float64Array): CellFacts => {
    const input = valuesAt(data, cells);
    return {
      input,
      status: input.map((value) => (Number.isNaN(value) ? FILLED : LISTED)),
      cleaned: valuesAt(background, cells),
    };
  },
  () => [FILLED, LISTED, valuesAt],
);

/** Returns what embeds a window of the frame that starts at a cell. */
function patcher({ data, shape }: NdArray, result: Reported, { axes, isBackground }: Options, channels: number) {
  const strides = Float64Array.from([axes.row, axes.column, axes.colour ?? 0], (axis) => stridesOf(shape)[axis]);
  const background = isBackground ? result.lowrank?.data : undefined;
  return (start: number, window: Window, [low, high]: Range): PatchPayload => {
    const cells = cellsOf(window, start, strides, channels);
    const facts = background ? backgroundFacts(data, background, cells) : factsAt(data, result, cells);
    const [input, status, output] = toBytes(facts, channels, low, high).map(base64);
    return { ...window, input, status, output };
  };
}

/** Returns what gives the values of black and white, for the frame that starts at a cell. */
function greyScale(
  { data, shape }: NdArray,
  result: Reported,
  { axes, scalesEach }: Options,
): (start: number) => Range {
  if (data instanceof Uint8Array) return () => BYTES;
  const rangeOf = (cells: Float64Array): Range => usualRange(cells.map((cell) => cleanedAt(result, cell)));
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
