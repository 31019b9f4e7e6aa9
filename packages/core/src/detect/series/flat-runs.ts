// Stretches in which a series repeats one value.

import { range } from "../../arrays/shape.js";
import { mean } from "../../arrays/statistics.js";
import { loop } from "../../loops/index.js";
import type { Span } from "./innovations.js";
import type { Match } from "./match.js";
import { logOf, shareIn } from "./match.js";
import type { SeriesModel } from "./models.js";

export interface FlatRun extends Span {
  /** How many times longer it is than the series usually repeats a value. */
  readonly score: number;
}

const SHORTEST = 5;
const TOO_LONG = 4;
/** With fewer changes of value, a series is a setting or a state. */
const FEWEST_CHANGES = 20;

/** The start, end and count of each run of two or more equal readings, side by side, and how often the value changes. */
const repeatsIn = loop((values: Float64Array): [runs: Int32Array, changes: number] => {
  const runs = new Int32Array(2 * values.length);
  let [start, end, count, changes, found] = [0, 0, 0, 0, 0];
  for (let step = 0; step <= values.length; step++) {
    if (step < values.length && Number.isNaN(values[step])) continue;
    if (step === values.length || values[step] !== values[start]) {
      if (count > 1) runs.set([start, end, count], 3 * found++);
      start = step;
      count = 0;
      changes++;
    }
    end = step + 1;
    count++;
  }
  return [runs.slice(0, 3 * found), changes];
});

export function flatRuns(values: Float64Array): FlatRun[] {
  const [all, changes] = repeatsIn(values);
  if (!all.some((count, n) => n % 3 === 2 && count >= SHORTEST)) return [];
  const runs = range(all.length / 3).map((n) => ({ start: all[3 * n], end: all[3 * n + 1], count: all[3 * n + 2] }));
  runs.sort((a, b) => b.count - a.count);
  // A value at which the series often rests, such as zero at night, has a habit of its own, and says nothing of the others.
  const rests = new Map<number, number[]>(runs.map((run) => [values[run.start], []]));
  for (const run of runs) rests.get(values[run.start])?.push(run.count);
  const isRest = (run: Span): boolean => values[run.start] === 0;
  const usual = runs.filter((run) => !isRest(run))[Math.floor(0.05 * changes)]?.count ?? 1;
  const long = runs.filter((run) => changes > FEWEST_CHANGES && run.count >= SHORTEST);
  return long
    .map((run) => ({
      start: run.start,
      end: run.end,
      score: run.count / Math.max(usual, rests.get(values[run.start])?.[3] ?? 0),
    }))
    .filter(({ score }) => score >= TOO_LONG);
}

/** `shared` is the share of the other series that stand still with it, as when a plant is shut down. */
export function flatRunMatch(
  { values, residual, expected, profile }: SeriesModel,
  run: FlatRun,
  shared: number,
): Match {
  const { bottom, usualStep } = profile;
  const value = values[run.start];
  const misfit = mean(expected.slice(run.start, run.end).map((level) => Math.abs(level - value)));
  const usual = residual.misfit * residual.spread;
  // A sensor that froze jumps when it wakes, unlike a level that has only paused.
  const waking = Math.abs((values.subarray(run.end).find(Number.isFinite) ?? value + usualStep) - value);
  const leap = value - expected[run.start] - (values[run.start - 1] - expected[run.start - 1] || 0);
  const statistics = {
    run: logOf(run.score),
    length: Math.log(run.end - run.start),
    contradiction: logOf(0.2 + misfit / usual),
    change: logOf(0.03 + misfit / profile.range),
    wakes: logOf(1 + waking / usualStep),
    amount: +(profile.isAmount && value === 0),
    shared,
    unexplained: shareIn(residual.misfit),
  };
  // The value at which a sensor froze was its last sound reading.
  const start = run.start + Number(value > bottom && Math.abs(leap) < 3 * usual);
  return { ...run, start, family: "stuck", kind: "stuck", evidence: run.score, statistics };
}
