import type { GridValues } from "../arrays/grid.js";
import { range, sizeOf } from "../arrays/shape.js";
import { countObserved, type SliceValues } from "../arrays/slices.js";
import { sum } from "../arrays/statistics.js";
import type { NdArray, Shape } from "../arrays/types.js";
import { sparingFailedSlices } from "../detect/lone-cells.js";
import { countGuessedSentinels, screen, warnOfSentinels } from "../detect/screen.js";
import { warnOfStaleSeries } from "../detect/stale.js";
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
import { KINDS } from "../kinds/list.js";
import { inWords } from "../methods/checks.js";
import { detailsOf, type FittedModel, type ModelDetails } from "../result/fitted-model.js";
import { outcomeOf } from "../result/outcome.js";
import { type CleanResult, resultOf } from "../result/result.js";
import type { SavedState } from "../result/saved-state.js";
import { loadState } from "../result/saved-state.js";
import { DivergenceError, runFacts } from "../result/summary.js";
import type { CleanOptions, FlagOptions, TaskOptions } from "../run/options.js";
import { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";
import { knownTimeAxes } from "../schema/bound.js";
import { borneOut } from "../schema/constraints.js";
import type { SchemaOptions } from "../schema/hints.js";
import { inferSchema } from "../schema/infer/index.js";
import { checkTaskOptions, denseGrid } from "./checks.js";
import type { Frame } from "./frame.js";
import { frameOf } from "./frame.js";
import { cleanTile, knowledgeOf } from "./tile.js";

/** The axes along which the data may be new. */
function newAxes(saved: Shape, { openAxes: possible }: Model, shape: Shape, { axes }: BoundSchema): number[] {
  const mismatch = `the model was fitted to ${inWords(saved)}, and the data is ${inWords(shape)}`;
  const differing = [...shape.keys()].filter((axis) => shape[axis] !== saved[axis]);
  if (shape.length !== saved.length) throw new InputError(`${mismatch}; give data with ${saved.length} axes`);
  if (differing.length > 1) throw new InputError(`${mismatch}; they may differ in length along one axis only`);
  if (differing.length === 1 && !possible.includes(differing[0]))
    throw new InputError(`${mismatch}; a tubal model needs the same last axis`);
  const time = possible.filter((axis) => axes[axis].role === "time" && axes[axis].continuous);
  return differing.length > 0
    ? differing
    : time.length > 0
      ? time
      : possible.filter((axis) => (axes[axis].role !== "field" || axes[axis].ordered !== false) && shape[axis] > 1);
}

/** Past this share of new cells that do not go with the model, it is the model that is wrong. */
const MOST_DOUBTED = 0.3;

/** Fits the new slices along each axis that may be new, and takes the one that fits best. */
async function extend(
  details: ModelDetails,
  input: GridValues,
  schema: BoundSchema,
  run: Run,
  newAxis?: number,
): Promise<Predictor & { axis: number; known: SliceValues }> {
  const opened = loadBlend(new SavedReader(details.saved));
  const possible = newAxes(details.shape, opened.plain, input.shape, schema);
  const trials: Trial[] = [];
  for (const axis of possible.filter((some) => some === newAxis || !possible.includes(newAxis ?? -1))) {
    const found = survey(
      input,
      schema,
      run,
      knownTimeAxes(schema).filter((time) => time === axis),
    );
    const scaling = scaleNewSlices(details.scaling, found.sample, axis);
    const problem = holdOut(found, { method: "auto", lowRankOnly: false }, run, { scaling, loss: details.loss });
    trials.push(await tryAxis(problem, run, axis, opened, details.noise));
  }
  const best = trials.reduce((holder, trial) => (trial.error < holder.error ? trial : holder));
  const known = details.known.with(best.axis, best.problem.survey.fillable[best.axis]);
  run.warnings.push(...emptySliceWarnings({ ...best.problem.survey, fillable: known }));
  return { ...(await finishTrial(best, run, details)), axis: best.axis, known };
}

/** The schema of the data as the model knows it, and of the input in its own layout. */
function schemasOf(
  given: GridValues,
  options: SchemaOptions,
  saved: SavedState,
  frame?: Frame,
): { schema: BoundSchema; own: BoundSchema } {
  const [grid, axes] = [frame?.grid ?? given, frame?.hints ?? options.axes];
  // The input may have columns that the model lacks, and the other way round.
  const patch = frame ? { ...options.schema, fields: undefined } : options.schema;
  const framed = inferSchema(
    grid,
    { ...options, axes, columns: frame ? [] : options.columns, schema: patch },
    { saved },
  );
  if (!frame) return { schema: borneOut(framed, grid), own: framed };
  const roles = range(axes?.length ?? 0).map((axis) => ({
    ...framed.json.axes[frame.ownAxes.indexOf(axis)],
    name: undefined,
    periods: undefined,
  }));
  const fields = frame.carry(framed.fields, framed.fieldAxis);
  const own = inferSchema(
    given,
    { ...options, schema: { ...options.schema, kind: framed.kind, axes: roles } },
    { saved: { fields, sentinels: saved.sentinels } },
  );
  const ruled = framed.fields.map((field) => own.fields.find(({ name }) => name === field.name) ?? field);
  return { schema: borneOut({ ...framed, fields: ruled }, grid), own };
}

/**
 * Cleans new rows or slices with a saved model, which is not refitted. Slices are matched by their labels where the
 * model and `axes` both have them, and else by position: the data may then differ in length along one axis only.
 */
export async function apply(
  model: FittedModel,
  array: NdArray,
  options: TaskOptions & FlagOptions & Pick<CleanOptions, "coverage" | "draws">,
): Promise<CleanResult> {
  const [details, grid] = [detailsOf(model), denseGrid(array)];
  // A background's model knows its frames as rows of pixels.
  const isFrames =
    details.shape.length === 2 && grid.shape.length > 2 && sizeOf(grid.shape.slice(1)) === details.shape[1];
  const given = isFrames ? { ...grid, shape: [grid.shape[0], details.shape[1]] } : grid;
  checkTaskOptions(options);
  const run = new Run(options);
  const saved = loadState({ ...details.saved, ...details.extras }, details.shape);
  const frame = frameOf(given, options.axes ?? [], saved, details.shape, run);
  const framed = frame?.grid ?? given;
  const { schema, own } = schemasOf(given, options, saved, frame);
  const rejected = options.rejected && (frame ? frame.place(options.rejected) : options.rejected);
  // The saved angles are those of this data if it differs from the model's in its number of rows alone.
  const angles = saved.angles.filter(({ axis }) =>
    details.shape.every((length, other) => other === axis || length === framed.shape[other]),
  );
  const known = screen(framed, { ...knowledgeOf(schema, options), rejected }, options, undefined, angles);
  warnOfSentinels(schema, countGuessedSentinels(known), run);
  const isContext = frame?.place(new Uint8Array(given.values.length), 1);
  const { predictor, verdict } = await cleanTile(known, run, {
    async fit(trusted) {
      const extended = await extend(details, trusted, schema, run, frame?.newAxis);
      if (extended.stopReason === "diverged") throw new DivergenceError(runFacts(extended, array.shape, run));
      return extended;
    },
    amend: ({ axis, known: slices }) => ({
      known: slices,
      mayClamp: details.isNonNegative,
      skills: () => (saved.skills?.axis === axis ? { each: saved.skills.each } : saved.skills),
      outliers: sparingFailedSlices(KINDS[schema.kind].outliers, axis),
    }),
    skipsDetector: isFrames,
    isContext,
  });
  if (isContext && frame?.isOnRecord) warnOfStaleSeries(verdict, isContext, frame.newAxis, run);
  const doubted = (verdict.flagged.length + verdict.tally.cellsKept) / sum(countObserved(given)[0]);
  if (verdict.tally.cellsKept > 0 && doubted > MOST_DOUBTED && !run.warnings.some(({ code }) => code === "poor-fit"))
    run.warn(
      "poor-fit",
      `${Math.round(100 * doubted)}% of the new cells do not go with the model. Check that the slices match, or run clean on it.`,
    );
  const placement = frame && { given, places: frame.places, schema: own };
  const outcome = outcomeOf(predictor, verdict, details, array.shape, run, {
    placement,
    isKnown: frame?.isOnRecord ?? (() => true),
  });
  run.finish();
  // The warning is about the fills, and the old record's holes are none of those.
  const hasFills = outcome.summary.holesFilled + outcome.verdict.flagged.length > 0;
  const warnings = outcome.summary.warnings.filter(({ code }) => hasFills || code !== "no-structure");
  return resultOf({ ...outcome, summary: { ...outcome.summary, warnings } }, options);
}
