import type { AxisView, NumericArray } from "./types.js";

/** Visits each run of NaN along an axis, from the index `start` up to `end`, in the fibre that begins at `first`. */
export const forEachRunOfHoles = (
  values: NumericArray,
  { before, length, after }: AxisView,
  visit: (first: number, start: number, end: number, fibre: number) => void,
): void => {
  for (let outer = 0, fibre = 0; outer < before; outer++)
    for (let first = outer * length * after; first < (outer * length + 1) * after; first++, fibre++)
      for (let index = 0, start = 0; index <= length; index++) {
        if (index < length && Number.isNaN(values[first + index * after])) continue;
        if (index > start) visit(first, start, index, fibre);
        start = index + 1;
      }
};
