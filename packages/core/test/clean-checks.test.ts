import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, describe, expect, test } from "vitest";
import { withoutConfined } from "../src/fill/estimators/low-rank/tucker-spares.js";
import { clean, cleanCoordinates, damage as harm, plantedTucker, Random, toDense } from "../src/index.js";
import { tucker } from "../src/models/tucker.js";
import { consensus } from "../src/solvers/consensus.js";
import { listOf, relativeError } from "./naive.js";
import { codesOf, damage, holesOf, lowRank, mapCells, meanError } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const without = (truth, isLost) => mapCells(truth, (value, index) => (isLost(index) ? Number.NaN : value));
const isLostChunk = (side) => (index) => index.reduce((sum, at) => sum + Math.floor(at / side), 0) % 3 === 0;
const warningOf = ({ summary }, code) => summary.warnings.find((warning) => warning.code === code)?.message;

describe("a seeded sweep of planted problems", () => {
  // Short axes invite too low a rank, thin slices defeat a convex loss, and weak directions lose out to outliers.
  test.each([
    { shape: [5, 10, 20, 14], rank: 4, condition: 8, corruption: 0.02, observed: 1 },
    { shape: [7, 9, 8, 24], rank: 6, condition: 2, corruption: 0, observed: 0.9 },
    { shape: [25, 8, 70], rank: 5, condition: 400, corruption: 0.15, observed: 1 },
    { shape: [4, 16, 100], rank: 3, condition: 70, corruption: 0.15, observed: 0.85 },
    { shape: [8, 30, 11], rank: 2, condition: 30, corruption: 0.1, observed: 0.4 },
    { shape: [160, 50], rank: 2, condition: 100, corruption: 0.15, observed: 0.7 },
  ])("$shape at rank $rank", { timeout: 120_000 }, async ({ shape, rank, condition, ...how }) => {
    for (let seed = 0; seed < 5; seed++) {
      const truth = await toDense(plantedTucker({ shape, rank, condition, seed }), { backend });
      const data = harm(truth.data, { ...how, outlierSize: 4 ** seed, seed });
      const result = await clean({ data, shape }, { backend });
      expect(relativeError(result.lowrank.data, truth.data), `seed ${seed}`).toBeLessThan(1e-6);
      expect(relativeError(result.cleaned.data, truth.data), `seed ${seed}`).toBeLessThan(1e-6);
      expect(result.summary, `seed ${seed}`).toMatchObject({ rank: shape.map(() => rank), warnings: [] });
    }
  });
});

describe("holes in blocks", () => {
  const truth = lowRank([32, 24, 16], 2);

  test.each([
    ["chunks", truth, isLostChunk(8)],
    ["all but a band", lowRank([90, 80], 3), ([row, column]) => Math.abs(row / 90 - column / 80) > 0.35],
  ])("%s lost from exact data", async (_name, planted, isLost) => {
    const result = await clean(without(planted, isLost), { backend });
    expect(relativeError(result.cleaned.data, planted.data)).toBeLessThan(1e-7);
    expect(codesOf(result)).toEqual([]);
  });

  test("chunks lost from a list", async () => {
    const at = listOf(truth);
    const { predicted } = await cleanCoordinates(listOf(without(truth, isLostChunk(8))), { backend, at });
    expect(relativeError(predicted, truth.data)).toBeLessThan(1e-7);
  });

  test("chunks lost from noisy data are filled within the error that is forecast", async () => {
    const given = without(damage(truth, { noise: 0.02 }), isLostChunk(8));
    const { cleaned, summary } = await clean(given, { backend });
    expect(relativeError(cleaned.data, truth.data)).toBeLessThan(0.03);
    expect(meanError(holesOf(given), cleaned, truth)).toBeLessThan(summary.holdoutError);
  });
});

describe("what cannot be put right is named", () => {
  const axes = [{}, { name: "site", label: (index) => `s${index}` }];

  test("a slice that follows no pattern", async () => {
    const [truth, random] = [lowRank([20, 20, 20], 2), new Random(4)];
    const given = mapCells(truth, (value, [, site]) => (site === 7 ? 3 + random.normal() : value));
    const result = await clean(damage(given, { holes: 0.2 }), { backend, axes, rank: 2 });
    expect(warningOf(result, "unfitted-slices")).toMatch(/at s7 along site\./);
  });

  test("a slice with fewer cells than the rank, whose readings stay", async () => {
    const given = without(lowRank([60, 40], 3, { signed: true }), ([row, site]) => site === 5 && row > 1);
    const result = await clean(given, { backend, axes });
    expect(warningOf(result, "undetermined")).toMatch(/at s5 along site,/);
    expect(result.summary.cellsFlagged).toBe(0);
  });

  test("two halves that too few rows link", async () => {
    const isLost = ([row, column]) => row !== 30 && row < 30 === column < 25;
    const given = without(lowRank([61, 50], 2, { signed: true }), isLost);
    expect(codesOf(await cleanCoordinates(listOf(given), { backend }))).toContain("undetermined");
  });
});

test("a fold into weeks that fits only most days does not displace a model that fits all", async () => {
  const axes = [{ kind: "time", periods: [7] }, {}, {}] as const;
  for (let seed = 0; seed < 4; seed++) {
    const truth = lowRank([36, 14, 18], 2, { seed });
    const { cleaned } = await clean(damage(truth, { holes: 0.1 }), { backend, axes });
    expect(relativeError(cleaned.data, truth.data), `seed ${seed}`).toBeLessThan(1e-6);
  }
});

test("a weak pattern on a part of the array is kept, not taken for outliers", async () => {
  const [common, local] = [lowRank([80, 80], 2), lowRank([80, 80], 1, { seed: 5 })];
  const given = mapCells(common, (value, [i, j]) => value + (i < 25 && j < 25 ? 1e-3 * local.data[80 * i + j] : 0));
  expect((await clean(given, { backend })).summary.cellsFlagged).toBe(0);
});

test("consensus finds the line that most points lie on, against the few that weigh most", () => {
  const places = [1, 2, 3, 4, 5, 6, 7, 8, 100, 101, 102];
  const design = { data: Float64Array.from(places.flatMap((x) => [1, x])), shape: [places.length, 2] };
  const search = { tolerance: 1e-9, trials: 50, random: new Random(1) };
  const [level, slope] = consensus(
    design,
    Float64Array.from(places, (x) => (x < 100 ? 3 + 2 * x : -x)),
    search,
  );
  expect([level, slope]).toEqual([expect.closeTo(3, 9), expect.closeTo(2, 9)]);
  expect(consensus(design, Float64Array.from(places, Math.sin), search)).toBeUndefined();
});

test("a direction that lives on a few slices is found, however it is mixed with the others", () => {
  const random = new Random(3);
  const [core, rows, columns] = [
    [4, 4],
    [40, 4],
    [30, 4],
  ].map((shape) => random.normalTensor(shape));
  const confinedOf = () => [...withoutConfined(tucker(core, [rows, columns]))].map(({ slice }) => slice);
  expect(confinedOf()).toEqual([]);
  const support = [3, 11, 12, 29, 35];
  for (let row = 0; row < 40; row++) if (!support.includes(row)) rows.data[4 * row + 2] = 0;
  expect(confinedOf()).toEqual([{ axis: 0, indices: support }]);
});
