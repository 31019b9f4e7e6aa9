import { describe, expect, test } from "vitest";
import * as lowrank from "../src/index.js";
import { listOf, naiveTucker, relativeError } from "./naive.js";
import { backend, backends, dense, errorOf, planted } from "./recovery.js";

const methods = { ...lowrank };
const { damage, formula, plantedMatrix, plantedTubal, plantedTucker, Random } = lowrank;

const matrix = plantedMatrix({ shape: [60, 50], rank: 2, condition: 5 });
const smallMatrix = plantedMatrix({ shape: [14, 12], rank: 2, condition: 5 });
const tensor = plantedTucker({ shape: [18, 16, 14], rank: 2, condition: 3, core: "cyclic" });
const smallTensor = plantedTucker({ shape: [7, 6, 6], rank: 2, condition: 2, core: "cyclic" });
const fourAxes = plantedTucker({ shape: [9, 8, 7, 8], rank: 2, condition: 2 });
const hadamard = { shape: [4, 4], data: Int8Array.of(1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1) };
const tubal = (length, transform) => plantedTubal({ shape: [30, 26, length], rank: 2, condition: 3, transform });
const outliers = { corruption: 0.05, outlierSize: 5 };
const holes = { observed: 0.6 };
/** A start that is off by about a tenth. */
const near = (model) => {
  const random = new Random(3);
  const shaken = ({ data, shape }) => ({ shape, data: data.map((value) => value * (1 + 0.1 * random.normal())) });
  return {
    ...model,
    ...(model.kind === "tubal" ? { left: shaken(model.left) } : { factors: model.factors.map(shaken) }),
  };
};

const onCells = [
  ["matrixFactorization", matrix, {}, { start: near(matrix), step: 0.5 }],
  ["matrixCompletion", matrix, holes, { step: 0.5, projectionRadius: 2 }],
  ["matrixRobustPca", matrix, outliers, { step: 0.5, corruption: 0.12 }],
  ["matrixRobustPca", matrix, outliers, {}],
  ["tuckerFactorization", tensor, {}, { start: near(tensor), step: 0.3 }],
  ["tuckerCompletion", tensor, holes, { step: 0.3, projectionRadius: 4 }],
  ["tuckerRobustPca", tensor, outliers, { step: 0.3, startThreshold: 0.1, threshold: 0.05, decay: 0.92 }],
  ["matrixRobustPca", matrix, outliers, { step: 0.5, threshold: 100, startThreshold: 100, decay: 0.85 }],
  ["tuckerRobustPca", fourAxes, outliers, {}],
  ["robustTuckerCompletion", tensor, { ...holes, ...outliers }, {}],
  ["tubalFactorization", tubal(5), {}, { start: near(tubal(5)), step: 0.5 }],
  ["tubalCompletion", tubal(5), holes, { step: 0.5, projectionRadius: 5 }],
  ["tubalCompletion", tubal(4, "dct"), holes, { transform: "dct" }],
  ["tubalRobustPca", tubal(4), outliers, { step: 0.5, decay: 0.92 }],
  ["tubalRobustPca", tubal(4, hadamard), outliers, { transform: hadamard }],
  ["rgd", tensor, holes, { step: 0.8 }],
  ["prgd", tensor, holes, { step: 1, damping: 1e-3 }],
  ["prgd", tensor, holes, { spikiness: 12 }],
  ["rgdPruning", tensor, outliers, { corruption: 0.05, spikiness: 12 }],
  ["rgdPruning", tensor, { ...holes, ...outliers }, {}],
  ["rgdPruning", fourAxes, holes, { corruption: 0 }],
].map(([name, model, harm, options]) => ({ name, model, harm, options, given: Object.keys(options).join(", ") }));

