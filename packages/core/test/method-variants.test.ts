import { describe, expect, test } from "vitest";
import {
  apply,
  checkGradient,
  clean,
  communities,
  gaussianMeasurements,
  hankelCompletion,
  InputError,
  lossFunction,
  matrixCompletion,
  matrixRobustPca,
  plantedHypergraph,
  plantedMatrix,
  plantedSignal,
  plantedTubal,
  plantedTucker,
  prgd,
  Random,
  rgd,
  rgdPruning,
  rgdRegression,
  robustTuckerCompletion,
  tProduct,
  tubalCompletion,
  tubalRobustPca,
  tuckerCompletion,
  tuckerRobustPca,
} from "../src/index.js";
import { listOf, relativeError } from "./naive.js";
import { backend, dense, errorOf, planted } from "./recovery.js";
import { lowRank, mapCells } from "./samples.js";

const matrix = plantedMatrix({ shape: [60, 50], rank: 2 });
const cube = plantedTucker({ shape: [16, 16, 16], rank: 2, condition: 2 });
const tubes = plantedTubal({ shape: [30, 30, 4], rank: 1 });
const options = { backend, rank: 2 };

describe("the sparse part", () => {
  test.each([
    ["a soft threshold", cube, (data) => tuckerRobustPca(data, options)],
    ["a tubal model", tubes, (data) => tubalRobustPca(data, { backend, rank: 1 })],
    ["the largest misfits", matrix, (data) => matrixRobustPca(data, { ...options, corruption: 0.08 })],
    ["pruning", cube, (data) => rgdPruning(data, options)],
  ])("holds the planted outliers under %s, in an array or a list", async (_name, model, fit) => {
    const { truth, data } = await planted(model, { corruption: 0.03, outlierSize: 10, observed: 0.9 });
    const outliers = data.data.map((value, cell) => value - truth.data[cell]);
    const [whole, listed] = [await fit(data), await fit(listOf(data))];
    expect(whole.sparse.shape).toEqual(truth.shape);
    expect(
      relativeError(
        whole.sparse.data,
        outliers.map((value) => value || 0),
      ),
    ).toBeLessThan(1e-6);
    expect(
      relativeError(
        listed.sparse.data,
        outliers.filter((value) => !Number.isNaN(value)),
      ),
    ).toBeLessThan(1e-6);
  });

  test("moves a binary prediction to its limit, on the side of what was observed", async () => {
    const data = mapCells(await dense(cube), (value, [i, j, k]) =>
      Number(value > 0 !== ((i + 3 * j + 7 * k) % 97 === 0)),
    );
    const settings = { ...options, loss: "logistic", corruption: 0.02, sparseLimit: 3, iterations: 5 };
    const { model, sparse } = await rgdPruning(data, settings);
    const predictions = (await dense(model)).data;
    const moved = [...sparse.data.keys()].filter((cell) => sparse.data[cell] !== 0);
    expect(moved.length).toBeGreaterThan(20);
    for (const cell of moved) expect(predictions[cell] + sparse.data[cell]).toBeCloseTo(data.data[cell] ? 3 : -3, 9);
  });

  test("can be left out", async () => {
    expect((await tuckerRobustPca(await dense(cube), { ...options, omitSparse: true })).sparse).toBeUndefined();
  });
});

