// Records in no order, which fall into kinds: the mean of several mixtures, each from another start.

import { cellsWhere, evenlySpread } from "../../../arrays/grid.js";
import { addScaled } from "../../../arrays/loops.js";
import { joined } from "../../../arrays/permute.js";
import { range } from "../../../arrays/shape.js";
import { median } from "../../../arrays/statistics.js";
import type { Run } from "../../../run/run.js";
import { better } from "../../holdout/compare.js";
import { isOpen, type Problem } from "../../holdout/problem.js";
import { completed, heldOutIn, perSeries, recordTable, rowsOf, spreadOf, tableAlong } from "../../holdout/table.js";
import type { Estimator, Fit, Model } from "../estimator.js";
import { damaged, KIND, type SavedReader, vector } from "../saved.js";
import { Screen } from "../screen.js";
import { type TableFill, tableFit } from "../table-fit.js";
import { expect, improve, type Mixture, seeded } from "./model.js";

interface Ensemble {
  /** A cell is its series' centre plus its unit times the standardised value. */
  readonly centres: Float64Array;
  readonly units: Float64Array;
  readonly mixtures: readonly Mixture[];
}

const FEWEST_ROWS = 30;
const LEARNED_ROWS = 5000;
const COMPONENTS = { most: 24, perRootOfRows: 0.4 };
/** As many mixtures as this work allows, counted in rows times the square of their width. */
const MIXTURES = { least: 1, most: 8, work: 2e7 };
const RIDGES = [0.5, 0.1, 0.02, 0.004];
const ROUNDS = { single: 4, nextRidge: 2, sorting: 2, mixed: 2 };

function standardised({ centres, units }: Omit<Ensemble, "mixtures">, cells: Float64Array): Float64Array {
  const records = new Float64Array(cells.length);
  for (let n = 0; n < cells.length; )
    for (let j = 0; j < units.length; j++, n++) records[n] = (cells[n] - centres[j]) / units[j];
  return records;
}

interface Filled {
  readonly given: Float64Array;
  readonly expected: Float64Array;
}

/** Records are independent, so those that are as they were in the `last` fill stay. */
async function fill(run: Run, ensemble: Ensemble, given: Float64Array, last?: Filled): Promise<Filled> {
  const { centres, units, mixtures } = ensemble;
  const width = units.length;
  const hasChanged = (row: number): boolean => {
    for (let cell = row * width; last && cell < (row + 1) * width; cell++)
      if (!Object.is(given[cell], last.given[cell])) return true;
    return !last;
  };
  const rows = cellsWhere(given.length / width, hasChanged);
  const records = standardised(ensemble, rowsOf(given, width, rows).data);
  const [mean, expected] = [new Float64Array(records.length), last?.expected.slice() ?? new Float64Array(given.length)];
  for (const mixture of mixtures) {
    addScaled(mean, mean, expect(mixture, records), 1 / mixtures.length);
    await run.step();
  }
  for (let n = 0, at = 0; n < rows.length; n++)
    for (let j = 0; j < width; j++) expected[rows[n] * width + j] = centres[j] + units[j] * mean[at++];
  return { given, expected };
}

async function settled(run: Run, ensemble: Ensemble, screen: Screen, turns: number): Promise<TableFill> {
  const refill = (trusted: Float64Array, last?: Filled): Promise<Filled> => fill(run, ensemble, trusted, last);
  const { expected } = await screen.settle(await refill(screen.trusted), refill, turns);
  const { centres, units, mixtures } = ensemble;
  const [all, shape] = [mixtures.flat(), [mixtures.length, mixtures[0].length]];
  const arrays = {
    centres: vector(centres),
    units: vector(units),
    limits: vector(screen.limits),
    heights: { data: Float64Array.from(all, ({ height }) => height), shape },
    means: { data: joined(all.map(({ mean }) => mean)), shape: [...shape, units.length] },
    precisions: { data: joined(all.map(({ precision }) => precision.data)), shape: [...shape, units.length ** 2] },
  };
  return { expected, arrays };
}

