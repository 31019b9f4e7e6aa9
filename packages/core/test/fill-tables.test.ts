// Tables and lists with no low rank, from `clean` to `apply`.
import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, describe, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { range } from "../src/arrays/shape.js";
import { mean } from "../src/arrays/statistics.js";
import { takeSlices } from "../src/arrays/tensor.js";
import { apply, clean, cleanCoordinates, modelFromArrays, modelToArrays } from "../src/index.js";
import { curved, damage, f1, holesOf, mapCells, meanError, series } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const axes = [
  { kind: "time", periods: [24] },
  { kind: "variable", label: (n) => "abcdefgh"[n] },
];
const reopened = ({ model }) => modelFromArrays(structuredClone(modelToArrays(model)));
const inColumn = (cells, { shape }, column) => cells.filter((cell) => cell % shape[1] === column);

describe("series", async () => {
  const whole = mapCells(series(6000, 5), (value, [, column]) => value * 10 ** column);
  const truth = takeSlices(whole, 0, 0, 5000);
  const lose = (array) =>
    mapCells(damage(array, { holes: 0.1 }), (value, [row, column]) =>
      column === 0 && row % 200 > 170 ? Number.NaN : value,
    );
  const given = lose(truth);
  const [holes, result] = [holesOf(given), await clean(given, { backend, axes, coverage: 0.9 })];

  test("are filled by their dynamics, far better than by lines", () => {
    expect(result.summary.blend.dynamics).toBeGreaterThan(0.9);
    expect(meanError(holes, result.cleaned, truth)).toBeLessThan(0.6 * result.summary.baselineError);
  });

  test("each get an honest error in their own unit, and intervals that hold", () => {
    const { summary, cleaned, lower, upper } = result;
    expect(summary.series.map(({ name }) => name)).toEqual([..."abcde"]);
    for (const [column, { holdoutError }] of summary.series.entries()) {
      const own = inColumn(holes, truth, column);
      expect(Math.abs(holdoutError / meanError(own, cleaned, truth) - 1)).toBeLessThan(0.25);
      const covered = mean(
        own.map((cell) => +(lower.data[cell] <= truth.data[cell] && truth.data[cell] <= upper.data[cell])),
      );
      expect(Math.abs(covered - 0.9)).toBeLessThan(0.07);
    }
  });

  test("are filled as well by the saved model, from anywhere in the cycle", async () => {
    const later = takeSlices(whole, 0, 5003, 6000);
    const [input, cells] = [lose(later), holesOf(lose(later))];
    const { cleaned, summary } = await apply(reopened(result), input, { backend, axes });
    expect(summary.blend).toHaveProperty("dynamics");
    for (const column of [0, 3]) {
      const before = meanError(inColumn(holes, truth, column), result.cleaned, truth);
      expect(meanError(inColumn(cells, later, column), cleaned, later)).toBeLessThan(1.25 * before);
    }
  });

  test("a model that lacks any array of its blend is refused", () => {
    const arrays = modelToArrays(result.model);
    for (const name of Object.keys(arrays).filter((some) => /^(fit|blend_|fact_)/.test(some))) {
      const { [name]: _missing, ...others } = arrays;
      expect(() => modelFromArrays(others), name).toThrow(/damaged/);
    }
  });

  test("are not upset by outliers that nothing took out before", async () => {
    const plain = series(5000, 5);
    const [good, bad] = [0, 0.03].map((outliers) => damage(plain, { holes: 0.2, outliers }));
    const errorOf = async (input) =>
      meanError(holesOf(input), (await clean(input, { backend, axes, sensitivity: 0 })).cleaned, plain);
    expect(await errorOf(bad)).toBeLessThan(1.1 * (await errorOf(good)));
    expect(f1((await clean(bad, { backend, axes })).anomalies.cell, bad.corrupted)).toBeGreaterThan(0.95);
  });
});

test("a few weeks of one series are blended with their fold, which the saved model keeps", async () => {
  const random = new Random(1);
  const day = range(24).map(() => 10 * random.uniform());
  const data = Float64Array.from(
    range(60).flatMap(() => ((size) => day.map((value) => size * value + 0.1 * random.normal()))(1 + random.uniform())),
  );
  const whole = { data, shape: [1440, 1] };
  const result = await clean(damage(takeSlices(whole, 0, 0, 1200), { holes: 0.2 }), { backend, axes });
  expect(result.summary.period).toBe(24);
  const later = takeSlices(whole, 0, 1207, 1440);
  const input = damage(later, { holes: 0.2 });
  const { cleaned, summary } = await apply(reopened(result), input, { backend, axes });
  expect(summary.period).toBe(24);
  expect(meanError(holesOf(input), cleaned, later)).toBeLessThan(2 * result.summary.holdoutError);
});

