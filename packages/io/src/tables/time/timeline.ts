import { commonest, spread } from "../samples.js";
import { DAY, HOUR, MINUTE, Moment, modulo, SECOND, WEEK } from "./moment.js";

/** The positions of a time axis: the times that occur, and those that are missing between them. */
export interface Timeline {
  /** Ascending. */
  readonly slots: Float64Array;
  /** Undefined if the times are not evenly spaced. */
  readonly step?: { readonly size: number; readonly months?: boolean };
  readonly periods?: readonly number[];
}

/** A timeline never has more than this many slots per time that occurs, so one mistyped year adds no million rows. */
const MOST_SLOTS_PER_TIME = 20;
const ROUND_STEPS = [
  DAY,
  ...[HOUR, MINUTE, SECOND].flatMap((unit) => [30, 20, 15, 12, 10, 6, 5, 4, 3, 2, 1].map((n) => n * unit)),
]
  .filter((step) => DAY % step === 0)
  .sort((a, b) => b - a);

export function distinctSorted(times: Float64Array): Float64Array {
  // A long table has each time once per series. Remembering recent ones leaves far less to sort.
  const recent = new Float64Array(2 ** Math.min(20, Math.ceil(Math.log2(times.length + 1)))).fill(Number.NaN);
  const kept = new Float64Array(times.length);
  let length = 0;
  let ascending = true;
  for (let at = 0; at < times.length; at++) {
    const time = times[at];
    if (length > 0 && time === kept[length - 1]) continue;
    ascending &&= length === 0 || time > kept[length - 1];
    if (!ascending) {
      const slot = (Math.imul(time / SECOND, 0x9e3779b1) >>> 12) & (recent.length - 1);
      if (recent[slot] === time) continue;
      recent[slot] = time;
    }
    kept[length++] = time;
  }
  if (ascending) return kept.subarray(0, length);
  return kept
    .subarray(0, length)
    .sort()
    .filter((time, at) => time !== kept[at - 1]);
}

/** The commonest distance, or a shorter frequent one that divides it. */
function usualStep(times: Float64Array): number {
  const gaps = spread(times.length - 1, 2000).map((at) => times[at + 1] - times[at]);
  const usual = commonest(gaps.toSorted((a, b) => a - b));
  const least = Math.min(...gaps);
  return usual % least === 0 && gaps.filter((gap) => gap === least).length > 0.1 * gaps.length ? least : usual;
}

function range(first: number, last: number, step: number): Float64Array {
  const slots = new Float64Array(Math.round((last - first) / step) + 1);
  for (let at = 0; at < slots.length; at++) slots[at] = first + at * step;
  return slots;
}

/** Every step from the first time to the last. A few times may lie between steps. */
function evenSlots(times: Float64Array, step: number): { slots: Float64Array; exact: boolean } | undefined {
  const phase = commonest(spread(times.length, 200).map((at) => modulo(times[at], step)));
  const strays: number[] = [];
  for (let at = 0; at < times.length; at++) if (modulo(times[at], step) !== phase) strays.push(times[at]);
  const first = times[0] + modulo(phase - times[0], step);
  const last = times[times.length - 1] - modulo(times[times.length - 1] - phase, step);
  if (strays.length > 0.05 * times.length || (last - first) / step > MOST_SLOTS_PER_TIME * times.length)
    return undefined;
  const slots = range(first, last, step);
  if (strays.length === 0) return { slots, exact: true };
  return { slots: Float64Array.from([...slots, ...strays]).sort(), exact: false };
}

function cycles(lengths: readonly number[], slots: Float64Array): number[] {
  return [...new Set(lengths)].filter((length) => Number.isInteger(length) && length > 1 && 2 * length <= slots.length);
}

