// Up to three readings that leave their series and come back.

import { valueAt } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { firstAtLeast, inOrder } from "../../arrays/sorting.js";
import { selectInPlace } from "../../arrays/statistics.js";
import { helper, loop } from "../../loops/index.js";
import { echoOf } from "./companions.js";
import { liesBetweenWorse, type Span, type Trace } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import type { SeriesModel } from "./models.js";
import { beyondBulk, tailOf } from "./profile.js";
import { CONSTANT, fitOver, statisticOf, type Template } from "./templates.js";

const LONGEST = 3;
/** A jump is tried from this innovation, or this many usual steps. It is a match from this statistic, or this many local steps. */
const LEAST = { innovation: 2, steps: 5, statistic: 2.5, jump: 4 };
/** The steps on either side that show how calm the series was. */
const AROUND = 6;
/** An innovation from which another series counts as jumping at the same step. */
const JUMPING = 5;
/** The least share of a spike's height at which other jumps count as its smaller kin. */
const SMALLER = 0.3;

/** Of entries of the trace. */
interface Jump extends Span {
  /** How far the least of its readings lies from the line between those `before` and `after` it. */
  readonly height: number;
  readonly before: number;
  readonly after: number;
  readonly evidence: number;
  readonly statistic: number;
  /** Its height in the steps around it. */
  readonly jump: number;
}

const JUMP_LENGTH = 8;

const addJumping = loop(
  (crowd: Uint8Array, { steps, innovations }: Trace): void => {
    for (let n = 0; n < steps.length; n++) crowd[steps[n]] += +(Math.abs(innovations[n]) > JUMPING);
  },
  () => [JUMPING],
);

/** For each step, how many of the series jump there. */
export function crowdOf(models: readonly SeriesModel[]): Uint8Array {
  const crowd = new Uint8Array(models[0].values.length);
  for (const { own } of models) addJumping(crowd, own);
  return crowd;
}

const stepsAround = new Float64Array(2 * AROUND);

/** The median size of the steps before and after a span. */
const stepAround = helper(
  (readings: Float64Array, { start, end }: Span): number => {
    let count = 0;
    for (let n = Math.max(1, start - AROUND); n < Math.min(readings.length, end + 1 + AROUND); n++)
      if (n < start || n > end) stepsAround[count++] = Math.abs(readings[n] - readings[n - 1]);
    return selectInPlace(stepsAround.subarray(0, count), count >> 1);
  },
  () => [AROUND, selectInPlace, stepsAround],
);

const mayStartJump = helper(
  ({ innovations }: Trace, readings: Float64Array, usualStep: number, n: number): boolean =>
    n === 0 ||
    Math.abs(innovations[n]) > LEAST.innovation ||
    Math.abs(readings[n] - readings[n - 1]) > LEAST.steps * usualStep,
  () => [LEAST],
);

/** The numbers of each `Jump`, side by side. */
const findJumps = loop(
  (trace: Trace, template: Template, readings: Float64Array, usualStep: number): Float64Array => {
    const { length } = trace.steps;
    let [starts, count] = [0, 0];
    for (let n = 0; n < length; n++) starts += +mayStartJump(trace, readings, usualStep, n);
    const found = new Float64Array(starts * LONGEST * JUMP_LENGTH);
    for (let start = 0; start < length; start++) {
      if (!mayStartJump(trace, readings, usualStep, start)) continue;
      for (let end = start + 1; end <= Math.min(start + LONGEST, length); end++) {
        // At an end of the record the two nearest readings stand for both sides, since the nearest may be the spike.
        const before = valueAt(readings, start > 0 ? start - 1 : end + +(end + 1 < length));
        const after = end < length ? readings[end] : start > 1 ? readings[start - 2] : before;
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
        const fit = fitOver(trace, template, { start, end });
        if (liesBetweenWorse(trace, fit)) continue;
        const evidence = fit.size / height > 0 ? fit.evidence : 0;
        if (evidence < LEAST.statistic && size < 2 * LEAST.jump * usualStep) continue;
        const statistic = evidence && statisticOf(trace, template, fit);
        const jump = size / (stepAround(readings, fit) + usualStep);
        if (statistic < LEAST.statistic && jump < LEAST.jump) continue;
        found.set([start, end, height, before, after, evidence, statistic, jump], JUMP_LENGTH * count++);
      }
    }
    return found.slice(0, JUMP_LENGTH * count);
  },
  () => [JUMP_LENGTH, LEAST, LONGEST, fitOver, liesBetweenWorse, mayStartJump, statisticOf, stepAround, valueAt],
);

