// A prediction may speak against a series only as far as it has shown that it knows the series.
import { clamp, mean } from "../../arrays/statistics.js";

/**
 * The size of the misfits, as a share of the readings' standard deviation. The extreme twentieth at each end is drawn
 * in, so that neither a few faults nor a few floods decide it. NaN if the readings hardly vary. Chance flatters a
 * prediction of few readings, so the share is raised by its standard error.
 */
export function unexplainedShare(readings: Float64Array, predicted: Float64Array): number {
  const sorted = readings.filter((value, n) => !Number.isNaN(value + predicted[n])).sort();
  const [low, high] = [0.05, 0.95].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
  const centre = mean(sorted.map((value) => clamp(value, low, high)));
  let [left, total] = [0, 0];
  for (let n = 0; n < readings.length; n++) {
    if (Number.isNaN(readings[n] + predicted[n])) continue;
    const value = clamp(readings[n], low, high);
    left += (value - clamp(predicted[n], low, high)) ** 2;
    total += (value - centre) ** 2;
  }
  return high > low ? Math.sqrt(left / total) * (1 + 2 / Math.sqrt(sorted.length)) : Number.NaN;
}

/** From 1 where a prediction leaves little of a series unexplained, down to 0 where it leaves nearly all. */
export const standingOf = (unexplained: number): number => clamp((0.9 - unexplained) / 0.2, 0, 1) || 0;
