// Flows and concentrations move in proportion to their level, so their logarithms are nearer to a linear model.

import { quantile } from "../../../arrays/statistics.js";
import { helper, loop, parallelLoop } from "../../../loops/index.js";
import { perSeries, spreadOf } from "../../holdout/table.js";

/** For each series, x becomes log(1 + bend · (x − low)), mirrored below `low`. With a bend of 0 it stays as it is. */
export interface Stabiliser {
  readonly lows: Float64Array;
  readonly bends: Float64Array;
  /** The highest value seen. Past twice that height the curve goes on straight, so that no fill explodes. */
  readonly highs: Float64Array;
}

const BENDS = [0, 0.3, 1, 3];
const SAMPLED = 3000;
const BLOCK_ROWS = 1024;

function bent(value: number, top: number): number {
  const size = Math.abs(value);
  return Math.sign(value) * (size > top ? Math.log1p(top) + (size - top) / (1 + top) : Math.log1p(size));
}

function unbent(value: number, top: number): number {
  const straight = Math.expm1(Math.abs(value));
  return Math.sign(value) * (straight > top ? top + (Math.abs(value) - Math.log1p(top)) * (1 + top) : straight);
}

/** In place. A task is a block of rows. */
const transform = parallelLoop(
  (task: number, { lows, bends, highs }: Stabiliser, cells: Float64Array, isInverse: boolean): void => {
    const block = cells.subarray(task * BLOCK_ROWS * bends.length, (task + 1) * BLOCK_ROWS * bends.length);
    for (let column = 0; column < bends.length; column++) {
      const [low, bend] = [lows[column], bends[column]];
      const top = 2 * bend * (highs[column] - low);
      for (let n = column; n < block.length && bend > 0; n += bends.length)
        block[n] = isInverse ? low + unbent(block[n], top) / bend : bent(bend * (block[n] - low), top);
    }
  },
  () => [BLOCK_ROWS, bent, unbent],
);

function transformed(stabiliser: Stabiliser, cells: Float64Array, isInverse: boolean): Float64Array {
  transform(Math.ceil(cells.length / stabiliser.bends.length / BLOCK_ROWS), stabiliser, cells, isInverse);
  return cells;
}

export const stabilise = (stabiliser: Stabiliser, cells: Float64Array): Float64Array =>
  transformed(stabiliser, cells.slice(), false);

/** In place. */
export const destabilise = (stabiliser: Stabiliser, cells: Float64Array): Float64Array =>
  transformed(stabiliser, cells, true);

const lowOf = helper(
  (values: Float64Array): number => quantile(values, 0.002) || 0,
  () => [quantile],
);

const likeliestBend = loop(
  (values: Float64Array): number => {
    const [low, spread, step] = [lowOf(values), spreadOf(values), Math.ceil(values.length / SAMPLED)];
    const pairs = Math.floor(Math.max(0, values.length - 1) / step);
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (const bend of BENDS) {
      const at = (n: number): number => bent(((bend || 1e-6) * (values[n] - low)) / spread, Number.POSITIVE_INFINITY);
      let [squares, sizes] = [0, 0];
      for (let n = 0; n < pairs; n++) {
        const here = at(n * step);
        squares += (at(n * step + 1) - here) ** 2;
        sizes += Math.abs(here);
      }
      const cost = Math.log(squares / pairs) / 2 - Math.log(bend || 1e-6) + sizes / pairs;
      if (cost < least) [best, least] = [bend, cost];
    }
    return best / spread || 0;
  },
  () => [BENDS, SAMPLED, bent, lowOf, spreadOf],
);

/** The bends under which each series' steps are likeliest, as Box and Cox choose a power. */
export function likeliestStabiliser(given: Float64Array, series: number): Stabiliser {
  const bends = perSeries(given, series, likeliestBend);
  const highs = perSeries(given, series, (values) => quantile(values, 1) || 0);
  return { lows: perSeries(given, series, lowOf), bends, highs };
}
