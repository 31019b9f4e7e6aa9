// Overlapping parts of an array that are small enough for every estimator. They depend on the data alone.

import { arrayLike } from "../arrays/permute.js";
import { sizeOf } from "../arrays/shape.js";
import type { NumericArray, Shape } from "../arrays/types.js";
import { locator, tile } from "./boxes.js";
import type { Box } from "./types.js";

export interface Tile extends Box {
  /** The part that it gives the results for. The cores cover each cell once. */
  readonly core: Box;
}

export const CORE_CELLS = 400_000;
/** The share of a side by which a tile reaches into the next, at each end. */
const MARGIN = 1 / 16;
/** Series need many cycles, so a tile is this many times longer in time than across. */
const TIME_STRETCH = 16;

export function intersection(a: Box, b: Box): Box {
  const start = a.start.map((first, axis) => Math.max(first, b.start[axis]));
  const end = (box: Box, axis: number): number => box.start[axis] + box.shape[axis];
  return { start, shape: start.map((first, axis) => Math.max(0, Math.min(end(a, axis), end(b, axis)) - first)) };
}

export function tilesOf(shape: Shape, timeAxes: readonly number[]): Tile[] {
  const whole = wholeBox(shape);
  const parts = shape.map(() => 1);
  const sides = (): number[] => shape.map((length, axis) => Math.ceil(length / parts[axis]));
  while (sizeOf(sides()) > CORE_CELLS) {
    const lengths = sides().map((side, axis) => side / (timeAxes.includes(axis) ? TIME_STRETCH : 1));
    parts[lengths.indexOf(Math.max(...lengths))]++;
  }
  const margins = sides().map((side) => Math.round(MARGIN * side));
  return tile(whole, sides()).map((core) => {
    const start = core.start.map((first, axis) => first - margins[axis]);
    return { ...intersection(whole, { start, shape: core.shape.map((side, axis) => side + 2 * margins[axis]) }), core };
  });
}

export const wholeBox = (shape: Shape): Box => ({ start: shape.map(() => 0), shape });

/** A copy of a box of an array. */
export const cut = <Values extends NumericArray>(values: Values, from: Box, box: Box): Values =>
  copyShared(values, from, arrayLike(values, sizeOf(box.shape)), box);

/** Copies the cells that two boxes share, from the values of one to those of the other. */
export function copyShared<Into extends NumericArray>(
  from: NumericArray,
  source: Box,
  into: Into,
  target: Box,
  part = source,
): Into {
  const { start, shape } = intersection(part, target);
  const [read, write] = [source, target].map((box) =>
    locator(box.shape, { start: start.map((first, axis) => first - box.start[axis]), shape }),
  );
  const run = shape[shape.length - 1];
  for (let cell = 0; cell < sizeOf(shape); cell += run)
    into.set(from.subarray(read(cell), read(cell) + run), write(cell));
  return into;
}
