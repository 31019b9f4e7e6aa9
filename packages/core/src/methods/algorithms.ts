// The scaled algorithms, each for any kind of model and of observations.
import { sizeOf } from "../arrays/shape.js";
import { DEVIATION_PER_MEDIAN } from "../arrays/statistics.js";
import { InputError } from "../errors.js";
import { l1Loss } from "../losses/absolute.js";
import { huberLoss, squaredLoss } from "../losses/huber.js";
import { truncatedLoss } from "../losses/start.js";
import type { AnyModel } from "../models/any-model.js";
import { pruned } from "../observations/pruning.js";
import type { Source } from "../observations/source.js";
import { descend, type StepRule } from "../solvers/descent.js";
import type { Fit } from "../solvers/driver.js";
import {
  decayingThreshold,
  fixedLoss,
  followingThreshold,
  medianMisfit,
  type Objective,
} from "../solvers/objectives.js";
import { scaledMethod } from "../solvers/scaled.js";
import type { StartOptions } from "../solvers/spectral-start.js";
import { constantStep, geometricStep, polyakStep } from "../solvers/steps.js";
import type { RobustPcaOptions, ScaledGdOptions, ScaledOptions, ScaledSmOptions } from "./options.js";
import { confirmed } from "./second-opinion.js";
import { type CellProblem, gradientOf, type Problem, smoothLoss, startOf, stoppingOf, typicalSize } from "./setup.js";
import { prunedPart, softPart } from "./sparse-part.js";

/** A robust start sees the data clipped at this quantile of its magnitudes. */
export const START_QUANTILE = 0.8;

/** The first soft threshold after a caller's start, and the first geometric step, per median misfit. */
const [THRESHOLD_IN_MISFITS, STEP_IN_MISFITS] = [4, 3];
const USUAL_DECAY = 0.96;

export const hasHoles = ({ count, shape }: Source): boolean => count < sizeOf(shape);

async function scaledStart<Model>(
  problem: Problem<Model>,
  options: ScaledOptions<Model>,
  spectral: Omit<StartOptions, "random">,
): Promise<Model> {
  const start = await startOf(problem, options, { ...spectral, deleteDiagonal: options.deleteDiagonal });
  return options.projectionRadius === undefined ? start : problem.family.project(start, options.projectionRadius);
}

function scaledDescent<Model>(
  { family }: Problem<Model>,
  objective: Objective<Model>,
  steps: StepRule,
  start: Model,
  options: ScaledOptions<Model>,
): Promise<Fit<Model>> {
  return descend(scaledMethod(family, objective, options), steps, start, stoppingOf(options));
}

/** ScaledGD on a smooth loss, from its spectral start. */
export async function scaledGd<Model>(problem: Problem<Model>, options: ScaledGdOptions<Model>): Promise<Fit<Model>> {
  const { loss, gain, forStart } = smoothLoss(problem.source, options);
  const start = await scaledStart(problem, options, forStart);
  const steps = constantStep(options.step, problem.family.step, gain);
  return scaledDescent(problem, fixedLoss(gradientOf(problem), loss), steps, start, options);
}

/** ScaledGD on an array that is observed in full. */
export async function factorization<Model>(
  problem: Problem<Model>,
  options: ScaledGdOptions<Model>,
): Promise<Fit<Model>> {
  if (hasHoles(problem.source))
    throw new InputError("The data has holes; use a completion method, not a factorization");
  return scaledGd(problem, options);
}

/** ScaledGD with a sparse part that takes the misfit's soft threshold. */
export async function softThresholdGd<Model extends AnyModel>(
  problem: CellProblem<Model>,
  options: RobustPcaOptions<Model>,
): Promise<Fit<Model>> {
  const { source, family } = problem;
  const { startThreshold = typicalSize(source, START_QUANTILE) } = options;
  const start = await scaledStart(problem, options, { loss: huberLoss(startThreshold), gain: source.gain });
  const objective = await softThreshold(problem, start, { ...options, startThreshold });
  let latest = startThreshold;
  const noting: Objective<Model> = async (...request) => {
    const result = await objective(...request);
    latest = result.threshold ?? latest;
    return result;
  };
  const steps = constantStep(options.step, family.step, source.gain);
  const fit = await confirmed(problem, await scaledDescent(problem, noting, steps, start, options), options);
  return options.omitSparse ? fit : { ...fit, sparse: await softPart(problem, fit.model, latest) };
}

