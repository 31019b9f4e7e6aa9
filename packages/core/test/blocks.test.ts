import { wasmBackend } from "@lowrank/backend-wasm";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { sizeOf } from "../src/arrays/shape.js";
import { modeProduct } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { locator, shareOf, sweepSides, tile } from "../src/blocks/boxes.js";
import { BlockObservations } from "../src/blocks/observations.js";
import { Passes } from "../src/blocks/passes.js";
import { tilesOf } from "../src/blocks/tiles.js";
import { ScaledBlocks } from "../src/fill/blocks/scaled.js";
import { noScaling } from "../src/fill/scaling.js";
import { clean, cleanBlocks } from "../src/index.js";
import { huberLoss, huberWeight } from "../src/losses/huber.js";
import { tucker } from "../src/models/tucker.js";
import { DenseObservations } from "../src/observations/dense.js";
import { damage, holesOf, meanError, series } from "./samples.js";
import { probes, stamp, tableOf, withFault } from "./sensors.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const randomModel = (shape, rank, random) =>
  tucker(
    random.normalTensor(shape.map(() => rank)),
    shape.map((length) => random.normalTensor([length, rank])),
  );

function planted(shape, { noise = 0, change = (value) => value } = {}) {
  const random = new Random(3);
  const { core, factors } = randomModel(shape, 3, random);
  const truth = factors.reduce((partial, factor, axis) => modeProduct(partial, axis, factor), core).data.map(change);
  const data = truth.map((value) => {
    const draw = random.uniform();
    return draw < 0.3 ? Number.NaN : value + (draw < 0.33 ? 30 + 30 * random.uniform() : noise * random.normal());
  });
  return { truth, array: { data, shape } };
}

const sourceOf = ({ data, shape }, onRead = (_box) => {}) => ({
  shape,
  read(box) {
    onRead(box);
    const locate = locator(shape, box);
    return new data.constructor(sizeOf(box.shape)).map((_, cell) => data[locate(cell)]);
  },
});

/** Processes that meet at each sum. */
function teamOf(size) {
  let waiting = [];
  const sum = (values) =>
    new Promise((resolve) => {
      if (waiting.push({ values, resolve }) < size) return;
      const total = values.map((_, n) => waiting.reduce((all, member) => all + member.values[n], 0));
      for (const member of waiting) member.resolve(member.values.set(total));
      waiting = [];
    });
  return Array.from({ length: size }, (_, index) => ({ size, index, sum }));
}

async function run(array, options = {}, { size = 1, onRead = (_box, _team) => {} } = {}) {
  const [cleaned, status, flagged] = [new Float64Array(array.data.length), new Uint8Array(array.data.length), []];
  const sink = (block) => {
    const locate = locator(array.shape, block.box);
    for (const [cell, value] of block.cleaned.entries()) cleaned[locate(cell)] = value;
    for (const [cell, value] of block.status.entries()) status[locate(cell)] = value;
    flagged.push(...block.anomalies.cell);
  };
  const results = await Promise.all(
    teamOf(size).map((team) =>
      cleanBlocks(
        sourceOf(array, (box) => onRead(box, team)),
        sink,
        { backend, team, memory: 1e6, ...options },
      ),
    ),
  );
  return { ...results[0], results, cleaned, status, flagged: flagged.sort((a, b) => a - b) };
}

const largestGap = (a, b) => a.reduce((most, value, n) => Math.max(most, Math.abs(value - b[n])), 0);
const shapes = fc.array(fc.integer({ min: 3, max: 20 }), { minLength: 2, maxLength: 3 });

test("the blocks of all processes cover each cell once", () => {
  const property = fc.property(
    shapes,
    fc.integer({ min: 1, max: 3 }),
    fc.integer({ min: 1, max: 900 }),
    (shape, size, cells) => {
      const seen = new Uint8Array(sizeOf(shape));
      for (let index = 0; index < size; index++) {
        for (const box of tile(shareOf(shape, { index, size }), sweepSides(shape, cells)))
          for (let cell = 0; cell < sizeOf(box.shape); cell++) seen[locator(shape, box)(cell)]++;
      }
      return seen.every((count) => count === 1);
    },
  );
  fc.assert(property, { seed: 1 });
});

test.each([[[900, 1000]], [[1e5, 12]], [[200, 90, 70]], [[5, 6]]])(
  "the cores of the tiles of %j cover each cell once",
  (shape) => {
    const seen = new Uint8Array(sizeOf(shape));
    for (const { core, ...box } of tilesOf(shape, [0])) {
      const locate = locator(shape, core);
      for (let cell = 0; cell < sizeOf(core.shape); cell++) seen[locate(cell)]++;
      expect(sizeOf(box.shape)).toBeLessThan(600_000);
      for (const [axis, length] of shape.entries()) {
        expect(box.start[axis] < core.start[axis]).toBe(core.start[axis] > 0);
        expect(box.start[axis] + box.shape[axis]).toBeLessThanOrEqual(length);
      }
    }
    expect(seen.every((count) => count === 1)).toBe(true);
  },
);