describe.each(backends)("on $name", ({ backend, exact }) => {
  test.each(onCells)("$name recovers planted truth given ($given)", async ({ name, model, harm, options }) => {
    const { truth, data } = await planted(model, harm);
    const fit = await methods[name](data, { backend, rank: 2, ...options });
    expect(await errorOf(fit, truth)).toBeLessThan(exact);
    expect(fit.stopReason).toBe("converged");
    expect(fit.iterations).toBeGreaterThan(1);
  });

  describe.each([
    { smooth: "matrixSensing", robust: "robustMatrixSensing", model: smallMatrix, count: 300 },
    { smooth: "tuckerRegression", robust: "robustTuckerRegression", model: smallTensor, count: 400 },
  ])("$smooth", ({ smooth, robust, model, count }) => {
    test("recovers planted truth", async () => {
      const truth = await dense(model);
      const fit = await methods[smooth](lowrank.gaussianMeasurements(truth, { count }), { backend, rank: 2 });
      expect(await errorOf(fit, truth)).toBeLessThan(exact);
    });

    test.each(["geometric", "Polyak"])("and through outliers, with %s steps", async (rule) => {
      const truth = await dense(model);
      const clean = lowrank.gaussianMeasurements(truth, { count });
      const values = damage(clean.values, { corruption: 0.15, outlierSize: 40 });
      const optimalLoss = values.reduce((sum, value, n) => sum + Math.abs(value - clean.values[n]), 0);
      const steps = rule === "Polyak" ? { optimalLoss, corruption: 0.15 } : { decay: 0.92 };
      const fit = await methods[robust]({ ...clean, values }, { backend, rank: 2, ...steps });
      expect(await errorOf(fit, truth)).toBeLessThan(exact);
    });
  });

  test("quadratic sampling recovers a semidefinite matrix through outliers", async () => {
    const truth = await dense(plantedMatrix({ shape: [12, 12], rank: 2, condition: 4, semidefinite: true }));
    const clean = lowrank.quadraticMeasurements(truth, { count: 250 });
    const values = damage(clean.values, { corruption: 0.15, outlierSize: 50 });
    const fit = await lowrank.quadraticSampling({ ...clean, values }, { backend, rank: 2 });
    expect(await errorOf(fit, truth)).toBeLessThan(exact);
    expect(fit.model.factors[0]).toEqual(fit.model.factors[1]);
  });

  test("matrixMinimization lowers a weighted loss", async () => {
    const truth = await dense(matrix);
    const random = new Random(4);
    const weights = truth.data.map(() => 0.5 + random.uniform());
    const evaluate = ({ data }) => {
      const gradient = data.map((value, n) => weights[n] * (value - truth.data[n]));
      return { gradient, value: gradient.reduce((sum, slope, n) => sum + slope ** 2 / weights[n] / 2, 0) };
    };
    const fit = await lowrank.matrixMinimization(
      { shape: truth.shape, evaluate, curvature: 1.5 },
      { backend, rank: 2 },
    );
    expect(await errorOf(fit, truth)).toBeLessThan(exact);
  });

  test("rgdPruning lowers a loss of the user's own", async () => {
    const { truth, data } = await planted(tensor, outliers);
    const misfit = formula.subtract(formula.input(0), formula.input(1));
    const root = formula.sqrt(formula.add(1, formula.multiply(misfit, misfit)));
    const loss = {
      value: formula.divide(formula.multiply(misfit, misfit), formula.add(1, root)),
      derivative: formula.divide(misfit, root),
    };
    expect(
      await errorOf(await lowrank.rgdPruning(data, { backend, rank: 2, loss, corruption: 0.05 }), truth),
    ).toBeLessThan(exact);
  });
});

test.each(onCells.filter(({ harm }) => harm.observed))(
  "$name takes the same steps on a list given ($given)",
  async ({ name, model, harm, options }) => {
    const { data } = await planted(model, harm);
    const [onArray, onList] = await Promise.all(
      [data, listOf(data)].map((cells) => methods[name](cells, { backend, rank: 2, ...options, iterations: 4 })),
    );
    expect(await errorOf(onList, await dense(onArray.model))).toBeLessThan(1e-6);
  },
);

test("a list's cost follows its cells: 10¹⁵ cells in the shape do no harm", async () => {
  const { data } = await planted(smallTensor);
  const list = { ...listOf(data), shape: [1e5, 1e5, 1e5] };
  const { loss } = await lowrank.rgd(list, {
    backend,
    rank: 1,
    iterations: 1,
    start: {
      kind: "tucker",
      core: { shape: [1, 1, 1], data: Float64Array.of(0.1) },
      factors: list.shape.map((length) => ({ shape: [length, 1], data: new Float64Array(length).fill(0.3, 0, 6) })),
    },
    step: 1e-13,
  });
  expect(loss).toBeLessThan(1);
});

test("an operator given as functions, in any units, serves like the stored matrix", async () => {
  const truth = await dense(smallMatrix);
  const { operator, values, shape } = lowrank.gaussianMeasurements(truth, { count: 300 });
  const rows = Array.from(values, (_, row) => operator.data.subarray(row * 168, (row + 1) * 168));
  const functions = {
    forward: ({ data }) =>
      Float64Array.from(rows, (row) => 1e3 * row.reduce((sum, entry, n) => sum + entry * data[n], 0)),
    adjoint: async (weights) =>
      truth.data.map((_, n) => 1e3 * rows.reduce((sum, row, k) => sum + row[n] * weights[k], 0)),
  };
  const measured = { shape, operator: functions, values: values.map((value) => 1e3 * value) };
  expect(await errorOf(await lowrank.matrixSensing(measured, { backend, rank: 2 }), truth)).toBeLessThan(1e-7);
});

