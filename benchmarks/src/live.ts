// What a monitor finds and how soon, and what a row costs.
//
//   node benchmarks/dist/live.js faults TABLE:STEPS_A_DAY ... [--lag N]
//   node --expose-gc benchmarks/dist/live.js cost TABLE:STEPS_A_DAY [--rows N]
//
// A table is a .npy file of steps x series. The model is fitted to its first rows, and the stream is the rest.
import { parseArgs } from "node:util";
import { wasmBackend } from "@lowrank/backend-wasm";
import { apply, clean, type FittedModel, type MonitoredRow, monitor, Random } from "@lowrank/core";
import { openDataset } from "@lowrank/io/node";
import { median } from "./timing.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { lag: { type: "string", default: "3" }, rows: { type: "string", default: "20000" } },
});
const [FITTED, STREAMED, APPLIED, MOST_SERIES] = [720, 3000, 10, 12];
/** A fault lasts so many rows, and one starts every so many. */
const FAULT = { length: 36, every: 72 };
const DAY = 86_400_000;
const backend = await wasmBackend({ threads: 1 });

/** From a true reading, the last sound one, the series' standard deviation with a sign, and the rows since the start. */
type Damage = (value: number, last: number, spread: number, since: number, random: Random) => number;
const DAMAGES: Readonly<Record<string, Damage>> = {
  spike: (value, _, spread, since) => (since === 0 ? value + 4 * spread : value),
  stuck: (_, last) => last,
  zero: () => 0,
  shift: (value, _, spread) => value + 2 * spread,
  scale: (value) => 10 * value,
  drift: (value, _, spread, since) => value + (3 * spread * (since + 1)) / FAULT.length,
  noise: (value, _, spread, __, random) => value + spread * random.normal(),
};

async function load(argument: string): Promise<{ model: FittedModel; rows: number[][]; spreads: number[] }> {
  const [path, perDay] = argument.split(":");
  const dataset = await openDataset(path);
  if (dataset.kind !== "dense") throw new Error(`${path} is no array`);
  const { data, shape } = dataset.array;
  const count = Math.min(MOST_SERIES, shape[1]);
  const all = Array.from({ length: shape[0] }, (_, row) => [...data.subarray(row * shape[1], row * shape[1] + count)]);
  const instant = (row: number): number => (row * DAY) / +perDay;
  const { model } = await clean(
    { data: Float64Array.from(all.slice(0, FITTED).flat()), shape: [FITTED, count] },
    { backend, axes: [{ kind: "time", periods: [+perDay, 7 * +perDay], instant }, { kind: "variable" }] },
  );
  const spreads = all[0].map((_, series) => {
    const values = all.slice(0, FITTED + STREAMED).flatMap((row) => (Number.isNaN(row[series]) ? [] : row[series]));
    const mean = values.reduce((total, value) => total + value) / values.length;
    return Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / values.length);
  });
  return { model, rows: all.slice(FITTED), spreads };
}

/** The rows that come back, and for each row the series of which an event was news then. */
async function watched(model: FittedModel, rows: number[][]): Promise<{ out: MonitoredRow[]; alarms: number[][] }> {
  const own = await monitor(model, { backend, lag: +flags.lag });
  const [out, alarms]: [MonitoredRow[], number[][]] = [[], []];
  for (const row of rows) {
    const { rows: final, events } = await own.push(row);
    out.push(...final);
    alarms.push(events.filter(({ phase }) => phase !== "closed").map(({ series }) => own.series.indexOf(series)));
  }
  return { out: [...out, ...(await own.flush()).rows], alarms };
}

const percent = (part: number, whole: number, digits = 0): string => `${((100 * part) / whole).toFixed(digits)}%`;

