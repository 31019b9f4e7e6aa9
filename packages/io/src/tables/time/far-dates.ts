// A date far from all others is a slip of the pen or of a clock. It must not stretch the timeline.

import { isMonotonic, runsOf } from "../samples.js";
import { DAY, Moment } from "./moment.js";
import { nearestSlots, sampleGaps } from "./steps.js";

/** A clock that has lost its setting starts again at a New Year, years before the rest, and may run for long. */
function timesAfterReset(times: Float64Array): Float64Array | undefined {
  const next = times.findIndex((time, at) => time - times[at - 1] > 1000 * DAY);
  const gap = times[next] - times[next - 1];
  const isApart = next > 0 && next < times.length - 2 && gap > 0.9 * (times[times.length - 1] - times[0]);
  return isApart && Moment.at(times[0] + DAY).dayOfYear <= 3 ? times.subarray(0, next) : undefined;
}

/** The few times that lie more than about a tenth of the record from the rest. `times` are distinct and ascending. */
export function findFarTimes(times: Float64Array): Set<number> {
  const { length } = times;
  if (length < 8) return new Set();
  const reset = timesAfterReset(times);
  if (reset) return new Set(reset);
  const gaps = sampleGaps(times);
  const trimmed = Math.ceil(length / 10);
  const reach = Math.max((times[length - 1 - trimmed] - times[trimmed]) / 8, 20 * gaps[gaps.length >> 1]);
  const far: number[] = [];
  for (let start = 0, end = 1; end <= length; end++) {
    if (end < length && times[end] - times[end - 1] <= reach) continue;
    // A clock that lost its setting goes on for a while, years from the rest.
    const distance = Math.max(times[trimmed] - times[end - 1], times[start] - times[length - 1 - trimmed]);
    const most = distance > 80 * reach ? length / 10 : Math.min(12, length / 50);
    if (end - start <= Math.max(1, most)) far.push(...times.subarray(start, end));
    start = end;
  }
  return new Set(far.length <= Math.max(2, length / 10) ? far : []);
}

/**
 * Gives each far record the time at which its line stands, if the rest of its series is in order: a free slot between
 * its neighbours, or else an instant just beside one. `records` are those of one series, in the order of the file.
 */
export function seatFarRecords(
  times: Float64Array,
  records: readonly number[],
  far: ReadonlySet<number>,
  slots: Float64Array,
): void {
  const near = records.filter((record) => !far.has(record)).map((record) => times[record]);
  if (near.length < 2 || !isMonotonic([...new Set(near)])) return;
  const forwards = near[0] < near[near.length - 1] ? records : records.toReversed();
  const slotOf = (record: number | undefined, otherwise: number): number =>
    record === undefined ? otherwise : nearestSlots(Float64Array.of(times[record]), slots)[0];
  for (const [start, end] of runsOf(forwards.length, (at) => far.has(forwards[at]))) {
    const count = end - start;
    const [before, after] = [slotOf(forwards[start - 1], -1), slotOf(forwards[end], slots.length)];
    const first = start > 0 ? before + 1 : after - count;
    const beside = start > 0 ? slots[before] : slots[after] - 1;
    for (let at = 0; at < count; at++)
      times[forwards[start + at]] = after - before > count ? slots[first + at] : beside + (at + 1) / (count + 1);
  }
}
