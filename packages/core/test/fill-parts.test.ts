// The parts of the estimators for tables and of the blend, against dense algebra and planted answers.
import { wasmBackend } from "@lowrank/backend-wasm";
import { Matrix, solve } from "ml-matrix";
import { afterAll, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { range } from "../src/arrays/shape.js";
import { mean } from "../src/arrays/statistics.js";
import { crossFitted, fitWeights } from "../src/fill/blend/weights.js";
import { binned, boost } from "../src/fill/estimators/boosting.js";
import { rungsFor } from "../src/fill/estimators/dynamics/model.js";
import { learnLadder } from "../src/fill/estimators/dynamics/regression.js";
import { smooth } from "../src/fill/estimators/dynamics/smoother.js";
import { destabilise, likeliestStabiliser, stabilise } from "../src/fill/estimators/dynamics/stabiliser.js";
import { followVolatility } from "../src/fill/estimators/dynamics/volatility.js";
import { predictForest } from "../src/fill/estimators/forest.js";
import { expect as expectRecords } from "../src/fill/estimators/mixture/model.js";
import { Screen } from "../src/fill/estimators/screen.js";
import { phaseOf, profileOf } from "../src/fill/holdout/cycle.js";
import { DEPTHS } from "../src/fill/holdout/strata.js";
import { tableAlong } from "../src/fill/holdout/table.js";
import { damage, series } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

/** Centred, with a column of ones. */
const withOnes = ({ data, shape: [rows, columns] }) => ({
  data: Float64Array.from(
    range(rows).flatMap((row) => [...data.slice(row * columns, (row + 1) * columns).map((value) => value - 30), 1]),
  ),
  shape: [rows, columns + 1],
});

// The first case is solved at once. The others take steps, which end well within the holes' own uncertainty.
test.each([
  [2, [], 1e-8],
  [2, [8], 0.05],
  [20, [], 0.1],
])("the smoother of %d series over the cycles %j finds the holes of least energy", async (count, periods, off) => {
  const ladder = await learnLadder(backend, withOnes(series(2000, count)), rungsFor(periods));
  const [rows, width] = [withOnes(series(30, count, 5)), count + 1];
  const holes = [0, 1, 10, 10, 11, 12, 12, 19, 29].map((row, n) => row * width + [0, 1, 0, 1, 0, 0, 1, 1, 1][n]);
  // A line for each innovation, by the longest regression that its row has the past for.
  const lines = range(30).flatMap((row) => {
    const { lags, filter } = ladder.findLast((rung) => rung.lags.at(-1) <= row);
    return range(count).map((output) => {
      const line = new Array(30 * width).fill(0);
      for (const [k, lag] of lags.entries())
        for (const j of range(width)) line[width * (row - lag) + j] = filter.data[count * (width * k + j) + output];
      return line;
    });
  });
  for (const hole of holes) rows.data[hole] = 0;
  const all = new Matrix(lines);
  const wanted = solve(all.subMatrixColumn(holes), all.mmul(Matrix.columnVector([...rows.data])).neg()).to1DArray();
  const { expected } = await smooth(backend, ladder, rows, Int32Array.from(holes), new Random(1));
  for (const [n, hole] of holes.entries()) expect(Math.abs(expected[hole] - wanted[n])).toBeLessThan(off);

  // What is expected of an observed cell away from the holes does not depend on it.
  for (const hole of holes) rows.data[hole] = expected[hole];
  rows.data[24 * width] += 50;
  const moved = await smooth(backend, ladder, rows, new Int32Array(0), new Random(1));
  expect(moved.expected[24 * width]).toBeCloseTo(expected[24 * width], 8);
});

test("a crest that two readings share is trusted, but no spike, and no pair far out of range", () => {
  const random = new Random(1);
  const calm = Float64Array.from(range(1000), (row) => 10 * Math.sin(row / 100));
  const given = calm.map((value) => value + 0.01 * random.normal());
  for (const [row, rise] of Object.entries({ 200: 3, 201: 2.8, 500: 3, 800: 90, 801: 90 })) given[row] += rise;
  const screen = new Screen(given, 1, true);
  screen.review(calm, false);
  expect(range(1000).filter((row) => Number.isNaN(screen.trusted[row]))).toEqual([500, 800, 801]);
});

test("a series that moves in proportion to its level is stabilised, and comes back", () => {
  const cells = series(2000, 2).data.map((value, n) => (n % 2 ? Math.exp((value - 30) / 3) : value));
  const found = likeliestStabiliser(cells, 2);
  expect([...found.bends].map(Math.sign)).toEqual([0, 1]);
  const far = Float64Array.of(-5, -5, 3, 3, 1e6, 1e6);
  for (const [n, value] of destabilise(found, stabilise(found, far)).entries())
    expect(value / far[n]).toBeCloseTo(1, 9);
});

test("new rows find their place in the cycle", () => {
  const profile = profileOf(series(960, 3).data, 3, [24]);
  const { data } = damage(series(100, 3, 7), { holes: 0.2 });
  expect([0, 5, 17].map((start) => phaseOf(profile, data.subarray(3 * start)))).toEqual([0, 5, 17]);
});

test("a table along a later axis is read and written back", () => {
  const [table, values] = [tableAlong([2, 3, 4], 1), Float64Array.from(range(24))];
  const cells = table.read(values);
  expect([...cells.subarray(0, 9)]).toEqual([0, 1, 2, 3, 12, 13, 14, 15, 4]);
  expect(values.map((position) => cells[table.cellAt(position)])).toEqual(values);
  expect(table.write(cells)).toEqual(values);
});

test("one component gives the conditional mean of a Gaussian", () => {
  // The covariance is [[2, 1], [1, 1]], so the first follows the second one to one, and the second the first by half.
  const component = {
    mean: Float64Array.of(1, 2),
    precision: { data: Float64Array.of(1, -1, -1, 2), shape: [2, 2] },
    height: 0,
  };
  const expected = expectRecords([component], Float64Array.of(Number.NaN, 5, 3, 100));
  expect([expected[0], expected[2], expected[3]]).toEqual([4, 99, 3]);
});

test("boosted trees learn where to lean on a feature, whatever the outliers", () => {
  const random = new Random(1);
  const [seen, unseen] = range(2).map(() => random.normalTensor([3000, 3]));
  const truthOf = ({ data }) => new Float64Array(3000).map((_, n) => (data[3 * n + 1] > 0 ? 2 * data[3 * n] : -1));
  const targets = truthOf(seen).map((value, n) => value + (n % 20 === 0 ? 30 : 0));
  const options = { trees: 60, rate: 0.4, softness: 0.05, prior: 10, rows: 1500, columns: 3, slopes: 1 };
  const [predicted, truth] = [
    predictForest(boost({ features: binned(seen), targets }, options, random), unseen),
    truthOf(unseen),
  ];
  expect(mean(predicted.map((value, n) => Math.abs(value - truth[n])))).toBeLessThan(0.1);
});

const trialsOf = (classes, errors) => ({
  axis: 0,
  series: Math.ceil((Math.max(...classes) + 1) / DEPTHS),
  classes: Int32Array.from(classes),
  stretches: Int32Array.from(classes.keys(), (n) => n >> 3),
  evidence: new Float64Array(classes.length).fill(1),
  errors,
});

test("weights follow the series and the depth at which each fit is better", () => {
  const random = new Random(1);
  const classes = range(4000).map((n) => [0, 3, DEPTHS, DEPTHS + 3][n % 4]);
  const sizes = [
    [1, 10, 1, 5],
    [10, 1, 1, 0.5],
  ];
  const errors = sizes.map((own) => Float64Array.from(classes, (_, n) => own[n % 4] * random.normal()));
  const { data } = fitWeights(trialsOf(classes, errors));
  for (const [n, best] of [0.99, 0.01, 0.5, 0.01].entries())
    expect(Math.abs(data[2 * classes[n]] - best)).toBeLessThan(0.06);
});

test("the blend's error is not flattered by weights that were tuned on few cells", () => {
  const random = new Random(1);
  const classes = range(3000).map(() => DEPTHS * random.integer(300));
  const errors = range(4).map(() => random.normalTensor([3000]).data);
  const trials = trialsOf(classes, errors);
  const { data } = fitWeights(trials);
  const tuned = classes.map((own, n) => errors.reduce((total, error, k) => total + data[4 * own + k] * error[n], 0));
  // No weights beat the plain mean of four independent errors.
  const least = mean(classes.map((_, n) => Math.abs(mean(errors.map((error) => error[n])))));
  expect(mean(tuned.map(Math.abs))).toBeLessThan(0.97 * least);
  expect(mean(crossFitted(trials).map(Math.abs))).toBeGreaterThan(least);
});

test("a gap's change is placed at the end that is volatile, and spread evenly if neither is", () => {
  // It rises by 10 across the gap of rows 100 to 119.
  const line = Float64Array.from(range(400), (row) => Math.min(10, Math.max(0, (10 * (row - 99)) / 21)));
  const middleOf = (wildRow) => {
    const misfit = (row) => (row >= 100 && row < 120 ? Number.NaN : row === wildRow ? 5 : 0.1 * (-1) ** row);
    const given = line.map((value, row) => value + misfit(row));
    return followVolatility(given, line.slice(), 1)[110];
  };
  expect(middleOf(undefined)).toBe(line[110]);
  expect(middleOf(97)).toBeGreaterThan(7);
  expect(middleOf(122)).toBeLessThan(3);
});
