import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { withScope } from "../src/backend/scope.js";
import { damage, decompose, hosvd, InputError, plantedTubal, plantedTucker, toDense, tProduct } from "../src/index.js";
import { huberLoss } from "../src/losses/huber.js";
import { cp } from "../src/models/cp.js";
import { cellSource } from "../src/observations/source.js";
import { cpCurvature, flatten, unflatten } from "../src/solvers/cp-curvature.js";
import { indexOf, naiveTucker } from "./naive.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

/** Straight from the definition. */
function naiveCp(factors, weights = undefined) {
  const [shape, rank] = [factors.map((factor) => factor.shape[0]), factors[0].shape[1]];
  const data = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, cell) => {
    const at = indexOf(shape, cell);
    const term = (r) => factors.reduce((p, factor, k) => p * factor.data[at[k] * rank + r], weights?.[r] ?? 1);
    return Array.from({ length: rank }, (_, r) => term(r)).reduce((a, b) => a + b);
  });
  return { data, shape };
}

const randomFactors = (shape, rank, seed = 1, random = new Random(seed)) =>
  shape.map((length) => random.normalTensor([length, rank]));
const mapped = (array, change) => ({ ...array, data: array.data.map(change) });
const damaged = (array, harm = { observed: 0.7, corruption: 0.02, outlierSize: 20 }) => ({
  ...array,
  data: damage(array.data, harm),
});
const size = (values) => Math.sqrt(values.reduce((total, value) => total + (value || 0) ** 2, 0));
const errorOf = (found, truth) => size(truth.data.map((value, n) => found.data[n] - value)) / size(truth.data);
const codes = ({ summary }) => summary.warnings.map(({ code }) => code);

function listed({ data, shape }) {
  const cells = [...data.keys()].filter((cell) => !Number.isNaN(data[cell]));
  const indices = shape.map((_, axis) => Int32Array.from(cells, (cell) => indexOf(shape, cell)[axis]));
  return { shape, indices, values: Float64Array.from(cells, (cell) => data[cell]) };
}

