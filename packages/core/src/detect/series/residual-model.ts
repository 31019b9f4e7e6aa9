// How a series usually misses what is expected of it.

import { evenlySpread, pick } from "../../arrays/grid.js";
import { clamp, DEVIATION_SAMPLE, deviationAt, quantile, SHUFFLE, withoutNaN } from "../../arrays/statistics.js";
import { minus, windowMeans, windowsOf } from "../../arrays/windows.js";
import { helper, loop, parallelLoop } from "../../loops/index.js";
import { unexplainedShare } from "../unexplained.js";
import type { Expectation } from "./expectation.js";

/** The lengths of the windows over which misfits are averaged. */
export const LENGTHS = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024];
/** Misfits are measured apart at this many levels of the expected value, since busy hours are noisier. */
const BANDS = 5;
/** So many steps show a distribution well enough. */
const SAMPLED = 1200;

/** The expected values between the bands, and the variance of the misfits in each. */
interface Bands {
  readonly borders: Float64Array;
  readonly variances: Float64Array;
}

export interface ResidualModel {
  /** The standard deviation of the readings, without their extremes. */
  readonly spread: number;
  /** The share of that spread which the expectation leaves, and which it leaves with the neighbours in time too. */
  readonly misfit: number;
  readonly surprise: number;
  /** The usual size of a misfit at each step. */
  readonly levels: Float64Array;
  /** What `levelAt` gives it from, for any expected value. */
  readonly bands: Bands;
  /** How much of one misfit is left a step later, and the size of what is new then. */
  readonly coefficient: number;
  readonly innovationScale: number;
  /** The usual mean misfit of a window, for each of the lengths. */
  readonly windows: Float64Array;
}

/** The correlation of neighbours, from the sizes of their sums and differences, and the size of what it leaves. */
export const autoregressionOf = loop(
  (values: Float64Array): Pick<ResidualModel, "coefficient" | "innovationScale"> => {
    const sampled = evenlySpread(values.length - 1, DEVIATION_SAMPLE);
    const [earlier, later] = [pick(values, sampled), pick(values.subarray(1), sampled)];
    const less = (share: number): number => deviationAt(minus(later, earlier, share), 0.75);
    const [together, apart] = [less(-1) ** 2, less(1) ** 2];
    const coefficient = clamp((together - apart) / (together + apart) || 0, 0, 0.995);
    return { coefficient, innovationScale: Math.max(less(coefficient), 0.02 * deviationAt(values, 0.75), 1e-100) };
  },
  () => [DEVIATION_SAMPLE, clamp, deviationAt, evenlySpread, minus, pick],
);

const bandOf = helper(
  (borders: Float64Array, value: number): number => {
    let band = 0;
    for (let n = 0; n < BANDS - 1; n++) band += +(value > borders[n]);
    return band;
  },
  () => [BANDS],
);

const bandsOf = helper(
  (sizes: Float64Array, heights: Float64Array, least: number): Bands => {
    const borders = new Float64Array(BANDS - 1).map((_, band) => quantile(heights, (band + 1) / BANDS));
    const [floor, within] = [Math.max(least, 0.7 * deviationAt(sizes, 0.75)), new Float64Array(sizes.length)];
    const variances = new Float64Array(BANDS).map((_, band) => {
      let count = 0;
      for (let n = 0; n < sizes.length; n++) {
        within[count] = sizes[n];
        count += +(bandOf(borders, heights[n]) === band);
      }
      return Math.max(floor, deviationAt(within.subarray(0, count), 0.75)) ** 2;
    });
    return { borders, variances };
  },
  () => [BANDS, bandOf, deviationAt, quantile],
);

/** The usual size of a misfit, where this is expected with this uncertainty. */
export const levelAt = helper(
  ({ borders, variances }: Bands, expected: number, uncertainty: number): number =>
    Math.sqrt(variances[bandOf(borders, expected)] + uncertainty ** 2),
  () => [bandOf],
);