function jumpsOf({ trace, profile }: SeriesModel): Jump[] {
  const found = findJumps(trace, CONSTANT, profile.readings, profile.usualStep);
  return range(found.length / JUMP_LENGTH).map((n) => {
    const at = (field: number): number => found[JUMP_LENGTH * n + field];
    return {
      start: at(0) | 0,
      end: at(1) | 0,
      height: at(2),
      before: at(3),
      after: at(4),
      evidence: at(5),
      statistic: at(6),
      jump: at(7),
    };
  });
}

/** How far each misfit lies from the mean of its neighbours. Those below `least` in size are left out. */
const bendsOf = loop(({ misfits, levels }: Trace, least: number): Float64Array => {
  const bends = new Float64Array(misfits.length);
  let count = 0;
  for (let n = 1; n + 1 < misfits.length; n++) {
    bends[count] = (misfits[n] - (misfits[n - 1] + misfits[n + 1]) / 2) * levels[n];
    count += +(Math.abs(bends[count]) >= least);
  }
  return bends.slice(0, count);
});

export function spikes(model: SeriesModel, crowd: Uint8Array): Match[] {
  const { trace, own, residual, companions, profile } = model;
  const [jumps, { steps }, tail] = [jumpsOf(model), trace, tailOf(profile)];
  const lowest = jumps.reduce((least, { height }) => Math.min(least, Math.abs(height)), Infinity);
  const bends = inOrder(bendsOf(trace, SMALLER * lowest));
  return jumps.map(({ start, end, height, before, after, evidence, statistic, jump }): Match => {
    const size = Math.abs(height);
    // Real bursts come in all sizes, and the smaller the more often. Faults are a heap of their own.
    const rateOf = (least: number, most: number): number => {
      const count = firstAtLeast(bends, most * height) - firstAtLeast(bends, least * height);
      return logOf(1 + (1000 * Math.abs(count)) / (steps.length - 2));
    };
    const statistics = {
      evidence: logOf(1 + evidence),
      jump: logOf(1 + jump),
      size: logOf(size / profile.range),
      change: Math.min(1, logOf(size / residual.spread)),
      beyond: logOf(1 + beyondBulk(profile, profile.readings[start])),
      // Its neighbours already lie high in its direction, as in a storm.
      raised: logOf(1 + Math.max(0, (Math.sign(height) * ((before + after) / 2 - profile.middle)) / profile.range)),
      tail: height < 0 ? 0 : tail,
      return: Math.abs(after - before) / size,
      readings: end - start - 1,
      falls: +(height < 0),
      gaps: logOf(((steps[end] ?? Infinity) - (steps[start - 1] ?? -Infinity)) / (end - start + 1)),
      echo: echoOf(own, companions, { start, end: end + 1 }),
      // The other series that jump at the same time.
      crowd: logOf(1 + crowd[steps[start]] - +(Math.abs(own.innovations[start]) > JUMPING)),
      unexplained: shareIn(residual.surprise),
      smaller: rateOf(SMALLER, 2 * SMALLER),
      alike: rateOf(0.75, 1.33),
      larger: rateOf(1.6, Infinity),
      // What is used or falls comes in bursts.
      amount: +(profile.isAmount && height > 0),
    };
    const score = Math.max(statistic, jump);
    return {
      start: steps[start],
      end: steps[end - 1] + 1,
      family: "spike",
      kind: "spike",
      score,
      evidence,
      statistics,
    };
  });
}
