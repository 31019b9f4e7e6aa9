import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, describe, expect, test } from "vitest";
import { permute } from "../src/arrays/permute.js";
import { clean, Random } from "../src/index.js";
import { findSentinels } from "../src/schema/infer/sentinels.js";
import { codesOf } from "./samples.js";
import { columnOf, meanGap, probes, stamp, tableOf, withFault } from "./sensors.js";

const backend = await wasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const truth = probes();
const SPAN = [300, 348];
const replacedIn = ({ events }) => events.filter(({ action }) => action === "replaced");
function cleanTable(series, options = {}) {
  const { array, axes } = tableOf(series);
  return clean(array, { backend, axes, ...options });
}

describe("a fault that lasts", () => {
  const random = new Random(5);
  test.each([
    { kind: "stuck", change: () => 0, slack: 0 },
    { kind: "stuck", change: () => truth[3][299], slack: 0 },
    { kind: "shift", change: (value) => value + 7, slack: 0 },
    { kind: "scale", change: (value) => value * 10, slack: 0 },
    { kind: "scale", change: (value) => value * 1.609, slack: 0 },
    { kind: "drift", change: (value, hours) => value + 0.25 * (hours + 1), slack: 3 },
    { kind: "noise", change: (value) => value + 4 * random.normal(), slack: 3 },
  ])("is one event, with its edges and its kind: $kind", async ({ kind, change, slack }) => {
    const given = withFault(truth, 3, SPAN, change);
    const result = await cleanTable(given);
    const [event, ...others] = replacedIn(result);
    expect([event.series, event.kind, others]).toEqual(["probe 3", kind, []]);
    expect(Math.abs(Math.floor(event.firstCell / 8) - 300)).toBeLessThanOrEqual(slack);
    expect(Math.abs(Math.floor(event.lastCell / 8) - 347)).toBeLessThanOrEqual(slack);
    expect(meanGap(columnOf(result.cleaned, 3), truth[3])).toBeLessThan(0.25 * meanGap(given[3], truth[3]));
    expect(result.summary.cellsFlagged).toBe(event.cells);
  });

  test("two swapped probes are both put right", async () => {
    const swapped = (series, probe, other) => withFault(series, probe, SPAN, (_, hours) => truth[other][300 + hours]);
    const events = replacedIn(await cleanTable(swapped(swapped(truth, 1, 4), 4, 1)));
    expect(events.map(({ series, start, end }) => [series, start, end]).sort()).toEqual([
      ["probe 1", stamp(300), stamp(347)],
      ["probe 4", stamp(300), stamp(347)],
    ]);
  });

  test("a probe that only happens to read like another leaves that one alone", async () => {
    const events = replacedIn(await cleanTable(withFault(truth, 1, SPAN, (_, hours) => truth[4][300 + hours])));
    expect(events.map(({ series }) => series)).toEqual(["probe 1"]);
  });

  test("is only listed if it takes up a fifth of the record", async () => {
    const { events } = await cleanTable(withFault(truth, 3, [240, 360], (value) => value + 7));
    expect(events.map(({ series, action }) => [series, action])).toContainEqual(["probe 3", "kept"]);
    expect(replacedIn({ events })).toEqual([]);
  });

  test("is not replaced where a probe is off again as it was at first", async () => {
    const given = withFault(
      withFault(truth, 3, [0, 70], () => 0),
      3,
      [550, 600],
      () => 0,
    );
    expect(replacedIn(await cleanTable(given))).toEqual([]);
  });

  const dead = withFault(truth, 3, SPAN, () => 0);

  test("is found in a bare array, along whichever axis is ordered", async () => {
    const { events, summary } = await clean(permute(tableOf(dead).array, [1, 0]), { backend });
    expect([events[0], summary.eventAxis]).toMatchObject([{ series: "3", start: "300", end: "347", cells: 48 }, 1]);
  });

  test("is found in an array of sensor x day x hour, a day at a time", async () => {
    const data = Float64Array.from(withFault(truth, 3, [300, 336], (value) => value * 10).flat());
    const events = replacedIn(await clean({ data, shape: [8, 25, 24] }, { backend }));
    expect(events.map(({ series, start, end }) => `${series} ${start} ${end}`).sort()).toEqual([
      "3/12 12 23",
      "3/13 0 23",
    ]);
  });

  test("has its status, and a warning that the total moved", async () => {
    const result = await cleanTable(withFault(dead, 1, [10, 11], () => Number.NaN));
    expect(columnOf(result.status, 3)).toEqual(truth[3].map((_, hour) => (hour >= 300 && hour < 348 ? 2 : 0)));
    expect(columnOf(result.status, 1)[10]).toBe(1);
    expect(result.summary.warnings).toEqual([{ code: "large-change", message: expect.stringContaining("probe 3 (+") }]);
  });

  test("stays at sensitivity 0", async () => {
    expect((await cleanTable(dead, { sensitivity: 0 })).cleaned.data).toEqual(tableOf(dead).array.data);
  });

  test("a review keeps part of it, and replaces sound cells", async () => {
    const events = [
      { series: "probe 3", start: stamp(310), end: stamp(319), action: "kept" },
      { series: "probe 0", start: stamp(5), end: stamp(7), action: "replaced" },
    ];
    const result = await cleanTable(dead, { events });
    expect(result.events.map(({ series, cells, action }) => `${series} ${cells} ${action}`)).toEqual([
      "probe 3 28 replaced",
      "probe 3 10 replaced",
      "probe 0 3 replaced",
      "probe 3 10 kept",
    ]);
    expect(columnOf(result.cleaned, 3).filter((value) => value === 0)).toHaveLength(10);
  });

  test.each([
    [{ series: "probe 9" }, 'line 2: the data has no series "probe 9"'],
    [{ end: "never" }, 'line 2: the data has no time or row "never"'],
    [{ start: stamp(9) }, "before it starts"],
    [{ action: "drop" }, "use kept, replaced or removed"],
  ])("a review with %o is refused", async (slip, message) => {
    const events = [{ series: "probe 1", start: stamp(1), end: stamp(2), action: "kept", source: "line 2", ...slip }];
    await expect(cleanTable(truth, { events })).rejects.toThrow(message);
  });
});

