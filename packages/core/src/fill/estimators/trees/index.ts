// Records in no order: boosted trees predict each column from the others, whose holes the start fills.

import { pick } from "../../../arrays/grid.js";
import { range } from "../../../arrays/shape.js";
import { median } from "../../../arrays/statistics.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Run } from "../../../run/run.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import { completed, perSeries, recordTable, type Table, tableAlong } from "../../holdout/table.js";
import { boost, type Forest, predictForest, TREE_LENGTH } from "../boosting.js";
import type { Estimator, Fit, Model, Start } from "../estimator.js";
import { KIND, perAxis, type SavedReader, vector } from "../saved.js";
import { type TableFill, tableFit } from "../table-fit.js";

interface Trees {
  readonly medians: Float64Array;
  readonly forests: readonly Forest[];
}

const FEWEST_ROWS = 60;
const LEARNED_ROWS = 8000;
const BOOSTING = { trees: 60, rate: 0.2, softness: 1, prior: 8, rows: 1500, slopes: 0 };

/** Some rows, with one column blanked. */
function others(cells: Float64Array, series: number, column: number, chosen: readonly number[]): Tensor {
  const data = new Float64Array(chosen.length * series);
  for (let n = 0; n < chosen.length; n++) {
    for (let k = 0; k < series; k++) data[n * series + k] = cells[chosen[n] - column + k];
    data[n * series + column] = 0;
  }
  return { data, shape: [chosen.length, series] };
}

const cellsOf = ({ rows, series }: Table, column: number): number[] => range(rows).map((row) => row * series + column);

function fill({ medians, forests }: Trees, table: Table, given: Float64Array, guess: Float64Array): TableFill {
  const [cells, expected] = [completed(given, guess), guess.slice()];
  for (const [column, forest] of forests.entries()) {
    const holes = cellsOf(table, column).filter((cell) => Number.isNaN(given[cell]));
    const predicted = predictForest(forest, others(cells, table.series, column, holes));
    for (const [n, cell] of holes.entries()) expected[cell] = medians[column] + predicted[n];
  }
  return { expected, arrays: { medians: vector(medians), ...perAxis("forest", forests) } };
}

async function learn(run: Run, table: Table, given: Float64Array, guess: Float64Array): Promise<Trees> {
  const { rows, series } = table;
  const [cells, medians] = [completed(given, guess), perSeries(given, series, (values) => median(values) || 0)];
  const options = { ...BOOSTING, columns: Math.ceil(Math.min(16, 1 + series / 2)) };
  const forests: Forest[] = [];
  for (const column of range(series)) {
    const step = Math.ceil(rows / LEARNED_ROWS);
    const known = cellsOf(table, column).filter((cell, row) => row % step === 0 && !Number.isNaN(given[cell]));
    const targets = pick(given, known).map((value) => value - medians[column]);
    const trees = targets.some(Boolean) ? options.trees : 0;
    forests.push(boost({ features: others(cells, series, column, known), targets }, { ...options, trees }, run.random));
    await run.step();
  }
  return { medians, forests };
}

async function fitWith(
  problem: Problem,
  table: Table,
  start: Start | undefined,
  treesFor: (given: Float64Array, guess: Float64Array) => Promise<Trees>,
): Promise<Fit> {
  const fillRows = async (given: Float64Array): Promise<TableFill> => {
    const guess = table.read((await start?.guess?.()) ?? new Float64Array(given.length));
    return fill(await treesFor(given, guess), table, given, guess);
  };
  const found = tableFit("trees", problem, table, await fillRows(table.read(problem.grid.values)), fillRows);
  return { ...found, fillsOnly: true };
}

async function fit(problem: Problem, run: Run, start?: Start): Promise<Fit | undefined> {
  const table = isOpen(problem) ? recordTable(problem) : undefined;
  if (!table || table.rows < FEWEST_ROWS) return undefined;
  run.begin("Growing trees", 0.4);
  return fitWith(problem, table, start, (given, guess) => learn(run, table, given, guess));
}

function load(saved: SavedReader): Model | undefined {
  if (saved.number("kind") !== KIND.trees) return undefined;
  const { axis, series } = saved.table;
  const stored = {
    medians: saved.read("medians", series).data,
    forests: range(series).map((column) => saved.read(`forest_${column}`, undefined, TREE_LENGTH)),
  };
  return {
    openAxes: [axis],
    extend: (problem, _run, _axis, _noise, start) =>
      fitWith(problem, tableAlong(problem.grid.shape, axis), start, async () => stored),
  };
}

export const trees: Estimator = { name: "trees", needsStart: true, fit, load };
