// Records in no order: boosted trees predict each column from the others, whose holes the start fills.

import { cellsWhere, evenlySpread } from "../../../arrays/grid.js";
import { range } from "../../../arrays/shape.js";
import { median, withoutNaN } from "../../../arrays/statistics.js";
import type { Run } from "../../../run/run.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import { columnOf, completed, perSeries, recordTable, rowsOf, type Table, tableAlong } from "../../holdout/table.js";
import { binned, boost } from "../boosting.js";
import type { Estimator, Fit, Model, Start } from "../estimator.js";
import { type Forest, predictForest, TREE_LENGTH } from "../forest.js";
import { KIND, perAxis, type SavedReader, vector } from "../saved.js";
import { type TableFill, tableFit } from "../table-fit.js";

interface Trees {
  readonly medians: Float64Array;
  readonly forests: readonly Forest[];
}

const FEWEST_ROWS = 60;
/** From so many on, the held-out cells would teach too little to grow the trees again. */
const AMPLE_ROWS = 1000;
const LEARNED_ROWS = 8000;
const BOOSTING = { trees: 60, rate: 0.2, softness: 1, prior: 8, rows: 800, slopes: 0 };

function fill(
  { medians, forests }: Trees,
  { rows, series }: Table,
  given: Float64Array,
  guess: Float64Array,
): TableFill {
  const [cells, expected] = [completed(given, guess), guess.slice()];
  for (const [column, forest] of forests.entries()) {
    const holes = cellsWhere(rows, (row) => Number.isNaN(given[row * series + column]));
    const features = rowsOf(cells, series, holes);
    // A saved tree may have a cut on its own column, which it saw as zeros.
    for (let n = 0; n < holes.length; n++) features.data[n * series + column] = 0;
    const predicted = predictForest(forest, features);
    for (let n = 0; n < holes.length; n++) expected[holes[n] * series + column] = medians[column] + predicted[n];
  }
  return { expected, arrays: { medians: vector(medians), ...perAxis("forest", forests) } };
}

async function learn(run: Run, { rows, series }: Table, given: Float64Array, guess: Float64Array): Promise<Trees> {
  const medians = perSeries(given, series, (values) => median(values) || 0);
  const taught = new Int32Array(evenlySpread(rows, LEARNED_ROWS));
  const [features, { data: readings }] = [
    binned(rowsOf(completed(given, guess), series, taught)),
    rowsOf(given, series, taught),
  ];
  const options = { ...BOOSTING, columns: Math.ceil(Math.min(16, 1 + series / 2)) };
  const forests: Forest[] = [];
  for (const column of range(series)) {
    const known = cellsWhere(taught.length, (row) => !Number.isNaN(readings[row * series + column]));
    const targets = withoutNaN(columnOf(readings, series, column)).map((value) => value - medians[column]);
    const trees = targets.some(Boolean) ? options.trees : 0;
    forests.push(boost({ features, rows: known, excluded: column, targets }, { ...options, trees }, run.random));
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
  let learned: Promise<Trees> | undefined;
  return fitWith(problem, table, start, (given, guess) => {
    if (table.rows < AMPLE_ROWS) return learn(run, table, given, guess);
    learned ??= learn(run, table, given, guess);
    return learned;
  });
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
