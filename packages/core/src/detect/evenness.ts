// The check of an exact fit that did not read all cells. Each cell is either fitted or flagged, so the fit can be wrong
// only where the flags, or the noise level that decides on them, stand out.

import { type Slicing, sliceAt, slicingOf } from "../arrays/grid.js";
import type { SliceValues } from "../arrays/slices.js";
import { median } from "../arrays/statistics.js";
import { loop } from "../loops/index.js";
import type { NoiseModel } from "../noise/noise-model.js";
import type { Verdict } from "./cells.js";

/** By chance, a slice's count of flags is not so many standard deviations above the usual one. */
const DEVIATIONS = 6;
/** Nor is its noise level so many times the usual one. */
const NOISIER = 3;

const countsAlong = loop(
  (cells: Float64Array, slicing: Slicing): Float64Array => {
    const counts = new Float64Array(slicing.length);
    for (let n = 0; n < cells.length; n++) counts[sliceAt(slicing, cells[n])]++;
    return counts;
  },
  () => [sliceAt],
);

/** Whether all slices are alike in their share of flags and in their noise. `observed` counts their cells. */
export const isEvenlyFitted = ({ input, flagged }: Verdict, { levels }: NoiseModel, observed: SliceValues): boolean =>
  observed.every((cells, axis) => {
    const flags = countsAlong(flagged, slicingOf(input, axis));
    const [share, level] = [median(flags.map((count, slice) => count / cells[slice])), median(levels[axis])];
    // One more flag than expected keeps the limit above zero where there are no outliers.
    const most = (count: number): number =>
      Math.min(count / 2, share * count + DEVIATIONS * Math.sqrt(share * count + 1));
    return flags.every((count, slice) => count <= most(cells[slice]) && levels[axis][slice] <= NOISIER * level);
  });
