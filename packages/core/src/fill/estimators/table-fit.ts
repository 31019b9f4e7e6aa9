import { type Problem, revealed } from "../holdout/problem.js";
import { heldOutIn, type Table } from "../holdout/table.js";
import type { Fit, Learned } from "./estimator.js";
import { code, KIND, type SavedArrays, wholeNumbers } from "./saved.js";

export interface TableFill {
  /** Row by row. */
  readonly expected: Float64Array;
  readonly arrays: SavedArrays;
}

/** Below this many cells, even the slow estimators are quick. */
const FEW_CELLS = 20_000;
const THOROUGH_ROWS_PER_SERIES = 100;

export const hasManyRows = ({ rows, series }: Table): boolean =>
  rows * series > FEW_CELLS && rows >= THOROUGH_ROWS_PER_SERIES * series;

/** The fit of an estimator that works on rows. `refit` gets the table with the held-out cells revealed. */
export function tableFit(
  name: "dynamics" | "mixture" | "trees",
  problem: Problem,
  table: Table,
  first: TableFill,
  refit: (given: Float64Array) => Promise<TableFill>,
): Fit {
  const learnedOf = ({ arrays }: TableFill): Learned => ({
    save: () => ({ kind: code(KIND[name]), row_axis: wholeNumbers([table.axis]), ...arrays }),
  });
  return {
    name,
    learned: learnedOf(first),
    heldOut: heldOutIn(problem, table, first.expected),
    guess: async () => table.write(first.expected),
    async finish() {
      const final = await refit(table.view(revealed(problem).grid.values));
      return {
        learned: learnedOf(final),
        expected: table.axis === 0 ? final.expected : table.write(final.expected),
        stopReason: "converged",
      };
    },
  };
}
