// The parts of a day or week at which nothing is ever recorded, such as nights and weekends.

import { DAY, HOUR, MINUTE, modulo, SECOND, WEEK } from "./moment.js";

export interface OpeningHours {
  readonly isOpen: (time: number) => boolean;
  readonly stepsPerDay: number;
  readonly daysPerWeek: number;
}

/** How unlikely it must be that random losses alone emptied those parts. */
const SIGNIFICANCE = 1e-4;

/** 1 for each part of a cycle that occurs. Undefined if all do, or if chance explains those that do not. */
function openParts(times: ArrayLike<number>, cycle: number, unit: number): Uint8Array | undefined {
  if (times[times.length - 1] - times[0] < 2.5 * cycle) return undefined;
  const seen = new Uint8Array(cycle / unit);
  let [closed, turns, present] = [seen.length, 0, 0];
  const turnOf = (time: number): number => Math.floor((time - times[0]) / cycle);
  for (let at = 0; at < times.length && closed > 0; at++) {
    const part = Math.floor(modulo(times[at], cycle) / unit);
    closed -= 1 - seen[part];
    seen[part] = 1;
    if (turnOf(times[at]) !== turnOf(times[at - 1])) turns++;
    if (Math.floor(times[at] / unit) !== Math.floor(times[at - 1] / unit)) present++;
  }
  if (closed === 0 || turns < 3) return undefined;
  // Were the losses random, the parts that occur would be the luckier ones. This undoes that choice.
  const chances = Math.min(turns, (times[times.length - 1] - times[0] + unit) / cycle);
  const rate = Math.min(1, present / (chances * (seen.length - closed)));
  let lost = 1 - rate;
  for (let round = 0; round < 30; round++) lost = 1 - rate * (1 - lost ** chances);
  const expected = seen.length * lost ** chances;
  // Chernoff's bound on the tail of a Poisson count.
  const chance = Math.exp(closed - expected + closed * Math.log(expected / closed));
  return closed > expected && chance < SIGNIFICANCE ? seen : undefined;
}

/** `times` are ascending. Undefined if a day is no whole number of steps. */
export function findOpeningHours(times: ArrayLike<number>, step: number): OpeningHours | undefined {
  if (DAY % step !== 0 || step < SECOND) return undefined;
  // Two loggers that write a few minutes apart leave the same minutes of every hour empty.
  const cycles = [MINUTE, HOUR, DAY].filter((cycle) => cycle > step && cycle % step === 0);
  const closing = [...cycles.map((cycle) => [cycle, step]), [WEEK, DAY]].flatMap(([cycle, unit]) => {
    const parts = openParts(times, cycle, unit);
    return parts ? { cycle, isOpen: (time: number) => parts[Math.floor(modulo(time, cycle) / unit)] === 1 } : [];
  });
  const countOpen = (rules: typeof closing, span: number, unit: number): number => {
    let count = 0;
    for (let time = 0; time < span; time += unit) count += Number(rules.every(({ isOpen }) => isOpen(time)));
    return count;
  };
  const [daily, weekly] = [closing.filter(({ cycle }) => cycle < WEEK), closing.filter(({ cycle }) => cycle === WEEK)];
  return {
    isOpen: (time) => closing.every(({ isOpen }) => isOpen(time)),
    stepsPerDay: daily.length > 0 ? countOpen(daily, DAY, step) : DAY / step,
    daysPerWeek: countOpen(weekly, WEEK, DAY),
  };
}
