// What a sample of single cells cannot show: whether neighbours are alike, and how well they fill a hole.

import { type GridValues, pick, type Sample, sampleAt, thinSample } from "../../arrays/grid.js";
import { interpolate } from "../../arrays/interpolate.js";
import { CLEAR_LEAD, likenessAlong } from "../../arrays/order.js";
import { joined } from "../../arrays/permute.js";
import { stridesOf } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import type { Passes } from "../../blocks/passes.js";
import type { BoundSchema } from "../../schema/bound.js";
import { knownTimeAxes } from "../../schema/bound.js";
import { readCells, type SampledCells } from "./sample.js";

const WINDOWS = 2000;
const WINDOW_LENGTH = 24;
export interface Neighbourhoods {
  /** Some observed cells. */
  readonly cells: Sample;
  /** For each axis that is ordered: what a line between its neighbours gives at each of those cells. */
  readonly lines: readonly (Float64Array | undefined)[];
}

/** Reads a short stretch along each axis around some of the sampled cells. */
export async function lookAround(passes: Passes, sample: SampledCells, schema: BoundSchema): Promise<Neighbourhoods> {
  const { shape } = passes;
  const cells = thinSample({ ...sample, values: new Float64Array(sample.values) }, WINDOWS);
  const count = cells.values.length;
  const windows = stridesOf(shape).map((stride, axis) => {
    const length = Math.min(WINDOW_LENGTH, shape[axis]);
    const [positions, centres] = [new Float64Array(count * length), new Float64Array(count)];
    cells.indices[axis].forEach((index, n) => {
      const before = index - Math.max(0, Math.min(index - (length >> 1), shape[axis] - length));
      centres[n] = n * length + before;
      for (let k = 0; k < length; k++) positions[n * length + k] = cells.positions[n] + (k - before) * stride;
    });
    return { length, positions, centres };
  });

  const wanted = joined(windows.map(({ positions }) => positions)).sort();
  const placeOf = (position: number): number => firstAtLeast(wanted, position);
  const found = (await readCells(passes, wanted)).map((value) => value + 0 * value);

  const lines = windows.map(({ length, positions, centres }, axis) => {
    const grid: GridValues<Float64Array> = { shape: [count, length], values: pick(found, positions.map(placeOf)) };
    const {
      ordered = knownTimeAxes(schema).includes(axis) ||
        likenessAlong(grid, sampleAt(grid, centres), 1).lead > CLEAR_LEAD,
    } = schema.axes[axis];
    if (!ordered) return undefined;
    for (const centre of centres) grid.values[centre] = Number.NaN;
    interpolate({ data: grid.values, shape: grid.shape }, 1);
    return pick(grid.values, centres);
  });
  return { cells, lines };
}
