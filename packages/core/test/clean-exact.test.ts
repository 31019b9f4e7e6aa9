import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { clean, cleanCoordinates, DivergenceError, InputError, Random } from "../src/index.js";
import { indexOf, listOf, relativeError } from "./naive.js";
import { codesOf, damage, lowRank, mapCells } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const truth = lowRank([24, 20, 16], 2);
const given = damage(truth, { holes: 0.3, outliers: 0.05 });

describe("recovery of planted data", () => {
  test.each([
    { shape: [90, 70], rank: 3, holes: 0.3, outliers: 0.1 },
    { shape: [30, 30, 30], rank: 4, holes: 0.8, outliers: 0.05 },
    { shape: [30, 30, 30], rank: 3, outliers: 0.35 },
    { shape: [70, 70, 70], rank: 2, holes: 0.975 },
    { shape: [14, 12, 10, 9], rank: 2, holes: 0.4, outliers: 0.1 },
    { shape: [40, 1, 30], rank: 2, holes: 0.2 },
    { shape: [5000, 12], rank: 2, holes: 0.03 },
  ])("$shape at rank $rank", async ({ shape, rank, ...harm }) => {
    const planted = lowRank(shape, rank, { signed: true });
    const input = damage(planted, harm);
    const result = await clean(input, { backend });
    expect(relativeError(result.cleaned.data, planted.data)).toBeLessThan(1e-8);
    expect(result.summary).toMatchObject({
      rank: shape.map((length) => Math.min(length, rank)),
      stopReason: "converged",
      warnings: [],
    });
    expect(new Set(result.anomalies.cell)).toEqual(input.corrupted);
    expect(backend.liveBuffers + backend.singlePrecision.liveBuffers).toBe(0);
  });

  test.each([30, 85])("the block where slices of two axes with few spare slices cross, seed %i", async (seed) => {
    const planted = lowRank([30, 7, 7, 16], 6, { signed: true, seed });
    const { cleaned } = await clean(damage(planted, { holes: 0.3, outliers: 0.12, seed }), { backend });
    expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-8);
  });

  test.each([25, 33])("the outliers of a column that holds most of a weak direction, seed %i", async (seed) => {
    const [strong, weak] = [seed, seed + 999].map((seed) => lowRank([300, 40], 1, { signed: true, seed }));
    const planted = mapCells(
      strong,
      (value, [row, column]) => (column === 9 ? 0 : value) + 0.004 * weak.data[40 * row + column],
    );
    const { cleaned } = await clean(damage(planted, { holes: 0.25, outliers: 0.15, seed }), { backend });
    expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-8);
  });

  test.each([3, 4, 9])(
    "a small tensor whose components pay only with a direction along each axis, seed %i",
    async (seed) => {
      const planted = lowRank([4, 11, 5, 22], 3, { signed: true, seed });
      const { cleaned } = await clean(damage(planted, { holes: 0.55, outliers: 0.2, seed }), { backend });
      expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-8);
    },
  );

  test("a tubal array, found without being asked for", async () => {
    const [[rows, columns, length], rank, random] = [[40, 40, 16], 2, new Random(3)];
    const [left, right] = [rows, columns].map((count) => random.normalTensor([count, rank, length]).data);
    const planted = mapCells(
      { data: new Float64Array(rows * columns * length), shape: [rows, columns, length] },
      (_, [i, j, k]) => {
        let sum = 0;
        for (let n = 0; n < rank * length; n++)
          sum +=
            left[i * rank * length + n] *
            right[j * rank * length + n - (n % length) + ((k - (n % length) + length) % length)];
        return sum;
      },
    );
    const { lowrank, summary } = await clean(damage(planted, { holes: 0.2, outliers: 0.05 }), { backend });
    expect(summary).toMatchObject({ model: "tubal", rank: [rank] });
    expect(relativeError(lowrank.data, planted.data)).toBeLessThan(1e-8);
  });

  test.each([
    ["js", () => jsBackend(), 1e-8],
    ["js at 32 bits", () => jsBackend({ precision: 32 }), 1e-5],
  ])("on %s", async (_name, make, tolerance) => {
    const result = await clean(given, { backend: make() });
    expect(relativeError(result.lowrank.data, truth.data)).toBeLessThan(tolerance);
    expect(new Set(result.anomalies.cell)).toEqual(given.corrupted);
  });

  test.each(["auto", "scaled-gd", "scaled-sm"])("with the method %s and a given rank", async (method) => {
    const { lowrank, summary } = await clean(given, { backend, method, rank: 2 });
    expect(relativeError(lowrank.data, truth.data)).toBeLessThan(1e-6);
    expect(summary).toMatchObject({ method, rank: [2, 2, 2] });
  });

  test("from a list of cells, with predictions elsewhere", async () => {
    const at = listOf(mapCells(given, (value) => (Number.isNaN(value) ? 1 : Number.NaN)));
    const result = await cleanCoordinates(listOf(given), { backend, at });
    const hidden = truth.data.filter((_, cell) => Number.isNaN(given.data[cell]));
    expect(relativeError(result.predicted, hidden)).toBeLessThan(1e-8);
    expect(result.summary.cellsFlagged).toBe(given.corrupted.size);
  });

  test("in any unit, with any seed", async () => {
    const property = fc.asyncProperty(fc.integer({ min: -100, max: 100 }), fc.nat(), async (exponent, seed) => {
      const { cleaned } = await clean(
        mapCells(given, (value) => value * 10 ** exponent),
        { backend, seed },
      );
      expect(
        relativeError(
          cleaned.data.map((value) => value / 10 ** exponent),
          truth.data,
        ),
      ).toBeLessThan(1e-8);
    });
    await fc.assert(property, { seed: 1, numRuns: 6 });
  });

  test.each([0, 1, 2])("with a unit per slice along axis %i", async (axis) => {
    const unit = (index) => 10 ** (((index[axis] * 7) % 13) - 6);
    const { cleaned } = await clean(
      mapCells(given, (value, index) => value * unit(index)),
      { backend },
    );
    expect(relativeError(mapCells(cleaned, (value, index) => value / unit(index)).data, truth.data)).toBeLessThan(1e-8);
  });

  test.each([
    ["one offset", () => 1e9],
    ["an offset per slice", ([, column]) => 1e7 * (1 + column)],
  ])("under %s", async (_name, offset) => {
    const { anomalies } = await clean(
      mapCells(given, (value, index) => value + offset(index)),
      { backend },
    );
    expect(new Set(anomalies.cell)).toEqual(given.corrupted);
  });
});

