// How much each fit counts in a hole: by how deep the hole lies in a gap, and by its series.

import { pick } from "../../arrays/grid.js";
import { addScaled } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { sum } from "../../arrays/statistics.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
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
function refined(
  wider: Float64Array,
  { errors, evidence }: Trials,
  units: Float64Array,
  cells: number[],
): Float64Array {
  if (cells.length === 0) return wider;
  const own = errors.map((all) => pick(all, cells).map((error, n) => error / units[cells[n]]));
  const [shifts, mixed] = [new Float64Array(wider.length), new Float64Array(cells.length)];
  const pull = PRIOR_CELLS / sum(pick(evidence, cells));
  let weights = wider;
  for (let step = 0; step < STEPS; step++) {
    mixed.fill(0);
    for (const [k, error] of own.entries()) addScaled(mixed, mixed, error, weights[k]);
    for (const [k, error] of own.entries()) shifts[k] = (shifts[k] + gainTowards(error, mixed)) / (1 + pull);
    weights = wider.map((weight, k) => (weight + 1e-3) * Math.exp(shifts[k]));
    const total = sum(weights);
    weights = weights.map((weight) => weight / total);
  }
  return weights;
}

export function fitWeights(trials: Trials, cells = range(trials.classes.length)): Weights {
  const { errors, classes, series } = trials;
  // Each class counts by its number of cells, whatever its unit.
  const members = range(series * DEPTHS).map((): number[] => []);
  for (const cell of cells) members[classes[cell]].push(cell);
  const units = new Float64Array(classes.length);
  for (const own of members) {
    const least = Math.min(...errors.map((error) => sum(pick(error, own).map(Math.abs)) / own.length));
    for (const cell of own) units[cell] = least || 1;
  }
  const overall = refined(new Float64Array(errors.length).fill(1 / errors.length), trials, units, cells);
  const weights = zeros([series, DEPTHS, errors.length]);
  for (const depth of range(DEPTHS)) {
    const atDepth = refined(overall, trials, units, members.filter((_, n) => n % DEPTHS === depth).flat());
    for (let n = depth; n < members.length; n += DEPTHS)
      weights.data.set(series > 1 ? refined(atDepth, trials, units, members[n]) : atDepth, n * errors.length);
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
  const { errors, classes, stretches } = trials;
  const cells = range(classes.length);
  const weights = range(FOLDS).map((fold) =>
    fitWeights(
      trials,
      cells.filter((cell) => stretches[cell] % FOLDS !== fold),
    ),
  );
  return Float64Array.from(cells, (cell) => mixAt(weights[stretches[cell] % FOLDS], errors, cell, classes[cell]));
}
