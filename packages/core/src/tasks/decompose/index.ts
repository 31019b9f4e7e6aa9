import { sizeOf } from "../../arrays/shape.js";
import { combineSlices, countObserved } from "../../arrays/slices.js";
import { sum } from "../../arrays/statistics.js";
import { checkRange } from "../../losses/names.js";
import { inOwnUnit } from "../../methods/by-name.js";
import { checkCells } from "../../methods/checks.js";
import type { ObservedCells } from "../../methods/options.js";
import { gridOf } from "../../methods/setup.js";
import { predictionsAt, valuesOf } from "../../methods/sparse-part.js";
import { kindOf } from "../../models/any-model.js";
import { Run } from "../../run/run.js";
import { afterLink, findOutliers } from "./cells.js";
import { fitOf } from "./fit.js";
import { partsOf } from "./layouts.js";
import { type Request, requestOf } from "./options.js";
import type { DecomposeOptions, Decomposition, DecompositionSummary } from "./types.js";

const isRobust = ({ method, loss }: Request): boolean =>
  loss === "huber" || loss === "l1" || (method === "rgd-pruning" && loss === "squared");

function relativeError(values: Float64Array, lowrank: Float64Array, sparse: Float64Array): number {
  const sums = new Float64Array(2);
  for (let n = 0; n < values.length; n++) {
    const kept = sparse[n] === 0 ? values[n] : lowrank[n];
    const misfit = kept - lowrank[n];
    if (Number.isNaN(misfit)) continue;
    sums[0] += misfit * misfit;
    sums[1] += kept * kept;
  }
  return Math.sqrt(sums[0] / sums[1]) || 0;
}

/** A model that is so many times larger at the holes than at the observed cells has run off there. */
const RUN_OFF = 5;

function warnOfFills(values: Float64Array, lowrank: Float64Array, run: Run): void {
  const [squares, counts] = [new Float64Array(2), new Float64Array(2)];
  for (let n = 0; n < values.length; n++) {
    const isHole = Number(Number.isNaN(values[n]));
    squares[isHole] += lowrank[n] * lowrank[n] || 0;
    counts[isHole]++;
  }
  const ratio = Math.sqrt(squares[1] / counts[1] / (squares[0] / counts[0]));
  if (ratio > RUN_OFF)
    run.warn(
      "large-fills",
      `The model is ${Number(ratio.toPrecision(2))} times as large at the holes as at the observed cells. Unless the largest values are the missing ones, lower the rank or try another seed.`,
    );
}

/** Nothing determines a slice that has no observed cell, so its values are taken out. */
function dropEmptySlices(cells: ObservedCells, counts: readonly Float64Array[], lowrank: Float64Array, run: Run): void {
  const axis = counts.findIndex((along) => along.includes(0));
  if (axis < 0) return;
  const known = combineSlices(gridOf(cells), counts, "product");
  for (let n = 0; n < known.length; n++) if (known[n] === 0) lowrank[n] = Number.NaN;
  const count = sum(counts.map((along) => along.filter((observed) => observed === 0).length));
  const message = `Nothing is observed on ${count} of the slices, such as ${counts[axis].indexOf(0)} along axis ${axis}, so their rows of the factors mean nothing.`;
  const others = run.warnings.filter(({ code }) => code !== "empty-slice");
  run.warnings.splice(0, run.warnings.length, ...others, { code: "empty-slice", message });
}

function warnOfFit(
  { stopReason, error, numbers, rank, holes }: DecompositionSummary,
  observed: number,
  request: Request,
  run: Run,
): void {
  const remedy =
    stopReason === "diverged" ? "Leave the step out." : "Allow more iterations, or try another rank or method.";
  if (stopReason !== "converged")
    run.warn("not-converged", `The fit stopped (${stopReason}) before it converged. ${remedy}`);
  if (request.error !== undefined && error > request.error)
    run.warn("error-not-reached", `The error is ${error.toPrecision(2)}, as rounding hides what is left.`);
  if (holes > 0 && numbers > observed)
    run.warn(
      "underdetermined",
      `At rank ${rank.join(" x ")} the model holds ${numbers} numbers, and only ${observed} are observed.`,
    );
}

/**
 * The factors of a Tucker, tubal or CP model of an array, whose holes NaN marks, or of a list of cells. By default the
 * rank is found, and outliers go to the sparse part.
 */
export async function decompose(given: ObservedCells, options: DecomposeOptions): Promise<Decomposition> {
  checkCells(given);
  const request = requestOf(given.shape, options);
  const { backend, seed, signal, onProgress, tolerance, iterations, method, loss } = request;
  checkRange(loss, valuesOf(given).data);
  const run = new Run({ backend, seed, signal, onProgress, tolerance, iterations });
  const { data: cells, unit } = inOwnUnit(given, loss);
  const { data: values, shape } = valuesOf(cells);
  run.expect(values.length);

  const { model, stopReason, losses, ...found } = await fitOf(cells, request, run);
  const lowrank = await afterLink(backend, loss, await predictionsAt(backend, model, cells));
  const outliers = found.outliers ?? (isRobust(request) ? findOutliers(cells, lowrank, run) : []);
  const sparse = new Float64Array(values.length);
  for (const cell of outliers) sparse[cell] = values[cell] - lowrank[cell];
  const error = relativeError(values, lowrank, sparse);
  if (unit !== 1) for (const array of [lowrank, sparse]) for (let n = 0; n < array.length; n++) array[n] *= unit;

  const counts = countObserved(gridOf(cells));
  dropEmptySlices(cells, counts, lowrank, run);
  if (sum(counts[0]) < values.length) warnOfFills(values, lowrank, run);
  const parts = await partsOf(kindOf(model).times(model, unit), run);
  const summary = {
    shape: given.shape,
    model: model.kind,
    rank: kindOf(model).rank(model),
    method,
    loss,
    backend: backend.name,
    iterations: run.iterations,
    stopReason,
    error,
    numbers: sum([...parts.factors, parts.core, parts.weights].map((part) => part?.data.length ?? 0)),
    holes: sizeOf(given.shape) - sum(counts[0]),
    outliers: outliers.length,
    warnings: run.warnings,
    seconds: run.seconds,
  };
  warnOfFit(summary, sum(counts[0]), request, run);
  const { history } = run;
  return { ...parts, lowrank: { data: lowrank, shape }, sparse: { data: sparse, shape }, losses, history, summary };
}