test.each([2, 6, 17, 20, 26])(
  "a tensor with too few held-out cells to steer by is recovered, seed %i",
  async (seed) => {
    const planted = lowRank([13, 4, 5, 9], 2, { seed, signed: true });
    const { cleaned } = await clean(damage(planted, { holes: 0.6, outliers: 0.2, seed }), { backend });
    expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-6);
  },
);

test.each([7, 9])(
  "a tensor of a rank near its short axes' length is recovered from many outliers, seed %i",
  async (seed) => {
    const planted = lowRank([60, 6, 5, 5], 4, { seed, signed: true });
    const { cleaned } = await clean(damage(planted, { holes: 0.1, outliers: 0.28, seed }), { backend });
    expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-6);
  },
);

test.each([1, 2, 3])("a direction on a tenth of the rows is not taken for outliers, seed %i", async (seed) => {
  const own = lowRank([400, 150], 1, { seed: 10 + seed, signed: true }).data;
  const planted = mapCells(
    lowRank([400, 150], 1, { seed, signed: true }),
    (value, [row, column]) => value + (row % 10 === 0 ? own[150 * row + column] : 0),
  );
  const input = damage(planted, { outliers: 0.05, seed });
  const { cleaned, anomalies, summary } = await clean(input, { backend });
  expect(summary).toMatchObject({ rank: [2, 2], warnings: [{ code: "local-pattern" }] });
  expect(relativeError(cleaned.data, planted.data)).toBeLessThan(1e-8);
  expect(new Set(anomalies.cell)).toEqual(input.corrupted);
});

