// A prediction may speak against a series only as far as it has shown that it knows the series.

import { clamp, select } from "../arrays/statistics.js";
import { helper, loop } from "../loops/index.js";

/**
 * The size of the misfits, as a share of the readings' standard deviation. The extreme twentieth at each end is drawn
 * in, so that neither a few faults nor a few floods decide it. NaN if the readings hardly vary. Chance flatters a
 * prediction of few readings, so the share is raised by its standard error.
 */
export const unexplainedShare = loop(
  (readings: Float64Array, predicted: Float64Array): number => {
    const [values, guesses] = [new Float64Array(readings.length), new Float64Array(readings.length)];
    let count = 0;
    for (let n = 0; n < readings.length; n++) {
      values[count] = readings[n];
      guesses[count] = predicted[n];
      count += +!Number.isNaN(readings[n] + predicted[n]);
    }
    const at = (share: number): number => select(values.subarray(0, count), Math.round(share * (count - 1)));
    const [low, high] = [at(0.05), at(0.95)];
    return high > low ? clampedShare(values, guesses, count, low, high) * (1 + 2 / Math.sqrt(count)) : Number.NaN;
  },
  () => [clampedShare, select],
);

const clampedShare = helper(
  (values: Float64Array, guesses: Float64Array, count: number, low: number, high: number): number => {
    let left = 0;
    let total = 0;
    let squares = 0;
    for (let n = 0; n < count; n++) {
      const value = clamp(values[n], low, high) - low;
      left += (value + low - clamp(guesses[n], low, high)) ** 2;
      total += value;
      squares += value ** 2;
    }
    return Math.sqrt(left / (squares - total ** 2 / count));
  },
  () => [clamp],
);

/** From 1 where a prediction leaves little of a series unexplained, down to 0 where it leaves nearly all. */
export const skillOf = helper(
  (unexplained: number): number => clamp((0.9 - unexplained) / 0.2, 0, 1) || 0,
  () => [clamp],
);
