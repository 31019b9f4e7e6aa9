import { mean } from "../../arrays/statistics.js";
import { hasLink } from "../../losses/names.js";
import { absoluteErrors } from "../../noise/misfits.js";
import { errorRatio } from "../holdout/compare.js";
import { type Blend, isExact } from "./blend.js";

/** A model has found no structure unless its held-out error is below this share of the baseline's, and beyond chance. */
const CLEARLY_BETTER = 0.995;

export function hasNoStructure({ problem, judging, filling, baseline }: Blend): boolean {
  // Gross outliers among the held-out cells can drown what even an exact fit gains.
  if (isExact(judging)) return false;
  const { holdout, loss } = problem;
  // Under a link the fills are chances or rates, which squared errors judge fairly.
  const brier = (chances: Float64Array): number =>
    mean(absoluteErrors(chances, holdout.values).map((error) => error ** 2));
  const ratio = hasLink(loss)
    ? brier(judging.heldOut) / brier(baseline.slice().fill(mean(problem.sample("many").values)))
    : errorRatio(holdout, filling.heldOut, baseline);
  return filling.refill !== undefined || ratio > CLEARLY_BETTER - 0.4 / Math.sqrt(holdout.values.length);
}