describe("the result", () => {
  test("leaves the input and every good cell as they were, and lists the worst first", async () => {
    const before = given.data.slice();
    const { cleaned, sparse, lowrank, anomalies, summary } = await clean(given, { backend });
    expect(given.data).toEqual(before);
    for (const [cell, value] of given.data.entries()) {
      const isOutlier = given.corrupted.has(cell);
      expect(cleaned.data[cell]).toBe(isOutlier || Number.isNaN(value) ? lowrank.data[cell] : value);
      expect(sparse.data[cell]).toBe(isOutlier ? value - lowrank.data[cell] : 0);
    }
    expect([...anomalies.score]).toEqual([...anomalies.score].sort((a, b) => b - a));
    expect(summary.holesFilled).toBe(given.data.filter(Number.isNaN).length);
  });

  test("is the same on every run", async () => {
    const [first, second] = [await clean(given, { backend }), await clean(given, { backend })];
    expect(first.lowrank.data).toEqual(second.lowrank.data);
  });

  test("keeps an integer type", async () => {
    const data = Uint8Array.from({ length: 600 }, (_, cell) => (1 + (cell % 20)) * (1 + (Math.floor(cell / 20) % 7)));
    const { cleaned } = await clean({ data: data.with(47, 255), shape: [30, 20] }, { backend });
    expect(cleaned.data).toEqual(data);
  });

  test("replaces sentinels and infinities, even at sensitivity 0 for the latter", async () => {
    const input = { ...truth, data: truth.data.with(5, 1e300).with(50, -9999).with(500, Number.NEGATIVE_INFINITY) };
    expect(relativeError((await clean(input, { backend })).cleaned.data, truth.data)).toBeLessThan(1e-8);
    expect([...(await clean(input, { backend, sensitivity: 0 })).anomalies.cell]).toEqual([500]);
  });

  test.each([
    [
      [7, 7, 7, 7, 7, 7],
      [2, 3],
    ],
    [
      [0, 0, 0, 0, 0, 0, 0, 0],
      [2, 2, 2],
    ],
    [
      [1, 2, 2, 4],
      [2, 2],
    ],
    [[3], [1]],
  ])("passes %s through", async (values, shape) => {
    expect([...(await clean({ data: Float64Array.from(values), shape }, { backend })).cleaned.data]).toEqual(values);
  });

  test("has no NaN outside empty slices, whatever the input", async () => {
    const cell = fc.oneof(
      fc.double({ min: -1e6, max: 1e6, noNaN: true }),
      fc.constantFrom(0, 1, Number.NaN, Number.POSITIVE_INFINITY),
    );
    const arrays = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 1, maxLength: 3 }).chain((shape) => {
      const size = shape.reduce((a, b) => a * b);
      return fc
        .array(cell, { minLength: size, maxLength: size })
        .map((values) => ({ shape, data: Float64Array.from(values) }));
    });
    const property = fc.asyncProperty(arrays, async ({ data, shape }) => {
      fc.pre(data.some(Number.isFinite));
      const { cleaned } = await clean({ data, shape }, { backend });
      const isSeen = (axis, index) =>
        data.some((value, other) => Number.isFinite(value) && indexOf(shape, other)[axis] === index);
      const undetermined = (at) => indexOf(shape, at).some((index, axis) => !isSeen(axis, index));
      expect(cleaned.data.every((value, at) => Number.isFinite(value) || undetermined(at))).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe("warnings", () => {
  const withoutSlice = mapCells(truth, (value, [, column]) => (column === 7 ? Number.NaN : value));

  test("an empty slice stays empty, and is named", async () => {
    const { cleaned, summary } = await clean(withoutSlice, {
      backend,
      axes: [{}, { name: "site", label: (index) => `s${index}` }],
    });
    expect(cleaned.data).toEqual(withoutSlice.data);
    expect(summary.warnings).toEqual([{ code: "empty-slice", message: expect.stringMatching(/s7 along site/) }]);
  });

  test("along time it is filled from its neighbours instead", async () => {
    const result = await clean(withoutSlice, { backend, axes: [{}, { kind: "time" }] });
    expect(result.cleaned.data[7 * 16]).toBeCloseTo((truth.data[6 * 16] + truth.data[8 * 16]) / 2, 6);
    expect(codesOf(result)).toEqual([]);
  });

  test("blocks that share no slice", async () => {
    const blocks = mapCells(truth, (value, [row, column]) => (row < 12 === column < 10 ? value : Number.NaN));
    expect(codesOf(await clean(blocks, { backend }))).toContain("disconnected");
  });

  test("too few iterations", async () => {
    expect(codesOf(await clean(given, { backend, rank: 2, iterations: 2 }))).toContain("not-converged");
  });
});

describe("errors", () => {
  test.each([
    [{ ...truth, data: truth.data.map(() => Number.NaN) }, {}, /no cell is observed/],
    [{ ...truth, shape: [5, 5] }, {}, /7680 numbers/],
    [truth, { rank: [2, 2, 500] }, /at most 16/],
    [truth, { rank: [2, 2] }, /3 axes/],
    [truth, { loss: "logistic" }, /from 0 to 1/],
    [truth, { step: 0.5 }, /name a method/],
    [truth, { sensitivity: -1 }, /sensitivity/],
    [lowRank([9, 9], 1), { model: "tubal" }, /3 axes/],
  ])("bad input %# names its cause", async (array, options, cause) => {
    const error = await clean(array, { backend, ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(cause);
  });

  test("a diverged fit is no result", async () => {
    const error = await clean(damage(truth, { holes: 0.3 }), { backend, method: "rgd", rank: 2, step: 500 }).catch(
      (thrown) => thrown,
    );
    expect(error).toBeInstanceOf(DivergenceError);
    expect(error.summary.stopReason).toBe("diverged");
  });

  test("aborting rejects, and frees every buffer", async () => {
    const controller = new AbortController();
    const onProgress = ({ iteration }) => iteration === 3 && controller.abort(new Error("enough"));
    await expect(clean(given, { backend, signal: controller.signal, onProgress })).rejects.toThrow("enough");
    expect(backend.liveBuffers + backend.singlePrecision.liveBuffers).toBe(0);
  });
});

test.each(["cleaned", "sparse"])("the parts of %s join up to the whole", async (name) => {
  const result = await clean(damage(lowRank([30, 20], 2), { holes: 0.2, outliers: 0.05 }), { backend });
  const cuts = [0, 7, 7, 400, 450, 9000];
  expect(result.summary.cellsFlagged).toBeGreaterThan(10);
  expect(cuts.slice(1).flatMap((end, n) => [...result.part(name, cuts[n], end)])).toEqual([...result[name].data]);
});
