import { sizeOf } from "../arrays/shape.js";
import { median } from "../arrays/statistics.js";
import type { AxisHint, NdArray, Shape } from "../arrays/types.js";
import type { Candidate } from "../auto/candidate.js";
import { baselines } from "../auto/competition.js";
import { raiseToHoldout } from "../auto/flagging.js";
import type { GridValues, Sample } from "../auto/grid.js";
import { extendLowRank } from "../auto/low-rank/extend.js";
import { type NoiseModel, typicalLevel } from "../auto/noise.js";
import { buildWorkspace, fillableSlices, orderOf, timeAxesOf } from "../auto/prepare.js";
import { type Scaling, scaleNewSlices } from "../auto/scaling.js";
import { Session } from "../auto/session.js";
import { extendShrinkage } from "../auto/shrinkage/extend.js";
import { survey } from "../auto/survey.js";
import { bridgeTimeGaps } from "../auto/workspace.js";
import { InputError } from "../errors.js";
import { inWords } from "../methods/checks.js";
import { checkTaskOptions, denseGrid } from "./checks.js";
import { conclude, type Fitted } from "./conclude.js";
import { detailsOf, type FittedModel, type ModelDetails } from "./fitted-model.js";
import type { CleanResult, FlagOptions, TaskOptions } from "./types.js";

/** New data whose misfits are this many times the model's own does not belong to it. */
const POOR_FIT = 3;

/** The axes along which the data may be new. */
function newAxes({ shape: saved, estimator }: ModelDetails, shape: Shape, hints: readonly AxisHint[]): number[] {
  const mismatch = `the model was fitted to ${inWords(saved)}, and the data is ${inWords(shape)}`;
  const differing = [...shape.keys()].filter((axis) => shape[axis] !== saved[axis]);
  if (shape.length !== saved.length) throw new InputError(`${mismatch}; give data with ${saved.length} axes`);
  if (differing.length > 1) throw new InputError(`${mismatch}; they may differ in length along one axis only`);
  const possible = [...shape.keys()].filter((axis) => estimator.kind !== "tubal" || axis < 2);
  if (differing.length === 1 && !possible.includes(differing[0]))
    throw new InputError(`${mismatch}; a tubal model needs the same last axis`);
  const time = possible.filter((axis) => hints[axis]?.kind === "time");
  return differing.length > 0
    ? differing
    : time.length > 0
      ? time
      : possible.filter((axis) => hints[axis]?.kind !== "variable" && shape[axis] > 1);
}

async function extend(
  session: Session,
  model: ModelDetails,
  input: GridValues,
  axis: number,
): Promise<Omit<Fitted, "estimate"> & { winner: Candidate; savedNoise: NoiseModel }> {
  const { axes: hints = [] } = session.options;
  const { estimator, loss } = model;
  const found = survey(input, session.random);
  const scaling: Scaling = scaleNewSlices(model.scaling, found.sample, axis);
  const timeAxes = timeAxesOf(input, hints).filter((time) => time === axis);
  const order = orderOf(input, found.sample, timeAxes, hints);
  const workspace = buildWorkspace(session, input, found, scaling, { ...order, timeAxes, loss });
  const usualLevel = new Float64Array(input.shape[axis]).fill(median(model.noise.levels[axis]));
  const savedNoise = { ...model.noise, levels: model.noise.levels.with(axis, usualLevel) };
  session.begin("Fitting the new slices", 0.5);
  const winner =
    estimator.kind === "shrinkage"
      ? await extendShrinkage(session, workspace, estimator, axis, savedNoise)
      : await extendLowRank(session, workspace, estimator, axis, typicalLevel(savedNoise));
  const fillable = model.known.with(axis, fillableSlices(found.counts, timeAxes)[axis]);
  return {
    input,
    survey: found,
    scaling,
    workspace,
    fillable,
    winner,
    savedNoise,
    baseline: baselines(workspace).best,
  };
}

const typicalError = (holdout: Sample, heldOut: Float64Array): number =>
  median(heldOut.map((value, n) => Math.abs(value - holdout.values[n])));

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
  const session = new Session(options);
  const trials: Awaited<ReturnType<typeof extend>>[] = [];
  for (const axis of newAxes(details, input.shape, options.axes ?? []))
    trials.push(await extend(session, details, input, axis));
  const score = ({ workspace, winner }: (typeof trials)[number]): number =>
    typicalError(workspace.holdout, winner.heldOut);
  const best = trials.reduce((holder, trial) => (score(trial) < score(holder) ? trial : holder));

  const estimate = await best.winner.finish();
  bridgeTimeGaps(best.workspace, estimate.expected);
  const { noise, factor } = raiseToHoldout(best.savedNoise, best.workspace.holdout, best.winner.heldOut);
  if (factor > POOR_FIT && !(score(best) < 1e-4)) {
    session.warn(
      "poor-fit",
      `The model fits this data ${Number(factor.toPrecision(2))} times worse than the data it came from. Check that the slices match, or run clean on it.`,
    );
  }
  return conclude(
    session,
    array.shape,
    { ...best, estimate },
    { noise, rank: details.rank, mayClamp: details.isNonNegative, model: () => details },
  );
}
