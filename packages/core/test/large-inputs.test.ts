// What is learned from a part of an input, or worked on a part at a time, must serve the whole.
import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { mean } from "../src/arrays/statistics.js";
import { clean, Random } from "../src/index.js";
import { lowRank } from "./samples.js";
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