test.each([[[150, 90]], [[70, 30, 21]], [[9, 12, 40, 11]]])(
  "sums over blocks of %j are those of the whole",
  async (shape) => {
    const { array } = planted(shape);
    const random = new Random(1);
    const [model, loss] = [randomModel(shape, 2, random), huberLoss(2)];
    const probes = shape.map((length) => random.normalTensor([length, 3]));
    const measure = async (scope, observations) => {
      const { value, core, factors, tallies } = await observations.gradient(model, loss, huberWeight);
      const unfoldings = await observations.unfoldings(scope, model, loss);
      const parts = [[value], core.data, ...factors.map(({ data }) => data), ...tallies];
      for (const [axis, probe] of probes.entries())
        parts.push((await unfoldings.gramTimes(axis, probe)).data, await unfoldings.gramDiagonal(axis));
      return parts.flatMap((part) => [...part]);
    };
    const whole = await withScope(backend, (scope) => measure(scope, DenseObservations.upload(scope, array)));
    const shared = teamOf(2).map((team) =>
      withScope(backend, (scope) => {
        const passes = new Passes(sourceOf(array), { backend, team, memory: 1 });
        const blocks = new ScaledBlocks(passes, noScaling(array), { shape, values: new Float64Array(0) });
        return measure(scope, new BlockObservations(scope, passes, blocks, 0));
      }),
    );
    for (const sums of await Promise.all(shared)) expect(largestGap(sums, whole)).toBeLessThan(1e-7);
  },
);

describe("cleanBlocks", () => {
  test.each([
    ["a tensor", [70, 40, 30], undefined],
    ["a wide matrix", [100, 500], undefined],
    ["a tall matrix with a unit per column", [900, 50], (value, n) => value / (1 + (n % 50))],
    ["a tensor on a large offset", [40, 40, 30], (value) => value + 1e5],
  ])("recovers %s as clean does, with the same flags", async (_, shape, change) => {
    const { truth, array } = planted(shape, { change });
    const [streamed, plain] = [await run(array), await clean(array, { backend })];
    expect(largestGap(streamed.cleaned, truth)).toBeLessThan(1e-5 + 10 * largestGap(plain.cleaned.data, truth));
    // Held-out cells are judged by the search, which runs in float32.
    expect(streamed.summary.holdoutError).toBeLessThan(2e-4);
    expect(streamed.flagged).toEqual([...plain.anomalies.cell].sort((a, b) => a - b));
    expect(streamed.summary.holesFilled).toBe(array.data.filter(Number.isNaN).length);
    expect(backend.liveBuffers + backend.singlePrecision.liveBuffers).toBe(0);
  });

  test("three processes agree with one on noisy data, and read only their own rows", async () => {
    const { array } = planted([70, 80, 70], { noise: 0.1 });
    const onRead = ({ start, shape }, { index }) => {
      if (start[0] < [0, 23, 46][index] || start[0] + shape[0] > [23, 46, 70][index]) throw new Error("another's rows");
    };
    const [alone, shared] = [await run(array, { memory: 1e8 }), await run(array, { memory: 1e8 }, { size: 3, onRead })];
    expect(alone.summary.rank).toEqual([3, 3, 3]);
    expect(largestGap(shared.cleaned, alone.cleaned)).toBeLessThan(1e-3);
    expect(shared.flagged).toEqual(alone.flagged);
    for (const { model } of shared.results) expect(model).toEqual(shared.model);
  });

  test("series with no low rank are filled on tiles, alike by one process, by two, and from a journal", async () => {
    const truth = series(102_000, 4);
    const array = damage(truth, { holes: 0.02 });
    const [axes, records] = [[{ kind: "time" }, { kind: "variable" }], []];
    expect(tilesOf(array.shape, [axes.findIndex(({ kind }) => kind === "time")])).toHaveLength(2);
    const append = (key, record) => void records.push({ key, record: record.slice() });
    const alone = await run(array, { axes, memory: 1e8, journal: { replay: () => undefined, append } });
    const [holes, shared] = [holesOf(array), await run(array, { axes, memory: 1e8 }, { size: 2 })];
    const error = meanError(holes, { data: alone.cleaned }, truth);
    expect(alone.summary.blend.dynamics).toBeGreaterThan(0.9);
    expect(error).toBeLessThan(0.8 * alone.summary.baselineError);
    expect(Math.abs(alone.summary.holdoutError / error - 1)).toBeLessThan(0.1);
    expect(alone.summary.holesFilled).toBe(holes.length);
    expect(largestGap(shared.cleaned, alone.cleaned)).toBeLessThan(1e-3);
    const journal = { replay: (key) => (records[0]?.key === key ? records.shift().record : undefined), append() {} };
    expect(largestGap((await run(array, { axes, memory: 1e8, journal })).cleaned, alone.cleaned)).toBe(0);
    expect(records).toEqual([]);
  });

  test("a journal saves the passes that it holds, and gives the same bits", async () => {
    const { array } = planted([50, 30, 30], { noise: 0.1 });
    const records = [];
    const attempt = async (held) => {
      let reads = 0;
      const journal = {
        replay: (key) => (held[0]?.key === key ? held.shift().record : undefined),
        append: (key, record) => void records.push({ key, record: record.slice() }),
      };
      return { ...(await run(array, { journal }, { onRead: () => void reads++ })), reads };
    };
    const first = await attempt([]);
    const resumed = await attempt(records.slice(0, -3));
    expect(resumed.cleaned).toEqual(first.cleaned);
    expect(resumed.reads).toBeLessThan(first.reads / 3);
  });

  test("an empty slice stays empty, unless it is a time", async () => {
    const { array } = planted([40, 30, 20]);
    array.data.fill(Number.NaN, 600 * 7, 600 * 8);
    const plain = await run(array);
    expect(plain.summary.warnings.map(({ code }) => code)).toEqual(["empty-slice"]);
    expect(plain.cleaned.filter(Number.isNaN)).toHaveLength(600);
    const { cleaned } = await run(array, { axes: [{ kind: "time" }] });
    expect(cleaned[600 * 7]).toBeCloseTo((cleaned[600 * 6] + cleaned[600 * 8]) / 2, 5);
  });

  test("warns when neighbours would fill holes better", async () => {
    const random = new Random(1);
    let level = 0;
    const data = new Float64Array(200 * 300).map((_, n) => {
      level = (n % 300 ? 0.98 * level : 0) + random.normal();
      return level;
    });
    const { summary } = await run({ data, shape: [200, 300] }, { rank: 2 });
    expect(summary.warnings.map(({ code }) => code)).toContain("no-structure");
    expect(summary.baselineError).toBeLessThan(summary.holdoutError);
  });

  test("refuses what blocks cannot do", async () => {
    const { array } = planted([2, 9, 9]);
    await expect(run(array, { method: "rgd" })).rejects.toThrow(/whole array in memory/);
    await expect(run(array, {}, { size: 3 })).rejects.toThrow(/cannot share 2 rows/);
    await expect(run({ ...array, data: array.data.map(() => Number.NaN) })).rejects.toThrow(/no cell is observed/);
  });
});

