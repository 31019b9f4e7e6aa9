// A combination of keys without a row is not always a missing row. This tells at which places one was due.

import { gridSize } from "../roles/combinations.js";
import type { Key, TimeAxis } from "../roles/key.js";
import { commonest, median, share, spread } from "../samples.js";
import { findOpeningHours } from "../time/opening-hours.js";
import { stepAround } from "../time/steps.js";
import type { Placement } from "./placement.js";

/** When a series writes a row. */
interface Habit {
  /** Every how many slots. */
  readonly stride: number;
  /** The same for the gap before its nth row, as a logger may be slowed down for a while. */
  readonly strideBefore: (nth: number) => number;
  readonly isDue: (slot: number) => boolean;
}

const ALWAYS: Habit = { stride: 1, strideBefore: () => 1, isDue: () => true };
/** A series whose rows are usually this many times further apart than the table's is sampled now and then. */
const OCCASIONAL = 4;
const WATCHED_GAPS = 200;

/** Undefined if it keeps no step of the table's. */
function strideOf(gaps: readonly number[], usualGap: number): number | undefined {
  const own = commonest(gaps);
  if (gaps.length >= 4 && own > 1 && share(gaps, (gap) => gap % own === 0) >= 0.9) return own;
  return median(gaps) > OCCASIONAL * usualGap ? undefined : 1;
}

/** Each series comes as the slots at which it has a row. One with no habit lacks no row. */
function findHabits(series: readonly Int32Array[], time: TimeAxis, wentBack: boolean, anyTime: boolean) {
  const { slots, step, offStep, tooLong, calendar } = time;
  const isStep = (slot: number): boolean =>
    !offStep?.has(slot) && !tooLong?.has(slot) && !time.isSkipped(slot, wentBack);
  // The timeline itself has the step and the hours of a lone series.
  if (anyTime || series.length === 1) return series.map((): Habit => ({ ...ALWAYS, isDue: isStep }));

  const gaps = series.map((present) =>
    spread(present.length - 1, WATCHED_GAPS).map((at) => present[at + 1] - present[at]),
  );
  const all = gaps.flat();
  const usualGap = median(spread(all.length, 5000).map((at) => all[at]));
  return series.map((present, at): Habit | undefined => {
    const stride = present.length === slots.length ? undefined : strideOf(gaps[at], usualGap);
    if (stride === undefined) return undefined;
    const times = new Float64Array(present).map((slot) => slots[slot]);
    const hours = calendar && step && !step.months ? findOpeningHours(times, step.size) : undefined;
    return {
      stride,
      strideBefore: (nth) => stepAround(present, nth, stride),
      isDue: (slot) => isStep(slot) && (hours?.isOpen(slots[slot]) ?? true),
    };
  });
}

/** The slots at which a row was due, from one slot towards another and without either. */
function dueBetween({ isDue }: Habit, from: number, to: number, stride: number): number[] {
  const slots: number[] = [];
  for (let slot = from + stride; (to - slot) * stride > 0; slot += stride) if (isDue(slot)) slots.push(slot);
  return slots;
}

/** Where each combination of some keys' levels lies, relative to the first. */
function offsetsOf(keys: readonly Key[], some: readonly Key[]): Int32Array {
  return some.reduce((offsets, key) => {
    const [{ length }, stride] = [key.records, gridSize(keys.slice(keys.indexOf(key) + 1))];
    return new Int32Array(offsets.length * length).map(
      (_, at) => offsets[Math.floor(at / length)] + (at % length) * stride,
    );
  }, new Int32Array(1));
}

/** 1 for each place of a whole grid that lacks a row and should have one. */
export function findDueRows(keys: readonly Key[], placement: Placement, absentIsZero: boolean): Uint8Array {
  const { owners, size, repeatedByClock } = placement;
  const due = new Uint8Array(size);
  const { time } = keys[keys.length - 1];
  if (!owners.includes(-1) || (time?.ownClocks && !time.step)) return due;
  // Without dates, keys such as day and hour run through time together.
  const along = time ? keys.slice(-1) : keys.filter(({ kind }) => kind === "time");
  if (along.length === 0 || (absentIsZero && !time)) return due.map((_, place) => Number(owners[place] < 0));

  const slots = offsetsOf(keys, along);
  const across = keys.filter((key) => !along.includes(key));
  const found = new Int32Array(slots.length);
  const series = Array.from(offsetsOf(keys, across), (first) => {
    let count = 0;
    for (let slot = 0; slot < slots.length; slot++) if (owners[first + slots[slot]] >= 0) found[count++] = slot;
    return { first, present: found.slice(0, count) };
  }).filter(({ present }) => present.length > 0);
  const presences = series.map(({ present }) => present);
  const habits = time ? findHabits(presences, time, repeatedByClock > 0, absentIsZero) : series.map(() => ALWAYS);
  const add = (first: number, run: readonly number[]): number => {
    for (const slot of run) due[first + slots[slot]] = 1;
    return run.length;
  };

  const longest = series.map(({ first, present }, at) => {
    const habit = habits[at];
    let most = 0;
    for (let nth = 1; habit && nth < present.length; nth++) {
      const gap = present[nth] - present[nth - 1];
      if (gap === habit.stride || gap % habit.stride !== 0) continue;
      most = Math.max(most, add(first, dueBetween(habit, present[nth - 1], present[nth], habit.strideBefore(nth))));
    }
    return most;
  });
  const longestOfAll = longest.reduce((most, own) => Math.max(most, own));
  for (const [at, { first, present }] of series.entries()) {
    const habit = habits[at];
    if (!habit) continue;
    const before = dueBetween(habit, present[0], -1, -habit.stride);
    const after = dueBetween(habit, present[present.length - 1], slots.length, habit.stride);
    // A series starts late or ends early, unless it lacks as much inside. Along a mere count, any series may show that.
    const allowed = time?.calendar ? longest[at] : longestOfAll;
    for (const run of [before, after]) if (absentIsZero || run.length <= allowed) add(first, run);
  }
  return due;
}
