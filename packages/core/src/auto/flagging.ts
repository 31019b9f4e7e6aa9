import { DEVIATION_PER_MEDIAN, median } from "../arrays/statistics.js";
import { isBinaryLoss } from "../losses/names.js";
import { absoluteErrors } from "./errors.js";
import { constantSlices } from "./grid.js";
import type { Holdout } from "./holdout.js";
import { fitNoise, type NoiseModel, noiseAt } from "./noise.js";
import type { ResolvedSample, Workspace } from "./workspace.js";

/** A binary cell is flagged if the model gives its value less than this chance. */
const UNLIKELY = 1e-3;
/** With too few cells to hold any out, misfits may be this many times smaller than honest ones. */
const UNCHECKED_OPTIMISM = 4;

const scaleNoise = (noise: NoiseModel, factor: number): NoiseModel => ({
  ...noise,
  levels: noise.levels.with(
    0,
    noise.levels[0].map((level) => level * factor),
  ),
});

/**
 * The noise by which cells are judged. A fit follows the cells that it saw, so its misfits there are too small:
 * the level is raised to that of the scattered held-out cells, which it did not see.
 */
export function finalNoise(
  workspace: Workspace,
  sample: ResolvedSample,
  expected: Float64Array,
  heldOut: Float64Array,
): NoiseModel {
  const { grid, holdout, loss } = workspace;
  if (isBinaryLoss(loss)) return { levels: constantSlices(grid.shape, 1), growth: 0, threshold: 1 - UNLIKELY };
  const noise = fitNoise({
    ...sample,
    observed: sample.values,
    expected,
  });
  if (holdout.values.length === 0) return scaleNoise(noise, UNCHECKED_OPTIMISM);
  return raiseToHoldout(noise, holdout, heldOut).noise;
}

/** Raises the noise level to that of the scattered held-out cells, if theirs is higher, and says by what factor. */
export function raiseToHoldout(
  noise: NoiseModel,
  holdout: Holdout,
  heldOut: Float64Array,
): { noise: NoiseModel; factor: number } {
  // Binary data is judged by chances, not by a noise level.
  if (heldOut.length === 0 || noise.threshold < 1) return { noise, factor: 1 };
  const levels = noiseAt(holdout, noise, heldOut);
  const scores = absoluteErrors(heldOut, holdout.values).map((error, n) => error / levels[n]);
  const factor = Math.max(1, DEVIATION_PER_MEDIAN * median(scores.filter((_, n) => !holdout.inGap[n])) || 1);
  return { noise: scaleNoise(noise, factor), factor };
}

/** Moves the threshold: twice the sensitivity halves it. For binary data it makes ten times the chance suspect. */
export function withSensitivity(noise: NoiseModel, sensitivity: number, isBinary: boolean): NoiseModel {
  const unlikely = Math.min(0.5, (1 - noise.threshold) * sensitivity ** Math.log2(10));
  return { ...noise, threshold: isBinary && sensitivity > 0 ? 1 - unlikely : noise.threshold / sensitivity };
}
