// Measures of misfit that outliers among the cells do not upset.

import { DEVIATION_PER_MEDIAN, median } from "../arrays/statistics.js";
import { loop } from "../loops/index.js";

export const absoluteErrors = loop((predicted: ArrayLike<number>, observed: ArrayLike<number>): Float64Array => {
  const errors = new Float64Array(observed.length);
  for (let n = 0; n < errors.length; n++) errors[n] = Math.abs(predicted[n] - observed[n]);
  return errors;
});

/** The standard deviation of the noise. Cells that hold zero are left out: where most do, they say nothing. */
export const noiseLevel = loop(
  (errors: Float64Array, observed: ArrayLike<number>): number => {
    const informative = new Float64Array(errors.length);
    let count = 0;
    for (let n = 0; n < errors.length; n++) if (observed[n] !== 0) informative[count++] = errors[n];
    return count > 0 ? DEVIATION_PER_MEDIAN * median(informative.subarray(0, count)) : 0;
  },
  () => [DEVIATION_PER_MEDIAN, median],
);

/**
 * How many times smaller the errors `after` are than those `before`, on the same cells. It is a geometric mean, in
 * which an outlier, wrong both times, counts for nothing.
 */
export const improvement = loop(
  (before: Float64Array, after: Float64Array, observed: ArrayLike<number>): number => {
    const floor = Math.min(noiseLevel(before, observed), noiseLevel(after, observed)) + 1e-14;
    let total = 0;
    for (let n = 0; n < before.length; n++) total += Math.log((before[n] + floor) / (after[n] + floor));
    // The floor, which keeps chance hits from counting, also shrinks a small gain to about 40% of its size.
    return Math.exp(total / (0.4 * before.length));
  },
  () => [noiseLevel],
);
