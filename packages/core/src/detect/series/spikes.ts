// Up to three readings that leave their series and come back.

import { Collector } from "../../arrays/collector.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { median } from "../../arrays/statistics.js";
import { echoOf } from "./companions.js";
import { inSteps, liesBetweenWorse, type Span, type Trace } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import type { SeriesModel } from "./models.js";
import { beyondBulk, type Profile, tailOf } from "./profile.js";
import { fitOver, statisticOf } from "./templates.js";

const LONGEST = 3;
const LONE = { at: (): number => 1 };
/** A jump is tried from this innovation, or this many usual steps. It is a match from this statistic, or this many local steps. */
const LEAST = { innovation: 2, steps: 5, statistic: 2.5, jump: 4 };
/** The steps on either side that show how calm the series was. */
const AROUND = 6;
/** An innovation from which another series counts as jumping at the same step. */
const JUMPING = 5;
/** The least share of a spike's height at which other jumps count as its smaller kin. */
const SMALLER = 0.3;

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

/** The median size of the steps before and after a span. */
function stepAround(readings: Float64Array, { start, end }: Span): number {
  const sizes: number[] = [];
  for (let n = Math.max(1, start - AROUND); n < Math.min(readings.length, end + 1 + AROUND); n++)
    if (n < start || n > end) sizes.push(Math.abs(readings[n] - readings[n - 1]));
  return median(sizes);
}

/** The entries at which a jump may start. */
function jumpStarts({ innovations }: Trace, { readings, usualStep }: Profile): number[] {
  const starts = [0];
  for (let n = 1; n < readings.length; n++)
    if (
      Math.abs(innovations[n]) > LEAST.innovation ||
      Math.abs(readings[n] - readings[n - 1]) > LEAST.steps * usualStep
    )
      starts.push(n);
  return starts;
}

function jumpsOf(model: SeriesModel, crowd: Uint8Array): Jump[] {
  const { trace, own, residual, companions, profile } = model;
  const [{ readings, usualStep, range }, { steps }] = [profile, trace];
  const jumps: Jump[] = [];
  for (const start of jumpStarts(trace, profile)) {
    for (let end = start + 1; end <= Math.min(start + LONGEST, steps.length); end++) {
      // At an end of the record the two nearest readings stand for both sides, since the nearest may be the spike.
      const before = readings[start - 1] ?? readings[end + 1] ?? readings[end];
      const after = readings[end] ?? readings[start - 2] ?? before;
      let lowest = Infinity;
      let highest = -Infinity;
      for (let n = start; n < end; n++) {
        const bend = readings[n] - before - ((after - before) * (n - start + 1)) / (end - start + 1);
        lowest = Math.min(lowest, bend);
        highest = Math.max(highest, bend);
      }
      const height = lowest > 0 ? lowest : Math.min(highest, 0);
      const size = Math.abs(height);
      // A step to another level, or one of a ramp, does not come back.
      if (!(size > Math.max(usualStep, 0.55 * Math.abs(after - before)))) continue;
      const fit = fitOver(trace, LONE, { start, end });
      if (liesBetweenWorse(trace, fit)) continue;
      const evidence = fit.size / height > 0 ? fit.evidence : 0;
      if (evidence < LEAST.statistic && size < 2 * LEAST.jump * usualStep) continue;
      const statistic = evidence && statisticOf(trace, LONE, fit);
      const jump = size / (stepAround(readings, fit) + usualStep);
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

/** How far each misfit lies from the mean of its neighbours, in order. Those below `least` in size are left out. */
function bendsOf({ misfits, levels }: Trace, least: number): Float64Array {
  const bends = new Collector();
  for (let n = 1; n + 1 < misfits.length; n++) {
    const bend = (misfits[n] - (misfits[n - 1] + misfits[n + 1]) / 2) * levels[n];
    if (Math.abs(bend) >= least) bends.push(bend);
  }
  return bends.values.sort();
}

export function spikes(model: SeriesModel, crowd: Uint8Array): Match[] {
  const { trace, profile } = model;
  const jumps = jumpsOf(model, crowd);
  const lowest = jumps.reduce((least, { height }) => Math.min(least, Math.abs(height)), Infinity);
  const bends = bendsOf(trace, SMALLER * lowest);
  return jumps.map((jump): Match => {
    const { height, statistics, score, evidence } = jump;
    // Real bursts come in all sizes, and the smaller the more often. Faults are a heap of their own.
    const rateOf = (least: number, most: number): number => {
      const [from, to] = [least, most].map((share) => firstAtLeast(bends, share * height));
      return logOf(1 + (1000 * Math.abs(to - from)) / (trace.steps.length - 2));
    };
    statistics.smaller = rateOf(SMALLER, 2 * SMALLER);
    statistics.alike = rateOf(0.75, 1.33);
    statistics.larger = rateOf(1.6, Infinity);
    // What is used or falls comes in bursts.
    statistics.amount = +(profile.isAmount && height > 0);
    const { start, end } = inSteps(trace, jump);
    return { start, end, family: "spike", kind: "spike", score, evidence, statistics };
  });
}
