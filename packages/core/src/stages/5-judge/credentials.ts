// What the model has shown that it knows of each quantity. It is saved with the model, since a few new rows show nothing.
import { type Grid, pick } from "../../arrays/grid.js";
import { range, stridesOf } from "../../arrays/shape.js";
import { includes } from "../../arrays/sorting.js";
import { mean, median } from "../../arrays/statistics.js";
import { variableAxes } from "../1-survey/survey.js";
import { quantityAxis } from "../1-survey/timeline.js";
import type { Predictor } from "../4-blend/predictor.js";
import { hasNoStructure } from "../4-blend/structure.js";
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

function credentialAt(positions: readonly number[], { input, expected, flagged }: Verdict, best: number): Credential {
  const sound = positions.filter((cell) => !includes(flagged, cell) && !Number.isNaN(expected[cell]));
  const observed = pick(input.values, sound);
  const level = mean(observed);
  // A series that is mostly zero, such as rain, shows its range in the other cells.
  const active = pick(input.values, positions).filter(Boolean);
  const centre = median(active) || 0;
  const distances = active.map((value) => Math.abs(value - centre)).sort();
  const far = distances[Math.min(active.length - 3, Math.floor(0.99 * active.length))];
  return [
    standingOf(unexplainedShare(observed, pick(expected, sound))) < 1 ? SKILL.none : best,
    Math.sqrt(mean(observed.map((value) => (value - level) ** 2))) || 0,
    centre,
    active.length < FEWEST_CELLS ? Number.POSITIVE_INFINITY : ABSURD * Math.max(far, Math.abs(centre) / 10),
  ];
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
  for (const cell of sample.positions) sampled[sliceOf(cell)]?.push(cell);
  const whole = credentialAt([...sample.positions], verdict, best);
  return {
    axis,
    each: [
      whole,
      ...sampled.map((cells) => (cells.length < FEWEST_CELLS ? whole : credentialAt(cells, verdict, best))),
    ],
  };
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