describe("a method that comes to rest short of a solution says stalled", () => {
  test.each([
    ["steps that ran out", cube, (data) => robustTuckerCompletion(data, { ...options, decay: 0.5 })],
    ["a threshold that fell too fast", cube, (data) => tuckerRobustPca(data, { ...options, decay: 0.5 })],
    ["too small a sparse part", matrix, (data) => matrixRobustPca(data, { ...options, corruption: 0.03 })],
    ["too large a sparse part", matrix, (data) => matrixRobustPca(data, { ...options, corruption: 0.2 })],
    ["too little pruning", cube, (data) => rgdPruning(data, { ...options, corruption: 0.03 })],
  ])("after %s", async (_name, model, method) => {
    const { truth, data } = await planted(model, { corruption: 0.1, outlierSize: 10 });
    const fit = await method(data);
    expect(await errorOf(fit, truth)).toBeGreaterThan(0.01);
    expect(fit.stopReason).toBe("stalled");
  });

  test.each([robustTuckerCompletion, tuckerRobustPca, rgdPruning])(
    "but not at the noise floor (%#)",
    async (method) => {
      const { data } = await planted(cube, { corruption: 0.1, outlierSize: 10, noise: 0.01 });
      expect((await method(data, options)).stopReason).toBe("converged");
    },
  );
});

describe("variants from the papers", () => {
  test.each([
    ["matrix", matrix, matrixCompletion, 2],
    ["Tucker", cube, tuckerCompletion, 2],
    ["Riemannian", cube, rgd, 2],
    ["tubal", tubes, tubalCompletion, 1],
  ])("a random %s start is far off, of the data's size, and converges", async (_name, model, method, rank) => {
    const { truth, data } = await planted(model, { observed: 0.8 });
    const start = await method(data, { backend, rank, randomStart: true, iterations: 0 });
    // Two unrelated arrays of one norm are √2 of it apart.
    expect(await errorOf(start, truth)).toBeCloseTo(Math.SQRT2, 0.5);
    expect(await errorOf(await method(data, { backend, rank, randomStart: true }), truth)).toBeLessThan(1e-7);
  });

  test("a signal from a random start", async () => {
    const truth = plantedSignal({ rows: 30, rank: 2 });
    const { signal } = await hankelCompletion(truth, { ...options, randomStart: true });
    expect(relativeError(signal.real, truth.real)).toBeLessThan(1e-7);
  });

  test("PRGD's first step with ε from the gradient is that with the largest slice's energy", async () => {
    const { truth, data } = await planted(cube, { observed: 0.4 });
    const { model: start } = await prgd(data, { ...options, iterations: 0 });
    const energies = new Float64Array(48);
    const predictions = await dense(start);
    mapCells(predictions, (value, [i, j, k]) => {
      for (const slice of [i, 16 + j, 32 + k]) energies[slice] += (value - data.data[256 * i + 16 * j + k]) ** 2 || 0;
    });
    const once = { ...options, start, step: 1, iterations: 1 };
    const byHand = await dense((await prgd(data, { ...once, damping: Math.max(...energies) })).model);
    expect(await errorOf(await prgd(data, { ...once, dampingFromGradient: true }), byHand)).toBeLessThan(1e-12);
    expect(await errorOf(await prgd(data, { ...options, dampingFromGradient: true }), truth)).toBeLessThan(1e-7);
    await expect(prgd(data, { ...options, damping: 1, dampingFromGradient: true })).rejects.toThrow(InputError);
  });

  test("RGD on linear measurements", async () => {
    const truth = await dense(plantedTucker({ shape: [8, 8, 8], rank: 2 }));
    expect(
      await errorOf(await rgdRegression(gaussianMeasurements(truth, { count: 350 }), options), truth),
    ).toBeLessThan(1e-7);
  });
});

