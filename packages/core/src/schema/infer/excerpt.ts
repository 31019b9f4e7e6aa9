// The part of a large array that its schema is inferred from. It depends on the shape alone, so an array gets the same
// schema in memory and in blocks.

import { copyBlock, type GridValues } from "../../arrays/grid.js";
import { arrayLike } from "../../arrays/permute.js";
import { range, sizeOf, stridesOf } from "../../arrays/shape.js";
import type { Shape } from "../../arrays/types.js";

const MOST_CELLS = 2 ** 20;
/** An axis is cut into runs of at least this length, from all over it, since only runs show what neighbours share. */
const RUNS = { most: 16, shortest: 48 };

/** The slices that the excerpt has of each axis. The longest axes are cut first. */
function keptSlices(shape: Shape): number[][] {
  const sides = [...shape];
  while (sizeOf(sides) > MOST_CELLS) {
    const longest = sides.indexOf(Math.max(...sides));
    sides[longest] = Math.floor(0.9 * sides[longest]);
  }
  return sides.map((side, axis) => {
    const runs = Math.max(1, Math.min(RUNS.most, Math.floor(side / RUNS.shortest)));
    const skipped = (shape[axis] - side) / runs;
    return range(side).map((n) => n + Math.floor(skipped * (Math.floor((n * runs) / side) + 0.5)));
  });
}

const positionsOf = (kept: readonly number[][], strides: readonly number[]): Float64Array =>
  kept.reduce((outer, slices, axis) => {
    const inner = new Float64Array(outer.length * slices.length);
    for (let n = 0, at = 0; n < outer.length; n++)
      for (let k = 0; k < slices.length; k++) inner[at++] = outer[n] + slices[k] * strides[axis];
    return inner;
  }, new Float64Array(1));

/** The excerpt's shape, and the positions of its cells in the array, which rise. */
export function excerptCells(shape: Shape): { shape: Shape; positions: Float64Array } {
  const kept = keptSlices(shape);
  return { shape: kept.map(({ length }) => length), positions: positionsOf(kept, stridesOf(shape)) };
}

export function excerptOf(grid: GridValues): GridValues {
  if (grid.indices || grid.values.length <= MOST_CELLS) return grid;
  const [kept, strides] = [keptSlices(grid.shape), stridesOf(grid.shape)];
  const shape = kept.map(({ length }) => length);
  const [starts, last] = [positionsOf(kept.slice(0, -1), strides), kept[kept.length - 1]];
  const values = arrayLike(grid.values, sizeOf(shape));
  copyBlock(values, grid.values, starts, last);
  return { shape, values };
}
