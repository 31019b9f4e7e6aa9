import { axisView, indexAlong } from "./shape.js";
import type { FloatArray, NdArray } from "./types.js";

/** What `interpolate` would give at some holes, whose positions rise. */
export function interpolateAt({ data, shape }: NdArray<FloatArray>, axis: number, holes: Float64Array): Float64Array {
  const { length, after } = axisView(shape, axis);
  // The last gap of each fibre, lest every cell of a long one look for its ends again.
  const gaps = new Map<number, { from: number; to: number }>();
  return holes.map((cell) => {
    const index = indexAlong(cell, after, length);
    const first = cell - index * after;
    let gap = gaps.get(first);
    if (!gap || gap.to < index) {
      gap = { from: index, to: index };
      while (gap.from >= 0 && Number.isNaN(data[first + gap.from * after])) gap.from--;
      while (gap.to < length && Number.isNaN(data[first + gap.to * after])) gap.to++;
      gaps.set(first, gap);
    }
    if (gap.from < 0 && gap.to === length) return Number.NaN;
    const from = data[first + (gap.from >= 0 ? gap.from : gap.to) * after];
    const to = data[first + (gap.to < length ? gap.to : gap.from) * after];
    return from + ((to - from) * (index - gap.from)) / (gap.to - gap.from);
  });
}

/** Replaces runs of NaN by a straight line between their neighbours along the axis, or by the only one. In place. */
export function interpolate(
  { data, shape }: NdArray<FloatArray>,
  axis: number,
  longest = Number.POSITIVE_INFINITY,
): void {
  const { before, length, after } = axisView(shape, axis);
  for (let fibre = 0; fibre < before * after; fibre++) {
    const first = Math.floor(fibre / after) * length * after + (fibre % after);
    for (let index = 0, known = -1; index <= length; index++) {
      if (index < length && Number.isNaN(data[first + index * after])) continue;
      if (index > known + 1 && index - known - 1 <= longest && (known >= 0 || index < length)) {
        const from = data[first + (known >= 0 ? known : index) * after];
        const to = data[first + (index < length ? index : known) * after];
        for (let n = known + 1; n < index; n++)
          data[first + n * after] = from + ((to - from) * (n - known)) / (index - known);
      }
      known = index;
    }
  }
}
