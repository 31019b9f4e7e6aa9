// How much each fit counts in a hole: by how deep the hole lies in a gap, and by its series.

import { cellsWhere, grouped, pick } from "../../arrays/grid.js";
import { addScaled, multiples } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { countUp, reordered } from "../../arrays/sorting.js";
import { extremesOf, sum } from "../../arrays/statistics.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";
import { DEPTHS, type Strata } from "../holdout/strata.js";

/** Series x depths x fits. The weights of the fits are positive, and add up to 1. */
export type Weights = Tensor;

const STEPS = 40;
/** Weights are drawn towards those of the wider class, as if by so many independent cells. */
const PRIOR_CELLS = 6;
const FOLDS = 4;

/** The held-out cells, and each fit's error at them. */
export interface Trials extends Strata {
  readonly errors: readonly Float64Array[];
}

/** How fast the absolute error of the mix falls on the way to one fit, from −1 to 1. */
function gainTowards(error: Float64Array, mixed: Float64Array): number {
  let gain = 0;
  let reach = Number.MIN_VALUE;
  for (let n = 0; n < mixed.length; n++) {
    // Signs come at random, so a branch on them would often be mispredicted.
    gain += (+(mixed[n] > 0) - +(mixed[n] < 0)) * (mixed[n] - error[n]);
    reach += Math.abs(mixed[n] - error[n]);
  }
  return gain / reach;
}

/** Lowers the cells' absolute error by multiplicative steps from the weights of a wider class. */
const refined = loop(
  (wider: Float64Array, { errors, evidence }: Trials, units: Float64Array, cells: Int32Array): Float64Array => {
    const [weights, count] = [wider.slice(), cells.length];
    const [own, shifts, mixed] = [
      new Float64Array(errors.length * count),
      new Float64Array(wider.length),
      new Float64Array(count),
    ];
    const errorsOf = (k: number): Float64Array => own.subarray(k * count, (k + 1) * count);
    for (let k = 0; k < errors.length; k++)
      for (let n = 0; n < count; n++) own[k * count + n] = errors[k][cells[n]] / units[cells[n]];
    const pull = PRIOR_CELLS / sum(pick(evidence, cells));
    for (let step = 0; step < STEPS && count > 0; step++) {
      mixed.fill(0);
      for (let k = 0; k < weights.length; k++) addScaled(mixed, mixed, errorsOf(k), weights[k]);
      for (let k = 0; k < weights.length; k++) {
        shifts[k] = (shifts[k] + gainTowards(errorsOf(k), mixed)) / (1 + pull);
        weights[k] = (wider[k] + 1e-3) * Math.exp(shifts[k]);
      }
      multiples(weights, weights, 1 / sum(weights));
    }
    return weights;
  },
  () => [PRIOR_CELLS, STEPS, addScaled, gainTowards, multiples, pick, sum],
);

/** For each cell, the least mean error of a fit among the given cells of its class. */
const unitsOf = loop(
  ({ errors, classes, series }: Trials, cells: Int32Array): Float64Array => {
    const [totals, counts] = [new Float64Array(series * DEPTHS * errors.length), new Float64Array(series * DEPTHS)];
    for (const cell of cells) {
      counts[classes[cell]]++;
      for (let k = 0; k < errors.length; k++) totals[classes[cell] * errors.length + k] += Math.abs(errors[k][cell]);
    }
    const least = counts.map(
      (count, own) => extremesOf(totals.subarray(own * errors.length, (own + 1) * errors.length))[0] / count || 1,
    );
    return pick(least, classes);
  },
  () => [DEPTHS, extremesOf, pick],
);

const ofDepth = loop(
  (classes: Int32Array, cells: Int32Array, depth: number): Int32Array =>
    cellsWhere(cells.length, (n) => classes[cells[n]] % DEPTHS === depth).map((n) => cells[n]),
  () => [DEPTHS, cellsWhere],
);

const outsideFold = loop(
  (stretches: Int32Array, fold: number): Int32Array =>
    cellsWhere(stretches.length, (cell) => stretches[cell] % FOLDS !== fold),
  () => [FOLDS, cellsWhere],
);

export function fitWeights(trials: Trials, cells = countUp(new Int32Array(trials.classes.length))): Weights {
  const { errors, classes, series } = trials;
  // Each class counts by its number of cells, whatever its unit.
  const units = unitsOf(trials, cells);
  const { order, starts } = grouped(reordered(classes, cells), series * DEPTHS);
  const members = reordered(cells, order);
  const overall = refined(new Float64Array(errors.length).fill(1 / errors.length), trials, units, cells);
  const weights = zeros([series, DEPTHS, errors.length]);
  for (const depth of range(DEPTHS)) {
    const atDepth = refined(overall, trials, units, ofDepth(classes, cells, depth));
    for (let n = depth; n < series * DEPTHS; n += DEPTHS) {
      const own = members.subarray(starts[n], starts[n + 1]);
      weights.data.set(
        series > 1 && own.length > 0 ? refined(atDepth, trials, units, own) : atDepth,
        n * errors.length,
      );
    }
  }
  return weights;
}

export function mixAt({ data }: Weights, fits: readonly ArrayLike<number>[], cell: number, stratum: number): number {
  let value = 0;
  for (let k = 0; k < fits.length; k++) value += data[stratum * fits.length + k] * fits[k][cell];
  return value;
}

/** The blend's error at each held-out cell, under weights that saw neither it nor the rest of its gap. */
export function crossFitted(trials: Trials): Float64Array {
  return mixedByFold(
    trials,
    range(FOLDS).map((fold) => fitWeights(trials, outsideFold(trials.stretches, fold))),
  );
}

const mixedByFold = loop(
  ({ errors, classes, stretches }: Trials, weights: readonly Weights[]): Float64Array =>
    new Float64Array(classes.length).map((_, cell) =>
      mixAt(weights[stretches[cell] % FOLDS], errors, cell, classes[cell]),
    ),
  () => [FOLDS, mixAt],
);
