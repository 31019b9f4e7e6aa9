import { axisView } from "./shape.js";
import type { FloatArray, NdArray } from "./types.js";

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
