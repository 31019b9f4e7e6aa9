// Pictures of any kind, as one layout: any axes, two of which are the plane, and then the colours.

import type { GridValues } from "../../arrays/grid.js";
import { evenlySpread, pick } from "../../arrays/grid.js";
import { permute } from "../../arrays/permute.js";
import { sizeOf, stridesOf } from "../../arrays/shape.js";
import { median } from "../../arrays/statistics.js";
import type { Shape } from "../../arrays/types.js";
import { locator } from "../../blocks/boxes.js";
import { cut, wholeBox } from "../../blocks/tiles.js";
import type { Box } from "../../blocks/types.js";
import type { BoundSchema } from "../../schema/bound.js";
import { axesWith, planeAxes } from "../../schema/bound.js";
export interface Stack {
  /** Of the pixels, without the colours. */
  readonly shape: Shape;
  readonly plane: readonly [rows: number, columns: number];
  readonly colours: number;
  /** For maps, the axis of time. What lasts along it belongs to the place, however sharp it is. In a camera it is a defect. */
  readonly lasting?: number;
  /** Each pixel's colours in turn. A hole is NaN. */
  readonly values: Float32Array;
}

/** A box of a grid as a stack, and what gives the position in the grid of each of its cells. */
export function stackOf(
  grid: GridValues,
  schema: BoundSchema,
  box: Box,
): { stack: Stack; locate: (cell: number) => number } {
  const [colour] = axesWith(schema, "colour");
  const pixelAxes = [...grid.shape.keys()].filter((axis) => axis !== colour);
  const order = colour === undefined ? pixelAxes : [...pixelAxes, colour];
  const { data, shape } = permute({ data: cut(grid.values, wholeBox(grid.shape), box), shape: box.shape }, order);
  // Without its level, float32 holds the variations of any data.
  const level = median(pick(data, evenlySpread(data.length, 999)).filter(Number.isFinite)) || 0;
  const values = new Float32Array(data.length);
  for (let cell = 0; cell < values.length; cell++) values[cell] = data[cell] - level + 0 * data[cell];
  const [strides, own, first] = [stridesOf(grid.shape), stridesOf(shape), locator(grid.shape, box)(0)];
  const [rows, columns] = (planeAxes(schema) as number[]).map((axis) => pixelAxes.indexOf(axis));
  const [lasting] = schema.kind === "maps" ? axesWith(schema, "time").map((axis) => pixelAxes.indexOf(axis)) : [];
  return {
    stack: {
      shape: shape.slice(0, pixelAxes.length),
      plane: [rows, columns],
      colours: box.shape[colour] ?? 1,
      lasting,
      values,
    },
    locate: (cell) => order.reduce((at, axis, k) => at + (Math.floor(cell / own[k]) % shape[k]) * strides[axis], first),
  };
}

/** Calls `visit` with each pixel's index, and those of the pixels of its plane within `reach` rows and columns. */
export function forEachWindow(
  { shape, plane }: Stack,
  reach: number,
  visit: (pixel: number, window: Int32Array, count: number) => void,
): void {
  const [strides, window] = [stridesOf(shape), new Int32Array((2 * reach + 1) ** 2)];
  const [[down, across], [height, width]] = [plane.map((axis) => strides[axis]), plane.map((axis) => shape[axis])];
  for (let pixel = 0, pixels = sizeOf(shape); pixel < pixels; pixel++) {
    const y = Math.floor(pixel / down) % height;
    const x = Math.floor(pixel / across) % width;
    let count = 0;
    for (let dy = -Math.min(reach, y); dy <= Math.min(reach, height - 1 - y); dy++)
      for (let dx = -Math.min(reach, x); dx <= Math.min(reach, width - 1 - x); dx++)
        window[count++] = pixel + dy * down + dx * across;
    visit(pixel, window, count);
  }
}

/** The median of the 3 x 3 cells about each cell. Holes have no say. */
export function medianFiltered(stack: Stack): Stack {
  const { values, colours } = stack;
  const [medians, sorted] = [new Float32Array(values.length), new Float32Array(9)];
  forEachWindow(stack, 1, (pixel, window, count) => {
    for (let colour = 0; colour < colours; colour++) {
      let known = 0;
      for (let n = 0; n < count; n++) {
        const value = values[window[n] * colours + colour];
        if (Number.isNaN(value)) continue;
        let at = known++;
        for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
        sorted[at] = value;
      }
      medians[pixel * colours + colour] = known > 0 ? sorted[known >> 1] : Number.NaN;
    }
  });
  return { ...stack, values: medians };
}
