// Predictive skill: what the model has shown that it knows of each quantity. It is saved with the model, since a few new rows show nothing.

import { type Grid, grouped, pick, type Slicing, sliceAt, slicesAt, slicingOf } from "../arrays/grid.js";
import { range } from "../arrays/shape.js";
import { includes } from "../arrays/sorting.js";
import { median, selectInPlace } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import type { Box } from "../blocks/types.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { hasNoStructure } from "../fill/blend/structure.js";
import { MISS } from "../fill/holdout/compare.js";
import { spreadOf } from "../fill/holdout/table.js";
import { helper, loop } from "../loops/index.js";
import { absoluteErrors } from "../noise/misfits.js";
import { noiseAt } from "../noise/noise-model.js";
import type { Verdict } from "./cells.js";
import { skillOf, unexplainedShare } from "./unexplained.js";

/** How well it predicts the cells that it did not flag: not at all, well, but for even noise, or exactly. These are stored. */
export const SKILL = { none: 0, good: 1, complete: 2, exact: 3 };

/** `spread` is the standard deviation of those cells. Nothing further than `reach` from `centre` can be a reading. */
export type Skill = readonly [skill: number, spread: number, centre: number, reach: number];

const UNQUESTIONED: Skill = [SKILL.exact, 1, 0, Number.POSITIVE_INFINITY];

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
const skillFrom = loop(
  (values: Float64Array, expected: Float64Array, best: number): Skill => {
    const [sound, active] = [new Float64Array(values.length), new Float64Array(values.length)];
    let [soundCount, activeCount] = [0, 0];
    for (let n = 0; n < values.length; n++) {
      if (!Number.isNaN(expected[n])) sound[soundCount++] = values[n];
      // A series that is mostly zero, such as rain, shows its range in the other cells.
      if (values[n]) active[activeCount++] = values[n];
    }
    const skill = skillOf(unexplainedShare(values, expected)) < 1 ? SKILL.none : best;
    const spread = spreadOf(sound.subarray(0, soundCount)) || 0;
    const distances = active.subarray(0, activeCount);
    const centre = median(distances) || 0;
    if (activeCount < FEWEST_CELLS) return [skill, spread, centre, Number.POSITIVE_INFINITY];
    for (let n = 0; n < activeCount; n++) distances[n] = Math.abs(distances[n] - centre);
    const far = selectInPlace(distances, Math.min(activeCount - 3, Math.floor(0.99 * activeCount)));
    return [skill, spread, centre, ABSURD * Math.max(far, Math.abs(centre) / 10)];
  },
  () => [ABSURD, FEWEST_CELLS, SKILL, median, selectInPlace, skillOf, spreadOf, unexplainedShare],
);

/** What was expected at some rising positions, with NaN at the flagged ones. */
const unflaggedAt = loop(
  (positions: Float64Array, expected: FloatArray, flagged: Float64Array): Float64Array =>
    positions.map((cell) => (includes(flagged, cell) ? Number.NaN : expected[cell])),
  () => [includes],
);

/** A held-out cell is missed if it is off by so many noise levels. Chance must miss so many, in any slice, less often than this. */
const MISSED = { levels: 1000, share: 0.75, chance: 1e-5 };

/** How many of the held-out cells of each slice are missed, and how many it has. */
const tallyMisses = loop(
  (errors: Float64Array, levels: Float64Array, slices: Int32Array, length: number): [Int32Array, Int32Array] => {
    const [missed, all] = [new Int32Array(length), new Int32Array(length)];
    for (let n = 0; n < errors.length; n++) {
      missed[slices[n]] += +(errors[n] > Math.max(MISSED.levels * levels[n], MISS));
      all[slices[n]]++;
    }
    return [missed, all];
  },
  () => [MISS, MISSED],
);

/** Returns what says whether a fit only follows a slice: it misses the cells that it did not see, and flags few that it saw. */
function onlyFollows(
  { problem: { holdout, counts }, judging, noise }: Predictor,
  { flagged }: Verdict,
  axis: number,
  slicing: Slicing,
): (slice: number) => boolean {
  const errors = absoluteErrors(judging.heldOut, holdout.values.subarray(0, judging.heldOut.length));
  const tallies = tallyMisses(
    errors,
    noiseAt(holdout, noise, judging.heldOut),
    slicesAt(slicing, holdout.positions),
    slicing.length,
  );
  let flaggedBefore: Int32Array | undefined;
  return (slice) => {
    const [missed, all] = [tallies[0][slice], tallies[1][slice]];
    if (!(missed > MISSED.share * all) || judging.mayFollow?.(axis, slice) === false) return false;
    flaggedBefore ??= grouped(slicesAt(slicing, flagged), slicing.length).starts;
    // Outliers are missed too, so the binomial law says how often those alone would do it.
    const share = (flaggedBefore[slice + 1] - flaggedBefore[slice] + 1) / (counts[axis][slice] + 2);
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
  const values = pick(input.values, sample.positions);
  const expected = unflaggedAt(sample.positions, verdict.expected, verdict.flagged);
  const whole = skillFrom(values, expected, best);
  if (axis === undefined) return { axis, each: [whole] };
  const slicing = slicingOf(input, axis);
  const { order, starts } = grouped(slicesAt(slicing, sample.positions), slicing.length);
  const isFollowed = best >= SKILL.complete ? onlyFollows(predictor, verdict, axis, slicing) : undefined;
  const bests = new Uint8Array(slicing.length).map((_, slice) => (isFollowed?.(slice) ? SKILL.none : best));
  const all = skillsOfGroups(pick(values, order), pick(expected, order), starts, bests);
  const own = (slice: number): Skill =>
    starts[slice + 1] - starts[slice] < FEWEST_CELLS
      ? whole
      : [all[4 * slice], all[4 * slice + 1], all[4 * slice + 2], all[4 * slice + 3]];
  return { axis, each: [whole, ...range(slicing.length).map(own)] };
}

/** The four numbers of each group's skill, side by side. */
const skillsOfGroups = loop(
  (values: Float64Array, expected: Float64Array, starts: Int32Array, bests: Uint8Array): Float64Array => {
    const all = new Float64Array(4 * bests.length);
    for (let n = 0; n < bests.length; n++)
      if (starts[n + 1] - starts[n] >= FEWEST_CELLS)
        all.set(
          skillFrom(values.subarray(starts[n], starts[n + 1]), expected.subarray(starts[n], starts[n + 1]), bests[n]),
          4 * n,
        );
    return all;
  },
  () => [FEWEST_CELLS, skillFrom],
);

/** The skills of a grid's quantities, in the form that loops take. */
export interface SkillTable {
  readonly slicing: Slicing;
  readonly numbers: Float64Array;
}

/** Without skills, every flag counts as it stands. */
export function skillTable(grid: Grid, { axis, each }: Skills = { each: [UNQUESTIONED] }): SkillTable {
  return {
    slicing: slicingOf(grid, axis),
    numbers: new Float64Array((axis === undefined ? each.slice(0, 1) : each.slice(1)).flat()),
  };
}

export const skillAt = helper(
  ({ slicing, numbers }: SkillTable, cell: number): Skill => {
    const first = 4 * sliceAt(slicing, cell);
    return [numbers[first], numbers[first + 1], numbers[first + 2], numbers[first + 3]];
  },
  () => [sliceAt],
);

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

/** Those of a detector's strangers that the fit cannot predict either. */
export const unpredictedAmong = (strangers?: ReadonlyMap<number, number>, skills?: Skills): typeof strangers =>
  strangers && new Map([...strangers].filter(([field]) => !(skills?.each[field + 1]?.[0] ?? SKILL.none)));
