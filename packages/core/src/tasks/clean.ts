import type { GridValues } from "../arrays/grid.js";
import type { Cells, CoordinateList, NdArray, Shape } from "../arrays/types.js";
import type { CleanOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import { findBearings, unwind, wound } from "../stages/1-survey/bearings.js";
import { type Survey, survey } from "../stages/1-survey/survey.js";
import { disconnectedWarnings, emptySliceWarnings } from "../stages/1-survey/warnings.js";
import { holdOut } from "../stages/2-holdout/hold-out.js";
import type { Brief } from "../stages/2-holdout/problem.js";
import { blend } from "../stages/4-blend/blend.js";
import { type Predictor, predictorOf } from "../stages/4-blend/predictor.js";
import { withTiles } from "../stages/4-blend/tiles.js";
import { type FlagRule, judge } from "../stages/5-judge/judge.js";
import { screen } from "../stages/5-judge/screen.js";
import { woundBack } from "../stages/6-result/bearings.js";
import { detailsOf, fittedModel, predictAt } from "../stages/6-result/fitted-model.js";
import { saveRecollection } from "../stages/6-result/recollection.js";
import { type CleanResult, resultOf } from "../stages/6-result/result.js";
import { saveBearings } from "../stages/6-result/stored-facts.js";
import { DivergenceError, runFacts } from "../stages/6-result/summary.js";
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