const scatteredSteps = helper(
  (length: number): Float64Array => {
    const steps = new Float64Array(Math.min(length, SAMPLED));
    // A prime stride, lest the sample fall in step with a cycle.
    for (let n = 0; n < steps.length; n++) steps[n] = length > SAMPLED ? (n * SHUFFLE) % length : n;
    return steps;
  },
  () => [SAMPLED, SHUFFLE],
);

const learn = helper(
  (values: Float64Array, expected: Float64Array, uncertainty: Float64Array, levels: Float64Array): ResidualModel => {
    const sampled = scatteredSteps(values.length);
    const readings = pick(values, sampled);
    const known = withoutNaN(readings);
    const [low, high] = [quantile(known, 0.05), quantile(known, 0.95)];
    const spread = (high - low) / 3.29;
    const misfits = minus(values, expected);
    const bands = bandsOf(
      pick(misfits, sampled),
      pick(expected, sampled),
      Math.max(0.01 * spread, 1e-9 * Math.abs(high), 1e-100) || 1,
    );
    const standard = misfits.slice();
    for (let step = 0; step < levels.length; step++) {
      levels[step] = levelAt(bands, expected[step], uncertainty[step]);
      standard[step] /= levels[step];
    }
    const sums = windowsOf(standard);
    const windows = new Float64Array(LENGTHS.length).map((_, n) =>
      LENGTHS[n] <= values.length / 4 ? deviationAt(windowMeans(sums, LENGTHS[n], 1024), 0.75) : Number.NaN,
    );
    const misfit = unexplainedShare(readings, pick(expected, sampled));
    const between = new Float64Array(sampled.length).fill(Number.NaN);
    for (let n = 0; n < between.length; n++) {
      const step = sampled[n];
      if (step > 0 && step + 1 < values.length)
        between[n] = expected[step] + (misfits[step - 1] + misfits[step + 1]) / 2;
    }
    const surprise = Math.min(misfit, unexplainedShare(readings, between) || Number.POSITIVE_INFINITY);
    const { coefficient, innovationScale } = autoregressionOf(standard);
    return { spread, misfit, surprise, levels, bands, coefficient, innovationScale, windows };
  },
  () => [
    LENGTHS,
    autoregressionOf,
    bandsOf,
    deviationAt,
    levelAt,
    minus,
    pick,
    quantile,
    scatteredSteps,
    unexplainedShare,
    windowMeans,
    windowsOf,
    withoutNaN,
  ],
);

/** A series with what is expected of it, and room for its model. */
interface Lesson
  extends Pick<Expectation, "expected" | "uncertainty">,
    Pick<ResidualModel, "levels" | "bands" | "windows"> {
  readonly values: Float64Array;
  readonly numbers: Float64Array;
}

const learnEach = parallelLoop(
  (task: number, lessons: readonly Lesson[]): void => {
    const { values, expected, uncertainty, levels, bands, windows, numbers } = lessons[task];
    const model = learn(values, expected, uncertainty, levels);
    bands.borders.set(model.bands.borders);
    bands.variances.set(model.bands.variances);
    windows.set(model.windows);
    numbers.set([model.spread, model.misfit, model.surprise, model.coefficient, model.innovationScale]);
  },
  () => [learn],
);

export function learnResidualModels(
  series: readonly Float64Array[],
  expectations: readonly Expectation[],
): ResidualModel[] {
  const lessons = series.map((values, j): Lesson => {
    const [levels, borders, variances, windows, numbers] = [values.length, BANDS - 1, BANDS, LENGTHS.length, 5].map(
      (length) => new Float64Array(length),
    );
    const { expected, uncertainty } = expectations[j];
    return { values, expected, uncertainty, levels, bands: { borders, variances }, windows, numbers };
  });
  learnEach(lessons.length, lessons);
  return lessons.map(
    ({ levels, bands, windows, numbers: [spread, misfit, surprise, coefficient, innovationScale] }) => ({
      spread,
      misfit,
      surprise,
      levels,
      bands,
      coefficient,
      innovationScale,
      windows,
    }),
  );
}
