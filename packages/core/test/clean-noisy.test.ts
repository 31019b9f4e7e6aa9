import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { clean, Random } from "../src/index.js";
import { relativeError } from "./naive.js";
import { codesOf, damage, f1, holesOf, lowRank, mapCells, meanError, traffic } from "./samples.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const counts = traffic([24, 21, 36]);

test.each([
  ["scattered holes", { holes: 0.3 }],
  ["lost days", { gaps: 0.25 }],
])("with %s, the forecast and the intervals are honest", async (_name, harm) => {
  const input = damage(counts, harm);
  const holes = holesOf(input);
  const { cleaned, lower, upper, summary } = await clean(input, { backend, coverage: 0.9 });
  const error = meanError(holes, cleaned, counts);
  const covered = holes.filter(
    (cell) => lower.data[cell] <= counts.data[cell] && counts.data[cell] <= upper.data[cell],
  );
  expect(summary).toMatchObject({ warnings: [], outlierSlices: [] });
  expect(summary.blend.shrinkage).toBeGreaterThan(1 / 3);
  expect(error).toBeLessThan(0.7 * summary.baselineError);
  expect(Math.abs(summary.holdoutError / error - 1)).toBeLessThan(0.15);
  expect(Math.abs(covered.length / holes.length - 0.9)).toBeLessThan(0.04);
  expect(summary.cellsFlagged).toBeLessThan(10);
  expect(Math.min(...lower.data)).toBeGreaterThanOrEqual(0);
  expect(backend.singlePrecision.liveBuffers).toBe(0);
});

test("spikes are found, and sensitivity moves the threshold", async () => {
  const input = damage(counts, { holes: 0.2, outliers: 0.05 });
  const flagged = async (sensitivity) => (await clean(input, { backend, sensitivity })).anomalies.cell;
  const usual = await flagged(1);
  expect(f1(usual, input.corrupted)).toBeGreaterThan(0.98);
  expect((await flagged(3)).length).toBeGreaterThan(usual.length);
  expect((await flagged(0.05)).length).toBeLessThan(usual.length);
});

test("low rank under even noise gets its rank, and the noise is left alone", async () => {
  const truth = lowRank([30, 30, 30], 3, { signed: true });
  const { lowrank, summary } = await clean(damage(truth, { holes: 0.3, noise: 0.1 }), { backend });
  expect(summary).toMatchObject({ estimator: "low-rank", rank: [3, 3, 3] });
  expect(relativeError(lowrank.data, truth.data)).toBeLessThan(0.02);
  expect(summary.cellsFlagged).toBeLessThan(3);
});

test("a table's result does not depend on its columns' units", async () => {
  const input = damage(lowRank([200, 15], 3), { holes: 0.15, noise: 0.02, outliers: 0.01 });
  const unit = ([, column]) => 2 ** ((column * 5) % 7);
  const plain = await clean(input, { backend });
  const scaled = await clean(
    mapCells(input, (value, index) => value * unit(index)),
    { backend },
  );
  expect(
    relativeError(mapCells(scaled.cleaned, (value, index) => value / unit(index)).data, plain.cleaned.data),
  ).toBeLessThan(1e-6);
});

test("a broken sensor is listed", async () => {
  const random = new Random(4);
  const input = mapCells(counts, (value, [sensor]) => (sensor === 5 ? 400 * random.uniform() : value));
  const { outlierSlices } = (await clean(input, { backend })).summary;
  expect(outlierSlices).toMatchObject([{ axis: 0, index: 5 }]);
});

test.each([1, 2, 3])("pure noise %i is reported, and filled no worse than by its median", async (seed) => {
  const noise = new Random(seed).normalTensor([80, 30]);
  const input = damage(noise, { holes: 0.2 });
  const result = await clean(input, { backend });
  const zeros = { data: noise.data.map(() => 0) };
  expect(codesOf(result)).toContain("no-structure");
  expect(meanError(holesOf(input), result.cleaned, noise)).toBeLessThan(1.05 * meanError(holesOf(input), zeros, noise));
});

test("binary data gets the logistic loss", async () => {
  const random = new Random(5);
  const chances = mapCells(lowRank([30, 30, 20], 2, { signed: true }), (logit) => 1 / (1 + Math.exp(-2 * logit)));
  const input = damage(
    mapCells(chances, (chance) => Number(random.uniform() < chance)),
    { holes: 0.2 },
  );
  const { cleaned, lowrank, summary } = await clean(input, { backend });
  expect(summary).toMatchObject({ loss: "logistic", rank: [2, 2, 2], warnings: [] });
  expect(meanError(holesOf(input), lowrank, chances)).toBeLessThan(0.04);
  expect(new Set(cleaned.data)).toEqual(new Set([0, 1]));
});