test("records along a curve are filled along it, and so are new ones", async () => {
  const [truth, later] = [curved(800), curved(200, 2)];
  const [given, input] = [truth, later].map((array) => damage(array, { holes: 0.1 }));
  const result = await clean(given, { backend });
  const straight = await clean(given, { backend, rank: 3 });
  const error = meanError(holesOf(given), result.cleaned, truth);
  expect(error).toBeLessThan(0.4 * meanError(holesOf(given), straight.cleaned, truth));
  expect(meanError(holesOf(input), (await apply(reopened(result), input, { backend })).cleaned, later)).toBeLessThan(
    1.5 * error,
  );
});

test("ratings are predicted from offsets and tastes, within their scale", async () => {
  const random = new Random(1);
  const [users, films] = [600, 300].map((count) => range(count).map(() => range(3).map(() => random.normal())));
  const rate = (user, film) => 3.5 + 0.5 * (user[0] + film[0]) + 0.4 * (user[1] * film[1] + user[2] * film[2]);
  // Some films are rated far more often than others.
  const pairs = [
    ...new Set(range(16_000).map(() => 300 * random.integer(600) + Math.floor(300 * random.uniform() ** 3))),
  ];
  const listOf = (cells) => ({
    shape: [600, 300],
    indices: [Int32Array.from(cells, (cell) => cell / 300), Int32Array.from(cells, (cell) => cell % 300)],
    values: Float64Array.from(cells, (cell) =>
      Math.min(
        5,
        Math.max(1, Math.round(rate(users[Math.floor(cell / 300)], films[cell % 300]) + 0.6 * random.normal())),
      ),
    ),
  });
  const [at, list] = [listOf(pairs.slice(0, 2000)), listOf(pairs.slice(2000))];
  const { predicted, summary } = await cleanCoordinates(list, { backend, at });
  expect(summary.blend).toEqual({ factorization: 1 });
  // The noise and the rounding alone leave about 0.62, and offsets alone 0.8.
  expect(Math.sqrt(mean(predicted.map((value, n) => (value - at.values[n]) ** 2)))).toBeLessThan(0.73);
  expect(Math.max(...predicted)).toBeLessThanOrEqual(5);
});

describe("fills respect", async () => {
  const plain = series(1000, 6);
  let total = 0;
  const truth = mapCells(plain, (value, [row, column]) => {
    if (column === 3) total = row === 400 ? 0 : total + Math.max(0, value - 31);
    const shaped = [
      Math.min(value, 32),
      Math.max(value, 28),
      value < 28 ? 10 : value < 33 ? 20 : 50,
      total,
      (350 + 8 * (value - 30)) % 360,
    ];
    return shaped[column] ?? value;
  });
  const given = damage(truth, { holes: 0.15 });
  const result = await clean(takeSlices(given, 0, 0, 800), { backend, axes });
  const applied = await apply(reopened(result), takeSlices(given, 0, 800, 1000), { backend, axes });
  const cleaned = [...result.cleaned.data, ...applied.cleaned.data];
  const column = (n, values = cleaned) => values.filter((_, cell) => cell % 6 === n);

  test("a ceiling and a floor", () => {
    expect([Math.max(...column(0)), Math.min(...column(1))]).toEqual([32, 28]);
  });

  test("classes", () => {
    expect(new Set(column(2))).toEqual(new Set([10, 20, 50]));
  });

  test("a total that only falls when it is reset", () => {
    const falls = column(3).flatMap((value, row, all) => (value < all[row - 1] && row !== 800 ? row : []));
    expect(falls.every((row) => Math.abs(row - 400) < 3)).toBe(true);
  });

  test("a bearing that wraps at north", () => {
    const off = column(4).map((value, row) => Math.abs(((value - truth.data[6 * row + 4] + 540) % 360) - 180));
    expect(Math.max(...off)).toBeLessThan(20);
    expect(column(4).every((value) => value >= 0 && value < 360)).toBe(true);
  });

  test("good readings", () => {
    expect(given.data.every((value, cell) => Number.isNaN(value) || value === cleaned[cell])).toBe(true);
  });
});

test("a machine that is switched on and off is not taken for a bearing", async () => {
  const truth = mapCells(series(600, 2), (value, [row, column]) =>
    column > 0 ? value : row % 24 < 12 ? 0 : 315 + value,
  );
  const { lowrank } = await clean(damage(truth, { holes: 0.1 }), { backend, axes });
  const off = inColumn([...truth.data.keys()], truth, 0).filter((cell) => truth.data[cell] === 0);
  expect(meanError(off, lowrank, truth)).toBeLessThan(10);
});
