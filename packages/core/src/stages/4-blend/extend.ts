// A saved model as the predictor of new slices.

import { median } from "../../arrays/statistics.js";
import { absoluteErrors } from "../../noise/misfits.js";
import type { NoiseModel } from "../../noise/noise-model.js";
import type { Run } from "../../run/run.js";
import type { Problem } from "../2-holdout/problem.js";
import type { Fit, Model } from "../3-estimators/estimator.js";
import { baselines, bestOf, finished } from "./blend.js";
import { type Predictor, raiseToHoldout } from "./predictor.js";

/** New data whose misfits are this many times the model's own does not belong to it. */
const POOR_FIT = 3;

export interface Trial {
  readonly problem: Problem;
  readonly axis: number;
  readonly fit: Fit;
  readonly noise: NoiseModel;
  readonly baseline: Float64Array;
  /** The median error on the held-out cells. */
  readonly error: number;
}

/** Takes the slices along one axis for new. */
export async function tryAxis(problem: Problem, run: Run, axis: number, model: Model, old: NoiseModel): Promise<Trial> {
  const usualLevel = new Float64Array(problem.grid.shape[axis]).fill(median(old.levels[axis]));
  const noise = { ...old, levels: old.levels.with(axis, usualLevel) };
  run.begin("Fitting the new slices", 0.5);
  const fit = await model.extend(problem, run, axis, noise);
  const baseline = bestOf(problem, await baselines(problem, run)).heldOut;
  return { problem, axis, fit, noise, baseline, error: median(absoluteErrors(fit.heldOut, problem.holdout.values)) };
}

export async function finishTrial(
  trial: Trial,
  run: Run,
  stored: Pick<Predictor, "saved" | "rank">,
): Promise<Predictor> {
  const { problem, fit, baseline, error } = trial;
  const estimate = await finished(fit, problem);
  const { noise, factor } = raiseToHoldout(trial.noise, problem.holdout, fit.heldOut);
  if (factor > POOR_FIT && !(error < 1e-4)) {
    run.warn(
      "poor-fit",
      `The model fits this data ${Number(factor.toPrecision(2))} times worse than the data it came from. Check that the slices match, or run clean on it.`,
    );
  }
  const { saved, rank } = stored;
  return {
    ...estimate,
    problem,
    judging: fit,
    filling: fit,
    baseline,
    noise,
    sample: problem.sample("many"),
    saved,
    rank,
  };
}
