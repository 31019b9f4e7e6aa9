import { cellsWhere, pick, type Sample } from "../../arrays/grid.js";
import { entryQuotients } from "../../arrays/loops.js";
import { constantSlices } from "../../arrays/slices.js";
import { DEVIATION_PER_MEDIAN, median } from "../../arrays/statistics.js";
import { loop } from "../../loops/index.js";
import { isBinaryLoss } from "../../losses/names.js";
import { absoluteErrors } from "../../noise/misfits.js";
import { fitNoise, type NoiseModel, noiseAt } from "../../noise/noise-model.js";
import type { Run } from "../../run/run.js";
import type { Fit } from "../estimators/estimator.js";
import type { SavedArrays } from "../estimators/saved.js";
import type { Holdout } from "../holdout/hidden-cells.js";
import type { Problem, ResolvedSample } from "../holdout/problem.js";
import { type Blend, isExact } from "./blend.js";
import { withPatterns } from "./patterns.js";

/** A blend, with how far its expectations are off and all that it takes to use it again. */
export interface Predictor extends Blend {
  readonly noise: NoiseModel;
  /** The cells that the noise was measured on. */
  readonly sample: Sample;
  /** Set if its values are given as they are, whatever bounds were inferred. */
  readonly isBare: boolean;
  readonly saved: SavedArrays;
  readonly rank: readonly number[];
}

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
 * the level is raised to that of the scattered held-out cells, which it did not see. Those of an exact fit were
 * predicted before its last digits, so they say nothing.
 */
function finalNoise(problem: Problem, sample: ResolvedSample, expected: Float64Array, judging: Fit): NoiseModel {
  const { grid, holdout, loss } = problem;
  if (isBinaryLoss(loss)) return { levels: constantSlices(grid.shape, 1), growth: 0, threshold: 1 - UNLIKELY };
  const noise = fitNoise({ ...sample, observed: sample.values, expected });
  if (holdout.values.length === 0) return scaleNoise(noise, UNCHECKED_OPTIMISM);
  return isExact(judging) ? noise : raiseToHoldout(noise, holdout, judging.heldOut).noise;
}

const scatteredAmong = loop(
  (inGap: Uint8Array): Int32Array => cellsWhere(inGap.length, (n) => !inGap[n]),
  () => [cellsWhere],
);

/** Raises the noise level to that of the scattered held-out cells, if theirs is higher, and says by what factor. */
export function raiseToHoldout(
  noise: NoiseModel,
  holdout: Holdout,
  heldOut: Float64Array,
): { noise: NoiseModel; factor: number } {
  // Binary data is judged by chances, not by a noise level.
  if (heldOut.length === 0 || noise.threshold < 1) return { noise, factor: 1 };
  const levels = noiseAt(holdout, noise, heldOut);
  const errors = absoluteErrors(heldOut, holdout.values);
  const factor = Math.max(
    1,
    DEVIATION_PER_MEDIAN * median(pick(entryQuotients(errors, errors, levels), scatteredAmong(holdout.inGap))) || 1,
  );
  return { noise: scaleNoise(noise, factor), factor };
}

/** A predictor that will not be saved, as a tile's is. */
export function withNoise(blended: Blend): Predictor {
  const { problem, judging, expected } = blended;
  const { options, loss } = problem;
  const sample = problem.sample(isExact(judging) ? "few" : "many");
  const noise = finalNoise(problem, sample, pick(expected, sample.positions), judging);
  // An exact fit is right as it is, and a model that was asked for is given as it is.
  const isBare = isExact(judging) || options.lowRankOnly || isBinaryLoss(loss);
  return { ...blended, noise, sample, saved: {}, rank: [], isBare };
}

export async function predictorOf(blended: Blend, run: Run): Promise<Predictor> {
  const predictor = withNoise(blended);
  const { positions, values } = predictor.sample;
  const typicalMisfit = DEVIATION_PER_MEDIAN * median(absoluteErrors(pick(blended.expected, positions), values));
  return { ...predictor, ...(await withPatterns(blended, run, typicalMisfit)) };
}
