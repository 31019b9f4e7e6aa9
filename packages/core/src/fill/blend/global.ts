// The model of an array that is too large for most estimators, as one of the fits in the blend of each tile.

import { pick } from "../../arrays/grid.js";
import { combineSlices } from "../../arrays/slices.js";
import { median } from "../../arrays/statistics.js";
import type { FloatArray } from "../../arrays/types.js";
import type { Box } from "../../blocks/types.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { Run } from "../../run/run.js";
import type { Estimator, Fit } from "../estimators/estimator.js";
import { errorRatio } from "../holdout/compare.js";
import { holdOut } from "../holdout/hold-out.js";
import { cutScaling } from "../scaling.js";
import type { Survey } from "../survey.js";
import type { Blend } from "./blend.js";
import { blend, blendOf, isExact } from "./blend.js";
import { alone } from "./members.js";

/** The global model saw the cells that a tile holds out. If it follows its cells more than this, those cannot weigh it. */
const MOST_OPTIMISM = 1.1;

export interface Global {
  readonly blend: Blend;
  /** How many times smaller its misfits are at the cells that it saw than at others. */
  readonly optimism: number;
}

/** Undefined if the options allow no other model, or the global one leaves nothing to find. */
export function globalOf(blended: Blend, isOrdered: boolean): Global | undefined {
  const { problem, judging, expected } = blended;
  const { options, loss, holdout } = problem;
  const isComplete = isExact(judging) || (judging.leaves === "noise" && !isOrdered);
  if (isComplete || options.lowRankOnly || loss !== "huber" || holdout.values.length === 0) return undefined;
  const sample = problem.sample("many");
  const seen = median(absoluteErrors(pick(expected, sample.positions), sample.values));
  return { blend: blended, optimism: Math.max(1, median(absoluteErrors(judging.heldOut, holdout.values)) / seen || 1) };
}

/** `modelled` holds the global model's scaled values in the tile. `gain` is its held-out error over the blend's. */
export async function blendTile(
  { blend: whole, optimism }: Global,
  tile: Box,
  found: Survey,
  modelled: FloatArray,
  estimators: readonly Estimator[],
  run: Run,
): Promise<Blend & { readonly gain: number }> {
  const { options, scaling, loss } = whole.problem;
  const problem = holdOut(found, options, run, { scaling: cutScaling(scaling, tile), loss });
  const { holdout } = problem;
  const { learned } = whole;
  const global: Fit = {
    name: whole.judging.name,
    learned,
    spansTime: true,
    heldOut: pick(modelled, holdout.positions).map(
      (value, n) => holdout.values[n] + optimism * (value - holdout.values[n]),
    ),
    finish: async () => ({ learned, expected: modelled.slice(), stopReason: "converged" }),
  };
  const own = await blend(problem, estimators, run, optimism < MOST_OPTIMISM ? global : undefined);
  const blended = own.stopReason === "diverged" ? await blendOf(problem, alone(global), own.baseline) : own;
  // A sensor that is off throughout the tile is known to the global model alone.
  const isKnown = combineSlices(problem.grid, found.fillable, "product");
  for (let cell = 0; cell < modelled.length; cell++) if (!isKnown[cell]) blended.expected[cell] = modelled[cell];
  return { ...blended, gain: errorRatio(holdout, global.heldOut, blended.filling.heldOut) };
}
