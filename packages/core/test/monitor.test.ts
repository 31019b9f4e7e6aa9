import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { describe, expect, test } from "vitest";
import { apply, clean, InputError, monitor, Random } from "../src/index.js";
import { columnOf, meanGap, probes, stamp, tableOf, withFault } from "./sensors.js";

const FITTED = 500;
const backend = await wasmBackend({ threads: 1 });
const whole = probes(6, 2000);
const truth = whole.map((own) => own.slice(FITTED));
const { array, axes } = tableOf(whole.map((own) => own.slice(0, FITTED)));
const schema = {
  fields: [
    { name: "probe 4", constraints: { minimum: 0 } },
    { name: "probe 5", replace: false },
  ],
};
const { model } = await clean(array, { backend, axes, schema });
const timeOf = (row) => Date.parse(`${stamp(FITTED + row)}Z`);

async function watched(series, [from, to], options = {}, isFlushed = true) {
  const own = await monitor(model, { backend, ...options });
  const updates = [];
  for (let row = from; row < to; row++)
    updates.push(
      await own.push(
        series.map((values) => values[row]),
        timeOf(row),
        String(row),
      ),
    );
  if (isFlushed) updates.push(await own.flush());
  const [rows, events, warnings] = ["rows", "events", "warnings"].map((name) =>
    updates.flatMap((update) => update[name]),
  );
  const replaced = (probe) => [...rows.keys()].filter((row) => rows[row].flags[probe] === 4);
  return { own, updates, rows, events, warnings, replaced, column: (probe) => rows.map(({ values }) => values[probe]) };
}

const between = (from, to) => Array.from({ length: to - from }, (_, n) => from + n);

describe("a monitor", () => {
  test("gives sound rows back as they came, after the lag", async () => {
    const { updates, column } = await watched(truth, [0, 300], { lag: 2 });
    expect(updates.slice(0, 4).map(({ rows }) => rows.length)).toEqual([0, 0, 1, 1]);
    for (const probe of truth.keys()) expect(column(probe)).toEqual(truth[probe].slice(0, 300));
  });

  test.each([
    ["shift", (value) => value + 9, 0],
    ["stuck", () => truth[1][39], 5],
  ])("a %s is one event that opens, grows and closes", async (kind, change, missed) => {
    const { events, replaced, column } = await watched(withFault(truth, 1, [40, 76], change), [0, 100]);
    expect(new Set(events.map(({ id }) => id)).size).toBe(1);
    expect(events.map(({ phase }) => phase).join()).toMatch(/^opened(,grew){20,},closed$/);
    expect(events.at(-1)).toMatchObject({ series: "probe 1", kind, action: "replaced", end: "75" });
    expect(replaced(1)[0]).toBeLessThanOrEqual(40 + missed);
    expect(replaced(1)).toEqual(between(replaced(1)[0], 76));
    expect(meanGap(column(1).slice(46, 76), truth[1].slice(46, 76))).toBeLessThan(0.8);
  });

  test.each([0, 3])("with a lag of %i, a spike goes and the reading after it stays", async (lag) => {
    const { replaced } = await watched(
      withFault(truth, 2, [20, 21], (value) => value + 20),
      [0, 30],
      { lag },
    );
    expect(truth.map((_, probe) => replaced(probe))).toEqual([[], [], [20], [], [], []]);
  });

  test("follows the schema", async () => {
    const given = withFault(
      withFault(truth, 4, [5, 7], () => -1),
      5,
      [20, 21],
      () => 99,
    );
    const { events, rows, replaced } = await watched(given, [0, 30]);
    expect(replaced(4)).toEqual([5, 6]);
    expect([rows[20].values[5], rows[20].flags[5]]).toEqual([99, 3]);
    expect(events.filter(({ phase }) => phase === "closed")).toMatchObject([
      { kind: "range", by: "schema", cells: 2 },
      { kind: "spike", action: "kept" },
    ]);
  });

  test("fills a silent row, and keeps its place in the day across a gap", async () => {
    const silent = truth.map((own) => own.map((value, row) => (row === 252 || row === 253 ? Number.NaN : value)));
    const { rows } = await watched(silent, [246, 260]);
    for (const row of [252, 253])
      expect(
        meanGap(
          [...rows[row - 246].values],
          truth.map((own) => own[row]),
        ),
      ).toBeLessThan(1);
  });

  test("says so when a series stays at a new level, and then accepts it", async () => {
    const given = withFault(truth, 1, [40, 400], (value) => value + 9);
    const { warnings, replaced, own } = await watched(given, [0, 400]);
    expect(warnings).toMatchObject([
      { code: "new-level", message: expect.stringMatching(/^probe 1 .* about (8\.|9)/) },
    ]);
    expect(replaced(1).at(-1)).toBeLessThan(140);
    expect(own.open).toEqual([]);
    const back = await watched(truth, [400, 420], { state: own.save() });
    expect([back.replaced(1), back.own.open]).toMatchObject([[], [{ series: "probe 1", action: "kept" }]]);
    expect((await watched(given, [0, 200], { frozen: true })).replaced(1)).toEqual(between(40, 200));
  });

  test("follows a slow change unless it is frozen, and holds no more as it goes", async () => {
    const changed = withFault(truth, 0, [0, 1500], (value, row) => 20 + (value - 20) * Math.max(0.3, 1 - row / 400));
    const given = withFault(changed, 0, [1460, 1484], () => Number.NaN);
    const runs = [await watched(given, [0, 1500]), await watched(given, [0, 1500], { frozen: true, sensitivity: 0 })];
    const [learning, frozen] = runs.map(({ column }) =>
      meanGap(column(0).slice(1460, 1484), changed[0].slice(1460, 1484)),
    );
    expect(learning).toBeLessThan(frozen / 2);
    expect(runs[0].own.save().given.shape[0]).toBeLessThan(1010);
  });

  test("never learns from what it has flagged", async () => {
    const { own } = await watched(
      withFault(truth, 1, [40, 76], () => 0),
      [0, 260],
    );
    const learned = columnOf(own.save().basis, 1);
    expect(learned.length).toBeGreaterThan(FITTED + 76);
    expect(learned.slice(FITTED + 40, FITTED + 76).every(Number.isNaN)).toBe(true);
  });

  test("saved and resumed at any row, it gives the same rows and events", async () => {
    const random = new Random(3);
    const faulty = withFault(
      withFault(truth, 1, [230, 280], (value) => value + 9),
      3,
      [100, 130],
      () => 1,
    );
    const given = faulty.map((own) => own.map((value) => (random.uniform() < 0.05 ? Number.NaN : value)));
    const [cuts, parts] = [[0, 102, 110, 231, 260, 300], []];
    for (const [n, to] of cuts.slice(1).entries())
      parts.push(await watched(given, [cuts[n], to], { state: parts.at(-1)?.own.save() }, to === 300));
    const unbroken = await watched(given, [0, 300]);
    for (const name of ["rows", "events"]) expect(parts.flatMap((part) => part[name])).toEqual(unbroken[name]);
  });

  test("refuses what it cannot use", async () => {
    const own = await monitor(model, { backend: jsBackend() });
    const state = own.save();
    await expect(own.push([1, 2])).rejects.toThrow("2 values, and the model 6 series");
    await expect(monitor(model, { backend, lag: 1.5 })).rejects.toThrow(InputError);
    await expect(monitor(model, { backend, state: { ...state, times: state.state_version } })).rejects.toThrow(
      "damaged",
    );
    const later = { ...state, state_version: { data: Int32Array.of(2), shape: [] } };
    await expect(monitor(model, { backend, state: later })).rejects.toThrow("upgrade");
    await expect(monitor((await clean(array, { backend })).model, { backend })).rejects.toThrow("no dated series");
  });
});

