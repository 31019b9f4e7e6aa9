import { describe, expect, test } from "vitest";
import { plantedTubal, plantedTucker, Random } from "../src/index.js";
import { checkMethod, defaultLoss, fitByName } from "../src/methods/by-name.js";
import { listOf } from "./naive.js";
import { backend, errorOf, planted } from "./recovery.js";

const models = {
  tucker: plantedTucker({ shape: [22, 20, 18], rank: 3, condition: 5 }),
  tubal: plantedTubal({ shape: [36, 30, 5], rank: 2, condition: 3 }),
};
const ranks = { tucker: [3, 3, 3], tubal: [2] };
const cases = [
  { method: "scaled-gd", model: "tucker", corruption: 0.1, lossName: "huber" },
  { method: "scaled-gd", model: "tucker", loss: "squared", lossName: "squared" },
  { method: "scaled-gd", model: "tubal", corruption: 0.05, lossName: "huber" },
  { method: "scaled-gd", model: "tubal", loss: "squared", lossName: "squared" },
  { method: "scaled-sm", model: "tucker", corruption: 0.1, lossName: "l1" },
  { method: "scaled-sm", model: "tubal", corruption: 0.05, lossName: "l1" },
  { method: "rgd", model: "tucker", lossName: "squared" },
  { method: "rgd", model: "tucker", loss: "huber", corruption: 0.1, lossName: "huber" },
  { method: "prgd", model: "tucker", lossName: "squared" },
  { method: "rgd-pruning", model: "tucker", corruption: 0.1, lossName: "squared" },
];

describe.each(cases)("$method, $model, $lossName", ({ corruption, lossName, ...named }) => {
  const options = { ...named, backend, rank: ranks[named.model] };
  const problem = () => planted(models[named.model], { observed: 0.7, corruption, outlierSize: 10 });

  test.each([1e-30, 1, 1e12])("recovers planted data in units of %s", async (unit) => {
    const { truth, data } = await problem();
    const inUnits = (array) => ({ ...array, data: array.data.map((value) => value * unit) });
    const fit = await fitByName(inUnits(data), options);
    expect(fit).toMatchObject({ stopReason: "converged" });
    expect(named.loss ?? defaultLoss(named.method)).toBe(lossName);
    expect(await errorOf(fit, inUnits(truth))).toBeLessThan(1e-7);
  });

  test("recovers it from a list", async () => {
    const { truth, data } = await problem();
    expect(await errorOf(await fitByName(listOf(data), { ...options, tolerance: 1e-7 }), truth)).toBeLessThan(1e-4);
  });

  test.each([50, 1e6, 1e200])("a step of %s diverges and leaves a finite model", async (step) => {
    const { truth, data } = await problem();
    const fit = await fitByName(data, { ...options, step });
    expect(fit.stopReason).toBe("diverged");
    expect(Number.isFinite(await errorOf(fit, truth))).toBe(true);
  });
});

test.each(["scaled-gd", "rgd", "prgd", "rgd-pruning"])(
  "%s fits binary data on the scale of the link",
  async (method) => {
    const { truth } = await planted(plantedTucker({ shape: [40, 40, 40], rank: 2, condition: 2 }));
    const logits = { ...truth, data: truth.data.map((value) => 200 * value) };
    const random = new Random(1);
    const draws = {
      logistic: (logit) => random.uniform() < 1 / (1 + Math.exp(-logit)),
      probit: (logit) => random.normal() < logit,
    };
    for (const [loss, draw] of Object.entries(draws)) {
      const data = { ...logits, data: Uint8Array.from(logits.data, draw) };
      const fit = await fitByName(data, { backend, method, model: "tucker", loss, rank: [2, 2, 2], iterations: 60 });
      expect(await errorOf(fit, logits)).toBeLessThan(0.25);
    }
  },
);

test("the gradual start recovers directions that are a hundred times weaker", async () => {
  const model = plantedTucker({ shape: [40, 40, 40], rank: 4, condition: 100 });
  const { truth, data } = await planted(model, { observed: 0.3, corruption: 0.1, outlierSize: 10 });
  const fit = await fitByName(data, { backend, method: "scaled-gd", model: "tucker", rank: [4, 4, 4] });
  expect(await errorOf(fit, truth)).toBeLessThan(1e-7);
});

test.each([
  [{ method: "rgd", model: "tubal" }, /rgd fits the tucker model only/],
  [{ method: "scaled-gd", loss: "l1" }, /does not take the l1 loss.*scaled-sm/],
  [{ method: "scaled-sm", loss: "squared" }, /does not take the squared loss/],
  [{ method: "rgd-pruning", loss: "huber" }, /does not take the huber loss/],
  [{ method: "newton" }, /no method "newton"/],
])("%j makes no sense", (combination, message) => {
  expect(() => checkMethod(combination)).toThrow(message);
});

test("on noisy data a fit stops when its loss settles, unless a tolerance is given", async () => {
  const { truth, data } = await planted(models.tucker, { observed: 0.7, noise: 0.1 });
  const options = { backend, method: "scaled-gd", model: "tucker", rank: ranks.tucker };
  const [settled, strict] = [await fitByName(data, options), await fitByName(data, { ...options, tolerance: 1e-10 })];
  expect(settled.stopReason).toBe("converged");
  expect(settled.iterations).toBeLessThan(strict.iterations);
  expect((await errorOf(settled, truth)) / (await errorOf(strict, truth))).toBeCloseTo(1, 1);
});
