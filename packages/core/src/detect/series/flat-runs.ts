// Stretches in which a series repeats one value.
import { deviationAt, mean } from "../../arrays/statistics.js";
import { minus } from "../../arrays/windows.js";
import type { Doubt, Subject } from "./subjects.js";
import type { Span } from "./trace.js";

export interface FlatRun extends Span {
  /** How many times longer it is than the series' habit of repeating explains. */
  readonly score: number;
}

const SHORTEST = 5;
const TOO_LONG = 4;
/** With fewer changes of value, a series is a setting or a state. */
const FEWEST_CHANGES = 20;

export function flatRuns(values: Float64Array): FlatRun[] {
  const runs: { start: number; end: number; count: number }[] = [];
  let [start, end, count, changes] = [0, 0, 0, 0];
  for (let step = 0; step <= values.length; step++) {
    if (Number.isNaN(values[step])) continue;
    if (values[step] !== values[start]) {
      if (count > 1) runs.push({ start, end, count });
      start = step;
      count = 0;
      changes++;
    }
    end = step + 1;
    count++;
  }
  runs.sort((a, b) => b.count - a.count);
  const usual = runs[Math.floor(0.05 * changes)]?.count ?? 1;
  const long = runs.filter((run) => changes > FEWEST_CHANGES && run.count >= Math.max(SHORTEST, TOO_LONG * usual));
  // A value at which the series often rests, such as zero at night, has a habit of its own.
  const rests = new Map<number, number[]>(long.map((run) => [values[run.start], []]));
  for (const run of runs) rests.get(values[run.start])?.push(run.count);
  return long
    .map((run) => ({
      start: run.start,
      end: run.end,
      score: run.count / Math.max(usual, rests.get(values[run.start])?.[3] ?? 0),
    }))
    .filter(({ score }) => score >= TOO_LONG);
}

/** `isShared` says that most series stand still with it, as when a plant is shut down. */
export function weighFlatRun({ values, habits, expected }: Subject, run: FlatRun, isShared: boolean): Doubt {
  const value = values[run.start];
  const misfit = mean(expected.slice(run.start, run.end).map((level) => Math.abs(level - value)));
  const usual = habits.misfit * habits.spread;
  const contradiction = misfit / (2 * usual);
  // A sensor that froze jumps when it wakes, unlike a level that has only paused.
  const stride = deviationAt(minus(values.subarray(1), values), 0.75);
  const wakes = !(Math.abs((values.subarray(run.end).find(Number.isFinite) as number) - value) <= 1.5 * stride);
  // A full car park rests at its top, and a calm at its bottom. Anywhere between, its length too speaks against a run.
  const between = (Math.min(contradiction, 1) + (wakes || run.score > 30 ? 0.4 : 0)) * Math.sqrt(run.score / 14);
  const guilt = isShared || value >= habits.top ? 0 : value <= habits.bottom ? contradiction : between;
  // The value at which a sensor froze was its last sound reading.
  const leap = value - expected[run.start] - (values[run.start - 1] - expected[run.start - 1] || 0);
  const start = run.start + Number(value > habits.bottom && Math.abs(leap) < 3 * usual);
  return { ...run, start, kind: "stuck", evidence: run.score, guilt };
}
