// What a series does by itself, with no regard to the others: the range of its readings, and the sizes of its steps.

import { evenlySpread, pick } from "../../arrays/grid.js";
import { clamp, quantile, stepSizes, withoutNaN } from "../../arrays/statistics.js";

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

function percentiles(values: Float64Array, shares: readonly number[]): number[] {
  const sample = pick(values, evenlySpread(values.length, SAMPLED));
  return shares.map((share) => quantile(sample, share) || 0);
}

export function profileOf(values: Float64Array, isAmount: boolean): Profile {
  const readings = withoutNaN(values);
  const steps = stepSizes(readings);
  const [usualStep, largeStep] = percentiles(steps, [0.5, 0.98]);
  const [bottom, low, middle, high, top] = percentiles(readings, [0.01, 0.1, 0.5, 0.9, 0.99]);
  return { readings, usualStep, largeStep, bottom, low, middle, high, top, range: high - low + largeStep, isAmount };
}

/** How far a value lies outside the bulk of the readings, in their ranges. */
export const beyondBulk = ({ low, high, range }: Profile, value: number): number =>
  Math.max(low - value, value - high, 0) / range;

/** The log of how much further the readings reach above their middle than most do. Floods and smoke come in all sizes. */
export const tailOf = ({ low, high, top, middle, usualStep }: Profile): number =>
  clamp(Math.log((top - middle + usualStep) / (high - low + usualStep)) || 0, 0, 2);