/** The soft threshold's schedule. After a caller's start, which may be close already, it begins near the misfits. */
export async function softThreshold<Model>(
  problem: Problem<Model>,
  start: Model,
  options: RobustPcaOptions<Model> & { readonly startThreshold: number },
): Promise<Objective<Model>> {
  const gradient = gradientOf(problem);
  const { startThreshold, decay } = options;
  const first =
    options.threshold ??
    (options.start ? THRESHOLD_IN_MISFITS * (await medianMisfit(gradient, start, startThreshold)) : startThreshold);
  return decay === undefined ? followingThreshold(gradient, first) : decayingThreshold(gradient, first, decay);
}

/** ScaledGD with a sparse part that takes the largest misfits of each row and column: twice as many as are corrupted. */
export async function topFractionGd<Model extends AnyModel>(
  problem: CellProblem<Model>,
  options: RobustPcaOptions<Model> & { readonly corruption: number },
): Promise<Fit<Model>> {
  const { source, family } = problem;
  const [once, twice] = [1, 2].map((times) => ({
    family,
    source: pruned(source, { share: times * options.corruption }),
  }));
  const start = await scaledStart(once, options, { loss: squaredLoss(), gain: source.gain });
  const steps = constantStep(options.step, family.step, source.gain);
  const objective = fixedLoss(gradientOf(twice), squaredLoss());
  const fit = await confirmed(problem, await scaledDescent(twice, objective, steps, start, options), options);
  if (options.omitSparse) return fit;
  return { ...fit, sparse: await prunedPart(problem, fit.model, squaredLoss(), { share: 2 * options.corruption }) };
}

/** The truncated spectral start leaves out the largest measurements, and scales up the others. */
export function truncation(source: Source, corruption: number | undefined): Omit<StartOptions, "random"> {
  const limit =
    corruption === undefined
      ? 3 * DEVIATION_PER_MEDIAN * typicalSize(source, 0.5)
      : typicalSize(source, 1 - corruption);
  const kept = source.sample.filter((value) => Math.abs(value) <= limit).length / source.sample.length;
  return { loss: truncatedLoss(limit), gain: source.gain * kept };
}

/** The first geometric step's length. By default, the distance to the solution that the start's misfits suggest. */
async function firstLength<Model>(
  problem: Problem<Model>,
  start: Model,
  { step, stepLength }: ScaledSmOptions<Model>,
): Promise<number> {
  const { family, source } = problem;
  if (stepLength !== undefined) return stepLength;
  if (step !== undefined) return step * family.precondition(start, family.parts(start)).norm;
  const misfit = await medianMisfit(gradientOf(problem), start, typicalSize(source, START_QUANTILE));
  return STEP_IN_MISFITS * misfit * Math.sqrt(source.count / source.gain);
}

/** ScaledSM from a given start. */
export async function subgradientDescent<Model>(
  problem: Problem<Model>,
  start: Model,
  options: ScaledSmOptions<Model>,
): Promise<Fit<Model>> {
  const { optimalLoss, decay = USUAL_DECAY } = options;
  const steps =
    optimalLoss === undefined
      ? geometricStep(await firstLength(problem, start, options), decay)
      : polyakStep(optimalLoss);
  const fit = await scaledDescent(problem, fixedLoss(gradientOf(problem), l1Loss()), steps, start, options);
  return confirmed(problem, fit, options);
}

/** ScaledSM on measurements, from the truncated spectral start. */
export async function scaledSm<Model>(problem: Problem<Model>, options: ScaledSmOptions<Model>): Promise<Fit<Model>> {
  const start = await scaledStart(problem, options, truncation(problem.source, options.corruption));
  return subgradientDescent(problem, start, options);
}

/** ScaledSM on cells. Their largest values carry much of a low-rank array, so the start clips them and keeps them. */
export async function scaledSmOnCells<Model>(
  problem: Problem<Model>,
  options: ScaledSmOptions<Model>,
): Promise<Fit<Model>> {
  const { source } = problem;
  const loss = huberLoss(
    typicalSize(source, options.corruption === undefined ? START_QUANTILE : 1 - options.corruption),
  );
  return subgradientDescent(problem, await scaledStart(problem, options, { loss, gain: source.gain }), options);
}

/** The algorithm from the diagonal-deleted start, where there are holes. */
export const offDiagonal =
  <Model, Options extends ScaledOptions<Model>>(
    algorithm: (problem: CellProblem<Model>, options: Options) => Promise<Fit<Model>>,
  ) =>
  (problem: CellProblem<Model>, options: Options): Promise<Fit<Model>> =>
    algorithm(problem, { ...options, deleteDiagonal: options.deleteDiagonal ?? hasHoles(problem.source) });
