// Straight lines along the ordered axis that suits them best. Where a fibre is empty, the leader's values stand.

import { pick } from "../../../arrays/grid.js";
import { interpolate } from "../../../arrays/interpolate.js";
import type { FloatArray, NdArray } from "../../../arrays/types.js";
import type { Run } from "../../../run/run.js";
import { better } from "../../holdout/compare.js";
import type { Problem } from "../../holdout/problem.js";
import type { Estimator, Fit } from "../estimator.js";

async function fit({ grid, holdout, ordered }: Problem, _run: Run, leader?: Fit): Promise<Fit | undefined> {
  if (!leader || !ordered.includes(true)) return undefined;
  const along = (axis: number): Fit => {
    const refill = (given: NdArray<FloatArray>): void => interpolate(given, axis);
    const data = grid.values.slice();
    refill({ data, shape: grid.shape });
    const heldOut = pick(data, holdout.positions).map((value, n) => (Number.isNaN(value) ? leader.heldOut[n] : value));
    return { ...leader, name: "interpolation", heldOut, refill };
  };
  return ordered
    .flatMap((isOrdered, axis) => (isOrdered ? along(axis) : []))
    .reduce((holder, line) => better(holdout, holder, line));
}

export const interpolation: Estimator = { name: "interpolation", isBaseline: true, fit };
