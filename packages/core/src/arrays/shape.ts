import { loop } from "../loops/index.js";
import type { AxisView, Cells, Shape } from "./types.js";

export const sizeOf = (shape: Shape): number => shape.reduce((size, length) => size * length, 1);

export function range(length: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= length; index++) indices.push(index);
  return indices;
}

/** A cell's index along an axis. Positions are floats, whose `%` is many times slower than this. */
export function indexAlong(cell: number, stride: number, length: number): number {
  const steps = Math.floor(cell / stride);
  return steps - Math.floor(steps / length) * length;
}

export function axisView(shape: Shape, axis: number): AxisView {
  return { before: sizeOf(shape.slice(0, axis)), length: shape[axis], after: sizeOf(shape.slice(axis + 1)) };
}

/** How far apart, in the row-major data, neighbours along each axis lie. */
export const stridesOf = (shape: Shape): number[] => shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));

/** The order of axes that puts `axis` first and keeps the others as they are. */
export const axisFirst = (order: number, axis: number): number[] => [axis, ...range(order).filter((k) => k !== axis)];

const indicesAlong = loop(
  (positions: ArrayLike<number>, stride: number, length: number): Int32Array => {
    const along = new Int32Array(positions.length);
    for (let n = 0; n < along.length; n++) along[n] = indexAlong(positions[n], stride, length);
    return along;
  },
  () => [indexAlong],
);

/** The indices of the cells at the given row-major positions. */
export function cellsAt(shape: Shape, positions: ArrayLike<number>): Cells {
  const indices = stridesOf(shape).map((stride, axis) => indicesAlong(positions, stride, shape[axis]));
  return { shape, indices };
}

const BLOCK_CELLS = 1 << 19;

/** Stretches of the first axis, as start and end, for work that should hold no second copy of a large array. */
export function rowBlocks(shape: Shape): [start: number, end: number][] {
  const step = Math.ceil(BLOCK_CELLS / sizeOf(shape.slice(1)));
  return range(Math.ceil(shape[0] / step)).map((n) => [n * step, Math.min(shape[0], (n + 1) * step)]);
}

/** Axes of length 1 carry nothing. */
export const longAxes = (shape: Shape): number[] => [...shape.keys()].filter((axis) => shape[axis] > 1);