test("spikes are replaced, and their neighbours are not", async () => {
  const hours = [40, 41, 200, 333, 500];
  const result = await cleanTable(withFault(truth, 2, [0, 600], (value, hour) => value + 12 * hours.includes(hour)));
  expect([...result.anomalies.cell].sort((a, b) => a - b)).toEqual(hours.map((hour) => 8 * hour + 2));
});

describe("sound data stays", () => {
  test.each([2, 3, 4])("undamaged probes, seed %i", async (seed) => {
    const { summary } = await cleanTable(probes(2 * seed, 600, seed));
    expect([summary.cellsFlagged, summary.cellsKept]).toEqual([0, 0]);
  });

  const random = new Random(7);
  test.each([
    ["rain", () => (random.uniform() < 0.08 ? -10 * Math.log(random.uniform()) : 0)],
    [
      "sunshine on a few days",
      (_, hour) => (hour % 120 < 24 ? Math.max(0, 900 * Math.sin((Math.PI * hour) / 12)) : 0) - 0.4,
    ],
    ["a toll that spans orders of magnitude", () => Math.round(Math.exp(5 + 2.5 * random.normal()))],
    ["a car park that fills up", (value) => Math.min(value, 21)],
    ["a meter", (_, hour) => 28_000 + 30 * Math.floor(hour / 24) + Math.min(30, Math.max(0, 4 * ((hour % 24) - 9)))],
    ["a bearing near north", (value) => Math.round(280 + 4 * value) % 360],
  ])("%s", async (_name, change) => {
    expect((await cleanTable(withFault(truth, 0, [0, 600], change))).summary.cellsFlagged).toBe(0);
  });

  test("a day on which every probe is far off", async () => {
    const holiday = truth.reduce(
      (series, _, probe) => withFault(series, probe, [288, 312], (value) => 0.6 * value),
      truth,
    );
    expect((await cleanTable(holiday)).summary.cellsFlagged).toBe(0);
  });

  test("a modest shift is replaced if it ends, but only listed if it lasts to the end of the record", async () => {
    const actionsOf = async (span) =>
      (await cleanTable(withFault(truth, 3, span, (value) => value + 3))).events
        .filter(({ kind }) => kind === "shift")
        .map(({ action }) => action);
    expect([await actionsOf(SPAN), await actionsOf([552, 600])]).toEqual([["replaced"], ["kept"]]);
  });

  test("the readings between two wild spikes are no fault", async () => {
    const spiked = withFault(truth, 3, [300, 349], (value, hours) => value + (hours % 24 === 0 ? 900 : 0));
    expect(replacedIn(await cleanTable(spiked)).map(({ cells }) => cells)).toEqual([1, 1, 1]);
  });

  test("a probe that rests until its first reading has not frozen", async () => {
    expect(replacedIn(await cleanTable(withFault(truth, 3, [0, 40], () => 0)))).toEqual([]);
  });

  test("but one that freezes later has, though a hole follows its last sound reading", async () => {
    const frozen = withFault(truth, 3, SPAN, (_, hours) => (hours === 0 ? Number.NaN : truth[3][299]));
    expect(replacedIn(await cleanTable(frozen))).toMatchObject([{ kind: "stuck", cells: 47 }]);
  });

  test("a rise that two related probes share is real, though holes hide most of their common steps", async () => {
    const random = new Random(3);
    const pair = probes(1, 600, 9)[0];
    const twins = [0, 1].map(() => pair.map((value) => value + 0.1 * random.normal()));
    const raised = (series, probe) => withFault(series, probe, SPAN, (value) => value + 15);
    const holed = raised(raised([...twins, ...truth], 0), 1).map((series) =>
      series.map((value) => (random.uniform() < 0.5 ? Number.NaN : value)),
    );
    expect(replacedIn(await cleanTable(holed)).filter(({ cells }) => cells > 3)).toEqual([]);
  });

  test("a jump in a series that nothing predicts is kept, and listed", async () => {
    const noise = withFault(truth, 0, [0, 600], (_, hour) => random.normal() + 15 * (hour === 77));
    const { events, status } = await cleanTable(noise);
    expect(events).toMatchObject([{ series: "probe 0", start: stamp(77), action: "kept" }]);
    expect(columnOf(status, 0)[77]).toBe(3);
  });
});

