// The fits that a blend is made of, and the one array that they give together.

import { axisView } from "../../arrays/shape.js";
import { sum } from "../../arrays/statistics.js";
import type { AxisView, FloatArray } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";
import type { Estimate, Fit } from "../estimators/estimator.js";
import type { Folding } from "../holdout/fold.js";
import { bridgeGaps, type Problem, revealed } from "../holdout/problem.js";
import { DEPTHS, forEachHole, type Layout } from "../holdout/strata.js";
import { mixAt, type Weights } from "./weights.js";

export interface Member extends Fit {
  /** If it was fitted with the time axis folded into cycles: their length. */
  readonly period?: number;
}

/** The first member judges the observed cells. All of them fill the holes. */
export interface Mix extends Layout {
  readonly members: readonly Member[];
  readonly weights: Weights;
  readonly heldOut: Float64Array;
}

export const alone = (member: Member): Mix => ({
  members: [member],
  axis: 0,
  series: 1,
  weights: { data: new Float64Array(DEPTHS).fill(1), shape: [1, DEPTHS, 1] },
  heldOut: member.heldOut,
});

async function finished(fit: Fit, layout: Problem): Promise<Estimate> {
  const estimate = await fit.finish();
  if (!fit.spansTime) bridgeGaps(layout, layout.timeAxes, estimate.expected);
  return estimate;
}

/** A fit to the folded problem, as one to the plain problem. */
export const unfolded = (fit: Fit, { problem, unfold }: Folding, period: number): Member => ({
  ...fit,
  period,
  spansTime: true,
  guess: undefined,
  mayFollow: undefined,
  async finish() {
    const estimate = await finished(fit, problem);
    return { ...estimate, expected: unfold(estimate.expected) };
  },
});

export interface Mixed {
  readonly estimates: readonly Estimate[];
  readonly expected: FloatArray;
  /** Each member's mean weight in the holes. */
  readonly shares: readonly number[];
}

/** Writes the mix into the holes of the first fill, and counts the holes of each class. */
const mixHoles = loop(
  (
    values: FloatArray,
    view: AxisView,
    series: number,
    weights: Weights,
    fills: readonly FloatArray[],
    counts: Float64Array,
  ): void => {
    forEachHole(values, view, series, (position, stratum) => {
      fills[0][position] = mixAt(weights, fills, position, stratum);
      counts[stratum]++;
    });
  },
  () => [forEachHole, mixAt],
);

export async function finishMix(mix: Mix, problem: Problem): Promise<Mixed> {
  const { members, weights } = mix;
  if (members.length === 1) {
    const estimate = await finished(members[0], problem);
    return { estimates: [estimate], expected: estimate.expected, shares: [1] };
  }
  const estimates: Estimate[] = [];
  for (const member of members) estimates.push(await finished(member, problem));
  const fills = estimates.map(({ expected }) => expected);
  const counts = new Float64Array(weights.data.length / members.length).fill(1e-9);
  const { values, shape } = revealed(problem).grid;
  mixHoles(values, axisView(shape, mix.axis), mix.series, weights, fills, counts);
  const shares = members.map(
    (_, k) => sum(counts.map((count, n) => count * weights.data[n * members.length + k])) / sum(counts),
  );
  return { estimates, expected: fills[0], shares };
}
