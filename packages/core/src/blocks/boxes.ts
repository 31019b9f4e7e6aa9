import { sizeOf, stridesOf } from "../arrays/shape.js";
import type { SliceValues } from "../arrays/slices.js";
import { takeSlices } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import { type TuckerModel, tucker } from "../models/tucker.js";
import type { Box, Team } from "./types.js";

/** A sweep expands the model over a block's columns, which costs as much as a row per unit of rank. So rows are many. */
const BLOCK_ROWS = 64;
/** The same holds, less strongly, along the other axes. */
const SHORTEST_SIDE = 8;

/** The rows that one process of a team reads and writes. */
export function shareOf(shape: Shape, { index, size }: Pick<Team, "index" | "size">): Box {
  const [first, end] = [index, index + 1].map((n) => Math.floor((n * shape[0]) / size));
  return { start: shape.map((_, axis) => (axis === 0 ? first : 0)), shape: shape.with(0, end - first) };
}

/** The sides of a box of about so many cells. It is long on the last axes, and at least `least` along each. */
export function sidesFor(shape: Shape, cells: number, least: Shape = shape.map(() => 1)): number[] {
  let room = cells;
  return shape.map((length, axis) => {
    const side = Math.min(length, Math.max(least[axis], Math.floor(room / sizeOf(shape.slice(axis + 1)))));
    room /= side;
    return side;
  });
}

/** The sides of a block that is quick to sweep. */
export function sweepSides(shape: Shape, cells: number): number[] {
  const shortest = Math.min(SHORTEST_SIDE, Math.ceil((cells / BLOCK_ROWS) ** (1 / shape.length)));
  return sidesFor(shape, cells, shape.map(() => shortest).with(0, BLOCK_ROWS));
}

/** Cuts a box into boxes with the given sides, in row-major order. Those at the far edges are smaller. */
export function tile(region: Box, sides: Shape): Box[] {
  return sides.reduce(
    (boxes, side, axis) =>
      boxes.flatMap(({ start, shape }) =>
        Array.from({ length: Math.ceil(shape[axis] / side) }, (_, n) => ({
          start: start.with(axis, start[axis] + n * side),
          shape: shape.with(axis, Math.min(side, shape[axis] - n * side)),
        })),
      ),
    [region],
  );
}

/** The position in the whole array of a box's cell. */
export function locator(whole: Shape, { start, shape }: Box): (cell: number) => number {
  const strides = stridesOf(whole);
  return (cell) => {
    let position = 0;
    for (let axis = shape.length - 1, rest = cell; axis >= 0; axis--) {
      const outer = Math.floor(rest / shape[axis]);
      position += (start[axis] + rest - outer * shape[axis]) * strides[axis];
      rest = outer;
    }
    return position;
  };
}

/** The rows of a matrix that belong to a box's slices along an axis. */
export const cutRows = (matrix: Tensor, { start, shape }: Box, axis: number): Tensor =>
  takeSlices(matrix, 0, start[axis], start[axis] + shape[axis]);

export const cutModel = ({ core, factors }: TuckerModel, box: Box): TuckerModel =>
  tucker(
    core,
    factors.map((factor, axis) => cutRows(factor, box, axis)),
  );

export const cutSlices = (slices: SliceValues, { start, shape }: Box): Float64Array[] =>
  slices.map((along, axis) => along.subarray(start[axis], start[axis] + shape[axis]));

/** Adds a block's part to a total, from the given entry on. */
export function addAt(total: Float64Array, first: number, part: ArrayLike<number>): void {
  for (let n = 0; n < part.length; n++) total[first + n] += part[n];
}
