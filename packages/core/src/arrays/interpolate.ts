import { loop } from "../loops/index.js";
import { forEachRunOfHoles } from "./holes.js";
import { axisView, indexAlong } from "./shape.js";
import type { AxisView, FloatArray, NdArray } from "./types.js";

/** The value at `index` on the line between the readings at `from` and `to`, of which one may lie outside the fibre. */
function between(
  data: FloatArray,
  first: number,
  { length, after }: AxisView,
  from: number,
  to: number,
  index: number,
): number {
  const start = data[first + (from >= 0 ? from : to) * after];
  const end = data[first + (to < length ? to : from) * after];
  return start + ((end - start) * (index - from)) / (to - from);
}

const linesAt = loop(
  (data: FloatArray, view: AxisView, holes: Float64Array): Float64Array => {
    const { before, length, after } = view;
    // The last gap of each fibre, lest every cell of a long one look for its ends again.
    const [starts, ends] = [new Int32Array(before * after), new Int32Array(before * after).fill(-1)];
    return holes.map((cell) => {
      const index = indexAlong(cell, after, length);
      const first = cell - index * after;
      const fibre = Math.floor(first / (length * after)) * after + indexAlong(first, 1, after);
      if (ends[fibre] < index) {
        let from = index;
        let to = index;
        while (from >= 0 && Number.isNaN(data[first + from * after])) from--;
        while (to < length && Number.isNaN(data[first + to * after])) to++;
        starts[fibre] = from;
        ends[fibre] = to;
      }
      return starts[fibre] < 0 && ends[fibre] === length
        ? Number.NaN
        : between(data, first, view, starts[fibre], ends[fibre], index);
    });
  },
  () => [between, indexAlong],
);

/** What `interpolate` would give at some holes, whose positions rise. */
export const interpolateAt = ({ data, shape }: NdArray<FloatArray>, axis: number, holes: Float64Array): Float64Array =>
  linesAt(data, axisView(shape, axis), holes);

export const bridge = loop(
  (data: FloatArray, view: AxisView, longest: number): void => {
    forEachRunOfHoles(data, view, (first, start, end) => {
      if (end - start > longest || end - start === view.length) return;
      for (let n = start; n < end; n++) data[first + n * view.after] = between(data, first, view, start - 1, end, n);
    });
  },
  () => [between, forEachRunOfHoles],
);

/** Replaces runs of NaN by a straight line between their neighbours along the axis, or by the only one. In place. */
export function interpolate(
  { data, shape }: NdArray<FloatArray>,
  axis: number,
  longest = Number.POSITIVE_INFINITY,
): void {
  bridge(data, axisView(shape, axis), longest);
}
