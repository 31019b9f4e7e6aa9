// What is learned from a part of an input, or worked on a part at a time, must serve the whole.
import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { mean } from "../src/arrays/statistics.js";
import { clean, Random } from "../src/index.js";
import { damage, lowRank } from "./samples.js";
import { probes, tableOf, withFault } from "./sensors.js";

const backend = await wasmBackend();
afterAll(() => backend.dispose());

test("a long record is filled as well as a short one, and a fault across two segments goes whole", async () => {
  // The detector's two segments meet at the middle, and those of the dynamics at each third.
  const rows = 84_000;
  const truth = probes(8, rows);
  const random = new Random(2);
  const faulty = withFault(truth, 3, [rows / 2 - 20, rows / 2 + 20], (value) => 10 * value);
  const given = withFault(faulty, 5, [rows / 3 - 15, rows / 3 + 15], () => Number.NaN).map((series) =>
    series.map((value) => (random.uniform() < 0.05 ? Number.NaN : value)),
  );
  const fillOf = async (from, to) => {
    const { array, axes } = tableOf(
      given.map((series) => series.slice(from, to)),
      { from },
    );
    const result = await clean(array, { backend, axes });
    const errorIn = (start, end) =>
      mean(
        given.flatMap((series, probe) =>
          series
            .slice(start, end)
            .flatMap((value, n) =>
              Number.isNaN(value)
                ? Math.abs(result.cleaned.data[8 * (start - from + n) + probe] - truth[probe][start + n])
                : [],
            ),
        ),
      );
    return { result, errorIn };
  };
  const [from, to] = [rows / 3 - 3000, rows / 3 + 3000];
  const [long, short] = [await fillOf(0, rows), await fillOf(from, to)];
  expect(long.errorIn(from, to)).toBeLessThan(1.03 * short.errorIn(from, to));
  expect(long.errorIn(rows / 3 - 15, rows / 3 + 15)).toBeLessThan(1.3 * short.errorIn(rows / 3 - 15, rows / 3 + 15));
  const replaced = long.result.events.filter(({ action }) => action === "replaced");
  const readings = given[3].slice(rows / 2 - 20, rows / 2 + 20).filter(Number.isFinite).length;
  expect(replaced).toMatchObject([{ series: "probe 3", kind: "scale", cells: readings }]);
});

async function withDirectionOn(fewRows) {
  const [rows, columns] = [2000, 1600];
  const { data: truth, shape } = lowRank([rows, columns], 3, { signed: true });
  const random = new Random(4);
  const pattern = random.normalTensor([columns]).data;
  for (let row = 500; row < 500 + fewRows; row++) {
    const size = 3 + random.normal();
    for (let column = 0; column < columns; column++) truth[row * columns + column] += size * pattern[column];
  }
  const data = truth.map((value) => (random.uniform() < 0.05 ? value + 20 * random.normal() : value));
  const { lowrank, summary } = await clean({ data, shape }, { backend });
  return {
    summary,
    error: lowrank.data.reduce((most, value, cell) => Math.max(most, Math.abs(value - truth[cell])), 0),
  };
}

test.each([320, 60])("a large matrix is recovered with a direction that lives on %i of its rows", async (fewRows) => {
  const { summary, error } = await withDirectionOn(fewRows);
  expect(summary.rank).toEqual([4, 4]);
  expect(error).toBeLessThan(1e-6);
});

test("rows that are too few to have a direction of their own are named", async () => {
  const { summary } = await withDirectionOn(12);
  expect(summary.warnings).toContainEqual({ code: "unfitted-slices", message: expect.stringContaining("500, 501") });
});

const exact = lowRank([1900, 1800], 3, { signed: true });

/** How often a sweep ran over the whole array, and the largest error. */
async function recover(given) {
  let sweeps = 0;
  const counting = Object.create(backend, {
    singlePrecision: { value: undefined },
    sweep: {
      value: (request) => {
        sweeps += request.rows * request.columns === given.data.length;
        return backend.sweep(request);
      },
    },
  });
  const { lowrank, anomalies, summary } = await clean(given, { backend: counting });
  const error = lowrank.data.reduce((most, value, cell) => Math.max(most, Math.abs(value - exact.data[cell])), 0);
  return { sweeps, error, anomalies, summary };
}

test("a large exact matrix is recovered from a sketch, and swept only to be checked", async () => {
  const given = damage(exact, { outliers: 0.1 });
  const { sweeps, error, anomalies, summary } = await recover(given);
  // One sweep polls the slices, and one measures the pull on each.
  expect(sweeps).toBe(2);
  expect(error).toBeLessThan(1e-8);
  expect(anomalies.cell.length).toBe(given.corrupted.size);
  expect(anomalies.cell.every((cell) => given.corrupted.has(cell))).toBe(true);
  expect(summary).toMatchObject({ rank: [3, 3], warnings: [] });
});

test("a row that no sketch can fit is named", async () => {
  const random = new Random(3);
  const data = exact.data.map((value, cell) => (Math.floor(cell / 1800) === 700 ? random.normal() : value));
  const { summary } = await recover({ ...exact, data });
  expect(summary.warnings.filter(({ code }) => code === "unfitted-slices")).toMatchObject([
    { message: expect.stringContaining("700") },
  ]);
});

test("a row with too few cells for its strip is solved from all that it has", async () => {
  const data = exact.data.map((value, cell) => (Math.floor(cell / 1800) === 700 && cell % 200 ? Number.NaN : value));
  expect((await recover({ ...exact, data })).error).toBeLessThan(1e-6);
});
