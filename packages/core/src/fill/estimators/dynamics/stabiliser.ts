// Flows and concentrations move in proportion to their level, so their logarithms are nearer to a linear model.

import { mean, quantile } from "../../../arrays/statistics.js";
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

function bent(value: number, top: number): number {
  const size = Math.abs(value);
  return Math.sign(value) * (size > top ? Math.log1p(top) + (size - top) / (1 + top) : Math.log1p(size));
}

function unbent(value: number, top: number): number {
  const straight = Math.expm1(Math.abs(value));
  return Math.sign(value) * (straight > top ? top + (Math.abs(value) - Math.log1p(top)) * (1 + top) : straight);
}

export function stabilise({ lows, bends, highs }: Stabiliser, cells: Float64Array): Float64Array {
  const out = cells.slice();
  for (const [column, bend] of bends.entries()) {
    const [low, top] = [lows[column], 2 * bend * (highs[column] - lows[column])];
    for (let n = column; n < out.length && bend > 0; n += bends.length) out[n] = bent(bend * (out[n] - low), top);
  }
  return out;
}

/** In place. */
export function destabilise({ lows, bends, highs }: Stabiliser, cells: Float64Array): Float64Array {
  for (const [column, bend] of bends.entries()) {
    const [low, top] = [lows[column], 2 * bend * (highs[column] - lows[column])];
    for (let n = column; n < cells.length && bend > 0; n += bends.length) cells[n] = low + unbent(cells[n], top) / bend;
  }
  return cells;
}

/** The bends under which each series' steps are likeliest, as Box and Cox choose a power. */
export function likeliestStabiliser(given: Float64Array, series: number): Stabiliser {
  const lowOf = (values: Float64Array): number => quantile(values, 0.002) || 0;
  const bends = perSeries(given, series, (values) => {
    const [low, spread, step] = [lowOf(values), spreadOf(values), Math.ceil(values.length / SAMPLED)];
    const pairs = new Float64Array(Math.floor(Math.max(0, values.length - 1) / step)).map((_, n) => n * step);
    const costs = BENDS.map((bend) => {
      const at = (n: number): number => bent(((bend || 1e-6) * (values[n] - low)) / spread, Number.POSITIVE_INFINITY);
      const steps = mean(pairs.map((n) => (at(n + 1) - at(n)) ** 2));
      return Math.log(steps) / 2 - Math.log(bend || 1e-6) + mean(pairs.map((n) => Math.abs(at(n))));
    });
    return BENDS[costs.indexOf(Math.min(...costs))] / spread || 0;
  });
  const highs = perSeries(given, series, (values) => quantile(values, 1) || 0);
  return { lows: perSeries(given, series, lowOf), bends, highs };
}
