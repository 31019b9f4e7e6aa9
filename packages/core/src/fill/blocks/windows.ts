// What a sample of single cells cannot show: whether neighbours are alike, and how well they fill a hole.

import { type GridValues, pick, type Sample, sampleAt, thinSample } from "../../arrays/grid.js";
import { interpolate } from "../../arrays/interpolate.js";
import { joined } from "../../arrays/permute.js";
import { stridesOf } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import type { AxisHint } from "../../arrays/types.js";
import { fingerprint, type Passes } from "../../blocks/passes.js";
import { CLEAR_LEAD, neighbourLead } from "../../schema/order.js";
import { type SampledCells, visitCells } from "./sample.js";

const WINDOWS = 2000;
const WINDOW_LENGTH = 24;
export interface Neighbourhoods {
  /** Some observed cells. */
  readonly cells: Sample;
  /** For each axis that is ordered: what a line between its neighbours gives at each of those cells. */
  readonly lines: readonly (Float64Array | undefined)[];
}

/** Reads a short stretch along each axis around some of the sampled cells. */
export async function lookAround(
  passes: Passes,
  sample: SampledCells,
  hints: readonly AxisHint[],
): Promise<Neighbourhoods> {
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
  const [found] = await passes.total(fingerprint([wanted]), [wanted.length], ([values]) =>
    visitCells(passes, wanted.values(), (position, value) => {
      values[placeOf(position)] = Number.isFinite(value) ? value : Number.NaN;
    }),
  );

  const lines = windows.map(({ length, positions, centres }, axis) => {
    const grid: GridValues<Float64Array> = { shape: [count, length], values: pick(found, positions.map(placeOf)) };
    if (neighbourLead(grid, sampleAt(grid, centres), 1, hints[axis]) <= CLEAR_LEAD) return undefined;
    for (const centre of centres) grid.values[centre] = Number.NaN;
    interpolate({ data: grid.values, shape: grid.shape }, 1);
    return pick(grid.values, centres);
  });
  return { cells, lines };
}
