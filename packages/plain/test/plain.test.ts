import { jsBackend } from "@lowrank/backend-js";
import { modelFromArrays, modelToArrays } from "@lowrank/core";
import { expect, test } from "vitest";
import { probes, withFault } from "../../core/test/sensors.js";
import { apply, clean, decompose } from "../src/index.js";

test("nested arrays come back nested, with no backend given", async () => {
  const given = [
    [1, 2, 3],
    [2, null, 6],
    [3, 6, 9],
    [4, 8, 12],
  ];
  const { cleaned, status, summary } = await clean(given);
  expect(cleaned).toEqual([
    [1, 2, 3],
    [2, expect.closeTo(4, 1), 6],
    [3, 6, 9],
    [4, 8, 12],
  ]);
  expect([status[1], given[1][1], summary.holesFilled]).toEqual([[0, 1, 0], null, 1]);
  expect((await clean([1, 2, undefined, 4, 5])).cleaned[2]).toBeCloseTo(3);
});

test("an array with a shape keeps that form, and a backend that was given stays usable", async () => {
  const options = { backend: jsBackend() };
  const array = { data: Float64Array.of(1, 2, 3, 2, Number.NaN, 6, 3, 6, 9, 4, 8, 12), shape: [4, 3] };
  const [first, second] = [await clean(array, options), await clean(array, options)];
  expect([first.cleaned.shape, first.part("cleaned", 4, 5)[0]]).toEqual([[4, 3], second.cleaned.data[4]]);
});

test.each([
  [[[1, 2], [3]], "data[1] is not an array of 2"],
  [[[1, "2"]], "data[0][1] is not a number"],
  [[], "no cell is observed"],
  [[{ a: 1 }, [2]], "row 1 is no object"],
  [[{ at: new Date("never"), a: 1 }], 'invalid date in "at"'],
  ["1,2", "must be nested arrays"],
])("%j is refused", (data, message) => expect(clean(data)).rejects.toThrow(message));

const truth = probes(4, 424);
const timeOf = (hour) => new Date(Date.UTC(2025, 0, 6, hour));
const hours = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);
const wide = (series, hour) => ({
  id: hour,
  time: timeOf(hour),
  a: series[0][hour],
  b: series[1][hour],
  c: series[2][hour],
  d: series[3][hour],
});

test("rows keep their order, their dates and all else, and events name them", async () => {
  const dead = withFault(truth, 2, [200, 230], () => 0);
  const rows = hours(0, 400)
    .filter((hour) => hour !== 50)
    .map((hour) => ({ ...wide(dead, hour), tags: ["x"] }))
    .reverse();
  rows[5].a = null;
  delete rows[6].b;
  const { cleaned, events } = await clean(rows);
  expect(events[0]).toMatchObject({ series: "c", start: timeOf(200).toISOString(), cells: 30, action: "replaced" });
  expect(cleaned.slice(7, 150)).toEqual(rows.slice(7, 150));
  expect([cleaned.length, rows[5].a]).toEqual([399, null]);
  for (const row of cleaned)
    for (const [n, name] of [..."abc"].entries()) expect(Math.abs(row[name] - truth[n][row.id])).toBeLessThan(1.5);
});

test("a stored model of long rows cleans a day on which only one sensor spoke", async () => {
  const long = (from, to, sensors) =>
    hours(from, to).flatMap((hour) =>
      sensors.map((n) => ({ sensor: `s${n}`, time: timeOf(hour), flow: truth[n][hour] })),
    );
  const model = modelFromArrays(modelToArrays((await clean(long(0, 400, [0, 1, 2, 3]))).model));
  const day = long(400, 424, [2]);
  const { cleaned, summary } = await apply(model, day.with(9, { ...day[9], flow: null }));
  expect(Math.abs(cleaned[9].flow - day[9].flow)).toBeLessThan(1);
  expect(summary.warnings).toContainEqual({ code: "absent-series", message: expect.stringContaining("s0, s1, s3") });
});

test("decompose gives nested factors for nested data", async () => {
  const { factors, weights, lowrank } = await decompose(
    [
      [3, 4],
      [6, null],
      [6, 8],
    ],
    { model: "cp", rank: 1 },
  );
  expect(weights).toEqual([expect.closeTo(15)]);
  expect(factors[1]).toEqual([[expect.closeTo(0.6)], [expect.closeTo(0.8)]]);
  expect(lowrank[1][1]).toBeCloseTo(8);
});
