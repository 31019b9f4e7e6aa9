// The cells that a model flagged, as events. There may be millions, and few become listed ones.

import { cellsWhere, pick, type Slicing } from "../arrays/grid.js";
import { indexAlong } from "../arrays/shape.js";
import { selectInPlace } from "../arrays/statistics.js";
import { helper, loop } from "../loops/index.js";
import type { Outliers } from "./cells.js";
import { type SkillTable, skillAt } from "./skill.js";

/** Cells that follow each other along an axis, and have one status, make one run. */
export interface Runs {
  /** For each flagged cell, the place among them of the next in its run, or else 0. */
  readonly following: Int32Array;
  /** For the first cell of each run, the change that replacing the run makes. −1 for any other cell. */
  readonly sizes: Float64Array;
}

/** In spreads, which makes the changes in different series comparable. */
export const changeAt = helper(
  ({ values, expected }: Outliers, skills: SkillTable, cell: number): number =>
    Math.abs(values[cell] - expected[cell]) / (skillAt(skills, cell)[1] || 1) || 0,
  () => [skillAt],
);

/** Cells whose status is 0 are in none. */
export const runsOf = loop(
  (outliers: Outliers, statuses: Uint8Array, skills: SkillTable, { stride, length }: Slicing): Runs => {
    const { flagged } = outliers;
    const [following, sizes] = [new Int32Array(flagged.length), new Float64Array(flagged.length)];
    for (let n = flagged.length - 1, next = n; n >= 0; n--) {
      const cell = flagged[n];
      sizes[n] = statuses[n] ? changeAt(outliers, skills, cell) : -1;
      while (flagged[next] > cell + stride) next--;
      if (
        flagged[next] !== cell + stride ||
        !statuses[n] ||
        statuses[next] !== statuses[n] ||
        indexAlong(cell, stride, length) === length - 1
      )
        continue;
      following[n] = next;
      sizes[n] += sizes[next];
      sizes[next] = -1;
    }
    return { following, sizes };
  },
  () => [changeAt, indexAlong],
);

/** A run's number of cells, its last cell, its highest score, and the means of its readings and of what was expected. */
function describeRun(
  { values, expected, flagged, scores }: Outliers,
  following: Int32Array,
  first: number,
): [cells: number, lastCell: number, score: number, observed: number, expected: number] {
  let [cells, last, score, observed, predicted] = [0, first, 0, 0, 0];
  for (let at = first; cells === 0 || at > 0; at = following[at]) {
    cells++;
    last = at;
    score = Math.max(score, scores[at]);
    observed += values[flagged[at]];
    predicted += expected[flagged[at]];
  }
  return [cells, flagged[last], score, observed / cells, predicted / cells];
}

/** Those five numbers for each of some runs, side by side. */
export const describeRuns = loop(
  (outliers: Outliers, following: Int32Array, firsts: Int32Array): Float64Array => {
    const all = new Float64Array(5 * firsts.length);
    for (let n = 0; n < firsts.length; n++) all.set(describeRun(outliers, following, firsts[n]), 5 * n);
    return all;
  },
  () => [describeRun],
);

/** The first cells of the `most` largest runs of a status, with any ties, and the number of all such runs. */
export const largestRuns = loop(
  (sizes: Float64Array, statuses: Uint8Array, status: number, most: number): [firsts: Int32Array, count: number] => {
    const all = cellsWhere(sizes.length, (n) => sizes[n] >= 0 && statuses[n] === status);
    const least = all.length > most ? selectInPlace(pick(sizes, all), all.length - most) : 0;
    return [cellsWhere(all.length, (n) => sizes[all[n]] >= least).map((n) => all[n]), all.length];
  },
  () => [cellsWhere, pick, selectInPlace],
);
