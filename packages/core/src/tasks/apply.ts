import { sizeOf } from "../arrays/shape.js";
import type { AxisHint, NdArray, Shape } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { inWords } from "../methods/checks.js";
import type { FlagOptions, TaskOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import { timeAxesOf } from "../stages/1-survey/order.js";
import { scaleNewSlices } from "../stages/1-survey/scaling.js";
import { survey } from "../stages/1-survey/survey.js";
import { emptySliceWarnings } from "../stages/1-survey/warnings.js";
import { holdOut } from "../stages/2-holdout/hold-out.js";
import type { Model } from "../stages/3-estimators/estimator.js";
import { SavedReader } from "../stages/3-estimators/saved.js";
import { finishTrial, type Trial, tryAxis } from "../stages/4-blend/extend.js";
import { loadBlend } from "../stages/4-blend/stored.js";
import { judge } from "../stages/5-judge/judge.js";
import { detailsOf, type FittedModel } from "../stages/6-result/fitted-model.js";
import { type CleanResult, resultOf } from "../stages/6-result/result.js";
import { DivergenceError, runFacts } from "../stages/6-result/summary.js";
import { checkTaskOptions, denseGrid } from "./checks.js";

/** The axes along which the data may be new. */
function newAxes(saved: Shape, { openAxes: possible }: Model, shape: Shape, hints: readonly AxisHint[]): number[] {
  const mismatch = `the model was fitted to ${inWords(saved)}, and the data is ${inWords(shape)}`;
  const differing = [...shape.keys()].filter((axis) => shape[axis] !== saved[axis]);
  if (shape.length !== saved.length) throw new InputError(`${mismatch}; give data with ${saved.length} axes`);
  if (differing.length > 1) throw new InputError(`${mismatch}; they may differ in length along one axis only`);
  if (differing.length === 1 && !possible.includes(differing[0]))
    throw new InputError(`${mismatch}; a tubal model needs the same last axis`);
  const time = possible.filter((axis) => hints[axis]?.kind === "time");
  return differing.length > 0
    ? differing
    : time.length > 0
      ? time
      : possible.filter((axis) => hints[axis]?.kind !== "variable" && shape[axis] > 1);
}

/**
 * Cleans new rows or slices with a saved model, which is not refitted. The data may differ from what the model was
 * fitted to in length along one axis. If it has the same shape, the axis along which it fits best is taken as new.
 */
export async function apply(
  model: FittedModel,
  array: NdArray,
  options: TaskOptions & FlagOptions,
): Promise<CleanResult> {
  const [details, grid] = [detailsOf(model), denseGrid(array)];
  // A background's model knows its frames as rows of pixels.
  const isFrames = details.shape.length === 2 && sizeOf(grid.shape.slice(1)) === details.shape[1];
  const input = isFrames ? { ...grid, shape: [grid.shape[0], details.shape[1]] } : grid;
  checkTaskOptions(options);
  const { axes: hints = [] } = options;
  const run = new Run({ ...options, coverage: undefined });
  const opened = loadBlend(new SavedReader(details.saved));
  const trials: Trial[] = [];
  for (const axis of newAxes(details.shape, opened.plain, input.shape, hints)) {
    const found = survey(
      input,
      hints,
      run,
      timeAxesOf(input, hints).filter((time) => time === axis),
    );
    const scaling = scaleNewSlices(details.scaling, found.sample, axis);
    const problem = holdOut(found, { method: "auto", lowRankOnly: false }, run, { scaling, loss: details.loss });
    trials.push(await tryAxis(problem, run, axis, opened, details.noise));
  }
  const best = trials.reduce((holder, trial) => (trial.error < holder.error ? trial : holder));
  const known = details.known.with(best.axis, best.problem.survey.fillable[best.axis]);
  run.warnings.push(...emptySliceWarnings({ ...best.problem.survey, fillable: known }));
  const predictor = await finishTrial(best, run, details);
  if (predictor.stopReason === "diverged") throw new DivergenceError(runFacts(predictor, array.shape, run));
  const verdict = judge(predictor, run, { known, mayClamp: details.isNonNegative });
  return resultOf(predictor, verdict, details, array.shape, run);
}
