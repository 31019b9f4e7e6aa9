// A combination of keys without a row is not always a missing row. This tells at which places one was due.

import type { Key, TimeAxis } from "../roles/key.js";
import { commonest, median, share } from "../samples.js";
import { findOpeningHours } from "../time/opening-hours.js";
import { sampleGaps } from "../time/steps.js";
import type { Placement } from "./placement.js";

/** A series whose rows are usually this many times further apart than another's is sampled now and then. */
const OCCASIONAL = 4;

/** Every how many slots a series has a row. Undefined if it keeps no step of the table's. */
function strideOf(gaps: readonly number[], tightest: number): number | undefined {
  if (gaps.length < 4) return 1;
  const usual = commonest(gaps);
  if (usual > 1 && share(gaps, (gap) => gap % usual === 0) >= 0.9) return usual;
  return median(gaps) > OCCASIONAL * tightest ? undefined : 1;
}

/** The slots at which a series lacks a row: before its first, in each gap, and after its last. */
function absences(present: readonly number[], stride: number, time: TimeAxis, isDue: (slot: number) => boolean) {
  const walk = (from: number, step: number, end: number): number[] => {
    const slots: number[] = [];
    for (let slot = from + step; (end - slot) * step > 0; slot += step) if (isDue(slot)) slots.push(slot);
    return slots;
  };
  const inner: number[][] = [];
  for (let at = 1; at < present.length; at++) {
    const gap = present[at] - present[at - 1];
    if (gap > stride && gap % stride === 0) inner.push(walk(present[at - 1], stride, present[at]));
  }
  const outer = [walk(present[0], -stride, -1), walk(present[present.length - 1], stride, time.slots.length)];
  return { inner, outer, longest: inner.reduce((most, { length }) => Math.max(most, length), 0) };
}

/** 1 for each place of a whole grid that lacks a row and should have one. */
export function findDueRows(keys: readonly Key[], placement: Placement, absentIsZero: boolean): Uint8Array {
  const { owners, size, repeatedByClock } = placement;
  const due = new Uint8Array(size);
  const { time } = keys[keys.length - 1];
  if (!owners.includes(-1) || (time?.ownClocks && !time.step)) return due;
  if (!time) return due.map((_, place) => Number(owners[place] < 0));

  const { slots, step, offStep, tooLong, calendar } = time;
  const isStep = (slot: number): boolean =>
    !offStep?.has(slot) && !tooLong?.has(slot) && !time.isSkipped(slot, repeatedByClock > 0);
  const series: { first: number; present: number[]; gaps: number[] }[] = [];
  for (let first = 0; first < size; first += slots.length) {
    const present: number[] = [];
    for (let slot = 0; slot < slots.length; slot++) if (owners[first + slot] >= 0) present.push(slot);
    if (present.length > 0) series.push({ first, present, gaps: sampleGaps(present) });
  }
  const tightest = series.reduce((least, { gaps }) => Math.min(least, median(gaps) ?? least), slots.length);

  const lacks = series.flatMap(({ first, present, gaps }) => {
    // The timeline itself has the step and the hours of a lone series.
    const hasHabits = series.length > 1 && !absentIsZero && present.length < slots.length;
    const stride = hasHabits ? strideOf(gaps, tightest) : 1;
    if (stride === undefined) return [];
    const times = (): number[] => present.map((slot) => slots[slot]);
    const hours = hasHabits && calendar && step && !step.months ? findOpeningHours(times(), step.size) : undefined;
    const isDue = (slot: number): boolean => isStep(slot) && (hours?.isOpen(slots[slot]) ?? true);
    return { first, ...absences(present, stride, time, isDue) };
  });
  const longestOfAll = lacks.reduce((most, { longest }) => Math.max(most, longest), 0);
  for (const { first, inner, outer, longest } of lacks) {
    // A series starts late or ends early, unless it lacks as much inside. Along a mere count, any series may show that.
    const ends = outer.filter(({ length }) => absentIsZero || length <= (calendar ? longest : longestOfAll));
    for (const run of [...inner, ...ends]) for (const slot of run) due[first + slot] = 1;
  }
  return due;
}