describe("the CP model", () => {
  test("has the gradient of finite differences, on arrays and lists of any order", async () => {
    const shapes = fc.array(fc.integer({ min: 2, max: 4 }), { minLength: 2, maxLength: 5 });
    const property = fc.asyncProperty(
      shapes,
      fc.integer({ min: 1, max: 3 }),
      fc.boolean(),
      async (shape, rank, isList) => {
        const array = damaged(new Random(2).normalTensor(shape), { observed: 0.9 });
        const [factors, move] = [3, 4].map((seed) => randomFactors(shape, rank, seed));
        const lossAt = (step) => {
          const moved = factors.map((factor, k) => mapped(factor, (value, n) => value + step * move[k].data[n]));
          const misfits = naiveCp(moved).data.map((value, n) => Math.abs(value - array.data[n]) || 0);
          return misfits.reduce((total, misfit) => total + (misfit < 1 ? misfit ** 2 / 2 : misfit - 0.5), 0);
        };
        const { value, parts } = await withScope(jsBackend(), (scope) =>
          cellSource(scope, isList ? listed(array) : array).cp(cp(factors), huberLoss(1)),
        );
        const slope = flatten(parts).reduce((total, entry, n) => total + entry * flatten(move)[n], 0);
        expect(value).toBeCloseTo(lossAt(0), 8);
        expect(slope).toBeCloseTo((lossAt(1e-6) - lossAt(-1e-6)) / 2e-6, 4);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test("takes the Gauss-Newton step, which reaches a nearby model at once", async () => {
    const shape = [5, 4, 6];
    const [factors, move] = [5, 6].map((seed) => randomFactors(shape, 2, seed));
    const target = naiveCp(factors.map((factor, k) => mapped(factor, (value, n) => value + 1e-5 * move[k].data[n])));
    const { parts } = await withScope(backend, (scope) => cellSource(scope, target).cp(cp(factors), huberLoss(1)));
    const [point, even] = [flatten(factors), shape.map((length) => new Float64Array(length).fill(1))];
    const step = cpCurvature(cp(factors), even).solve(
      flatten(parts),
      1e-9,
      point.map(() => 1),
    );
    const reached = naiveCp(
      unflatten(
        point.map((value, n) => value - step[n]),
        factors,
      ),
    );
    expect(errorOf(reached, target)).toBeLessThan(5e-3 * errorOf(naiveCp(factors), target));
  });

  test.each([1, 2])("finds its rank among components that are alike and of sizes 1 to 100, seed %i", async (seed) => {
    const shape = [20, 16, 12];
    const common = randomFactors(shape, 1, seed + 10);
    const alike = randomFactors(shape, 3, seed).map((factor, k) =>
      mapped(factor, (value, n) => value + 1.5 * common[k].data[Math.floor(n / 3)]),
    );
    const truth = naiveCp(alike, [1, 10, 100]);
    const given = damaged(truth);
    const { factors, weights, sparse, summary } = await decompose(given, { backend, model: "cp" });
    expect(summary).toMatchObject({ rank: [3], stopReason: "converged", warnings: [] });
    expect(errorOf(naiveCp(factors, weights.data), truth)).toBeLessThan(1e-6);
    expect([...weights.data]).toEqual([...weights.data].sort((a, b) => b - a));
    const spikes = given.data.map((value, n) => value - truth.data[n] || 0);
    expect(errorOf(sparse, { data: spikes })).toBeLessThan(1e-3);
  });

  test("finds its rank under noise", async () => {
    const given = damaged(naiveCp(randomFactors([20, 18, 16], 5)), { observed: 0.7, noise: 0.3 });
    expect((await decompose(given, { backend, model: "cp" })).summary).toMatchObject({ rank: [5], outliers: 0 });
  });

  test("stays non-negative, where zeros are part of the answer", async () => {
    const truth = naiveCp(randomFactors([20, 18, 16], 3).map((factor) => mapped(factor, (v) => Math.max(0, v + 0.7))));
    const { factors, lowrank } = await decompose(damaged(truth), { backend, model: "cp", rank: 3, nonNegative: true });
    expect(Math.min(...flatten(factors))).toBeGreaterThanOrEqual(0);
    expect(errorOf(lowrank, truth)).toBeLessThan(1e-5);
  });

  test("warns of components that cancel, on an array of rank 3 that has no best fit of rank 2", async () => {
    const [a, b] = [1, 2].map((seed) => randomFactors([6, 6, 6], 1, seed));
    const terms = [0, 1, 2].map((axis) => naiveCp(a.with(axis, b[axis])));
    const border = mapped(terms[0], (value, n) => value + terms[1].data[n] + terms[2].data[n]);
    expect(codes(await decompose(border, { backend, model: "cp", rank: 2, loss: "squared" }))).toContain(
      "cancelling-components",
    );
  });

  test.each([
    ["a list", {}, listed],
    ["scaled-gd", { method: "scaled-gd" }],
    ["scaled-sm", { method: "scaled-sm" }],
    ["the l1 loss", { loss: "l1" }],
    ["huge units", {}, (array) => mapped(array, (value) => value * 1e100), 1e100],
  ])("is recovered from %s", async (_, options, form = (array) => array, unit = 1) => {
    const truth = naiveCp(randomFactors([14, 12, 10], 2));
    const { factors, weights } = await decompose(form(damaged(truth)), { backend, model: "cp", rank: 2, ...options });
    expect(
      errorOf(
        naiveCp(
          factors,
          weights.data.map((weight) => weight / unit),
        ),
        truth,
      ),
    ).toBeLessThan(1e-5);
  });

  test.each([
    ["poisson", (value) => Math.exp(value)],
    ["logistic", (value) => 1 / (1 + Math.exp(-value))],
  ])("under the %s loss lies on the scale of the link", async (loss, link) => {
    const truth = naiveCp(randomFactors([12, 10, 8], 2).map((factor) => mapped(factor, (value) => 0.7 * value)));
    const { factors, weights, lowrank } = await decompose(mapped(truth, link), { backend, model: "cp", rank: 2, loss });
    expect(errorOf(naiveCp(factors, weights.data), truth)).toBeLessThan(1e-4);
    expect(errorOf(lowrank, mapped(truth, link))).toBeLessThan(1e-4);
  });
});

describe("Tucker and tubal models", async () => {
  const truth = await toDense(plantedTucker({ shape: [24, 20, 16], rank: 3, condition: 3 }), { backend });
  const noisy = damaged(truth, { noise: 0.002 });

  test.each([{}, { method: "scaled-gd" }, { method: "rgd-pruning", rank: 3 }, { error: 1e-4, loss: "huber" }])(
    "come back with their outliers apart under %o",
    async (options) => {
      const given = damaged(truth);
      const result = await decompose(given, { backend, ...options });
      expect(result.core.shape).toEqual([3, 3, 3]);
      expect(errorOf(naiveTucker(result), truth)).toBeLessThan(1e-6);
      expect(result.summary.outliers).toBe(given.data.filter((value, n) => Math.abs(value - truth.data[n]) > 0).length);
    },
  );

  test("by least squares are nearer than the HOSVD", async () => {
    const { lowrank, losses, summary } = await decompose(noisy, { backend, rank: [5, 4, 4], loss: "squared" });
    const plain = await toDense(await hosvd(noisy, { backend, rank: [5, 4, 4] }), { backend });
    expect(errorOf(lowrank, noisy)).toBeLessThan(errorOf(plain, noisy));
    expect(summary.error).toBeCloseTo(errorOf(lowrank, noisy), 10);
    expect(losses.at(-1)).toBeCloseTo((summary.error * size(noisy.data)) ** 2 / 2, 10);
  });

  test("stay within any error, with or without holes, and shrink as it grows", async () => {
    for (const given of [noisy, damaged(noisy, { observed: 0.7 })]) {
      const sizes = [];
      for (const error of [0.02, 0.1, 0.2, 0.6]) {
        const { lowrank, summary } = await decompose(given, { backend, error });
        expect(errorOf(lowrank, given)).toBeLessThanOrEqual(error);
        sizes.push(summary.numbers);
      }
      expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
      expect(sizes[2]).toBe(27 + 3 * 60);
    }
  });

  test("of tubal rank are the t-product of their factors", async () => {
    const tubal = await toDense(plantedTubal({ shape: [24, 20, 5], rank: 2 }), { backend });
    const { factors } = await decompose(damaged(tubal, { observed: 0.8 }), { backend, model: "tubal" });
    expect(factors.map(({ shape }) => shape)).toEqual([
      [24, 2, 5],
      [2, 20, 5],
    ]);
    expect(errorOf(await tProduct(factors[0], factors[1], { backend }), tubal)).toBeLessThan(1e-6);
  });

  test.each(["tucker", "cp"])("invent no slice that was never observed, as %s", async (model) => {
    const given = mapped(truth, (value, n) => (n < 20 * 16 ? Number.NaN : value));
    const result = await decompose(given, { backend, model, rank: 3 });
    expect(codes(result)).toEqual(["empty-slice"]);
    expect([...result.lowrank.data].map(Number.isNaN)).toEqual([...given.data].map(Number.isNaN));
  });

  test.each([
    [{ rank: [30, 3, 3] }, /Axis 0 has rank 30/],
    [{ model: "cp", rank: 0 }, /rank is 0/],
    [{ model: "cp", rank: [2, 2, 2] }, /one whole number/],
    [{ model: "train" }, /no model "train"/],
    [{ ranks: 3 }, /no option "ranks"/],
    [{ rank: 2, error: 0.1 }, /rank and error/],
    [{ error: 2 }, /error is 2/],
    [{ model: "cp", error: 0.1 }, /tucker model only/],
    [{ model: "cp", method: "rgd" }, /for the cp model/],
    [{ nonNegative: true }, /only the cp model/],
    [{ loss: "poisson" }, /0 or more/],
  ])("refuse %o", async (options, message) => {
    const error = await decompose(truth, { backend, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });

  test.each([{ model: "cp" }, { error: 0.1 }, { method: "rgd", rank: 3 }])(
    "can be cancelled under %o",
    async (options) => {
      const [control, before] = [new AbortController(), backend.liveBuffers];
      const onProgress = () => control.abort(new Error("enough"));
      await expect(decompose(noisy, { backend, ...options, signal: control.signal, onProgress })).rejects.toThrow(
        "enough",
      );
      expect(backend.liveBuffers).toBe(before);
    },
  );
});