describe("the judge in blocks", () => {
  const truth = probes();

  test("a fault that lasts is one event, although two processes share it, and a code is a hole", async () => {
    const given = withFault(
      withFault(truth, 3, [280, 328], (value) => value + 7),
      5,
      [100, 110],
      () => -9999,
    );
    const { array, axes } = tableOf(given);
    const { events, summary, cleaned, status, results } = await run(array, { axes }, { size: 2 });
    expect(events.filter(({ action }) => action === "replaced")).toMatchObject([
      { series: "probe 3", start: stamp(280), end: stamp(327), cells: 48, kind: "shift" },
    ]);
    expect(results[1].events).toEqual(events);
    expect(summary).toMatchObject({ holesFilled: 10, cellsFlagged: 48, eventsFound: events.length });
    expect(summary.warnings.map(({ code }) => code)).toContain("missing-code");
    expect([status[8 * 300 + 3], status[8 * 105 + 5]]).toEqual([2, 1]);
    expect(largestGap(cleaned, tableOf(truth).array.data)).toBeLessThan(2);
  });

  test("rain is kept, and a long outage and a place that is never observed stay empty", async () => {
    const random = new Random(2);
    const rain = truth[0].map(() => (random.uniform() < 0.05 ? Math.round(-50 * Math.log(random.uniform())) / 10 : 0));
    const { data } = tableOf([...truth.slice(0, 7), rain]).array;
    for (let hour = 0; hour < 600; hour++) data[8 * hour + 1] = Number.NaN;
    data.fill(Number.NaN, 8 * 250, 8 * 350);
    const { cleaned, summary } = await run({ data, shape: [600, 2, 4] }, { axes: [{ kind: "time" }] }, { size: 2 });
    expect([...cleaned]).toEqual([...data]);
    expect(summary.warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(["never-observed", "outage"]));
    expect(summary.holesFilled).toBe(0);
  });
});
