// An exact model from a block and the slices solved against it, without a pass over the whole array. The one pass that
// judges the cells is then also its check.

import { countObserved } from "../../../arrays/slices.js";
import { median } from "../../../arrays/statistics.js";
import { rowProducts } from "../../../arrays/tensor.js";
import { principalAxes, type TuckerModel } from "../../../models/tucker.js";
import { absoluteErrors } from "../../../noise/misfits.js";
import type { Run } from "../../../run/run.js";
import { type Problem, revealed } from "../../holdout/problem.js";
import type { Fit } from "../estimator.js";
import { backendFor, checked, doubtedShare, isRounding, mayHide } from "./exact.js";
import { estimateOf, learnedOf, predictHeldOut } from "./expand.js";
import { solveExactly } from "./extend.js";
import { ROUNDED } from "./repair.js";
import { type BlockSearch, type Sketch, withAllSlices } from "./sketch.js";

/** A slice with fewer cells in its strip may fit them and still be wrong. */
const CELLS_PER_UNKNOWN = 5;

/**
 * A direction that lives on few of the block's slices shows in few of the cells that a slice is solved from, and outliers
 * may outvote those. A row of an orthonormal factor with more than this squared length is the sign of one.
 */
const mostLeverage = (mean: number): number => 0.1 + 4 * mean;

const isSpreadOut = (model: TuckerModel): boolean =>
  principalAxes(model).model.factors.every((factor) => {
    const [length, rank] = factor.shape;
    return rowProducts(factor, factor).every((leverage) => leverage <= mostLeverage(rank / length));
  });

/** Undefined unless the block passes every check of an exact fit. */
export async function sketchedFit(
  run: Run,
  problem: Problem,
  sketch: Sketch,
  { search, plan }: BlockSearch,
): Promise<Fit | undefined> {
  if (search.noise > ROUNDED || mayHide(problem)) return undefined;
  const [backend, { block }] = [backendFor(run, search), sketch];
  const check = await checked(run, backend, [block, revealed(block)], search, plan);
  const isExact = isRounding(search) && check.hasRank && doubtedShare(block, check) === 0 && check.thin.length === 0;
  if (!isExact || !isSpreadOut(check.model as TuckerModel)) return undefined;
  const saved = check.model as TuckerModel;
  const model = await withAllSlices(problem, sketch, saved, async (strip, axis) =>
    countObserved(strip)[axis].every((count) => count >= CELLS_PER_UNKNOWN * saved.core.shape[axis])
      ? solveExactly(run, backend, strip, { saved, axis, target: check.level })
      : undefined,
  );
  if (!model) return undefined;
  const heldOut = await predictHeldOut(backend, model, problem);
  if (!(median(absoluteErrors(heldOut, problem.holdout.values)) <= 2 * check.level)) return undefined;
  return {
    name: "low-rank",
    learned: learnedOf(model),
    heldOut,
    leaves: "rounding",
    isUnchecked: true,
    mayFollow: () => false,
    // No other fit follows an exact one, so the scaled cells can make room for the model's.
    finish: () => estimateOf(run.backend, model, problem, check.stopReason),
  };
}
