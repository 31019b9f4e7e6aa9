import type { GridValues } from "../arrays/grid.js";
import type { Cells, CoordinateList, NdArray, Shape } from "../arrays/types.js";
import { type FlagRule, judge } from "../detect/judge.js";
import { screen } from "../detect/screen.js";
import { blend } from "../fill/blend/blend.js";
import { type Predictor, predictorOf } from "../fill/blend/predictor.js";
import { withTiles } from "../fill/blend/tiles.js";
import { holdOut } from "../fill/holdout/hold-out.js";
import type { Brief } from "../fill/holdout/problem.js";
import { type Survey, survey } from "../fill/survey.js";
import { disconnectedWarnings, emptySliceWarnings } from "../fill/warnings.js";
import { woundBack } from "../result/bearings.js";
import { detailsOf, fittedModel, predictAt } from "../result/fitted-model.js";
import { type CleanResult, resultOf } from "../result/result.js";
import { saveRecollection } from "../result/saved-state.js";
import { saveBearings } from "../result/stored-facts.js";
import { DivergenceError, runFacts } from "../result/summary.js";
import type { CleanOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import { findBearings, unwind, wound } from "../schema/angles.js";
import { checkFitOptions, checkListed, denseGrid } from "./checks.js";

export interface CleanCoordinatesOptions extends CleanOptions {
  /** Cells to predict. */
  readonly at?: Cells;
}

/** The stages between the survey and the judge. A diverged fit has no result, so it throws. */
export async function predict(found: Survey, brief: Brief, shape: Shape, run: Run): Promise<Predictor> {
  run.warnings.push(...emptySliceWarnings(found), ...disconnectedWarnings(found));
  const blended = await blend(holdOut(found, brief, run), run);
  if (blended.stopReason === "diverged") throw new DivergenceError(runFacts(blended, shape, run));
  return predictorOf(await withTiles(blended, run), run);
}

/** `shape` is that of the results, which hold the grid's cells in their order. A rule for flags goes with a coarse fit. */
export async function cleanGrid(
  input: GridValues,
  shape: Shape,
  options: CleanOptions,
  rule?: FlagRule,
): Promise<CleanResult> {
  const brief = { ...checkFitOptions(input.shape, options), ...(rule && { isCoarse: true, lowRankOnly: true }) };
  const run = new Run(options);
  run.expect(input.values.length);
  const { axes: hints = [] } = options;
  const { grid, bearings } = unwind(input, hints, brief.lowRankOnly ? [] : findBearings(input, hints));
  const screening = screen(grid, run, !rule && brief.method === "auto");
  const fitted = await predict(survey(screening.trusted, hints, run), brief, shape, run);
  const [predictor, verdict] = woundBack(fitted, judge(screening, fitted, run, { rule }), input, bearings);
  const recalled = { ...screening, trusted: wound(screening.trusted, bearings) };
  const extras = { ...saveRecollection(recalled, verdict, hints), ...saveBearings(bearings) };
  const model = fittedModel(predictor, verdict.isNonNegative, extras);
  return resultOf(predictor, verdict, model, shape, run);
}

/** Fills the holes of an array, which NaN marks, and replaces its outliers. It needs no settings but a backend. */
export async function clean(array: NdArray, options: CleanOptions): Promise<CleanResult> {
  return cleanGrid(denseGrid(array), array.shape, options);
}

/** `clean` for a list of observed cells. The dense array is never formed. */
export async function cleanCoordinates(list: CoordinateList, options: CleanCoordinatesOptions): Promise<CleanResult> {
  const { at, backend } = options;
  checkListed(list, list.shape, list.values.length, "the list");
  if (at) checkListed(at, list.shape, at.indices[0]?.length, "the query");
  const result = await cleanGrid(list, list.shape, options);
  return at ? Object.assign(result, { predicted: await predictAt(backend, detailsOf(result.model), at) }) : result;
}