async function fit(problem: Problem, run: Run): Promise<Fit | undefined> {
  const table = isOpen(problem) ? recordTable(problem) : undefined;
  if (!table || table.rows < FEWEST_ROWS) return undefined;
  const { rows, series } = table;
  run.begin("Learning the kinds of records", 0.4);
  const screen = new Screen(table.read(problem.grid.values), series, false);
  const frame = {
    centres: perSeries(screen.trusted, series, (values) => median(values) || 0),
    units: perSeries(screen.trusted, series, (values) => spreadOf(values) || 1e-12),
  };
  const taughtRows = new Int32Array(evenlySpread(rows, LEARNED_ROWS));
  const taught = (cells = screen.trusted): Float64Array => standardised(frame, rowsOf(cells, series, taughtRows).data);
  const improved = (
    mixture: Mixture,
    records: Float64Array,
    ridge: number,
    rounds: number,
    candidates?: number,
  ): Mixture => range(rounds).reduce((last) => improve(last, records, ridge, candidates), mixture);

  // One component finds the outliers and the ridge, and fills the records that the others start from.
  const single = async (ridge: number, from: Mixture) => {
    const mixture = improved(from, taught(), ridge, ridge === RIDGES[0] ? ROUNDS.single : ROUNDS.nextRidge);
    const { expected } = await fill(run, { ...frame, mixtures: [mixture] }, screen.trusted);
    return { ridge, mixture, expected, heldOut: heldOutIn(problem, table, expected) };
  };
  let best = await single(RIDGES[0], seeded(1, new Float64Array(series), series, run.random));
  for (const ridge of RIDGES.slice(1)) {
    screen.review(best.expected, true);
    best = better(problem.holdout, best, await single(ridge, best.mixture), 1.01);
    if (best.ridge !== ridge) break;
  }
  const ridge = best.ridge;
  const [records, start] = [taught(), taught(completed(screen.trusted, best.expected))];
  const components = Math.min(COMPONENTS.most, Math.ceil(COMPONENTS.perRootOfRows * Math.sqrt(rows)));
  const count = Math.max(MIXTURES.least, Math.min(MIXTURES.most, Math.floor(MIXTURES.work / (rows * series ** 2))));
  const mixtures: Mixture[] = [];
  while (mixtures.length < count) {
    const sorted = improved(seeded(components, start, series, run.random), start, RIDGES[0], ROUNDS.sorting, 1);
    mixtures.push(improved(improve(sorted, start, ridge), records, ridge, ROUNDS.mixed));
    await run.step();
  }
  const first = await settled(run, { ...frame, mixtures }, screen, 1);
  const found = tableFit("mixture", problem, table, first, (given) => {
    screen.take(given);
    screen.review(first.expected, true);
    const all = taught();
    return settled(run, { ...frame, mixtures: mixtures.map((mixture) => improve(mixture, all, ridge)) }, screen, 1);
  });
  return { ...found, isThorough: rows >= 10 * series };
}

function load(saved: SavedReader): Model | undefined {
  if (saved.number("kind") !== KIND.mixture) return undefined;
  const { axis, series } = saved.table;
  const [centres, units, limits] = ["centres", "units", "limits"].map((name) => saved.read(name, series).data);
  const { data: heights, shape } = saved.read("heights", undefined, undefined);
  if (heights.length === 0) throw damaged("heights");
  const [means, precisions] = [saved.read("means", ...shape, series), saved.read("precisions", ...shape, series ** 2)];
  const component = (n: number) => ({
    height: heights[n],
    mean: means.data.subarray(n * series, (n + 1) * series),
    precision: { data: precisions.data.subarray(n * series ** 2, (n + 1) * series ** 2), shape: [series, series] },
  });
  const mixtures = range(shape[0]).map((n) => range(shape[1]).map((k) => component(n * shape[1] + k)));
  return {
    openAxes: [axis],
    async extend(problem, run) {
      const table = tableAlong(problem.grid.shape, axis);
      const fillRows = (given: Float64Array): Promise<TableFill> =>
        settled(run, { centres, units, mixtures }, new Screen(given, series, false, limits), 3);
      return tableFit("mixture", problem, table, await fillRows(table.read(problem.grid.values)), fillRows);
    },
  };
}

export const mixture: Estimator = { name: "mixture", fit, load };
