import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, expect, test } from "vitest";
import { permute } from "../src/arrays/permute.js";
import { apply, clean, modelFromArrays, modelToArrays } from "../src/index.js";
import { codesOf } from "./samples.js";
import { columnOf, meanGap, probeName, probes, stamp, tableOf, withFault } from "./sensors.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const truth = probes(8, 900);
const hours = (from, to) => truth.map((series) => series.slice(from, to));
const record = tableOf(withFault(hours(0, 600), 0, [50, 53], () => -9999));
const model = modelFromArrays(modelToArrays((await clean(record.array, { backend, axes: record.axes })).model));
const day = hours(600, 624);
function applyTo(series, layout = {}, options = {}) {
  const { array, axes } = tableOf(series, { from: 600, ...layout });
  return apply(model, array, { backend, axes, ...options });
}

test("columns are matched by name, and a stranger passes through", async () => {
  const holed = withFault(day, 5, [4, 20], () => Number.NaN);
  const stranger = day[0].map((value, hour) => (hour === 3 ? Number.NaN : 1000 * value));
  const order = [7, 5, 6, 4, 3, 2, 1];
  const names = [...order.map((probe) => probeName(probe).toUpperCase()), "newcomer"];
  const result = await applyTo([...order.map((probe) => holed[probe]), stranger], { names });
  expect(meanGap(columnOf(result.cleaned, 1), day[5])).toBeLessThan(0.5);
  expect(columnOf(result.cleaned, 7)).toEqual(stranger);
  expect(result.summary).toMatchObject({ holesFilled: 16, cellsFlagged: 0, shape: [24, 8] });
  expect(result.summary.warnings).toEqual(
    expect.arrayContaining([
      { code: "unknown-series", message: expect.stringContaining("newcomer") },
      { code: "absent-series", message: expect.stringContaining("probe 0") },
    ]),
  );
});

test("a long table fits the model of a wide one", async () => {
  const { array, axes } = tableOf(
    withFault(day, 2, [5, 9], () => Number.NaN),
    { from: 600 },
  );
  const wide = await apply(model, array, { backend, axes });
  const long = await apply(model, permute(array, [1, 0]), { backend, axes: axes.toReversed() });
  expect(permute(long.cleaned, [1, 0])).toEqual(wide.cleaned);
});

test.each([600, 845])("a fault that lasts the whole of a day from hour %i is found", async (from) => {
  const sound = hours(from, from + 24);
  const { cleaned, events, lower, upper } = await applyTo(
    withFault(sound, 2, [0, 24], (value) => 10 * value),
    { from },
    { coverage: 0.9 },
  );
  expect(events[0]).toMatchObject({ series: "probe 2", start: stamp(from), end: stamp(from + 23), action: "replaced" });
  expect(meanGap(columnOf(cleaned, 2), sound[2])).toBeLessThan(1);
  expect(columnOf(lower, 2).every((bound, hour) => bound < columnOf(upper, 2)[hour])).toBe(true);
  expect(columnOf(lower, 1)).toEqual(sound[1]);
});

test("one sound row stays, and a code that the model has met is a hole in it", async () => {
  const result = await applyTo(withFault(hours(600, 601), 4, [0, 1], () => -9999));
  expect([...result.status.data]).toEqual([0, 0, 0, 0, 1, 0, 0, 0]);
  expect(Math.abs(result.cleaned.data[4] - truth[4][600])).toBeLessThan(1);
  expect(codesOf(result)).toContain("missing-code");
});

test("one new row loses its outlier, but is not rewritten if nothing in it agrees", async () => {
  const data = Float64Array.from({ length: 150 }, (_, cell) => (1 + Math.floor(cell / 5)) * (1 + (cell % 5)));
  const fitted = await clean({ data, shape: [30, 5] }, { backend });
  const row = (...values) => apply(fitted.model, { data: Float64Array.from(values), shape: [1, 5] }, { backend });
  expect([...(await row(2, 4, 99, 8, Number.NaN)).cleaned.data].map(Math.round)).toEqual([2, 4, 6, 8, 10]);
  const odd = await row(100, Number.NaN, 200, 300, 4000);
  expect([odd.summary.cellsFlagged, codesOf(odd)]).toEqual([0, ["poor-fit"]]);
});
