// An array as lines along one of its axes.

import { loop } from "../loops/index.js";
import { axisView, sizeOf, stridesOf } from "./shape.js";
import type { AxisView, Shape } from "./types.js";

/** The first cell of each line along an axis. */
export function lineStarts(shape: Shape, axis: number): Float64Array {
  return startsIn(new Float64Array(sizeOf(shape) / shape[axis]), axisView(shape, axis));
}

const startsIn = loop((starts: Float64Array, { before, length, after }: AxisView): Float64Array => {
  for (let outer = 0, n = 0; outer < before; outer++)
    for (let inner = 0; inner < after; inner++) starts[n++] = outer * length * after + inner;
  return starts;
});

/** Returns what says which of those lines a cell lies on. */
export function lineFinder(shape: Shape, axis: number): (cell: number) => number {
  const { length, after } = axisView(shape, axis);
  return (cell) => cell + (Math.floor(cell / (length * after)) - Math.floor(cell / after)) * after;
}

const cellsInTurns = loop(
  (
    cells: Float64Array,
    first: number,
    from: number,
    length: number,
    turnStride: number,
    stride: number,
  ): Float64Array => {
    for (let n = 0, turn = Math.floor(from / length), step = from % length; n < cells.length; turn++, step = 0)
      for (; step < length && n < cells.length; step++) cells[n++] = first + turn * turnStride + step * stride;
    return cells;
  },
);

/** The number of series, and the cells of each in order. The lines of successive slices of `cycleAxis` are joined. */
export function seriesOf(
  shape: Shape,
  { axis, cycleAxis }: { axis: number; cycleAxis?: number },
): { count: number; starts: Float64Array; cells: (series: number, from?: number, to?: number) => Float64Array } {
  const [strides, length] = [stridesOf(shape), shape[axis]];
  const [turns, turnStride] = cycleAxis === undefined ? [1, 0] : [shape[cycleAxis], strides[cycleAxis]];
  const starts = lineStarts(shape, axis).filter((cell) => !(Math.floor(cell / turnStride) % turns));
  const cells = (series: number, from = 0, to = turns * length): Float64Array => {
    return cellsInTurns(new Float64Array(to - from), starts[series], from, length, turnStride, strides[axis]);
  };
  return { count: starts.length, starts, cells };
}
