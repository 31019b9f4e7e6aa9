import { DEVIATION_PER_MEDIAN, median } from "../arrays/statistics.js";
import type { Cells, CoordinateList, NdArray, Shape } from "../arrays/types.js";
import { baselines, type Constraints, compete, type Outcome } from "../auto/competition.js";
import { describe } from "../auto/describe.js";
import { absoluteErrors } from "../auto/errors.js";
import { finalNoise } from "../auto/flagging.js";
import { combineSlices, type GridValues, pick } from "../auto/grid.js";
import { expectedValues, type LowRankModel } from "../auto/low-rank/expand.js";
import { namedCandidate } from "../auto/named-method.js";
import { prepare } from "../auto/prepare.js";
import { unscaleValues } from "../auto/scaling.js";
import { Session } from "../auto/session.js";
import { disconnectedWarnings } from "../auto/warnings.js";
import type { Backend } from "../backend/backend.js";
import { InputError } from "../errors.js";
import { defaultLoss } from "../methods/by-name.js";
import { checkFitOptions, checkListed, denseGrid } from "./checks.js";
import { type Conclusion, conclude, runFacts } from "./conclude.js";
import { detailsOf, type ModelDetails } from "./fitted-model.js";
import type { CleanCoordinatesOptions, CleanOptions, CleanResult } from "./types.js";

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

/** How a task differs from `clean`: a low-rank model within narrower limits, and its own rule for flags. */
interface Variation extends Pick<Conclusion, "flag">, Pick<Constraints, "search"> {}

/** `shape` is that of the results, which hold the grid's cells in their order. */
export async function cleanGrid(
  input: GridValues,
  shape: Shape,
  options: CleanOptions,
  { search, flag }: Variation = {},
): Promise<CleanResult> {
  const checked = checkFitOptions(input.shape, options);
  const constraints = search ? { ...checked, search, lowRankOnly: true } : checked;
  const { axes: hints = [], method = "auto", coverage } = options;
  const session = new Session(options, input.values.length);
  const prepared = prepare(session, input, constraints, method === "auto" ? "huber" : defaultLoss(method));
  const { survey, scaling, workspace } = prepared;
  const { holdout, loss } = workspace;
  if (coverage && holdout.values.length === 0)
    throw new InputError("there are too few observed cells to calibrate intervals; leave lower and upper out");
  session.warnings.push(...disconnectedWarnings(input, survey.counts, survey.sample, hints));

  const outcome: Outcome =
    method === "auto"
      ? await compete(session, workspace, constraints, hints)
      : { baseline: baselines(workspace).best, winner: await namedCandidate(session, workspace, method, constraints) };
  const fitted = { ...prepared, ...outcome, input, estimate: await outcome.winner.finish() };
  // A diverged fit throws here, before its numbers are used.
  runFacts(session, shape, fitted);

  const { estimator, expected } = fitted.estimate;
  const sample = workspace.sample(outcome.winner.isExact ? "few" : "many");
  const sampled = pick(expected, sample.positions);
  const noise = finalNoise(workspace, sample, sampled, outcome.winner.heldOut);
  const typicalMisfit = DEVIATION_PER_MEDIAN * median(absoluteErrors(sampled, sample.values));
  const description = await describe(session, estimator, input, expected, typicalMisfit);
  const known = survey.counts.map((along) => along.map(Math.sign));
  return conclude(session, shape, fitted, {
    noise,
    rank: description.rank,
    mayClamp: true,
    flag,
    model: ({ isNonNegative }): ModelDetails => ({
      shape: input.shape,
      ...description,
      loss,
      scaling,
      noise,
      known,
      isNonNegative,
    }),
  });
}

export async function predictAt(backend: Backend, model: ModelDetails, { indices }: Cells): Promise<Float64Array> {
  const cells = { shape: model.shape, indices };
  const scaled = await expectedValues(backend, model.estimator as LowRankModel, model.loss, cells);
  const known = combineSlices(cells, model.known, "product");
  return unscaleValues(cells, model.scaling, new Float64Array(scaled)).map((value, n) =>
    known[n] ? Math.max(value, model.isNonNegative ? 0 : value) : Number.NaN,
  );
}
