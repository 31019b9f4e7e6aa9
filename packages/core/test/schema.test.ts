import { wasmBackend } from "@lowrank/backend-wasm";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { permute } from "../src/arrays/permute.js";
import { cut, wholeBox } from "../src/blocks/tiles.js";
import {
  apply,
  checkSchema,
  clean,
  cleanBlocks,
  matchNames,
  modelFromArrays,
  modelToArrays,
  Random,
  schemaOf,
} from "../src/index.js";
import { damage, lowRank, mapCells } from "./samples.js";
import { columnOf, probes, stamp, tableOf, withFault } from "./sensors.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const HOURS = 400;
const random = new Random(5);
const hourly = (at) => Array.from({ length: HOURS }, (_, hour) => Math.round(100 * at(hour)) / 100);
const STATION = {
  temperature: probes(1, HOURS)[0].with(7, -999).with(90, -999),
  "humidity %": hourly((hour) => 70 + 29 * Math.sin(hour / 9) * random.uniform()),
  "wind direction": hourly((hour) => (720 + 50 * Math.sin(hour / 20) + 5 * random.normal()) % 360),
  rain: hourly(() => Math.max(0, random.normal() - 1)),
  meter: hourly((hour) => 500 + 2 * hour + random.uniform()),
  gear: hourly(() => random.integer(3)),
};
const columnsOf = (keys, values) => [
  ...keys.map((name) => ({ name, role: name === "time" ? "time" : "key" })),
  ...values.map((name) => ({ name, role: "value" })),
];
const byName = (fields) => Object.fromEntries(fields.map(({ name, ...field }) => [name, field]));

function wide(names) {
  const { array, axes } = tableOf(
    names.map((name) => STATION[name]),
    { names },
  );
  return [array, { axes, columns: columnsOf(["time"], names) }];
}

describe("the inferred schema", () => {
  const names = Object.keys(STATION);
  const schema = schemaOf(...wide(names));

  test("says what each column measures", () => {
    expect(schema.kind).toBe("series");
    expect(schema.axes.map(({ role }) => role)).toEqual(["time", "field"]);
    expect(byName(schema.fields)).toMatchObject({
      time: { role: "key" },
      temperature: { quantity: "level", missingValues: ["-999"] },
      "humidity %": { bounds: { maximum: 100 } },
      "wind direction": { quantity: "angle" },
      rain: { quantity: "amount", bounds: { minimum: 0 } },
      meter: { quantity: "running total" },
      gear: { quantity: "category", categories: [0, 1, 2] },
    });
  });

  test("does not depend on the order of the columns", () => {
    const sameInAnyOrder = fc.property(fc.shuffledSubarray(names, { minLength: names.length }), (shuffled) => {
      const own = schemaOf(...wide(shuffled));
      expect({ ...own, fields: byName(own.fields) }).toEqual({ ...schema, fields: byName(schema.fields) });
    });
    fc.assert(sameInAnyOrder, { seed: 1, numRuns: 10 });
  });

  test("is the same for a long table", () => {
    const [array, { axes }] = wide(names);
    const options = {
      axes: [{ ...axes[1], name: "sensor" }, axes[0]],
      columns: columnsOf(["time", "sensor"], ["value"]),
    };
    const long = schemaOf(permute(array, [1, 0]), options);
    expect([long.kind, long.axes.map(({ role }) => role)]).toEqual(["series", ["field", "time"]]);
    expect(long.fields[1].levels).toEqual(schema.fields.slice(1));
  });

  test("given back, changes nothing", () => {
    const [array, options] = wide(names);
    const withoutReasons = (some) => JSON.stringify(some, (key, value) => (key === "reason" ? undefined : value));
    expect(withoutReasons(schemaOf(array, { ...options, schema }))).toBe(withoutReasons(schema));
  });

  test("takes probes in the order of their depth for series", () => {
    const sorted = Array.from({ length: 48 }, (_, depth) =>
      hourly((hour) => 20 - depth / 5 + Math.sin(hour / 4 - depth / 20)).slice(0, 168),
    );
    const { array, axes } = tableOf(sorted);
    expect(schemaOf(array, { axes }).kind).toBe("series");
  });

  const blob = (y, x) => Math.sin(y / 7 + Math.cos(x / 9)) * Math.cos(x / 5);
  const smooth = (shape, at) => mapCells(lowRank(shape, 1), (_, index) => at(...index));
  test.each([
    ["picture", smooth([60, 50], blob)],
    [
      "picture",
      smooth([60, 50, 3], (y, x, colour) => (random.uniform() < 0.4 ? 4 * random.uniform() : blob(y, x) + colour)),
    ],
    ["video", smooth([30, 60, 50], (t, y, x) => blob(y + t / 10, x))],
    ["cube", smooth([60, 50, 30], (y, x, band) => (2 + blob(y, x)) * (1 + band / 5))],
    [
      "volume",
      smooth([40, 40, 40], (z, y, x) => Math.sin(z / 5 + y / 6) + Math.sin(y / 5 + x / 6) + Math.sin(x / 5 + z / 6)),
    ],
    ["array", lowRank([40, 30, 20], 3)],
  ])("knows a bare %s", (kind, array) => expect(schemaOf(array).kind).toBe(kind));
});

