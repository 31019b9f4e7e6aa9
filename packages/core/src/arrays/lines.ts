// An array as lines along one of its axes.

import { axisView, stridesOf } from "./shape.js";
import type { Shape } from "./types.js";

/** The first cell of each line along an axis. */
export function lineStarts(shape: Shape, axis: number): Float64Array {
  const { before, length, after } = axisView(shape, axis);
  return new Float64Array(before * after).map((_, n) => Math.floor(n / after) * length * after + (n % after));
}

/** Returns what says which of those lines a cell lies on. */
export function lineFinder(shape: Shape, axis: number): (cell: number) => number {
  const { length, after } = axisView(shape, axis);
  return (cell) => Math.floor(cell / (length * after)) * after + (cell % after);
}

/** The number of series, and the cells of each in order. The lines of successive slices of `cycleAxis` are joined. */
export function seriesOf(
  shape: Shape,
  { axis, cycleAxis }: { axis: number; cycleAxis?: number },
): { count: number; starts: Float64Array; cells: (series: number) => Float64Array } {
  const [strides, length] = [stridesOf(shape), shape[axis]];
  const [turns, turnStride] = cycleAxis === undefined ? [1, 0] : [shape[cycleAxis], strides[cycleAxis]];
  const starts = lineStarts(shape, axis).filter((cell) => !(Math.floor(cell / turnStride) % turns));
  const offsets = new Float64Array(turns * length).map(
    (_, n) => Math.floor(n / length) * turnStride + (n % length) * strides[axis],
  );
  return { count: starts.length, starts, cells: (series) => offsets.map((offset) => starts[series] + offset) };
}
