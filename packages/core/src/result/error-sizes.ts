// How far off a fill is likely to be: its cell's noise level, times a factor for its series and its depth in a gap.

import type { Grid } from "../arrays/grid.js";
import { cellsOf } from "../arrays/grid.js";
import { entryProducts, wholeQuotient } from "../arrays/loops.js";
import { combineSlices } from "../arrays/slices.js";
import { DEPTHS, type Strata } from "../fill/holdout/strata.js";
import type { Scaling } from "../fill/scaling.js";
import { scaleValues } from "../fill/scaling.js";
import { loop } from "../loops/index.js";
import type { NoiseModel } from "../noise/noise-model.js";
import { noiseAt } from "../noise/noise-model.js";

/** A class's factor is drawn towards that of the wider classes, as if by so many independent cells. */
const PRIOR_CELLS = 4;

/** How large the misfits in a grid usually are. */
export interface Scatter {
  readonly problem: { readonly grid: Grid; readonly scaling: Scaling };
  readonly noise: NoiseModel;
}

/** The noise level at some cells, in the input's units. `expected` holds their values in those units. */
export function noiseLevels(
  { problem, noise }: Scatter,
  positions: ArrayLike<number>,
  expected: Float64Array,
): Float64Array {
  const cells = cellsOf(problem.grid, positions);
  const scaled = scaleValues({ ...cells, values: expected }, problem.scaling, new Float64Array(positions.length));
  const units = combineSlices(cells, problem.scaling.units, "product");
  return entryProducts(units, noiseAt(cells, noise, scaled), units);
}

/** For each class of holes, the mean error per noise level among the given held-out cells. */
export const classFactors = loop(
  (
    { classes, evidence, series }: Strata,
    errors: Float64Array,
    levels: Float64Array,
    cells: Int32Array,
  ): Float64Array => {
    const factors = new Float64Array(series * DEPTHS).fill(1);
    // Each series counts in its own unit.
    const [units, counts] = [new Float64Array(series), new Float64Array(series)];
    for (const n of cells) {
      units[wholeQuotient(classes[n], DEPTHS)] += levels[n];
      counts[wholeQuotient(classes[n], DEPTHS)]++;
    }
    // All classes together, then by depth, by series, and each alone.
    for (let turn = 0; turn < 4; turn++) {
      const groupOf = (own: number): number =>
        turn === 0 ? 0 : turn === 1 ? own % DEPTHS : turn === 2 ? wholeQuotient(own, DEPTHS) : own;
      const [found, foreseen, weights] = [
        new Float64Array(factors.length),
        new Float64Array(factors.length),
        new Float64Array(factors.length),
      ];
      for (const n of cells) {
        const [group, own] = [groupOf(classes[n]), wholeQuotient(classes[n], DEPTHS)];
        found[group] += (errors[n] * counts[own]) / units[own];
        foreseen[group] += (factors[classes[n]] * levels[n] * counts[own]) / units[own];
        weights[group] += evidence[n];
      }
      for (let own = 0; own < factors.length; own++) {
        const group = groupOf(own);
        const trust = turn === 0 ? 1 : weights[group] / (weights[group] + PRIOR_CELLS);
        if (foreseen[group] > 0) factors[own] *= 1 + trust * (found[group] / foreseen[group] - 1);
      }
    }
    return factors.map((factor) => factor || 1);
  },
  () => [DEPTHS, PRIOR_CELLS, wholeQuotient],
);
