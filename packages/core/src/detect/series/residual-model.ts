// How a series usually misses what is expected of it.
import { evenlySpread, pick } from "../../arrays/grid.js";
import { range } from "../../arrays/shape.js";
import { clamp, deviationAt, withoutNaN } from "../../arrays/statistics.js";
import { minus, Windows } from "../../arrays/windows.js";
import { unexplainedShare } from "../unexplained.js";
import type { Expectation } from "./expectation.js";

/** The lengths of the windows over which misfits are averaged. */
export const LENGTHS = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];
/** Misfits are measured apart at this many levels of the expected value, since busy hours are noisier. */
const BANDS = 5;
/** So many steps show a distribution well enough. */
const SAMPLED = 1200;

export interface ResidualModel {
  /** The standard deviation of the readings, without their extremes. */
  readonly spread: number;
  /** The share of that spread which the expectation leaves, and which it leaves with the neighbours in time too. */
  readonly misfit: number;
  readonly surprise: number;
  /** The usual size of a misfit at each step. */
  readonly levels: Float64Array;
  /** The same for any expected value and its uncertainty. */
  readonly levelAt: (expected: number, uncertainty: number) => number;
  /** How much of one misfit is left a step later, and the size of what is new then. */
  readonly coefficient: number;
  readonly innovationScale: number;
  /** The usual mean misfit of a window, for each of the lengths. */
  readonly windows: Float64Array;
}

/** The correlation of neighbours, from the sizes of their sums and differences, and the size of what it leaves. */
export function autoregressionOf(values: Float64Array): Pick<ResidualModel, "coefficient" | "innovationScale"> {
  const less = (share: number): number => deviationAt(minus(values.subarray(1), values, share), 0.75);
  const [together, apart] = [less(-1) ** 2, less(1) ** 2];
  const coefficient = clamp((together - apart) / (together + apart) || 0, 0, 0.995);
  return { coefficient, innovationScale: Math.max(less(coefficient), 0.02 * deviationAt(values, 0.75), 1e-100) };
}

function levelFinder(
  misfits: Float64Array,
  expected: Float64Array,
  sampled: Float64Array,
  least: number,
): ResidualModel["levelAt"] {
  const [sizes, heights] = [pick(misfits, sampled), pick(expected, sampled)];
  const sorted = heights.slice().sort();
  const borders = range(BANDS - 1).map((band) => sorted[Math.floor(((band + 1) * sorted.length) / BANDS)]);
  const bandOf = (value: number): number => {
    let band = 0;
    while (band < BANDS - 1 && value > borders[band]) band++;
    return band;
  };
  const bands = range(BANDS).map((): number[] => []);
  for (let n = 0; n < sizes.length; n++) bands[bandOf(heights[n])].push(sizes[n]);
  const floor = Math.max(least, 0.7 * deviationAt(sizes, 0.75));
  const variances = bands.map((within) => Math.max(floor, deviationAt(Float64Array.from(within), 0.75)) ** 2);
  return (height, uncertainty) => Math.sqrt(variances[bandOf(height)] + uncertainty ** 2);
}

export function learnResidualModel(values: Float64Array, expectation: Expectation): ResidualModel {
  const { expected, uncertainty } = expectation;
  // A prime stride, lest the sample fall in step with a cycle.
  const sampled =
    values.length > SAMPLED
      ? evenlySpread(SAMPLED, SAMPLED).map((n) => (n * 1_299_709) % values.length)
      : evenlySpread(values.length, SAMPLED);
  const readings = pick(values, sampled);
  const sorted = withoutNaN(readings).sort();
  const [low, high] = [0.05, 0.95].map((share) => sorted[Math.floor(share * sorted.length)]);
  const spread = (high - low) / 3.29;
  const misfits = minus(values, expected);
  const levelAt = levelFinder(misfits, expected, sampled, Math.max(0.01 * spread, 1e-9 * Math.abs(high), 1e-100) || 1);
  const levels = expected.map((height, step) => levelAt(height, uncertainty[step]));
  const standard = new Float64Array(values.length);
  for (let step = 0; step < standard.length; step++) standard[step] = misfits[step] / levels[step];
  const sums = new Windows(standard);
  const windows = Float64Array.from(LENGTHS, (length) =>
    length <= values.length / 4 ? deviationAt(sums.means(length, 1024), 0.75) : Number.NaN,
  );
  const misfit = unexplainedShare(readings, pick(expected, sampled));
  const between = sampled.map((step) => expected[step] + (misfits[step - 1] + misfits[step + 1]) / 2);
  const surprise = Math.min(misfit, unexplainedShare(readings, between) || Number.POSITIVE_INFINITY);
  return { spread, misfit, surprise, levels, levelAt, ...autoregressionOf(standard), windows };
}
