// Cells that touch each other within a picture.

import { stridesOf } from "../../arrays/shape.js";
import type { Shape } from "../../arrays/types.js";
/** The groups of the given cells that touch along the axes, by a side or a corner. */
export function regionsOf(shape: Shape, axes: readonly number[], cells: Float64Array): Float64Array[] {
  const [strides, left] = [stridesOf(shape), new Set(cells)];
  const regions: Float64Array[] = [];
  for (const seed of left) {
    const region = [seed];
    left.delete(seed);
    for (const cell of region) {
      const around = axes.reduce(
        (found, axis) => {
          const index = Math.floor(cell / strides[axis]) % shape[axis];
          return [-1, 0, 1].flatMap((step) =>
            index + step >= 0 && index + step < shape[axis] ? found.map((at) => at + step * strides[axis]) : [],
          );
        },
        [cell],
      );
      for (const other of around) if (left.delete(other)) region.push(other);
    }
    regions.push(Float64Array.from(region).sort());
  }
  return regions;
}
