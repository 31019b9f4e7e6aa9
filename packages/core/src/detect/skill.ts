// Predictive skill: what the model has shown that it knows of each quantity. It is saved with the model, since a few new rows show nothing.

import { type Grid, pick, sliceFinder } from "../arrays/grid.js";
import { range } from "../arrays/shape.js";
import { median, selectInPlace, sum } from "../arrays/statistics.js";
import type { Box } from "../blocks/types.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { hasNoStructure } from "../fill/blend/structure.js";
import { MISS } from "../fill/holdout/compare.js";
import { noiseAt } from "../noise/noise-model.js";
import type { Verdict } from "./cells.js";
import { skillOf, unexplainedShare } from "./unexplained.js";

/** How well it predicts the cells that it did not flag: not at all, well, but for even noise, or exactly. These are stored. */
export const SKILL = { none: 0, good: 1, complete: 2, exact: 3 };

/** `spread` is the standard deviation of those cells. Nothing further than `reach` from `centre` can be a reading. */
export type Skill = readonly [skill: number, spread: number, centre: number, reach: number];

/** That of a fit whose every flag counts as it stands. */
export const UNQUESTIONED: Skill = [SKILL.exact, 1, 0, Number.POSITIVE_INFINITY];

export interface Skills {
  /** The axis whose slices are the quantities, if one is. */
  readonly axis?: number;
  /** For the whole array, then for each of those slices. */
  readonly each: readonly Skill[];
}

const FEWEST_CELLS = 12;
/** How many times further out than all but the rarest readings a cell must lie to be none. */
const ABSURD = 30;

/** From some cells' values and what was expected of them, which is NaN where they were flagged. */
function skillFrom(values: Float64Array, expected: Float64Array, best: number): Skill {
  const [sound, active] = [new Float64Array(values.length), new Float64Array(values.length)];
  let [soundCount, activeCount] = [0, 0];
  for (let n = 0; n < values.length; n++) {
    if (!Number.isNaN(expected[n])) sound[soundCount++] = values[n];
    // A series that is mostly zero, such as rain, shows its range in the other cells.
    if (values[n]) active[activeCount++] = values[n];
  }
  const skill = skillOf(unexplainedShare(values, expected)) < 1 ? SKILL.none : best;
  const level = sum(sound) / soundCount;
  let squares = 0;
  for (let n = 0; n < soundCount; n++) squares += (sound[n] - level) ** 2;
  const spread = Math.sqrt(squares / soundCount) || 0;
  const distances = active.subarray(0, activeCount);
  const centre = median(distances) || 0;
  if (activeCount < FEWEST_CELLS) return [skill, spread, centre, Number.POSITIVE_INFINITY];
  for (let n = 0; n < activeCount; n++) distances[n] = Math.abs(distances[n] - centre);
  const far = selectInPlace(distances, Math.min(activeCount - 3, Math.floor(0.99 * activeCount)));
  return [skill, spread, centre, ABSURD * Math.max(far, Math.abs(centre) / 10)];
}

/** What was expected at some rising positions, with NaN at the flagged ones. */
function unflaggedAt(positions: Float64Array, { expected, flagged }: Verdict): Float64Array {
  const values = pick(expected, positions);
  for (let n = 0, next = 0; n < positions.length; n++) {
    while (next < flagged.length && flagged[next] < positions[n]) next++;
    if (flagged[next] === positions[n]) values[n] = Number.NaN;
  }
  return values;
}

/** A held-out cell is missed if it is off by so many noise levels. Chance must miss so many, in any slice, less often than this. */
const MISSED = { levels: 1000, share: 0.75, chance: 1e-5 };

/** Returns what says whether a fit only follows a slice: it misses the cells that it did not see, and flags few that it saw. */
function onlyFollows(
  { problem: { holdout, counts }, judging, noise }: Predictor,
  { flagged }: Verdict,
  axis: number,
  sliceOf: (cell: number) => number,
): (slice: number) => boolean {
  const [levels, tallies] = [noiseAt(holdout, noise, judging.heldOut), new Map<number, number[]>()];
  for (const [n, fill] of judging.heldOut.entries()) {
    const [slice, error] = [sliceOf(holdout.positions[n]), Math.abs(fill - holdout.values[n])];
    const [missed, all] = tallies.get(slice) ?? [0, 0];
    tallies.set(slice, [missed + +(error > Math.max(MISSED.levels * levels[n], MISS)), all + 1]);
  }
  let flaggedIn: Float64Array | undefined;
  return (slice) => {
    const [missed, all] = tallies.get(slice) ?? [0, 0];
    if (!(missed > MISSED.share * all)) return false;
    if (!flaggedIn) {
      flaggedIn = new Float64Array(counts[axis].length);
      for (let n = 0; n < flagged.length; n++) flaggedIn[sliceOf(flagged[n])]++;
    }
    // Outliers are missed too, so the binomial law says how often those alone would do it.
    const share = (flaggedIn[slice] + 1) / (counts[axis][slice] + 2);
    const chance = range(missed).reduce((product, n) => (product * share * (all - n)) / (n + 1), 1);
    return chance * counts[axis].length < MISSED.chance;
  };
}

export function skillsOf(predictor: Predictor, verdict: Verdict): Skills {
  const [{ sample, problem, judging }, { input }] = [predictor, verdict];
  const best = hasNoStructure(predictor)
    ? SKILL.none
    : { rounding: SKILL.exact, noise: SKILL.complete, more: SKILL.good }[judging.leaves ?? "more"];
  const { fieldAxis: axis } = problem.survey.schema;
  const sampled = range(axis === undefined ? 0 : input.shape[axis]).map((): number[] => []);
  const sliceOf = sliceFinder(input, axis);
  sample.positions.forEach((cell, n) => void sampled[sliceOf(cell)]?.push(n));
  const [values, expected] = [pick(input.values, sample.positions), unflaggedAt(sample.positions, verdict)];
  const whole = skillFrom(values, expected, best);
  const isFollowed =
    best >= SKILL.complete && axis !== undefined ? onlyFollows(predictor, verdict, axis, sliceOf) : undefined;
  const own = (cells: number[], slice: number): Skill => {
    if (cells.length < FEWEST_CELLS) return whole;
    return skillFrom(pick(values, cells), pick(expected, cells), isFollowed?.(slice) ? SKILL.none : best);
  };
  return { axis, each: [whole, ...sampled.map(own)] };
}

export function skillFinder({ axis, each }: Skills, grid: Grid): (cell: number) => Skill {
  const sliceOf = sliceFinder(grid, axis);
  return (cell) => each[axis === undefined ? 0 : sliceOf(cell) + 1];
}

export function cutSkills({ axis, each }: Skills, { start, shape }: Box): Skills {
  return {
    axis,
    each: axis === undefined ? each : [each[0], ...each.slice(1 + start[axis], 1 + start[axis] + shape[axis])],
  };
}

/** The largest score that is written. A fit may follow such a field, so its misfit says nothing. */
const BEYOND_COMPARE = 1e6;

/** The fields that a fit cannot predict, though it leaves only noise in the others. */
export function unrelatedIn({ each: [whole, ...fields] }: Skills): Map<number, number> {
  const isUnrelated = ([skill, spread]: Skill): boolean =>
    whole[0] >= SKILL.complete && skill === SKILL.none && spread > 0;
  return new Map(fields.flatMap((own, field) => (isUnrelated(own) ? [[field, BEYOND_COMPARE]] : [])));
}