test("a time axis is folded by its period where that helps", async () => {
  const few = traffic([2, 42, 24]);
  const input = { ...damage(few, { gaps: 0.15 }), shape: [2, 42 * 24] };
  const errorWith = async (periods) => {
    const { cleaned, summary } = await clean(input, { backend, axes: [{}, { kind: "time", periods }] });
    return { period: summary.period, error: meanError(holesOf(input), cleaned, few) };
  };
  const [folded, plain] = [await errorWith([24]), await errorWith([])];
  expect(folded.period).toBe(24);
  expect(folded.error).toBeLessThan(0.7 * plain.error);
});

test("a single series is filled along itself, and its spike is found", async () => {
  const random = new Random(6);
  const wave = {
    data: Float64Array.from({ length: 900 }, (_, n) => Math.sin(n / 15) + 0.01 * random.normal()),
    shape: [900],
  };
  const input = damage(wave, { holes: 0.2 });
  input.data[400] = 3;
  const { cleaned, anomalies } = await clean(input, { backend });
  expect(cleaned.shape).toEqual([900]);
  expect([...anomalies.cell]).toEqual([400]);
  expect(meanError(holesOf(input), cleaned, wave)).toBeLessThan(0.015);
});

test("long axes are smoothed and shrunk too", async () => {
  const wide = { ...traffic([450, 7, 60]), shape: [450, 420] };
  const input = damage(wide, { holes: 0.5 });
  const { cleaned, summary } = await clean(input, { backend });
  expect(summary.estimator).toBe("shrinkage");
  expect(meanError(holesOf(input), cleaned, wide)).toBeLessThan(0.85 * summary.baselineError);
});

test("in data that is mostly zero, the rest is not taken for outliers", async () => {
  const random = new Random(7);
  const centres = Array.from({ length: 60 }, () => [4 + 16 * random.uniform(), 4 + 16 * random.uniform()]);
  const blank = { data: new Float64Array(60 * 24 * 24), shape: [60, 24, 24] };
  const showers = mapCells(blank, (_, [day, x, y]) =>
    Math.max(0, 30 - (x - centres[day][0]) ** 2 - (y - centres[day][1]) ** 2),
  );
  const input = damage(showers, { holes: 0.3 });
  const { cleaned, summary } = await clean(input, { backend });
  expect(summary.cellsFlagged).toBeLessThan(20);
  expect(meanError(holesOf(input), cleaned, showers)).toBeLessThan(0.3);
});

test("spikes on a constant are listed, and replaced if they cannot be readings", async () => {
  const input = damage({ data: new Float64Array(1200).fill(7), shape: [40, 30] }, { outliers: 0.05 });
  input.data[0] = 1e6;
  const { cleaned, events } = await clean(input, { backend });
  expect(new Set(events.map(({ firstCell }) => firstCell))).toEqual(new Set([0, ...input.corrupted]));
  expect(cleaned.data[0]).toBeCloseTo(7);
});

test("a column that has nothing to do with the others is listed, and left as it is", async () => {
  const random = new Random(8);
  const input = mapCells(lowRank([150, 20], 2), (value, [, column]) => (column === 4 ? 1 + random.uniform() : value));
  const { cleaned, summary } = await clean(input, { backend });
  expect(cleaned.data).toEqual(input.data);
  expect(summary.outlierSlices).toMatchObject([{ axis: 1, index: 4 }]);
});

test("rain beside temperatures is neither flagged nor filled below zero", async () => {
  const random = new Random(9);
  const rain = () => (random.uniform() < 0.6 ? 0 : -5 * Math.log(random.uniform()));
  const weather = mapCells(lowRank([600, 5], 1, { signed: true }), (value, [, column]) =>
    column === 0 ? rain() : value + 0.2 * random.normal(),
  );
  const { lowrank, lower, summary } = await clean(damage(weather, { holes: 0.15 }), { backend, coverage: 0.9 });
  const lowest = ({ data }, column) => Math.min(...data.filter((_, cell) => cell % 5 === column));
  expect(summary.cellsFlagged).toBeLessThan(4);
  expect([lowest(lowrank, 0), lowest(lower, 0)].every((value) => value >= 0)).toBe(true);
  expect(lowest(lowrank, 1)).toBeLessThan(0);
});