describe("a complex transform", () => {
  const transformOf = (length, angle) =>
    mapCells({ data: new Float64Array(2 * length * length), shape: [length, length, 2] }, (_, [row, at, part]) =>
      (part ? Math.sin : Math.cos)(angle(row, at)),
    );
  /** The Fourier transform at frequencies half a step up, under which tubes multiply as polynomials modulo xⁿ + 1. */
  const shifted = (length) => transformOf(length, (row, at) => (-2 * Math.PI * (row + 0.5) * at) / length);

  test.each([4, 5])("multiplies tubes of %i by negacyclic convolution", async (length) => {
    const random = new Random(1);
    const [a, b] = [0, 1].map(() => random.normalTensor([1, 1, length]));
    const expected = new Float64Array(length);
    for (const [i, x] of a.data.entries())
      for (const [j, y] of b.data.entries()) expected[(i + j) % length] += (i + j < length ? 1 : -1) * x * y;
    const product = await tProduct(a, b, { backend, transform: shifted(length) });
    expect(relativeError(product.data, expected)).toBeLessThan(1e-12);
  });

  test("serves completion", async () => {
    const settings = { backend, rank: 1, transform: shifted(5) };
    const { truth, data } = await planted(plantedTubal({ ...settings, shape: [20, 20, 5] }), { observed: 0.7 });
    expect(await errorOf(await tubalCompletion(data, settings), truth)).toBeLessThan(1e-7);
  });

  test("is refused if real arrays would have complex products", async () => {
    const transform = transformOf(4, (row, at) => (-2 * Math.PI * (row + 0.3) * at) / 4);
    await expect(tubalCompletion(await dense(tubes), { backend, rank: 1, transform })).rejects.toThrow(/conjugate/);
  });
});

describe("the Poisson loss", () => {
  const random = new Random(3);
  const draw = (rate) => {
    let count = 0;
    for (let product = random.uniform(); product > Math.exp(-rate); product *= random.uniform()) count++;
    return count;
  };
  const rates = mapCells(lowRank([20, 18, 16], 2), (value) => Math.exp(value / 3));
  const counts = mapCells(rates, (rate) => (random.uniform() < 0.3 ? Number.NaN : draw(rate)));
  const noise = relativeError(
    counts.data.map((count, cell) => (Number.isNaN(count) ? draw(rates.data[cell]) : count)),
    rates.data,
  );

  test("has the derivative of its value", async () => {
    const at = mapCells(rates, () => random.normal());
    expect(await checkGradient(lossFunction(counts, { backend, loss: "poisson" }), at)).toBeLessThan(1e-6);
  });

  test.each([{}, { method: "rgd", rank: 2 }, { method: "scaled-gd", rank: 2 }])(
    "finds the rates with %o",
    async (how) => {
      const { lowrank, model, summary } = await clean(counts, { backend, loss: "poisson", ...how });
      expect(relativeError(lowrank.data, rates.data)).toBeLessThan(noise / 2);
      expect(summary.cellsFlagged).toBeLessThan(4);
      expect(relativeError((await apply(model, counts, { backend })).lowrank.data, rates.data)).toBeLessThan(noise / 2);
    },
  );

  test("refuses negative values", async () => {
    await expect(clean(await dense(cube), { backend, loss: "poisson" })).rejects.toThrow(/0 or more/);
  });
});

describe("communities by SCORE", () => {
  test("are the planted ones, and vertices with a few stray links are outliers", async () => {
    const random = new Random(2);
    const stray = [60, 61].flatMap((vertex) =>
      Array.from({ length: 6 }, () => [vertex, random.integer(30), 30 + random.integer(30)]),
    );
    const hyperedges = [...plantedHypergraph({ vertices: 60, communities: 3, hyperedges: 2500 }), ...stray];
    const { vertices, community, outlier } = await communities(hyperedges, {
      backend,
      method: "score",
      communities: 3,
    });
    const pairs = vertices.flatMap((name, n) => (name < 60 ? [`${name % 3} ${community[n]}`] : []));
    expect([new Set(pairs).size, new Set(community).size]).toEqual([3, 3]);
    expect(vertices.filter((_, n) => outlier[n])).toEqual(["60", "61"]);
  });

  test.each([
    [{ method: "louvain" }, /no method/],
    [{ corruption: 0.1 }, /belongs to the method score/],
    [{ method: "score", corruption: 2 }, /share/],
  ])("refuse %o", (bad, cause) => expect(communities([[1, 2, 3]], { backend, ...bad })).rejects.toThrow(cause));
});
