import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { mean } from "../src/arrays/statistics.js";
import { clean } from "../src/index.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const rms = (values) => Math.sqrt(mean(values.map((value) => value ** 2)));
const holesOf = (data) => [...data.keys()].filter((cell) => Number.isNaN(data[cell]));

test("draws of records differ as much as fills err, and those of one row err together", async () => {
  const random = new Random(1);
  const common = random.normalTensor([600]).data;
  const truth = new Float64Array(2400).map((_, cell) => common[cell >> 2] + 0.6 * random.normal());
  const data = truth.map((value, cell) => (cell % 4 > 0 && random.uniform() < 0.45 ? Number.NaN : value));
  const { cleaned, draws } = await clean({ data, shape: [600, 4] }, { backend, sensitivity: 0, draws: 10 });
  const holes = holesOf(data);
  const spread = rms(draws.flatMap((draw) => holes.map((cell) => draw.data[cell] - cleaned.data[cell])));
  expect(spread / rms(holes.map((cell) => truth[cell] - cleaned.data[cell]))).toBeCloseTo(1, 0.5);
  for (const draw of draws) expect(draw.data.filter((value, cell) => value !== data[cell])).toHaveLength(holes.length);
  // Given the first column alone, two others have a correlation of 0.42.
  const pairs = holes.filter((cell) => cell % 4 === 1 && holes.includes(cell + 1) && holes.includes(cell + 2));
  const errors = (offset) =>
    draws.flatMap((draw) => pairs.map((cell) => draw.data[cell + offset] - cleaned.data[cell + offset]));
  const [first, second] = [errors(0), errors(1)];
  expect(mean(first.map((error, n) => error * second[n])) / rms(first) / rms(second)).toBeCloseTo(0.42, 0.5);
});

test("draws wander through a gap of a random walk, and keep to the schema", async () => {
  const random = new Random(2);
  const truth = new Float64Array(4000);
  for (let cell = 0; cell < 4000; cell++) truth[cell] = (truth[cell - 2] ?? 0) + random.normal();
  const data = truth.map((value, cell) => ((cell + 150 * (cell % 2)) % 300 > 250 ? Number.NaN : value));
  const maximum = Math.max(...data.filter(Number.isFinite));
  const schema = { kind: "series", fields: [{ name: "*", constraints: { maximum } }] };
  const options = { backend, sensitivity: 0, draws: 5, schema, axes: [{ kind: "time" }, { kind: "variable" }] };
  const { cleaned, draws } = await clean({ data, shape: [2000, 2] }, options);
  const inner = holesOf(data).filter((cell) => Number.isNaN(data[cell + 2]));
  const errors = (offset) =>
    draws.flatMap((draw) => inner.map((cell) => draw.data[cell + offset] - cleaned.data[cell + offset]));
  const [here, next] = [errors(0), errors(2)];
  expect(mean(here.map((error, n) => error * next[n])) / rms(here) / rms(next)).toBeGreaterThan(0.6);
  expect(Math.max(...draws.flatMap((draw) => [...draw.data]))).toBeLessThanOrEqual(maximum);
});

test.each([0, 2.5, 5000])("%d draws are refused", async (draws) => {
  await expect(clean({ data: new Float64Array(4), shape: [2, 2] }, { backend, draws })).rejects.toThrow(/draws is/);
});
