// What holds in all recorded rows holds in the filled ones, and the stated error holds in long gaps.
import { jsBackend } from "@lowrank/backend-js";
import { apply, clean, schemaOf } from "@lowrank/core";
import { describe, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";

const backend = jsBackend();
const range = (length: number) => Array.from({ length }, (_, at) => at);

/** A table with a share of its cells lost, and its hints. */
function table(
  names: string[],
  count: number,
  row: (random: Random, at: number) => number[],
  loss = 0.08,
  isTimed = false,
) {
  const random = new Random(5);
  const truth = range(count).map((at) => row(random, at));
  const data = Float64Array.from(truth.flat(), (value) => (random.uniform() < loss ? Number.NaN : value));
  const axes = [
    isTimed ? { kind: "time" as const } : {},
    { kind: "variable" as const, label: (at: number) => names[at] },
  ];
  return { truth, array: { data, shape: [count, names.length] }, axes };
}
const rowsOf = ({ data, shape: [count, width] }) =>
  range(count).map((at) => [...data.subarray(at * width, (at + 1) * width)]);
const total = (values: number[]) => values.reduce((sum, value) => sum + value, 0);
const tenths = (value: number) => Math.round(10 * value) / 10;

describe("parts", () => {
  const scores = table(["age", "q1", "q2", "q3", "score"], 160, (random) => {
    const items = range(3).map(() => random.integer(7));
    return [20 + random.integer(50), ...items, total(items)];
  });

  test("add up to their total, and a lone hole gets its one right value", async () => {
    const { cleaned, schema, model, summary } = await clean(scores.array, { backend, axes: scores.axes });
    expect([schema.fields[4].sumOf, summary.cellsFlagged]).toEqual([["q1", "q2", "q3"], 0]);
    for (const [at, row] of rowsOf(cleaned).entries()) {
      expect(total(row.slice(1, 4))).toBe(row[4]);
      if (rowsOf(scores.array)[at].slice(1).filter(Number.isNaN).length === 1)
        expect(row.slice(1)).toEqual(scores.truth[at].slice(1));
    }
    const fresh = { data: Float64Array.of(30, 1, Number.NaN, 2, 9, 40, Number.NaN, Number.NaN, 3, 5), shape: [2, 5] };
    const applied = rowsOf((await apply(model, fresh, { backend, axes: scores.axes })).cleaned);
    expect(applied.map((row) => total(row.slice(1, 4)))).toEqual([9, 5]);
  });

  test("that are shares add up to 100", async () => {
    const { array, axes } = table(
      ["sand", "silt", "clay", "pH"],
      120,
      (random) => {
        const [sand, silt] = [tenths(20 + 30 * random.uniform()), tenths(10 + 30 * random.uniform())];
        return [sand, silt, tenths(100 - sand - silt), tenths(6 + random.normal())];
      },
      0.15,
    );
    for (const row of rowsOf((await clean(array, { backend, axes })).cleaned))
      expect(total(row.slice(0, 3).map(tenths))).toBeCloseTo(100, 6);
  });

  test("are what the schema says, and a slip in it is named", () => {
    const fields = (sumOf: string[]) =>
      schemaOf(scores.array, { axes: scores.axes, schema: { fields: [{ name: "score", sumOf }] } }).fields;
    expect(fields([])[4].sumOf).toEqual([]);
    expect(() => fields(["q1", "q9"])).toThrow(/"q9"/);
  });

  test.each([5, 12, 40])("are not found among %i unrelated columns of small counts", (width) => {
    const { array, axes } = table(
      range(width).map(String),
      60,
      (random) => range(width).map(() => random.integer(3)),
      0.1,
      true,
    );
    expect(schemaOf(array, { axes }).fields.filter(({ sumOf, restOf, atLeast }) => sumOf ?? restOf ?? atLeast)).toEqual(
      [],
    );
  });
});

test("a fill stays between its row's least and greatest", async () => {
  const { array, axes } = table(
    ["low", "mean", "high"],
    200,
    (random, at) => {
      const mean = 10 * Math.sin(at / 20) + 3 * random.normal();
      return [mean - 3 * random.uniform() ** 3, mean, mean + 3 * random.uniform() ** 3];
    },
    0.2,
    true,
  );
  const { cleaned, schema } = await clean(array, { backend, axes });
  expect(schema.fields[2].atLeast).toEqual(["low", "mean"]);
  expect(rowsOf(cleaned).filter(([low, mean, high]) => !(low <= mean && mean <= high))).toEqual([]);
});

test("filled rain has dry days, and filled sunshine is not put out at noon", async () => {
  const { array, axes, truth } = table(
    ["rain", "sun"],
    480,
    (random, at) => [
      random.uniform() < 0.3 ? tenths(-5 * Math.log(random.uniform())) : 0,
      tenths(Math.max(0, -Math.cos((at * Math.PI) / 12) - 0.1) * (500 + 20 * random.normal())),
    ],
    0.15,
    true,
  );
  const [given, cleaned] = [array, (await clean(array, { backend, axes })).cleaned].map(rowsOf);
  const holes = (field: number) => range(480).filter((at) => Number.isNaN(given[at][field]));
  expect(holes(0).filter((at) => cleaned[at][0] > 0).length).toBeLessThan(0.5 * holes(0).length);
  expect(holes(1).filter((at) => truth[at][1] > 200 && cleaned[at][1] < 50)).toEqual([]);
});

test.each([
  ["nothing else tells", 0],
  ["its twin tells", 1],
])("a long gap that %s is not far worse than stated", async (_, share) => {
  let [own, other] = [0, 0];
  const { array, axes, truth } = table(
    ["air", "depth"],
    400,
    (random) => {
      [own, other] = [0.97 * own + 0.3 * random.normal(), 0.97 * other + 0.3 * random.normal()];
      return [share * own + (1 - share) * other + 0.05 * random.normal(), own + 0.05 * random.normal()];
    },
    0,
    true,
  );
  const gap = range(200).map((at) => 100 + at);
  for (const at of gap) array.data[2 * at + 1] = Number.NaN;
  const { cleaned, summary } = await clean(array, { backend, axes });
  const error = total(gap.map((at) => Math.abs(cleaned.data[2 * at + 1] - truth[at][1]))) / gap.length;
  expect(error).toBeLessThan(2.5 * summary.series[1].holdoutError);
  if (share) expect(summary.warnings.map(({ code }) => code)).not.toContain("long-gaps");
});

test("an order that some rows break, and few come near, is a habit and binds no fill", () => {
  const orderOf = (margin) => {
    const { array, axes } = table(["low", "high"], 1000, (random, at) => {
      const level = 10 * random.normal();
      return [level, level + (at % 333 === 7 ? -0.5 : margin(random))];
    });
    return schemaOf(array, { axes }).fields[1].atLeast;
  };
  expect(orderOf((random) => 0.2 + 1.8 * random.uniform() ** 0.5)).toBeUndefined();
  expect(orderOf((random) => random.normal() ** 2)).toEqual(["low"]);
});
