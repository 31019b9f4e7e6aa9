// Up to three readings that leave their series and come back.

import { joined } from "../../arrays/permute.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { withoutNaN } from "../../arrays/statistics.js";
import { minus } from "../../arrays/windows.js";
import { echoOf } from "./companions.js";
import { inSteps, liesBetweenWorse, type Span } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import type { SeriesModel } from "./models.js";
import { beyondBulk, tailOf } from "./profile.js";
import { fitter, statisticOf } from "./templates.js";

const LONGEST = 3;
const LONE = { at: (): number => 1 };
/** A jump is tried from this innovation, or this many usual steps. It is a match from this statistic, or this many local steps. */
const LEAST = { innovation: 2, steps: 5, statistic: 2.5, jump: 4 };
/** The steps on either side that show how calm the series was. */
const AROUND = 6;
/** An innovation from which another series counts as jumping at the same step. */
const JUMPING = 5;

interface Jump extends Span {
  /** How far the least of its readings lies from the line between those on either side. */
  readonly height: number;
  readonly score: number;
  readonly evidence: number;
  readonly statistics: Record<string, number>;
}

/** For each step, how many of the series jump there. */
export function crowdOf(models: readonly SeriesModel[]): Uint8Array {
  const crowd = new Uint8Array(models[0].values.length);
  for (const { own } of models)
    for (let n = 0; n < own.steps.length; n++) crowd[own.steps[n]] += +(Math.abs(own.innovations[n]) > JUMPING);
  return crowd;
}

/** The sizes of the steps before and after a span, in order. */
function stepsAround(readings: Float64Array, { start, end }: Span): Float64Array {
  const sides = [readings.subarray(Math.max(0, start - 1 - AROUND), start), readings.subarray(end, end + 1 + AROUND)];
  return joined(sides.map((side) => minus(side.subarray(1), side)))
    .map(Math.abs)
    .sort();
}

function jumpsOf(model: SeriesModel, crowd: Uint8Array): Jump[] {
  const { trace, own, residual, companions, profile } = model;
  const [{ readings, usualStep, range }, { steps, innovations }] = [profile, trace];
  const fitAt = fitter(trace, LONE, { start: 0, end: steps.length });
  const jumps: Jump[] = [];
  for (let start = 0; start < steps.length; start++) {
    const isTried =
      Math.abs(innovations[start]) > LEAST.innovation ||
      !(Math.abs(readings[start] - readings[start - 1]) <= LEAST.steps * usualStep);
    for (let end = start + 1; isTried && end <= Math.min(start + LONGEST, steps.length); end++) {
      // At an end of the record the two nearest readings stand for both sides, since the nearest may be the spike.
      const before = readings[start - 1] ?? readings[end + 1] ?? readings[end];
      const after = readings[end] ?? readings[start - 2] ?? before;
      let [lowest, highest] = [Infinity, -Infinity];
      for (let n = start; n < end; n++) {
        const bend = readings[n] - before - ((after - before) * (n - start + 1)) / (end - start + 1);
        lowest = Math.min(lowest, bend);
        highest = Math.max(highest, bend);
      }
      const height = lowest > 0 ? lowest : Math.min(highest, 0);
      const size = Math.abs(height);
      // A step to another level, or one of a ramp, does not come back.
      if (!(size > Math.max(usualStep, 0.55 * Math.abs(after - before)))) continue;
      const fit = fitAt(start, end);
      if (liesBetweenWorse(trace, fit)) continue;
      const evidence = fit.size / height > 0 ? fit.evidence : 0;
      if (evidence < LEAST.statistic && size < 2 * LEAST.jump * usualStep) continue;
      const [statistic, calm] = [evidence && statisticOf(trace, LONE, fit), stepsAround(readings, fit)];
      const jump = size / (calm[calm.length >> 1] + usualStep);
      if (statistic < LEAST.statistic && jump < LEAST.jump) continue;
      const statistics = {
        evidence: logOf(1 + evidence),
        jump: logOf(1 + jump),
        size: logOf(size / range),
        change: Math.min(1, logOf(size / residual.spread)),
        beyond: logOf(1 + beyondBulk(profile, readings[start])),
        raised: logOf(1 + Math.max(0, (Math.sign(height) * ((before + after) / 2 - profile.middle)) / range)),
        tail: height < 0 ? 0 : tailOf(profile),
        return: Math.abs(after - before) / size,
        readings: end - start - 1,
        falls: +(height < 0),
        gaps: logOf(((steps[end] ?? Infinity) - (steps[start - 1] ?? -Infinity)) / (end - start + 1)),
        echo: echoOf(own, companions, { start, end: end + 1 }),
        crowd: logOf(1 + crowd[steps[start]] - +(Math.abs(own.innovations[start]) > JUMPING)),
        unexplained: shareIn(residual.surprise),
      };
      jumps.push({ start, end, height, score: Math.max(statistic, jump), evidence, statistics });
    }
  }
  return jumps;
}

export function spikes(model: SeriesModel, crowd: Uint8Array): Match[] {
  const { trace, profile } = model;
  const jumps = jumpsOf(model, crowd);
  const bends = withoutNaN(
    trace.misfits.map((misfit, n, all) => (misfit - (all[n - 1] + all[n + 1]) / 2) * trace.levels[n]),
  ).sort();
  return jumps.map(({ height, statistics, ...jump }): Match => {
    // Real bursts come in all sizes, and the smaller the more often. Faults are a heap of their own.
    const rateOf = (least: number, most: number): number => {
      const [from, to] = [least, most].map((share) => firstAtLeast(bends, share * height));
      return logOf(1 + (1000 * Math.abs(to - from)) / bends.length);
    };
    const habits = { smaller: rateOf(0.3, 0.6), alike: rateOf(0.75, 1.33), larger: rateOf(1.6, Infinity) };
    // What is used or falls comes in bursts.
    const amount = +(profile.isAmount && height > 0);
    return {
      ...jump,
      ...inSteps(trace, jump),
      family: "spike",
      kind: "spike",
      statistics: { ...statistics, ...habits, amount },
    };
  });
}
