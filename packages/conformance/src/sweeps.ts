import { formula as f, type SweepRequest, sweep } from "@lowrank/core";
import { type Bench, type Check, check, sumOver, tabulate } from "./harness.js";

const misfit = f.subtract(f.input(0), f.input(1));
const clipped = f.max(f.min(misfit, f.parameter(0)), f.negate(f.parameter(0)));
const FORMULAS = { value: f.abs(misfit), derivative: clipped };
export const WITH_TALLY = { ...FORMULAS, tally: f.add(f.multiply(clipped, clipped), 1) };
export const THRESHOLD = 0.75;

const SIZES = [
  [1, 1, 1],
  [1, 19, 2],
  [23, 1, 1],
  [13, 31, 3],
  [37, 1031, 10],
  [2003, 11, 5],
  [150, 700, 33],
];

function randomSweep(bench: Bench, [rows, columns, rank]: readonly number[], holes: number) {
  const [left, right] = [bench.numbers(rows * rank), bench.numbers(rank * columns)];
  const observed = bench.numbers(rows * columns).map((value) => (bench.random.uniform() < holes ? Number.NaN : value));
  const buffers = { observed: bench.upload(observed), left: bench.upload(left), right: bench.upload(right) };
  const request: SweepRequest = { ...buffers, rows, columns, rank, formulas: FORMULAS, parameters: [THRESHOLD] };
  return { left, right, observed, request };
}

async function compareSweep(bench: Bench, size: readonly number[], holes: number, withTally: boolean): Promise<void> {
  const [rows, columns, rank] = size;
  const { left, right, observed, request } = randomSweep(bench, size, holes);
  const misfits = observed.map((value, cell) => {
    const [i, j] = [Math.floor(cell / columns), cell % columns];
    return sumOver(rank, (k) => left[i * rank + k] * right[k * columns + j]) - value;
  });
  const where = (of: (misfit: number) => number) => (i: number, j: number) =>
    Number.isNaN(misfits[i * columns + j]) ? 0 : of(misfits[i * columns + j]);
  const clip = (value: number): number => Math.max(-THRESHOLD, Math.min(THRESHOLD, value));
  const [value, derivative, tally] = [where(Math.abs), where(clip), where((value) => clip(value) ** 2 + 1)];

  const result = sweep(bench.backend, { ...request, formulas: withTally ? WITH_TALLY : FORMULAS });
  const name = `${rows} x ${columns} at rank ${rank}`;
  const rowSums = (term: typeof value): Float64Array => tabulate(rows, (i) => sumOver(columns, (j) => term(i, j)));
  await bench.expect(`${name}, values`, result.rowValues, rowSums(value), columns);
  const leftGradient = tabulate(rows * rank, (n) =>
    sumOver(columns, (j) => derivative(Math.floor(n / rank), j) * right[(n % rank) * columns + j]),
  );
  await bench.expect(`${name}, left gradient`, result.leftGradient, leftGradient, columns + rank);
  const rightGradient = tabulate(rank * columns, (n) =>
    sumOver(rows, (i) => left[i * rank + Math.floor(n / columns)] * derivative(i, n % columns)),
  );
  await bench.expect(`${name}, right gradient`, result.rightGradient, rightGradient, rows + rank);
  if (!withTally) return;
  if (!result.tally) throw new Error(`${name}: no tally`);
  await bench.expect(`${name}, row tally`, result.tally.rows, rowSums(tally), columns);
  await bench.expect(
    `${name}, column tally`,
    result.tally.columns,
    tabulate(columns, (j) => sumOver(rows, (i) => tally(i, j))),
    rows,
  );
}

export const sweepChecks: readonly Check[] = [
  check("sweeps a full matrix", async (bench) => {
    for (const size of SIZES) await compareSweep(bench, size, 0, false);
  }),

  check("sweeps a matrix with holes, and tallies", async (bench) => {
    for (const size of SIZES) await compareSweep(bench, size, 0.4, true);
  }),

  check("sweeps a matrix that is all holes", (bench) => compareSweep(bench, [5, 9, 2], 1, true)),

  check("gives the same bits each time", async (bench) => {
    const { request } = randomSweep(bench, [301, 1500, 4], 0.2);
    const run = async (): Promise<string> => {
      const { rowValues, leftGradient, rightGradient } = sweep(bench.backend, request);
      const buffers = [rowValues, leftGradient, rightGradient].map((buffer) => bench.keep(buffer));
      return (await Promise.all(buffers.map((buffer) => bench.backend.download(buffer)))).join();
    };
    const first = await run();
    for (let repeat = 0; repeat < 3; repeat++) if ((await run()) !== first) throw new Error("two sweeps differ");
  }),
];
