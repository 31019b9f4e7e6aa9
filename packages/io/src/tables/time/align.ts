// Brings the series of a table onto one timeline, although their clocks may be a little off, or each their own.

import type { Series } from "../roles/combinations.js";
import { shareTimes } from "../roles/combinations.js";
import { commonest, share, spread } from "../samples.js";
import { DAY, HOUR, MINUTE, modulo, SECOND } from "./moment.js";
import { distinctSorted, nearestSlots, sampleGaps, usualStep } from "./steps.js";
import { findTimeline, type Timeline, type TimelineOptions } from "./timeline.js";

export interface Alignment {
  /** The time of each record's slot. Two distinct times of one series never share one. */
  readonly times: Float64Array;
  readonly timeline: Timeline;
  readonly ownClocks: boolean;
}

const ROUND_STEPS = [
  DAY,
  ...[HOUR, MINUTE, SECOND].flatMap((unit) => [30, 20, 15, 12, 10, 8, 6, 5, 4, 3, 2, 1].map((n) => n * unit)),
].filter((step) => DAY % step === 0);
/** The share of a step by which a stamp may be early or late. */
const TOLERANCE = 0.25;

/** The distinct times of each series, ascending. */
function clocksOf(times: Float64Array, { codes, count }: Series): Float64Array[] {
  if (count === 1) return [distinctSorted(times)];
  const lists = Array.from({ length: count }, (): number[] => []);
  for (let record = 0; record < times.length; record++) lists[codes[record]].push(times[record]);
  return lists.map((list) => distinctSorted(Float64Array.from(list)));
}

/** Whether the series go by the timeline's step, rather than taking turns on it or merely being rounded to it. */
function keepStep(clocks: readonly Float64Array[], { slots, step }: Timeline, distinct: number): boolean {
  if (!step) return false;
  let [gaps, single] = [0, 0];
  for (const clock of clocks) {
    const codes = nearestSlots(clock, slots);
    for (let at = 1; at < codes.length; at++, gaps++) single += Number(codes[at] - codes[at - 1] === 1);
  }
  const byChance = gaps ** 2 / (clocks.length * slots.length);
  // Clocks round to the second or the minute. Any longer step is a schedule.
  const isSchedule = step.size > MINUTE || distinct >= 0.9 * slots.length;
  return single >= 0.3 * gaps || (isSchedule && single >= byChance / 2);
}

/** Moves each time that is nearly on a step onto it, unless another is nearer. */
function snapClock(clock: Float64Array, size: number, origin: number): Float64Array {
  return clock.map((time, at) => {
    const due = origin + Math.round((time - origin) / size) * size;
    const off = Math.abs(time - due);
    const isNearest = !(Math.abs(clock[at - 1] - due) <= off || Math.abs(clock[at + 1] - due) < off);
    return off <= TOLERANCE * size && isNearest ? due : time;
  });
}

function usualPhase(clock: Float64Array, size: number): [phase: number, share: number] {
  const phases = spread(clock.length, 200).map((at) => modulo(clock[at], size));
  const phase = commonest(phases);
  return [phase, share(phases, (other) => other === phase)];
}

/** Each way to put nearly all times on even steps: first with one phase for all series, then with one for each. */
function* snappings(clocks: Float64Array[], busiest: Float64Array): Generator<[Float64Array[], ownClocks: boolean]> {
  const gaps = sampleGaps(busiest);
  const distance = (size: number): number => Math.abs(Math.log(size / gaps[Math.floor(0.3 * gaps.length)]));
  const round = ROUND_STEPS.reduce((best, next) => (distance(next) < distance(best) ? next : best));
  const total = clocks.reduce((sum, { length }) => sum + length, 0);
  for (const size of new Set([round, usualStep(busiest)])) {
    const fits = (snapped: Float64Array[], origin: number): boolean => {
      let off = 0;
      for (const clock of snapped) for (const time of clock) off += Number(modulo(time - origin, size) !== 0);
      return off <= (total < 20 ? 0 : total / 10);
    };
    const [phase, agreement] = usualPhase(busiest, size);
    for (const origin of agreement >= 0.5 ? [phase] : [0, phase]) {
      const snapped = clocks.map((clock) => snapClock(clock, size, origin));
      if (fits(snapped, origin)) yield [snapped, false];
    }
    if (clocks.length === 1) continue;
    const shifted = clocks.map((clock) => {
      const lead = modulo(usualPhase(clock, size)[0] - phase + size / 2, size) - size / 2;
      return snapClock(
        clock.map((time) => time - lead),
        size,
        phase,
      );
    });
    if (fits(shifted, phase)) yield [shifted, true];
  }
}

/** For clocks with no steps at all: a slot takes readings in turn, until a series comes again or time has moved on. */
function gather(times: Float64Array, { codes, count }: Series, busiest: Float64Array): Float64Array {
  const gaps = sampleGaps(busiest);
  const longest = 1.5 * (gaps[gaps.length >> 1] ?? 0);
  const order = Int32Array.from(times.keys()).sort((a, b) => times[a] - times[b]);
  const gathered = new Float64Array(times.length);
  const latest = new Float64Array(count).fill(Number.NaN);
  let slot = Number.NEGATIVE_INFINITY;
  for (let start = 0, end = 1; end <= order.length; end++) {
    const time = times[order[start]];
    if (times[order[end]] === time) continue;
    const together = order.subarray(start, end);
    if (time - slot > longest || together.some((record) => latest[codes[record]] === slot)) slot = time;
    for (const record of together) gathered[record] = latest[codes[record]] = slot;
    start = end;
  }
  return gathered;
}

export function align(times: Float64Array, series: Series, options: TimelineOptions): Alignment {
  const distinct = distinctSorted(times);
  const asWritten = { times, timeline: findTimeline(distinct, options), ownClocks: false };
  const { step } = asWritten.timeline;
  const isExact = step && (step.months || distinct.every((time) => (time - distinct[0]) % step.size === 0));
  // Uneven times that several series have in common, such as those of a protocol, are no coincidence either.
  const isShared =
    options.sparse ||
    shareTimes(times.length, series.count, distinct.length) ||
    (!step && times.length >= 3 * distinct.length);
  if (isExact && isShared) return asWritten;
  const clocks = clocksOf(times, series);
  const shareStep = keepStep(clocks, asWritten.timeline, distinct.length);
  if (isExact && shareStep) return asWritten;

  const busiest = clocks.reduce((best, next) => (next.length > best.length ? next : best));
  for (const [snapped, ownClocks] of options.calendar && busiest.length >= 10 ? snappings(clocks, busiest) : []) {
    const moves = clocks.map((clock, own) => new Map(Array.from(clock, (time, at) => [time, snapped[own][at]])));
    const moved = times.map((time, record) => moves[series.codes[record]].get(time) ?? time);
    const due = distinctSorted(moved);
    const timeline = findTimeline(due, options);
    if (keepStep(snapped, timeline, due.length)) return { times: moved, timeline, ownClocks };
  }
  if (isShared || shareStep) return asWritten;
  const gathered = gather(times, series, busiest);
  return { times: gathered, timeline: { slots: distinctSorted(gathered) }, ownClocks: true };
}
