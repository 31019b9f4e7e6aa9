import type { GridValues } from "../arrays/grid.js";
import type { Cells, CoordinateList, FloatArray, NdArray, Shape } from "../arrays/types.js";
import type { FlagRule } from "../detect/judge.js";
import { countGuessedSentinels, screen, warnOfSentinels } from "../detect/screen.js";
import { MOST_OPEN_CELLS } from "../fill/holdout/problem.js";
import { type Survey, survey } from "../fill/survey.js";
import { detailsOf, fittedModel, predictAt } from "../result/fitted-model.js";
import { outcomeOf } from "../result/outcome.js";
import type { Outcome } from "../result/result.js";
import { type CleanResult, resultOf } from "../result/result.js";
import { saveState } from "../result/saved-state.js";
import type { CleanOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import type { SchemaOptions } from "../schema/hints.js";
import { inferSchema } from "../schema/infer/index.js";
import type { Schema } from "../schema/types.js";
import { obstacleToBlocks } from "./blocks/driver.js";
import { cleanHeldInBlocks } from "./blocks/held.js";
import { checkFitOptions, checkListed, denseGrid } from "./checks.js";
import { cleanTile, knowledgeOf, predict } from "./tile.js";

export interface CleanCoordinatesOptions extends CleanOptions {
  /** Cells to predict. */
  readonly at?: Cells;
}

/** `shape` is that of the results, which hold the grid's cells in their order. A rule for flags goes with a coarse fit. */
export async function cleanGrid(
  input: GridValues,
  shape: Shape,
  options: CleanOptions,
  rule?: (expected: FloatArray, found: Survey) => ReturnType<FlagRule>,
): Promise<Outcome> {
  const asked = { ...checkFitOptions(input.shape, options), ...(rule && { isCoarse: true, lowRankOnly: true }) };
  const run = new Run(options);
  run.expect(input.values.length);
  const schema = inferSchema(input, options);
  // A model that was asked for is fitted to the values as they are.
  const known = screen(input, knowledgeOf(schema, options), options, undefined, asked.lowRankOnly ? [] : undefined);
  warnOfSentinels(schema, countGuessedSentinels(known), run);
  const { screening, predictor, verdict } = await cleanTile(known, run, {
    fit: (trusted) => predict(survey(trusted, schema, run), asked, shape, run),
    amend: ({ problem }) => ({ rule: rule && ((expected) => rule(expected, problem.survey)) }),
    skipsDetector: rule !== undefined || asked.method !== "auto",
  });
  const model = fittedModel(predictor, verdict.isNonNegative, saveState(screening, verdict));
  const outcome = outcomeOf(predictor, verdict, model, shape, run);
  run.finish();
  return outcome;
}

/** Fills the holes of an array, which NaN marks, and replaces its outliers. It needs no settings but a backend. */
export async function clean(array: NdArray, options: CleanOptions): Promise<CleanResult> {
  const grid = denseGrid(array);
  const isTiled = grid.values.length > MOST_OPEN_CELLS && !obstacleToBlocks(grid.shape, options);
  return resultOf(await (isTiled ? cleanHeldInBlocks(grid, options) : cleanGrid(grid, array.shape, options)), options);
}

/** What an array or a list of cells would be taken for, with `options.schema` laid over that. */
export function schemaOf(data: NdArray | CoordinateList, options: SchemaOptions = {}): Schema {
  return inferSchema("indices" in data ? data : denseGrid(data), options).json;
}

/** `clean` for a list of observed cells. The dense array is never formed. */
export async function cleanCoordinates(list: CoordinateList, options: CleanCoordinatesOptions): Promise<CleanResult> {
  const { at, backend } = options;
  checkListed(list, list.shape, list.values.length, "the list");
  if (at) checkListed(at, list.shape, at.indices[0]?.length, "the query");
  const outcome = await cleanGrid(list, list.shape, options);
  const result = resultOf(outcome, options);
  return at
    ? Object.assign(result, {
        predicted: await predictAt(backend, detailsOf(result.model), outcome.verdict.schema, at),
      })
    : result;
}