function monthly(times: Float64Array): Timeline | undefined {
  if (times.some((time, at) => time - times[at - 1] < 28 * DAY)) return undefined;
  const moments = Array.from(times, (time) => Moment.at(time));
  const atEnd = moments.every(({ day, daysInMonth }) => day === daysInMonth);
  const clock = modulo(times[0], DAY);
  if (!moments.every(({ day }, at) => (atEnd || day === moments[0].day) && modulo(times[at], DAY) === clock))
    return undefined;
  const months = Float64Array.from(moments, ({ year, month }) => 12 * year + month - 1);
  const size = usualStep(months);
  const even = evenSlots(months, size);
  if (!even) return { slots: times };
  const slots = even.slots.map((month) => {
    const last = Date.UTC(0, month - 12 * 1900 + 1, 0);
    return clock + (atEnd ? last : Math.min(last, Date.UTC(0, month - 12 * 1900, moments[0].day)));
  });
  return { slots, step: { size, months: true }, periods: even.exact ? cycles([12 / size], slots) : undefined };
}

/** Leaves out the parts of a cycle that never occur, such as nights or weekends, unless chance explains them. */
function withoutClosed(slots: Float64Array, times: Float64Array, cycle: number, unit: number): Float64Array {
  const turns = (times[times.length - 1] - times[0]) / cycle;
  if (turns < 2.5) return slots;
  const partOf = (time: number): number => Math.floor(modulo(time, cycle) / unit);
  const seen = new Uint8Array(cycle / unit);
  let closed = seen.length;
  for (let at = 0; at < times.length && closed > 0; at++) {
    closed -= 1 - seen[partOf(times[at])];
    seen[partOf(times[at])] = 1;
  }
  if (closed === 0) return slots;
  const open = slots.filter((time) => seen[partOf(time)]);
  const byChance = seen.length * Math.max(0, 1 - times.length / open.length) ** turns;
  return closed > 10 * byChance ? open : slots;
}

function withCycles(all: Float64Array, times: Float64Array, size: number): Timeline {
  if (DAY % size !== 0 || size < SECOND)
    return { slots: all, step: { size }, periods: size === WEEK ? cycles([52], all) : [] };
  const slots = withoutClosed(withoutClosed(all, times, DAY, size), times, WEEK, DAY);
  const within = (span: number): number => slots.findIndex((time) => time >= slots[0] + span);
  const [day, week] = [within(DAY), within(WEEK)];
  return { slots, step: { size }, periods: cycles([day, week, week === 7 * day ? 365 * day : 0], slots) };
}

/** Loggers stamp their readings a few seconds early or late. */
function jittered(times: Float64Array): Timeline | undefined {
  const span = times[times.length - 1] - times[0];
  for (const size of ROUND_STEPS.filter((step) => span / step >= 10 && span / step <= 3 * times.length)) {
    const nearest = (origin: number): Float64Array =>
      times.map((time) => origin + Math.round((time - origin) / size) * size);
    const fits = (origin: number): boolean => times.every((time) => modulo(time - origin + size / 4, size) <= size / 2);
    const origin = [0, times[0]].find(fits);
    if (origin === undefined) continue;
    const rounded = distinctSorted(nearest(origin));
    return withCycles(range(rounded[0], rounded[rounded.length - 1], size), rounded, size);
  }
  return undefined;
}

/** `times` are distinct and ascending. */
export function findTimeline(times: Float64Array, calendar: boolean): Timeline {
  if (times.length < 3) return { slots: times };
  const byMonth = calendar ? monthly(times) : undefined;
  if (byMonth) return byMonth;
  const size = usualStep(times);
  const even = evenSlots(times, size);
  const convincing = even && (size >= MINUTE || even.slots.length <= 2 * times.length);
  const loose = calendar && !(convincing && even.exact) ? jittered(times) : undefined;
  if (loose && (!convincing || loose.step?.size === size)) return loose;
  if (!even) return { slots: times };
  return calendar && even.exact ? withCycles(even.slots, times, size) : { slots: even.slots, step: { size } };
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

export function describeStep({ step }: Timeline): string {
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