async function faults(tables: readonly string[]): Promise<void> {
  const kinds = Object.keys(DAMAGES);
  const tallies = kinds.map(() => ({ faults: 0, delays: [] as number[], wrong: 0, replaced: 0 }));
  for (const table of tables) {
    const { model, rows, spreads } = await load(table);
    const [truth, random] = [rows.slice(0, STREAMED), new Random(1)];
    const given = truth.map((row) => [...row]);
    const planted: { kind: number; series: number; start: number; wrong: number[] }[] = [];
    for (let start = FAULT.every, n = 0; start + FAULT.every <= truth.length; start += FAULT.every) {
      const [series, sign] = [Math.floor(random.uniform() * spreads.length), random.uniform() < 1 / 3 ? -1 : 1];
      if (Number.isNaN(truth[start - 1][series] + truth[start][series])) continue;
      const [kind, wrong] = [n++ % kinds.length, [] as number[]];
      for (let row = start; row < start + FAULT.length; row++) {
        if (Number.isNaN(truth[row][series])) continue;
        const damage = DAMAGES[kinds[kind]];
        given[row][series] = damage(
          truth[row][series],
          truth[start - 1][series],
          sign * spreads[series],
          row - start,
          random,
        );
        if (given[row][series] !== truth[row][series]) wrong.push(row);
      }
      if (wrong.length > 0) planted.push({ kind, series, start, wrong });
    }
    const { out, alarms } = await watched(model, given);
    for (const { kind, series, start, wrong } of planted) {
      const delay = alarms
        .slice(start, wrong[wrong.length - 1] + +flags.lag + 1)
        .findIndex((some) => some.includes(series));
      tallies[kind].faults++;
      tallies[kind].wrong += wrong.length;
      tallies[kind].replaced += wrong.filter((row) => out[row].flags[series] === 4).length;
      if (delay >= 0) tallies[kind].delays.push(delay);
    }
    const codes = (await watched(model, truth)).out.flatMap((row) => [...row.flags].filter((flag) => flag !== 9));
    const share = (code: number): string => percent(codes.filter((flag) => flag === code).length, codes.length, 2);
    console.log(`${table}, with no fault put in: ${share(4)} of the readings replaced, ${share(3)} listed`);
  }
  console.log("| Fault | Put in | Found | Median delay, in rows | Wrong readings replaced |\n|---|---|---|---|---|");
  for (const [n, { faults: count, delays, wrong, replaced }] of tallies.entries())
    console.log(
      `| ${kinds[n]} | ${count} | ${percent(delays.length, count)} | ${median(delays)} | ${percent(replaced, wrong)} |`,
    );
}

async function cost(table: string): Promise<void> {
  const { model, rows } = await load(table);
  const own = await monitor(model, { backend, lag: +flags.lag });
  const before = process.cpuUsage();
  for (const [n, row] of rows.slice(0, APPLIED).entries()) {
    const axes = [{ kind: "time", instant: () => (FITTED + n) * own.step }, { kind: "variable" }] as const;
    await apply(model, { data: Float64Array.from(row), shape: [1, row.length] }, { backend, axes });
  }
  const spent = process.cpuUsage(before);
  console.log(
    `apply, row by row: ${((spent.user + spent.system) / 1000 / APPLIED).toFixed(0)} ms of processor time a row`,
  );
  const start = process.cpuUsage();
  for (let done = 1; done <= +flags.rows; done++) {
    await own.push(rows[(done - 1) % rows.length]);
    if (done % Math.ceil(+flags.rows / 5) > 0) continue;
    // The second collection waits until the first has freed its buffers.
    globalThis.gc?.();
    globalThis.gc?.();
    const [{ user, system }, { heapUsed, external }] = [process.cpuUsage(start), process.memoryUsage()];
    const [milliseconds, megabytes] = [(user + system) / 1000 / done, (heapUsed + external) / 1e6];
    console.log(`${done} rows: ${milliseconds.toFixed(2)} ms of processor time a row, ${megabytes.toFixed(1)} MB held`);
  }
}

await (positionals[0] === "cost" ? cost(positionals[1]) : faults(positionals.slice(1)));