describe("apply", () => {
  const applied = (series, from, to) => {
    const table = tableOf(
      series.map((own) => own.slice(from, to)),
      { from: FITTED + from },
    );
    return apply(model, table.array, { backend, axes: table.axes });
  };

  test("keeps the last reading after a spike", async () => {
    const { events } = await applied(
      withFault(truth, 2, [0, 1], (value) => value + 20),
      0,
      2,
    );
    expect(events).toMatchObject([{ start: stamp(FITTED), cells: 1 }]);
  });

  test("names the series that has gone stale", async () => {
    const random = new Random(1);
    const stale = withFault(truth, 3, [0, 400], (value) => value + 0.7 * random.normal());
    const messages = async (series) =>
      (await applied(series, 0, 400)).summary.warnings.filter(({ code }) => code === "poor-fit");
    expect(await messages(truth)).toEqual([]);
    expect((await messages(stale))[0].message).toContain("probe 3");
  });

  test("warns of no structure only if it filled something", async () => {
    const random = new Random(2);
    const noise = truth.map((own) => own.slice(0, 330).map(() => random.normal()));
    const [old, fresh] = [
      [0, 300],
      [300, 330],
    ].map(([from, to]) =>
      tableOf(
        noise.map((own) => own.slice(from, to)),
        { from },
      ),
    );
    const plain = (await clean(old.array, { backend, axes: old.axes })).model;
    const codes = async () =>
      (await apply(plain, fresh.array, { backend, axes: fresh.axes })).summary.warnings.map(({ code }) => code);
    expect(await codes()).not.toContain("no-structure");
    fresh.array.data[20] = Number.NaN;
    expect(await codes()).toContain("no-structure");
  });
});
