// The simple fills that a model has to beat.

import { interpolate, interpolateAt } from "../../arrays/interpolate.js";
import type { FloatArray, NdArray } from "../../arrays/types.js";
import type { Run } from "../../run/run.js";
import type { Fit, Start } from "../estimators/estimator.js";
import { medians } from "../estimators/list.js";
import { better } from "../holdout/compare.js";
import type { Problem } from "../holdout/problem.js";
import { completed } from "../holdout/table.js";

/** What fills the holes. */
export interface Filling {
  readonly heldOut: Float64Array;
  /** Set if it cannot tell an outlier itself. Fills an array's NaN once a fit has found those, in place. */
  refill?(given: NdArray<FloatArray>): void;
}

export interface Baselines {
  readonly medians: Fit;
  /** Straight lines along the ordered axis that suits them best. Where a fibre is empty, the medians stand. */
  readonly line?: Filling;
  /** What the better of the two predicts at the held-out cells. */
  readonly heldOut: Float64Array;
}

export async function baselines(problem: Problem, run: Run, start?: Start): Promise<Baselines> {
  const { grid, holdout, ordered } = problem;
  const fit = (await medians.fit(problem, run, start)) as Fit;
  const along = (axis: number): Filling => {
    const refill = (given: NdArray<FloatArray>): void => interpolate(given, axis);
    const lined = interpolateAt({ data: grid.values, shape: grid.shape }, axis, holdout.positions);
    const heldOut = completed(lined, fit.heldOut);
    return { heldOut, refill };
  };
  const lines = ordered.flatMap((isOrdered, axis) => (isOrdered ? along(axis) : []));
  const line = lines.length > 0 ? lines.reduce((holder, next) => better(holdout, holder, next)) : undefined;
  return { medians: fit, line, heldOut: better<Filling>(holdout, fit, line).heldOut };
}
