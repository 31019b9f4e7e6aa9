import type { GridValues } from "../arrays/grid.js";
import { sizeOf } from "../arrays/shape.js";
import { countObserved, type SliceValues } from "../arrays/slices.js";
import { sum } from "../arrays/statistics.js";
import type { AxisHint, NdArray, Shape } from "../arrays/types.js";
import { judge } from "../detect/judge.js";
import { screen } from "../detect/screen.js";
import { InputError } from "../errors.js";
import { finishTrial, type Trial, tryAxis } from "../fill/blend/extend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { loadBlend } from "../fill/blend/stored.js";
import type { Model } from "../fill/estimators/estimator.js";
import { SavedReader } from "../fill/estimators/saved.js";
import { holdOut } from "../fill/holdout/hold-out.js";
import { scaleNewSlices } from "../fill/scaling.js";
import { survey } from "../fill/survey.js";
import { emptySliceWarnings } from "../fill/warnings.js";
import { inWords } from "../methods/checks.js";
import { woundBack } from "../result/bearings.js";
import { detailsOf, type FittedModel, type ModelDetails } from "../result/fitted-model.js";
import { type CleanResult, resultOf } from "../result/result.js";
import { loadRecollection } from "../result/saved-state.js";
import { readBearings } from "../result/stored-facts.js";
import { DivergenceError, runFacts } from "../result/summary.js";
import type { CleanOptions, FlagOptions, TaskOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import { unwind } from "../schema/angles.js";
import { timeAxesOf } from "../schema/order.js";
import { checkTaskOptions, denseGrid } from "./checks.js";
import { frameOf } from "./frame.js";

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

/** Past this share of new cells that do not go with the model, it is the model that is wrong. */
const MOST_DOUBTED = 0.3;

/** Fits the new slices along each axis that may be new, and takes the one that fits best. */
async function extend(
  details: ModelDetails,
  input: GridValues,
  hints: readonly AxisHint[],
  run: Run,
  newAxis?: number,
): Promise<{ predictor: Predictor; axis: number; known: SliceValues }> {
  const opened = loadBlend(new SavedReader(details.saved));
  const possible = newAxes(details.shape, opened.plain, input.shape, hints);
  const trials: Trial[] = [];
  for (const axis of possible.filter((some) => some === newAxis || !possible.includes(newAxis ?? -1))) {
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
  return { predictor: await finishTrial(best, run, details), axis: best.axis, known };
}

/**
 * Cleans new rows or slices with a saved model, which is not refitted. Slices are matched by their labels where the
 * model and `axes` both have them, and else by position: the data may then differ in length along one axis only.
 */
export async function apply(
  model: FittedModel,
  array: NdArray,
  options: TaskOptions & FlagOptions & Pick<CleanOptions, "coverage">,
): Promise<CleanResult> {
  const [details, grid] = [detailsOf(model), denseGrid(array)];
  // A background's model knows its frames as rows of pixels.
  const isFrames =
    details.shape.length === 2 && grid.shape.length > 2 && sizeOf(grid.shape.slice(1)) === details.shape[1];
  const given = isFrames ? { ...grid, shape: [grid.shape[0], details.shape[1]] } : grid;
  checkTaskOptions(options);
  const run = new Run(options);
  const recalled = loadRecollection(details.extras, details.shape);
  const frame = frameOf(given, options.axes ?? [], recalled, details.shape, run);
  const hints = frame?.hints ?? options.axes ?? [];
  const framed = frame?.grid ?? given;
  const unwound = unwind(
    framed,
    hints,
    readBearings(new SavedReader({ ...details.saved, ...details.extras }), framed.shape),
  );
  const screening = screen(unwound.grid, run, !isFrames, hints, recalled.codes);
  const { predictor, axis, known } = await extend(details, screening.trusted, hints, run, frame?.newAxis);
  if (predictor.stopReason === "diverged") throw new DivergenceError(runFacts(predictor, array.shape, run));
  const isOld = frame && new Uint8Array(frame.grid.values.length).fill(1);
  for (const place of frame?.places ?? []) if (isOld && place >= 0) isOld[place] = 0;
  const credentials = recalled.credentials?.axis === axis ? { each: recalled.credentials.each } : recalled.credentials;
  const saved = { credentials, newAxis: axis, isOld };
  const verdict = judge(screening, predictor, run, { known, mayClamp: details.isNonNegative, saved });
  const doubted = (verdict.flagged.length + verdict.tally.cellsKept) / sum(countObserved(given)[0]);
  if (verdict.tally.cellsKept > 0 && doubted > MOST_DOUBTED && !run.warnings.some(({ code }) => code === "poor-fit"))
    run.warn(
      "poor-fit",
      `${Math.round(100 * doubted)}% of the new cells do not go with the model. Check that the slices match, or run clean on it.`,
    );
  const placement = frame && { given, places: frame.places, eventAxis: frame.ownAxes[verdict.tally.eventAxis] };
  return resultOf(...woundBack(predictor, verdict, framed, unwound.bearings), details, array.shape, run, {
    placement,
    isKnown: frame?.isOnRecord ?? (() => true),
  });
}
