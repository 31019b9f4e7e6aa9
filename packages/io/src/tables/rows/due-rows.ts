// A combination of keys without a row is not always a missing row. This tells at which places one was due.

import { gridSize, type Key, type TimeAxis } from "../roles/key.js";
import { commonest, median, share, spread } from "../samples.js";
import { findOpeningHours } from "../time/opening-hours.js";
import { sampleGaps, stepAround } from "../time/steps.js";
import type { Placement } from "./placement.js";

/** A series whose rows are usually this many times further apart than the table's is sampled now and then. */
const OCCASIONAL = 4;

/** Every how many slots a series has a row. Undefined if it keeps no step of the table's. */
function strideOf(gaps: readonly number[], usualGap: number): number | undefined {
  const own = commonest(gaps);
  if (gaps.length >= 4 && own > 1 && share(gaps, (gap) => gap % own === 0) >= 0.9) return own;
  return median(gaps) > OCCASIONAL * usualGap ? undefined : 1;
}

/** The slots at which a series lacks a row: in each gap, and before its first row and after its last. */
interface Lacks {
  readonly inner: readonly number[][];
  readonly outer: readonly number[][];
}

function findLacks(
  present: readonly number[],
  stride: number,
  length: number,
  isDue = (_slot: number) => true,
  anyTime = false,
): Lacks {
  const walk = (from: number, step: number, end: number): number[] => {
    const slots: number[] = [];
    for (let slot = from + step; (end - slot) * step > 0; slot += step) if (isDue(slot)) slots.push(slot);
    return slots;
  };
  const inner: number[][] = [];
  for (let at = 1; at < present.length; at++) {
    const gap = present[at] - present[at - 1];
    if (gap > stride && gap % stride === 0)
      inner.push(walk(present[at - 1], anyTime ? stride : stepAround(present, at, stride), present[at]));
  }
  return { inner, outer: [walk(present[0], -stride, -1), walk(present[present.length - 1], stride, length)] };
}

const longest = (runs: readonly number[][]): number => runs.reduce((most, { length }) => Math.max(most, length), 0);

/** What each series lacks, given the steps and the hours that it keeps. */
function lacksInTime(series: readonly number[][], time: TimeAxis, wentBack: boolean, anyTime: boolean): Lacks[] {
  const { slots, step, offStep, tooLong, calendar } = time;
  const isStep = (slot: number): boolean =>
    !offStep?.has(slot) && !tooLong?.has(slot) && !time.isSkipped(slot, wentBack);
  const gaps = series.map(sampleGaps);
  const all = gaps.flat();
  const usualGap = median(spread(all.length, 5000).map((at) => all[at]));
  return series.map((present, at) => {
    // The timeline itself has the step and the hours of a lone series.
    const hasHabits = series.length > 1 && !anyTime && present.length < slots.length;
    const stride = hasHabits ? strideOf(gaps[at], usualGap) : 1;
    if (stride === undefined) return { inner: [], outer: [] };
    const times = (): number[] => present.map((slot) => slots[slot]);
    const hours = hasHabits && calendar && step && !step.months ? findOpeningHours(times(), step.size) : undefined;
    const isDue = (slot: number): boolean => isStep(slot) && (hours?.isOpen(slots[slot]) ?? true);
    return findLacks(present, stride, slots.length, isDue, anyTime);
  });
}

/** Where each combination of some keys' levels lies, relative to the first. */
function offsetsOf(keys: readonly Key[], some: readonly Key[]): number[] {
  return some.reduce(
    (offsets, key) => {
      const stride = gridSize(keys.slice(keys.indexOf(key) + 1));
      return offsets.flatMap((offset) => Array.from(key.records, (_, level) => offset + level * stride));
    },
    [0],
  );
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
  const series = offsetsOf(keys, across).flatMap((first) => {
    const present: number[] = [];
    for (let slot = 0; slot < slots.length; slot++) if (owners[first + slots[slot]] >= 0) present.push(slot);
    return present.length > 0 ? { first, present } : [];
  });
  const presences = series.map(({ present }) => present);
  const lacks = time
    ? lacksInTime(presences, time, repeatedByClock > 0, absentIsZero)
    : presences.map((present) => findLacks(present, 1, slots.length));
  const longestOfAll = longest(lacks.flatMap(({ inner }) => inner));
  for (const [at, { inner, outer }] of lacks.entries()) {
    // A series starts late or ends early, unless it lacks as much inside. Along a mere count, any series may show that.
    const ends = outer.filter(
      ({ length }) => absentIsZero || length <= (time?.calendar ? longest(inner) : longestOfAll),
    );
    for (const run of [...inner, ...ends]) for (const slot of run) due[series[at].first + slots[slot]] = 1;
  }
  return due;
}
