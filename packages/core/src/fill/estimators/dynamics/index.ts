// Series that move together in time: a vector autoregression smoother, and trees that correct it.

import { place } from "../../../arrays/grid.js";
import type { Run } from "../../../run/run.js";
import { phaseOf } from "../../holdout/cycle.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import { lined, seriesTable, tableAlong } from "../../holdout/table.js";
import type { Estimator, Fit, Model } from "../estimator.js";
import { KIND, type SavedReader } from "../saved.js";
import { Screen } from "../screen.js";
import { hasManyRows, type TableFill, tableFit } from "../table-fit.js";
import { corrected } from "./correction.js";
import { excerptOf, fillInSegments } from "./long-record.js";
import { type Filled, fill } from "./model.js";
import { stabilise } from "./stabiliser.js";
import { readDynamics, type Stored, saveDynamics } from "./stored.js";
import { train } from "./train.js";
import { followVolatility } from "./volatility.js";

const FEWEST_ROWS = 40;
/** Wider tables are left to the models of low rank, and so are wide ones that are large. */
const WIDEST = { series: 1000, inLargeTables: 100, large: 2e6 };

const finalFill = (stored: Stored, trusted: Float64Array, expected: Float64Array): TableFill => ({
  expected: corrected(
    stored.forest,
    stored.context,
    trusted,
    followVolatility(trusted, expected, stored.limits.length),
  ),
  arrays: saveDynamics(stored),
});

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const table = isOpen(problem) ? seriesTable(problem) : undefined;
  if (!table || table.rows < FEWEST_ROWS) return undefined;
  const { rows, series, axis } = table;
  if (series > (rows * series > WIDEST.large ? WIDEST.inLargeTables : Math.min(WIDEST.series, rows))) return undefined;
  run.begin("Learning the dynamics", 0.6);
  const { holdout } = problem;
  const [given, heldOutCells] = [table.view(problem.grid.values), Int32Array.from(holdout.positions, table.cellAt)];
  const lesson = { given, series, periods: problem.survey.schema.axes[axis].periods, holdout, heldOutCells };
  const excerpt = excerptOf(lesson);
  const { stored, expected, heldOut, refit } = await train(excerpt ?? lesson, run);
  const arrays = saveDynamics(stored);
  const traits = { spansTime: true, isThorough: hasManyRows(table) && stored.model.groups.length === 1 };
  if (excerpt) {
    const cells = await fillInSegments(run, stored, given, new Float64Array(given.length), heldOutCells);
    const refill = async (all: Float64Array): Promise<TableFill> => {
      // The error of a fill deep in a gap says nothing against the reading that is now revealed there.
      place(cells, heldOutCells, holdout.values);
      return { expected: await fillInSegments(run, stored, all, cells), arrays };
    };
    return { ...tableFit("dynamics", problem, table, { expected: cells, arrays }, refill), ...traits };
  }
  const found = tableFit("dynamics", problem, table, { expected, arrays }, async (all) => {
    const last = await refit(all);
    return finalFill(last.stored, last.trusted, last.expected);
  });
  return { ...found, ...traits, heldOut };
}

function load(saved: SavedReader): Model | undefined {
  if (saved.number("kind") !== KIND.dynamics) return undefined;
  const stored = readDynamics(saved);
  return {
    openAxes: [saved.table.axis],
    async extend(problem, run, axis) {
      const table = tableAlong(problem.grid.shape, axis);
      const fillRows = async (given: Float64Array): Promise<TableFill> => {
        const screen = new Screen(given, table.series, true, stored.limits);
        const phase = phaseOf(stored.model.profile, stabilise(stored.model.stabiliser, screen.trusted));
        const model = { ...stored.model, phase };
        const refill = (trusted: Float64Array, { expected }: Pick<Filled, "expected">): Promise<Filled> =>
          fill(run, model, trusted, expected);
        const first = await refill(screen.trusted, { expected: lined(screen.trusted, table.series) });
        const settled = await screen.settle(first, refill, 3);
        return finalFill({ ...stored, context: { ...stored.context, phase } }, screen.trusted, settled.expected);
      };
      const found = tableFit("dynamics", problem, table, await fillRows(table.read(problem.grid.values)), fillRows);
      return { ...found, spansTime: true };
    },
  };
}

export const dynamics: Estimator = { name: "dynamics", fit, load };
