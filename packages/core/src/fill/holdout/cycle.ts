// The usual course of a table's series over a cycle, and where in it new rows start.

import { multiples } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";

/** A cycle has to explain this many times what chance would. */
const CHANCE = 2;

/** The mean square of each series' steps. */
const roughness = loop(
  (cells: Float64Array, series: number): Float64Array => {
    const squares = new Float64Array(series);
    for (let n = series; n < cells.length; )
      for (let column = 0; column < series; column++, n++) {
        const step = cells[n] - cells[n - series];
        squares[column] += step * step;
      }
    return multiples(squares, squares, 1 / (cells.length / series - 1));
  },
  () => [multiples],
);

/** The mean of the whole cycles, each of so many cells. */
const meanCycle = loop(
  (cells: Float64Array, size: number): Float64Array => {
    const sums = new Float64Array(size);
    for (let first = 0; first + size <= cells.length; first += size)
      for (let n = 0; n < size; n++) sums[n] += cells[first + n];
    return multiples(sums, sums, 1 / Math.floor(cells.length / size));
  },
  () => [multiples],
);

/** Adds a multiple of one cycle to all of them. */
const addCycles = loop((cells: Float64Array, cycle: Float64Array, factor: number): void => {
  for (let first = 0; first < cells.length; first += cycle.length)
    for (let k = 0; k < Math.min(cycle.length, cells.length - first); k++) cells[first + k] += factor * cycle[k];
});

/**
 * A mean for each step of each cycle in turn, shrunk as far as chance explains the steps between them. All series are
 * shrunk alike, which keeps their linear relations. Each period divides the next, and `cells` have no holes.
 */
export function profileOf(cells: Float64Array, series: number, periods: readonly number[]): Tensor {
  const [profile, rest] = [zeros([periods.at(-1) ?? 1, series]), cells.slice()];
  for (const period of [1, ...periods]) {
    const size = period * series;
    const cycles = Math.floor(cells.length / size);
    const means = meanCycle(rest, size);
    let kept = 1;
    if (period > 1) {
      // A trend would pass for a sawtooth, with a seam where the record starts.
      for (let n = 0; n < size; n++) {
        const rise = (rest[(cycles - 1) * size + (n % series)] - rest[n % series]) / (cycles - 1);
        means[n] -= rise * ((Math.floor(n / series) + 0.5) / period - 0.5);
      }
      const all = roughness(rest, series);
      const shares = roughness(means, series).map((own, column) => own / all[column]);
      const known = shares.filter(Number.isFinite);
      kept = Math.max(0, 1 - (CHANCE * known.length) / known.reduce((total, share) => total + cycles * share, 0)) || 0;
    }
    addCycles(rest, means, -kept);
    addCycles(profile.data, means, kept);
  }
  return profile;
}

/** The step of the profile at which the rows start: where their changes over a few spans are most like its own. */
export function phaseOf({ data: usual, shape: [period, series] }: Tensor, cells: Float64Array): number {
  const costs = new Float64Array(period);
  for (const span of new Set([1, Math.ceil(period / 32), Math.ceil(period / 4)])) {
    const [counts, sums, squares] = [usual, usual, range(series)].map(({ length }) => new Float64Array(length));
    for (let n = 0; n + span * series < cells.length; n++) {
      const change = cells[n + span * series] - cells[n];
      if (Number.isNaN(change)) continue;
      counts[n % usual.length]++;
      sums[n % usual.length] += change;
      squares[n % series] += change ** 2;
    }
    const changes = usual.map((value, n) => usual[(n + span * series) % usual.length] - value);
    for (let phase = 0; phase < period; phase++)
      for (let n = 0; n < usual.length; n++) {
        const change = changes[(n + phase * series) % usual.length];
        costs[phase] += (change * (counts[n] * change - 2 * sums[n])) / (squares[n % series] || Number.MAX_VALUE);
      }
  }
  return costs.reduce((best, cost, phase) => (cost < costs[best] ? phase : best), 0);
}
