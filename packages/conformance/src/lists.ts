import { type Bench, type Check, check, tabulate } from "./harness.js";
import { THRESHOLD, WITH_TALLY } from "./sweeps.js";

/** The shape, the rank, the number of cells, and whether they come in runs of one first index. */
const LISTS = [
  [[1, 1], [1, 1], 1, true],
  [[40, 23], [5, 5], 700, false],
  [[3, 30, 17], [2, 3, 9], 9000, true],
  [[50, 7, 9], [4, 1, 4], 300, false],
  [[6, 5, 7, 4], [2, 3, 2, 3], 500, true],
  [[3, 2, 3, 2, 3, 2, 3, 2], [1, 2, 2, 1, 3, 2, 1, 2], 60, false],
] as const;

async function compareList(bench: Bench, [shape, rank, count, inRuns]: (typeof LISTS)[number]): Promise<void> {
  const { backend, random } = bench;
  const size = rank.reduce((product: number, length) => product * length, 1);
  const [core, observed] = [bench.numbers(size).map((value) => Math.fround(value / size)), bench.numbers(count)];
  const factors = shape.map((length, axis) => bench.numbers(length * rank[axis]));
  const indices = shape.map((length) => Int32Array.from({ length: count }, () => random.integer(length)));
  if (inRuns) indices[0].sort();
  const request = {
    shape,
    rank,
    core: bench.upload(core),
    factors: factors.map((factor) => bench.upload(factor)),
    indices: indices.map((along) => bench.keep(backend.uploadIndices(along))),
  };

  /** For one cell and one entry of the core: the entry of each factor that goes with them. */
  const entriesOf = (cell: number, entry: number): number[] => {
    let stride = size;
    return rank.map((length, axis) => {
      stride /= length;
      return indices[axis][cell] * length + (Math.floor(entry / stride) % length);
    });
  };
  const productBut = (entries: number[], skipped = -1): number =>
    entries.reduce((product, entry, axis) => (axis === skipped ? product : product * factors[axis][entry]), 1);
  const values = tabulate(count, (cell) =>
    core.reduce((sum, value, n) => sum + value * productBut(entriesOf(cell, n)), 0),
  );
  const name = `${shape.join(" x ")} at rank ${rank.join(" x ")}`;
  if (backend.predictList) await bench.expect(`${name}, values`, backend.predictList(request), values, size);
  if (!backend.sweepList) return;

  const [rowValues, coreGradient] = [new Float64Array(shape[0]), new Float64Array(size)];
  const gradients = factors.map((factor) => new Float64Array(factor.length));
  const tallies = shape.map((length) => new Float64Array(length));
  for (let cell = 0; cell < count; cell++) {
    const misfit = values[cell] - observed[cell];
    const derivative = Math.max(-THRESHOLD, Math.min(THRESHOLD, misfit));
    rowValues[indices[0][cell]] += Math.abs(misfit);
    for (const [axis, along] of tallies.entries()) along[indices[axis][cell]] += derivative ** 2 + 1;
    for (let n = 0; n < size; n++) {
      const entries = entriesOf(cell, n);
      coreGradient[n] += derivative * productBut(entries);
      for (const [axis, entry] of entries.entries())
        gradients[axis][entry] += derivative * core[n] * productBut(entries, axis);
    }
  }
  const result = backend.sweepList({
    ...request,
    observed: bench.upload(observed),
    formulas: WITH_TALLY,
    parameters: [THRESHOLD],
  });
  if (!result.tallies) throw new Error(`${name}: no tallies`);
  await bench.expect(`${name}, losses`, result.rowValues, rowValues, count);
  await bench.expect(`${name}, core gradient`, result.core, coreGradient, count);
  for (const axis of shape.keys()) {
    await bench.expect(`${name}, gradient ${axis}`, result.factors[axis], gradients[axis], count);
    await bench.expect(`${name}, tally ${axis}`, result.tallies[axis], tallies[axis], count);
  }
}

export const listChecks: readonly Check[] = [
  check("predicts and sweeps a list of cells, if it offers to", async (bench) => {
    for (const list of LISTS) await compareList(bench, list);
  }),
];
