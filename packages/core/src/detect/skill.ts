// What the model has shown that it knows of each quantity. It is saved with the model, since a few new rows show nothing.
import { type Grid, pick } from "../arrays/grid.js";
import { range, stridesOf } from "../arrays/shape.js";
import { median, selectInPlace, sum } from "../arrays/statistics.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { hasNoStructure } from "../fill/blend/structure.js";
import { variableAxes } from "../fill/survey.js";
import { quantityAxis } from "../schema/timeline.js";
import type { Verdict } from "./cells.js";
import type { Screening } from "./screen.js";
import { standingOf, unexplainedShare } from "./standing.js";

/** How well it predicts the cells that it did not flag: not at all, well, but for even noise, or exactly. These are stored. */
export const SKILL = { none: 0, good: 1, complete: 2, exact: 3 };

/** `spread` is the standard deviation of those cells. Nothing further than `reach` from `centre` can be a reading. */
export type Credential = readonly [skill: number, spread: number, centre: number, reach: number];

export interface Credentials {
  /** The axis whose slices are the quantities, if one is. */
  readonly axis?: number;
  /** For the whole array, then for each of those slices. */
  readonly each: readonly Credential[];
}

const FEWEST_CELLS = 12;
/** How many times further out than all but the rarest readings a cell must lie to be none. */
const ABSURD = 30;

/** From some cells' values and what was expected of them, which is NaN where they were flagged. */
function credentialFrom(values: Float64Array, expected: Float64Array, best: number): Credential {
  const [sound, active] = [new Float64Array(values.length), new Float64Array(values.length)];
  let [soundCount, activeCount] = [0, 0];
  for (let n = 0; n < values.length; n++) {
    if (!Number.isNaN(expected[n])) sound[soundCount++] = values[n];
    // A series that is mostly zero, such as rain, shows its range in the other cells.
    if (values[n]) active[activeCount++] = values[n];
  }
  const skill = standingOf(unexplainedShare(values, expected)) < 1 ? SKILL.none : best;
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

function sliceFinder({ shape, indices }: Grid, axis: number | undefined): (cell: number) => number {
  const stride = stridesOf(shape)[axis ?? 0];
  return (cell) => (axis === undefined ? -1 : (indices?.[axis][cell] ?? Math.floor(cell / stride) % shape[axis]));
}

export function credentialsOf({ input, timeline }: Screening, predictor: Predictor, verdict: Verdict): Credentials {
  const { sample, problem, judging } = predictor;
  const best = hasNoStructure(predictor)
    ? SKILL.none
    : { rounding: SKILL.exact, noise: SKILL.complete, more: SKILL.good }[judging.leaves ?? "more"];
  const axis = problem.survey.whole
    ? variableAxes(problem.survey)[0]
    : quantityAxis(input, problem.survey.hints, timeline);
  const sampled = range(axis === undefined ? 0 : input.shape[axis]).map((): number[] => []);
  const sliceOf = sliceFinder(input, axis);
  sample.positions.forEach((cell, n) => void sampled[sliceOf(cell)]?.push(n));
  const [values, expected] = [pick(input.values, sample.positions), unflaggedAt(sample.positions, verdict)];
  const whole = credentialFrom(values, expected, best);
  const own = (cells: number[]): Credential =>
    cells.length < FEWEST_CELLS ? whole : credentialFrom(pick(values, cells), pick(expected, cells), best);
  return { axis, each: [whole, ...sampled.map(own)] };
}

/** If the grid is a box of the array, `start` says where it lies. */
export function credentialFinder(
  { axis, each }: Credentials,
  grid: Grid,
  start?: readonly number[],
): (cell: number) => Credential {
  const [sliceOf, first] = [sliceFinder(grid, axis), (axis !== undefined && start?.[axis]) || 0];
  return (cell) => each[first + sliceOf(cell) + 1];
}