describe("codes for no reading", () => {
  const coded = withFault(
    withFault(truth, 0, [100, 400], () => -9999),
    5,
    [20, 21],
    () => -9999,
  );

  test("are holes, with a warning", async () => {
    const result = await cleanTable(coded);
    expect(meanGap(columnOf(result.cleaned, 0), truth[0])).toBeLessThan(0.4);
    expect(result.summary).toMatchObject({ holesFilled: 301, cellsFlagged: 0 });
    expect(result.summary.warnings).toContainEqual({
      code: "missing-code",
      message: expect.stringContaining("--not-missing -9999"),
    });
  });

  test.each([{ notMissing: [-9999] }, { sensitivity: 0 }])("stay with %o, and spoil no other cell", async (options) => {
    expect((await cleanTable(coded, options)).cleaned.data).toEqual(tableOf(coded).array.data);
  });

  test("are filled in an array of whole numbers, in its own type", async () => {
    const { array, axes } = tableOf(coded);
    const { cleaned } = await clean({ ...array, data: Int16Array.from(array.data) }, { backend, axes });
    expect([cleaned.data.constructor, Math.min(...cleaned.data) > 0]).toEqual([Int16Array, true]);
  });

  const ramp = Array.from({ length: 100 }, (_, n) => n);
  test.each([
    [[-9999, -9999], [-9999]],
    [
      [999.9, 999.9, -200, -200],
      [999.9, -200],
    ],
    [
      [-9999, -9999, -8888, -8888],
      [-9999, -8888],
    ],
    [[32767, 32767], [32767]],
    [[-9999], [-9999]],
    [[0, 0, 0, 0], []],
    [[99, 99, 99], []],
    [[100, 100, 100, 100, 100, 100], []],
    [[4321, 4321, 4321], []],
  ])("beside 0 to 99, %j holds the codes %j", (others, codes) => {
    const values = Float64Array.from([...ramp, ...others]);
    expect(findSentinels({ shape: [values.length, 1], values }, 1, [], [])[0]).toEqual(codes);
  });
});

describe("what nothing bears on stays empty", () => {
  const outage = truth.map((series) => series.map((value, hour) => (hour >= 200 && hour < 300 ? Number.NaN : value)));

  test("a long outage, unless maxGap allows it", async () => {
    const [left, filled] = [await cleanTable(outage), await cleanTable(outage, { maxGap: 100 })];
    expect([left.summary.holesFilled, filled.summary.holesFilled]).toEqual([0, 800]);
    expect([codesOf(left).includes("outage"), columnOf(left.status, 0)[250]]).toEqual([true, 4]);
  });

  test("a place that is never observed, if the time axis is known", async () => {
    const { data } = tableOf(
      truth.with(
        5,
        truth[5].map(() => Number.NaN),
      ),
    ).array;
    const array = { data, shape: [600, 2, 4] };
    const [timed, bare] = [await clean(array, { backend, axes: [{ kind: "time" }] }), await clean(array, { backend })];
    expect([timed.summary.holesFilled, bare.summary.holesFilled]).toEqual([0, 600]);
    for (const { summary } of [timed, bare])
      expect(summary.warnings).toContainEqual({ code: "never-observed", message: expect.stringContaining("1/1") });
  });
});

describe("in a table that is exact but for its rounding, and has no order in time", () => {
  async function cleanRounded(seed) {
    const random = new Random(seed);
    const draw = (length) => Array.from({ length }, () => [0, 1].map(() => 0.2 + 1.8 * random.uniform()));
    const [rows, columns] = [draw(120), draw(6)];
    const exact = columns.map(([a, b]) => rows.map(([x, y]) => Math.round(40 * (a * x + b * y))));
    const highest = [...exact[4].keys()].sort((a, b) => exact[4][b] - exact[4][a]).slice(0, 5);
    const given = exact.with(
      4,
      exact[4].map((value, row) => (highest.includes(row) ? 3 : value)),
    );
    return {
      exact,
      highest,
      result: await clean(tableOf(given).array, { backend, schema: { axes: [{ role: "time" }, { role: "field" }] } }),
    };
  }

  test("gross cells go", async () => {
    const { exact, highest, result } = await cleanRounded(1);
    expect(result.summary).toMatchObject({ cellsFlagged: 5, cellsKept: 0, outlierSlices: [] });
    for (const row of highest) expect(Math.abs(columnOf(result.cleaned, 4)[row] - exact[4][row])).toBeLessThan(2);
  });

  test("no good cell goes, though a row may be fitted to its wrong one", async () => {
    for (let seed = 2; seed <= 30; seed++) {
      const { exact, result } = await cleanRounded(seed);
      for (const column of [0, 1, 2, 3, 5]) expect([...columnOf(result.cleaned, column)]).toEqual(exact[column]);
    }
  });
});
