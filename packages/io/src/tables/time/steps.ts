// Small tools for lists of times.

import { commonest, spread, trendOf } from "../samples.js";
import { DAY, HOUR, MINUTE, SECOND, WEEK } from "./moment.js";

export interface Step {
  readonly size: number;
  /** Whether the size is in months. Otherwise it is in milliseconds, or in the units of a count. */
  readonly months?: boolean;
}

/** So many gaps in a row, nearly all equal, are no random losses. */
const PACE_GAPS = 9;

export function distinctSorted(times: Float64Array): Float64Array {
  const sorted = trendOf(times).falls > 0 ? times.toSorted() : times.slice();
  let length = Math.min(1, sorted.length);
  for (let at = 1; at < sorted.length; at++) if (sorted[at] !== sorted[length - 1]) sorted[length++] = sorted[at];
  return sorted.subarray(0, length);
}

/** Some distances between neighbours, shortest first. */
export function sampleGaps(times: ArrayLike<number>): number[] {
  return spread(times.length - 1, 2000)
    .map((at) => times[at + 1] - times[at])
    .sort((a, b) => a - b);
}

/** The commonest distance, or a shorter frequent one that divides it. */
export function usualStep(times: ArrayLike<number>): number {
  const gaps = sampleGaps(times);
  const [usual, least] = [commonest(gaps), gaps[0]];
  return usual % least === 0 && gaps.lastIndexOf(least) + 1 > 0.1 * gaps.length ? least : usual;
}

/** The step that holds for the gap before `times[at]`: a longer one where a logger was slowed down for a while. */
export function stepAround(times: ArrayLike<number>, at: number, step: number): number {
  if (times[at + 1] - times[at] <= step && times[at - 1] - times[at - 2] <= step) return step;
  for (const first of [at - PACE_GAPS + 1, at - (PACE_GAPS >> 1), at]) {
    if (first < 1 || first + PACE_GAPS > times.length) continue;
    const gaps: number[] = [];
    for (let end = first; end < first + PACE_GAPS && times[end] - times[end - 1] > step; end++)
      gaps.push(times[end] - times[end - 1]);
    const least = Math.min(...gaps);
    const isKept = gaps.filter((gap) => gap === least).length >= PACE_GAPS - 2;
    if (gaps.length === PACE_GAPS && isKept && gaps.every((gap) => gap % least === 0)) return least;
  }
  return step;
}

/** The slot nearest to each time. */
export function nearestSlots(times: Float64Array, slots: Float64Array): Int32Array {
  const codes = new Int32Array(times.length);
  let slot = 0;
  for (let at = 0; at < times.length; at++) {
    const time = times[at];
    for (let ahead = 0; ahead < 8 && slot + 1 < slots.length && slots[slot + 1] <= time; ahead++) slot++;
    if (slots[slot] !== time) {
      let high = slots.length - 1;
      for (slot = 0; slot < high; ) {
        const middle = (slot + high) >>> 1;
        if (slots[middle] + slots[middle + 1] < 2 * time) slot = middle + 1;
        else high = middle;
      }
    }
    codes[at] = slot;
  }
  return codes;
}

export function describeStep(step: Step | undefined): string {
  if (!step) return "at uneven steps";
  const units: [number, string][] = step.months
    ? [
        [12, "year"],
        [1, "month"],
      ]
    : [
        [WEEK, "week"],
        [DAY, "day"],
        [HOUR, "hour"],
        [MINUTE, "minute"],
        [SECOND, "second"],
      ];
  const [size, name] = units.find(([unit]) => step.size % unit === 0) ?? [1, "millisecond"];
  return step.size === size ? `every ${name}` : `every ${step.size / size} ${name}s`;
}
