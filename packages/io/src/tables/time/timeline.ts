// From the times that occur to an axis, with a slot for each step that is missing between them.

import { share } from "../samples.js";
import { DAY, Moment, modulo, WEEK } from "./moment.js";
import { findOpeningHours } from "./opening-hours.js";
import { type Step, sampleGaps, stepAround, usualStep } from "./steps.js";

export interface Timeline {
  /** Ascending. */
  readonly slots: Float64Array;
  /** Undefined if the times are not evenly spaced. */
  readonly step?: Step;
  readonly periods?: readonly number[];
  /** The slots at which no reading was due, since they lie between the steps or where the clock was set anew. */
  readonly offStep?: ReadonlySet<number>;
  /** The slots that stand for a gap too long to fill. They are fewer than its steps. */
  readonly tooLong?: ReadonlySet<number>;
  /** Whether the slots lie further apart than the step for a while. */
  readonly changesPace?: boolean;
}

export interface TimelineOptions {
  readonly calendar: boolean;
  readonly maxGap?: number;
  /** Whether a time without a row is nothing unusual, as in a count of events. */
  readonly sparse?: boolean;
}

/** Times are evenly spaced if this share of their gaps are whole steps, and this share of the steps have a row. */
const [LEAST_ON_STEP, LEAST_PRESENT, LEAST_PRESENT_IF_SPARSE] = [0.85, 0.3, 0.05];
/** What a shortened gap keeps at least, so that its two sides are no neighbours. */
const SPACER_STEPS = 4;
const MOST_EMPTY_SLOTS = 1e6;

export const defaultMaxGap = (distinctTimes: number): number => Math.max(3, Math.floor(distinctTimes / 10));

interface Ruler {
  readonly step: number;
  readonly isOpen: (time: number) => boolean;
  /** The cycles that shortening a gap should keep in phase, longest first. */
  readonly turns: readonly number[];
}

/** The open steps after `from` that are clear of `to`, but no more than `most`. */
function stepsBetween({ step, isOpen }: Ruler, from: number, to: number, most: number): number[] {
  const steps: number[] = [];
  for (let count = 1; (count + 0.75) * step <= to - from && steps.length < most; count++)
    if (isOpen(from + count * step)) steps.push(from + count * step);
  return steps;
}

function layOut(times: Float64Array, ruler: Ruler, options: TimelineOptions): Timeline | undefined {
  const { step, turns } = ruler;
  if (share(sampleGaps(times), (gap) => gap % step === 0) < LEAST_ON_STEP) return undefined;
  const mostEmpty = Math.max(MOST_EMPTY_SLOTS, 20 * times.length);
  const ordinary = options.sparse ? mostEmpty : defaultMaxGap(times.length);
  const maxGap = Math.min(options.maxGap ?? ordinary, mostEmpty);
  const least = options.sparse ? LEAST_PRESENT_IF_SPARSE : LEAST_PRESENT;

  const rulerAt = (at: number): Ruler => ({ ...ruler, step: options.sparse ? step : stepAround(times, at, step) });
  /** For each time that follows a gap, the steps that it lacks. */
  const gaps = new Map<number, number>();
  let [lost, empty, longGaps, changesPace] = [0, 0, 0, false];
  for (let at = 1; at < times.length; at++) {
    if (times[at] - times[at - 1] === step) continue;
    const local = rulerAt(at);
    const { length } = stepsBetween(local, times[at - 1], times[at], 1 + Math.max(ordinary, maxGap));
    changesPace ||= local.step !== step;
    if (length > 0) gaps.set(at, length);
    if (length <= ordinary) lost += length;
    if (length <= maxGap) empty += length;
    else longGaps++;
    if (times.length < least * (times.length + lost) || gaps.size > (1 - least) * (times.length - 1)) return undefined;
    if (empty > mostEmpty) return undefined;
  }

  const turn = turns.find((length) => length * Math.max(2, longGaps) <= step * times.length) ?? step;
  const slots: number[] = [];
  const [offStep, tooLong] = [new Set<number>(), new Set<number>()];
  const isWhole = (at: number): boolean => (times[at] - times[at - 1]) % step === 0;
  for (let at = 0; at < times.length; at++) {
    const missing = gaps.get(at);
    if (missing) {
      const [from, gap] = [times[at - 1], times[at] - times[at - 1]];
      const spacer = Math.min(gap, SPACER_STEPS * step);
      const kept = missing > maxGap ? spacer + ((gap - spacer) % turn) : gap;
      const steps = stepsBetween(rulerAt(at), from, from + kept, mostEmpty);
      for (const time of steps.length > 0 ? steps : stepsBetween(ruler, from, times[at], 1)) {
        if (missing > maxGap) tooLong.add(slots.length);
        else if (!isWhole(at)) offStep.add(slots.length);
        slots.push(time);
      }
    }
    if (times[at] - times[at - 1] !== step && !isWhole(at) && !isWhole(at + 1)) offStep.add(slots.length);
    slots.push(times[at]);
  }
  return { slots: Float64Array.from(slots), step: { size: step }, offStep, tooLong, changesPace };
}

