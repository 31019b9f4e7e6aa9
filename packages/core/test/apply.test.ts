import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { takeSlices } from "../src/arrays/tensor.js";
import { apply, clean, modelFromArrays, modelToArrays, Random, toDense } from "../src/index.js";
import { tubeTransform } from "../src/models/transforms.js";
import { relativeError } from "./naive.js";
import { codesOf, damage, f1, holesOf, lowRank, mapCells, meanError, traffic } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

/** Fits the first slices along an axis, and returns the stored model and the other slices. */
async function split(whole, axis, count, options = {}) {
  const { model } = await clean(damage(takeSlices(whole, axis, 0, count), { holes: 0.1 }), { backend, ...options });
  return { model: modelFromArrays(modelToArrays(model)), rest: takeSlices(whole, axis, count, whole.shape[axis]) };
}

test.each([
  { shape: [200, 40], axis: 0, count: 150 },
  { shape: [101, 40], axis: 0, count: 100 },
  { shape: [20, 30, 16], axis: 1, count: 22 },
  { shape: [20, 16, 40], axis: 2, count: 20 },
])("new slices of $shape along axis $axis are recovered", async ({ shape, axis, count }) => {
  const { model, rest } = await split(lowRank(shape, 2), axis, count);
  const input = damage(rest, { holes: 0.2, outliers: 0.05 });
  const result = await apply(model, input, { backend });
  expect(relativeError(result.cleaned.data, rest.data)).toBeLessThan(1e-7);
  expect(new Set(result.anomalies.cell)).toEqual(input.corrupted);
  expect(codesOf(result)).toEqual([]);
});

test("a tubal model takes new rows", async () => {
  const random = new Random(1);
  const [left, right] = [36, 30].map((length) => random.normalTensor([8, length, 2]));
  const whole = await toDense({ kind: "tubal", left, right, transform: tubeTransform(8) }, { backend });
  const { model, rest } = await split(whole, 0, 30, { model: "tubal" });
  const { cleaned } = await apply(model, damage(rest, { holes: 0.2, outliers: 0.03 }), { backend });
  expect(relativeError(cleaned.data, rest.data)).toBeLessThan(1e-7);
});

test.each([1, 3, 9])("a shrinkage model cleans new days as well as a new fit (seed %i)", async (seed) => {
  const { model, rest } = await split(traffic([24, 28, 36], seed), 1, 21);
  const input = damage(rest, { holes: 0.3, outliers: 0.03 });
  const [applied, refitted] = [await apply(model, input, { backend }), await clean(input, { backend })];
  const holes = holesOf(input);
  expect(applied.summary.estimator).toBe("shrinkage");
  expect(meanError(holes, applied.cleaned, rest)).toBeLessThan(1.05 * meanError(holes, refitted.cleaned, rest));
  expect(f1(applied.anomalies.cell, input.corrupted)).toBeGreaterThan(0.95);
});

test.each([
  { shape: [24, 22, 36], count: 21 },
  { shape: [24, 23, 36], count: 21 },
  { shape: [12, 450, 12], count: 40 },
])("a shrinkage model of $count days beats the baseline on the rest of $shape", async ({ shape, count }) => {
  const { model, rest } = await split(traffic(shape), 1, count);
  const input = damage(rest, { holes: 0.3 });
  const { cleaned, summary } = await apply(model, input, { backend });
  expect(summary.estimator).toBe("shrinkage");
  expect(meanError(holesOf(input), cleaned, rest)).toBeLessThan(summary.baselineError);
  expect(backend.singlePrecision.liveBuffers).toBe(0);
});

test("columns keep their own units", async () => {
  const { model, rest } = await split(
    mapCells(lowRank([120, 20], 2), (value, [, column]) => value * 5 ** column),
    0,
    100,
  );
  const { cleaned } = await apply(model, damage(rest, { holes: 0.3 }), { backend });
  expect(Math.max(...cleaned.data.map((value, cell) => Math.abs(value / rest.data[cell] - 1)))).toBeLessThan(1e-6);
});

test("a model that does not suit the data says so", async () => {
  const { model } = await split(lowRank([60, 20, 10], 2), 0, 50);
  await expect(apply(model, lowRank([9, 21, 10], 2), { backend })).rejects.toThrow(
    /50 x 20 x 10.*9 x 21 x 10.*one axis/,
  );
  await expect(apply(model, lowRank([9, 20], 2), { backend })).rejects.toThrow(/3 axes/);
  expect(codesOf(await apply(model, lowRank([9, 20, 10], 2, { seed: 9 }), { backend }))).toContain("poor-fit");
});

test("a damaged model, or one from a later release, is refused", async () => {
  const arrays = modelToArrays((await clean(lowRank([20, 10], 1), { backend })).model);
  expect(() => modelFromArrays({ ...arrays, format_version: { data: Int32Array.of(4), shape: [] } })).toThrow(
    /version 4.*upgrade/,
  );
  for (const name of Object.keys(arrays)) {
    const { [name]: _missing, ...others } = arrays;
    expect(() => modelFromArrays(others)).toThrow(/damaged|no format version/);
  }
});