test.each([
  [[], /the schema is \[\]; give an object/],
  [{ kind: "movie" }, /kind of the schema is "movie"; use one of series/],
  [{ kind: "picture", axes: [{ role: "time" }] }, /two axes of space/],
  [{ fields: [{ name: "rain", fil: false }] }, /fields\[0\] of the schema has the unknown key "fil"/],
  [{ fields: [{ name: "snow" }] }, /names "snow", which the data lacks; name some of "time", "rain"/],
  [{ fields: [{ name: "rain", constraints: { minimum: 2, maximum: 1 } }] }, /fields\[0\].constraints .* swap/],
  [{ fields: [{ name: "time", fill: false }] }, /"time", which is not cleaned/],
  [{ fields: [{ name: "gear", role: "flag" }] }, /half a flag/],
  [{ axes: [{ name: "depth" }] }, /axes\[0\] .* name one of/],
])("the schema %j is refused", (schema, cause) => {
  const [array, options] = wide(["rain", "gear"]);
  expect(() => schemaOf(array, { ...options, schema: checkSchema(schema) })).toThrow(cause);
});

test("a pattern matches as the regular expression for it does", () => {
  const text = (letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  const agrees = fc.property(text("ab*"), text("ab"), (pattern, name) => {
    expect(matchNames(pattern, [name]).length > 0).toBe(new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(name));
  });
  fc.assert(agrees, { seed: 2, numRuns: 500 });
});

describe("a schema is obeyed", () => {
  const truth = probes(4, HOURS);
  const given = withFault(
    withFault(truth, 1, [100, 130], () => 0),
    2,
    [200, 203],
    () => Number.NaN,
  );
  const top = [...truth[0]].sort((a, b) => b - a)[10];
  const fields = [
    { name: "* 0", constraints: { maximum: top } },
    { name: "probe 1", replace: false },
    { name: "probe 2", fill: false },
  ];
  const events = [{ series: "probe 3", start: stamp(50), end: stamp(52), action: "removed" }];
  const { array, axes } = tableOf(given);
  const options = { backend, axes, schema: { fields }, events, coverage: 0.9 };

  async function inBlocks() {
    const all = wholeBox(array.shape);
    const blocks = [];
    const keep = ({ cleaned, upper, flags }) => void blocks.push({ cleaned, upper, flags });
    const result = await cleanBlocks({ shape: array.shape, read: (box) => cut(array.data, all, box) }, keep, options);
    return {
      ...result,
      ...Object.fromEntries(Object.entries(blocks[0]).map(([name, data]) => [name, { ...array, data }])),
    };
  }

  test.each([
    ["in memory", () => clean(array, options)],
    ["in blocks", inBlocks],
  ])("%s, and by the saved model", async (_, run) => {
    const { cleaned, upper, flags, events: found, schema, model } = await run();
    expect(schema).toEqual(schemaOf(array, options));
    expect(Math.max(...columnOf(cleaned, 0), ...columnOf(upper, 0))).toBe(top);
    expect(
      found.filter(({ kind, by }) => kind === "range" && by === "schema").reduce((sum, { cells }) => sum + cells, 0),
    ).toBe(10);
    expect(columnOf(cleaned, 1)).toEqual(given[1]);
    expect(columnOf(flags, 1).slice(101, 130)).toEqual(Array(29).fill(3));
    expect(columnOf(cleaned, 2)).toEqual(given[2]);
    expect(columnOf(cleaned, 3)).toEqual(withFault(truth, 3, [50, 53], () => Number.NaN)[3]);
    expect(columnOf(flags, 3).slice(49, 54)).toEqual([1, 4, 4, 4, 1]);

    const later = tableOf(given.toReversed(), { names: [3, 2, 1, 0].map((probe) => `probe ${probe}`), from: HOURS });
    const applied = await apply(modelFromArrays(modelToArrays(model)), later.array, { backend, axes: later.axes });
    expect(Math.max(...columnOf(applied.cleaned, 3))).toBe(top);
    expect([1, 2].map((column) => columnOf(applied.cleaned, column))).toEqual([given[2], given[1]]);
  });

  test("records keep a rare value that an array loses", async () => {
    const noisy = mapCells(lowRank([400, 8], 1), (value, [row, column]) =>
      row === 9 && column === 2 ? value + 8 : value + 0.03 * random.normal() + 0.1 * Math.sin(value * (3 + column)),
    );
    const statusAs = async (kind) => (await clean(noisy, { backend, schema: { kind } })).status.data[9 * 8 + 2];
    expect([await statusAs("records"), await statusAs("array")]).toEqual([3, 2]);
  });
});

test("an array larger than its excerpt gets the same schema in blocks", async () => {
  const array = damage(lowRank([1500, 800], 2), { holes: 0.1 });
  const source = { shape: array.shape, read: (box) => cut(array.data, wholeBox(array.shape), box) };
  expect((await cleanBlocks(source, () => {}, { backend, rank: 2 })).schema).toEqual(schemaOf(array));
});