/** Those of the cycles that fit twice. Each slot between the steps shifts them, so there must be next to none. */
function cycles(lengths: readonly number[], { slots, offStep, changesPace }: Timeline, times: Float64Array): number[] {
  const present = new Set(offStep?.size ? times : []);
  if (changesPace || [...(offStep ?? [])].filter((slot) => present.has(slots[slot])).length > 2) return [];
  return [...new Set(lengths)].filter((length) => Number.isInteger(length) && length > 1 && 2 * length <= slots.length);
}

function monthly(times: Float64Array, options: TimelineOptions): Timeline | undefined {
  if (times.some((time, at) => time - times[at - 1] < 28 * DAY)) return undefined;
  const moments = Array.from(times, (time) => Moment.at(time));
  const atEnd = moments.every(({ day, daysInMonth }) => day === daysInMonth);
  const clock = modulo(times[0], DAY);
  if (!moments.every(({ day }, at) => (atEnd || day === moments[0].day) && modulo(times[at], DAY) === clock))
    return undefined;
  const months = Float64Array.from(moments, ({ year, month }) => 12 * year + month - 1);
  const size = usualStep(months);
  const even = layOut(months, { step: size, isOpen: () => true, turns: [12] }, options);
  if (!even) return { slots: times };
  const slots = even.slots.map((month) => {
    const last = Date.UTC(0, month - 12 * 1900 + 1, 0);
    return clock + (atEnd ? last : Math.min(last, Date.UTC(0, month - 12 * 1900, moments[0].day)));
  });
  return { ...even, slots, step: { size, months: true }, periods: cycles([12 / size], even, months) };
}

/** `times` are distinct and ascending. */
export function findTimeline(times: Float64Array, options: TimelineOptions): Timeline {
  if (times.length < 3) return { slots: times };
  const { calendar } = options;
  const byMonth = calendar ? monthly(times, options) : undefined;
  if (byMonth) return byMonth;
  const step = usualStep(times);
  // Walking through the closed hours of a record that is open for moments only would take too long.
  const isBusy = times.length * step * 500 > times[times.length - 1] - times[0];
  const hours = calendar && isBusy ? findOpeningHours(times, step) : undefined;
  const turns = calendar ? [52 * WEEK, WEEK, DAY].filter((turn) => turn % step === 0) : [];
  const even = layOut(times, { step, isOpen: hours?.isOpen ?? (() => true), turns }, options);
  if (!even) return { slots: times };
  const { stepsPerDay: day = 0, daysPerWeek: days = 0 } = hours ?? {};
  const lengths = calendar && step === WEEK ? [52] : [day, days * day, days === 7 ? 365 * day : 0];
  return { ...even, periods: cycles(lengths, even, times) };
}
