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
import { skillOf, unexplainedShare } from "./standing.js";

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

/** A held-out cell is missed if its prediction is off by this many noise levels, and so many such cells are evidence. */
const MISSED = { levels: 1000, cells: 3 };

/** The slices that an exact fit only follows: it fits their cells once it has seen them, but missed most while they were held out. */
function onlyFollowed(
  { problem, judging, noise }: Predictor,
  verdict: Verdict,
  sliceOf: (cell: number) => number,
): Set<number> {
  const { holdout } = problem;
  const [levels, fitted] = [noiseAt(holdout, noise, judging.heldOut), unflaggedAt(holdout.positions, verdict)];
  const leads = new Map<number, number>();
  for (const [n, cell] of holdout.positions.entries()) {
    const isMissed = Math.abs(judging.heldOut[n] - holdout.values[n]) > Math.max(MISSED.levels * levels[n], MISS);
    if (!Number.isNaN(fitted[n])) leads.set(sliceOf(cell), (leads.get(sliceOf(cell)) ?? 0) + (isMissed ? 1 : -1));
  }
  return new Set([...leads].flatMap(([slice, lead]) => (lead >= MISSED.cells ? slice : [])));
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
  const followed =
    best === SKILL.exact && judging.heldOut.length > 0 ? onlyFollowed(predictor, verdict, sliceOf) : undefined;
  const own = (cells: number[], slice: number): Skill =>
    cells.length < FEWEST_CELLS
      ? whole
      : skillFrom(pick(values, cells), pick(expected, cells), followed?.has(slice) ? SKILL.none : best);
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
