// What a series does by itself, with no regard to the others: the range of its readings, and the sizes of its steps.

import { evenlySpread, pick } from "../../arrays/grid.js";
import { clamp, quantile, stepSizes, withoutNaN } from "../../arrays/statistics.js";
import { helper, loop } from "../../loops/index.js";

export interface Profile {
  /** Its readings, without the holes. */
  readonly readings: Float64Array;
  /** The median and the 98th percentile of the steps that are not zero. */
  readonly usualStep: number;
  readonly largeStep: number;
  /** The 1st, 10th, 50th, 90th and 99th percentile. */
  readonly bottom: number;
  readonly low: number;
  readonly middle: number;
  readonly high: number;
  readonly top: number;
  /** From the 10th to the 90th percentile, and one large step more. */
  readonly range: number;
  /** Set if each reading is so much of something, as of rain or energy. */
  readonly isAmount: boolean;
}

/** So many readings show a distribution well enough. */
const SAMPLED = 4000;

const sampleOf = helper(
  (values: Float64Array): Float64Array => pick(values, evenlySpread(values.length, SAMPLED)),
  () => [SAMPLED, evenlySpread, pick],
);

const percentile = helper(
  (sample: Float64Array, share: number): number => quantile(sample, share) || 0,
  () => [quantile],
);

export const profileOf = loop(
  (values: Float64Array, isAmount: boolean): Profile => {
    const readings = withoutNaN(values);
    const [steps, sample] = [sampleOf(stepSizes(readings)), sampleOf(readings)];
    const [usualStep, largeStep] = [percentile(steps, 0.5), percentile(steps, 0.98)];
    const [bottom, low, middle] = [percentile(sample, 0.01), percentile(sample, 0.1), percentile(sample, 0.5)];
    const [high, top] = [percentile(sample, 0.9), percentile(sample, 0.99)];
    return { readings, usualStep, largeStep, bottom, low, middle, high, top, range: high - low + largeStep, isAmount };
  },
  () => [percentile, sampleOf, stepSizes, withoutNaN],
);

/** How far a value lies outside the bulk of the readings, in their ranges. */
export const beyondBulk = ({ low, high, range }: Profile, value: number): number =>
  Math.max(low - value, value - high, 0) / range;

/** The log of how much further the readings reach above their middle than most do. Floods and smoke come in all sizes. */
export const tailOf = ({ low, high, top, middle, usualStep }: Profile): number =>
  clamp(Math.log((top - middle + usualStep) / (high - low + usualStep)) || 0, 0, 2);
