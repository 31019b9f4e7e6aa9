// A robust method also comes to rest when its steps or its threshold have run out, or when its sparse part has taken
// good cells. Only another descent from the same model tells that from a solution.
import type { Backend } from "../backend/backend.js";
import { l1Loss } from "../losses/absolute.js";
import { descend } from "../solvers/descent.js";
import type { Fit, StoppingOptions } from "../solvers/driver.js";
import { clippingOf, followingThreshold, medianMisfit } from "../solvers/objectives.js";
import { scaledMethod } from "../solvers/scaled.js";
import { constantStep } from "../solvers/steps.js";
import { gradientOf, type Problem, stoppingOf, typicalSize } from "./setup.js";

/** Misfits count as none up to this many times the tolerance, and at least up to this share of a typical value. */
const NONE = { tolerances: 100, least: 1e-6 };
/** A slice is off if this share of its misfits is beyond the threshold. */
const OFF = 0.6;
const ITERATIONS = { noisy: 20, stranded: 60 };
/** Two estimators of noisy data differ in their mean absolute misfit by less than this share of the median one. */
const BY_CHANCE = 0.1;

/** The fit, but `stalled` in place of `converged` if ScaledGD with a soft threshold clearly lowers its absolute misfits. */
export async function confirmed<Model>(
  problem: Problem<Model>,
  fit: Fit<Model>,
  options: StoppingOptions<Model> & { readonly backend: Backend },
): Promise<Fit<Model>> {
  if (fit.stopReason !== "converged") return fit;
  const { source, family } = problem;
  const gradient = gradientOf(problem);
  const clipping = clippingOf(gradient);
  const clipsASlice = async (threshold: number): Promise<boolean> => {
    const { overall, slices } = await clipping(fit.model, threshold);
    return overall > 0.5 || slices.some((share) => share > OFF);
  };
  const size = typicalSize(source, 0.8);
  const none = size * Math.max(NONE.least, NONE.tolerances * (stoppingOf(options).tolerance ?? 0));
  if (!(await clipsASlice(none))) return fit;

  // One search for the median covers four digits.
  const typical = await medianMisfit(gradient, fit.model, 2 * (await medianMisfit(gradient, fit.model, 4 * size)));
  // The threshold begins above the misfits of every slice, so that each of them can move.
  let threshold = Math.max(4 * typical, none);
  while (threshold < size && (await clipsASlice(threshold))) threshold *= 4;
  const { model } = await descend(
    scaledMethod(family, followingThreshold(gradient, threshold), {}),
    constantStep(undefined, family.step, source.gain),
    fit.model,
    { iterations: threshold > 4 * typical ? ITERATIONS.stranded : ITERATIONS.noisy, signal: options.signal },
  );
  const [before, after] = [await gradient(fit.model, l1Loss()), await gradient(model, l1Loss())];
  const gain = (before.value - after.value) / source.count;
  return gain > Math.max(BY_CHANCE * typical, none) ? { ...fit, stopReason: "stalled" } : fit;
}