test("updating the first axis alone leaves the other factors, and still recovers", async () => {
  const stacked = await dense(plantedMatrix({ shape: [80, 30], rank: 2 }));
  const truth = { ...stacked, shape: [80, 6, 5] };
  const data = { ...truth, data: damage(truth.data, outliers) };
  const fit = await lowrank.tuckerRobustPca(data, { backend, rank: [2, 6, 5], updatedAxes: [0] });
  expect(await errorOf(fit, truth)).toBeLessThan(1e-7);
  expect([...fit.model.factors[2].data]).toEqual([...Array(25).keys()].map((n) => (n % 6 === 0 ? 1 : 0)));
});

test("a slice that is wrong as a whole does not hold up the threshold", async () => {
  const { truth, data } = await planted(matrix, outliers);
  const random = new Random(5);
  for (let column = 0; column < 50; column++) data.data[column] = 0.05 * random.normal();
  const { model } = await lowrank.matrixRobustPca(data, { backend, rank: 2 });
  expect(relativeError(naiveTucker(model).data.subarray(50), truth.data.subarray(50))).toBeLessThan(1e-6);
});

test("under heavy tails, pruning beats plain RGD", async () => {
  const { truth, data } = await planted(plantedTucker({ shape: [40, 40, 40], rank: 2 }), {
    noise: 2,
    degreesOfFreedom: 1.5,
  });
  const options = { backend, rank: 2, iterations: 30 };
  expect(await errorOf(await lowrank.rgdPruning(data, { ...options, corruption: 0.02 }), truth)).toBeLessThan(0.3);
  expect(await errorOf(await lowrank.rgd(data, options), truth)).toBeGreaterThan(0.6);
});

describe("Hankel completion", () => {
  const signal = lowrank.plantedSignal({ rows: 101, rank: 3, condition: 5 });
  const observed = { real: damage(signal.real, { observed: 0.4 }), imaginary: signal.imaginary };

  test.each([{}, { step: 0.5 }, { rows: 70 }])("recovers a complex signal with %j", async (options) => {
    const fit = await lowrank.hankelCompletion(observed, { backend, rank: 3, ...options });
    expect(fit.stopReason).toBe("converged");
    for (const part of ["real", "imaginary"]) expect(relativeError(fit.signal[part], signal[part])).toBeLessThan(1e-7);
    const { data, shape } = await dense(fit.model);
    expect(data[(5 * shape[1] + 7) * 2 + 1]).toBeCloseTo(signal.imaginary[12], 8);
  });

  test("recovers a real, damped one", async () => {
    const real = Float64Array.from({ length: 150 }, (_, n) => Math.exp(-n / 200) * Math.cos(0.37 * n));
    const fit = await lowrank.hankelCompletion({ real: damage(real, { observed: 0.5 }) }, { backend, rank: 2 });
    expect(relativeError(fit.signal.real, real)).toBeLessThan(1e-7);
  });
});

describe("stopping", () => {
  test("at the iteration limit, after reporting each iteration", async () => {
    const seen = [];
    const onIteration = (_iterate, iteration) => void seen.push(iteration);
    const fit = await lowrank.tuckerCompletion((await planted(tensor, holes)).data, {
      backend,
      rank: 2,
      iterations: 3,
      onIteration,
    });
    expect([fit.stopReason, fit.iterations, seen]).toEqual(["iteration-limit", 3, [1, 2, 3]]);
  });

  test("when cancelled", async () => {
    const controller = new AbortController();
    const options = { backend, rank: 2, signal: controller.signal, onIteration: () => controller.abort() };
    expect(await lowrank.prgd((await planted(tensor, holes)).data, options)).toMatchObject({
      stopReason: "cancelled",
      iterations: 1,
    });
  });

  test.each(["tuckerCompletion", "tuckerRobustPca", "tubalRobustPca", "robustTuckerCompletion", "prgd", "rgdPruning"])(
    "%s fits constant data, even at too high a rank",
    async (name) => {
      for (const value of [0, 7]) {
        const data = { shape: [8, 7, 6], data: new Float64Array(336).fill(value) };
        const fit = await methods[name](data, { backend, rank: 2 });
        expect(fit.stopReason).toBe("converged");
        expect(Math.max(...(await dense(fit.model)).data.map((cell) => Math.abs(cell - value)))).toBeLessThan(1e-6);
      }
    },
  );
});

test("with no axis updated, the core alone is fitted", async () => {
  const model = lowrank.plantedTucker({ shape: [9, 8, 7], rank: 2 });
  const truth = await lowrank.toDense(model, { backend });
  const start = { ...model, core: { ...model.core, data: model.core.data.map((value) => value / 2) } };
  const fit = await lowrank.tuckerFactorization(truth, { backend, rank: 2, start, updatedAxes: [] });
  expect(fit.stopReason).toBe("converged");
  expect(await errorOf(fit, truth)).toBeLessThan(1e-8);
});
