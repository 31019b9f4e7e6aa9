// How a series usually misses what is expected of it.
import { evenlySpread, pick } from "../../arrays/grid.js";
import { SHUFFLE } from "../../arrays/order.js";
import { range } from "../../arrays/shape.js";
import { clamp, DEVIATION_SAMPLE, deviationAt, quantile, withoutNaN } from "../../arrays/statistics.js";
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
  const [earlier, later] = [0, 1].map((shift) =>
    pick(values.subarray(shift), evenlySpread(values.length - 1, DEVIATION_SAMPLE)),
  );
  const less = (share: number): number => deviationAt(minus(later, earlier, share), 0.75);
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
  const borders = range(BANDS - 1).map((band) => quantile(heights, (band + 1) / BANDS));
  const bandOf = (value: number): number => {
    let band = 0;
    for (let n = 0; n < BANDS - 1; n++) band += +(value > borders[n]);
    return band;
  };
  const bands = range(BANDS).map((): number[] => []);
  for (let n = 0; n < sizes.length; n++) bands[bandOf(heights[n])].push(sizes[n]);
  const floor = Math.max(least, 0.7 * deviationAt(sizes, 0.75));
  const variances = bands.map((within) => Math.max(floor, deviationAt(new Float64Array(within), 0.75)) ** 2);
  return (height, uncertainty) => Math.sqrt(variances[bandOf(height)] + uncertainty ** 2);
}

function scatteredSteps(length: number): Float64Array {
  const steps = new Float64Array(Math.min(length, SAMPLED));
  // A prime stride, lest the sample fall in step with a cycle.
  for (let n = 0; n < steps.length; n++) steps[n] = length > SAMPLED ? (n * SHUFFLE) % length : n;
  return steps;
}

export function learnResidualModel(values: Float64Array, expectation: Expectation): ResidualModel {
  const { expected, uncertainty } = expectation;
  const sampled = scatteredSteps(values.length);
  const readings = pick(values, sampled);
  const known = withoutNaN(readings);
  const [low, high] = [0.05, 0.95].map((share) => quantile(known, share));
  const spread = (high - low) / 3.29;
  const misfits = minus(values, expected);
  const levelAt = levelFinder(misfits, expected, sampled, Math.max(0.01 * spread, 1e-9 * Math.abs(high), 1e-100) || 1);
  const [levels, standard] = [new Float64Array(values.length), new Float64Array(values.length)];
  for (let step = 0; step < levels.length; step++) {
    levels[step] = levelAt(expected[step], uncertainty[step]);
    standard[step] = misfits[step] / levels[step];
  }
  const sums = new Windows(standard);
  const windows = Float64Array.from(LENGTHS, (length) =>
    length <= values.length / 4 ? deviationAt(sums.means(length, 1024), 0.75) : Number.NaN,
  );
  const misfit = unexplainedShare(readings, pick(expected, sampled));
  const between = new Float64Array(sampled.length).fill(Number.NaN);
  for (let n = 0; n < between.length; n++) {
    const step = sampled[n];
    if (step > 0 && step + 1 < values.length) between[n] = expected[step] + (misfits[step - 1] + misfits[step + 1]) / 2;
  }
  const surprise = Math.min(misfit, unexplainedShare(readings, between) || Number.POSITIVE_INFINITY);
  return { spread, misfit, surprise, levels, levelAt, ...autoregressionOf(standard), windows };
}
