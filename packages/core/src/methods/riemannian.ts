// Zhang, Bian, Zhang and Cai, "Preconditioned Riemannian Gradient Descent Algorithm for Low-Multilinear-Rank Tensor
// Completion", and Cai, Li and Xia, "Generalized Low-rank plus Sparse Tensor Estimation by Fast Riemannian Optimization".
import { mean } from "../arrays/statistics.js";
import { formula } from "../backend/expression.js";
import { huberLoss } from "../losses/huber.js";
import type { Loss } from "../losses/loss.js";
import { type TuckerModel, zeroTucker } from "../models/tucker.js";
import { pruned } from "../observations/pruning.js";
import type { CellSource } from "../observations/source.js";
import { descend } from "../solvers/descent.js";
import type { Fit } from "../solvers/driver.js";
import { clippingOf, fixedLoss, medianMisfit, type Objective } from "../solvers/objectives.js";
import { type RiemannianOptions, retract, riemannianMethod } from "../solvers/riemannian.js";
import { constantStep } from "../solvers/steps.js";
import { hasHoles, START_QUANTILE, softThreshold, softThresholdGd } from "./algorithms.js";
import type { FitMethod, LossOptions, MethodOptions, ObservedCells } from "./options.js";
import {
  chosenLoss,
  gradientOf,
  onCells,
  type Problem,
  startOf,
  stoppingOf,
  tuckerModels,
  typicalSize,
} from "./setup.js";

export interface RgdOptions extends MethodOptions<TuckerModel>, LossOptions {
  /** Trims each iterate's cells at 8/7 of this many times their root mean square. No trimming by default. */
  readonly spikiness?: number;
}

export interface PrgdOptions extends RgdOptions {
  /** The paper's ε, in the data's units squared. By default a small share of the mean slice's observed energy. */
  readonly damping?: number;
}

export interface RgdPruningOptions extends RgdOptions {
  /** The paper's α: the share of corrupted cells in a slice. 0 means no sparse part. Estimated by default. */
  readonly corruption?: number;
  /** The paper's γ: up to this many times `corruption` of each slice is pruned. 2 by default, or 1.1 if it was estimated. */
  readonly margin?: number;
  /** The paper's k_pr: how far from zero the sparse part may move a prediction. No limit by default. */
  readonly sparseLimit?: number;
}

type TuckerProblem = Problem<TuckerModel, CellSource>;

/** Pruning takes away the cells that pull hardest, which leaves the loss flatter. */
const PRUNED_STEP = 3;
const DAMPING_SHARE = 0.05;

/** The diagonal-deleted spectral start, trimmed like the iterates. */
async function riemannianStart(
  problem: TuckerProblem,
  options: RgdOptions,
  loss: Loss,
  gain: number,
): Promise<TuckerModel> {
  const start = await startOf(problem, options, { loss, gain, deleteDiagonal: hasHoles(problem.source) });
  return retract(options.backend, start, start.core.shape, options.spikiness);
}

function riemannianDescent(
  objective: Objective<TuckerModel>,
  gain: number,
  start: TuckerModel,
  options: RgdOptions & RiemannianOptions,
  usualStep = 1,
): Promise<Fit<TuckerModel>> {
  const steps = constantStep(options.step, usualStep, gain);
  return descend(riemannianMethod(objective, options), steps, start, stoppingOf(options));
}

/** Riemannian gradient descent on any smooth loss of the observed cells (Cai, Li and Xia, Algorithm 3). */
export const rgd: FitMethod<ObservedCells, RgdOptions, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: RgdOptions) => {
    const { loss, curvature } = chosenLoss(problem.source, options);
    const gain = problem.source.gain * curvature;
    const start = await riemannianStart(problem, options, loss, gain);
    return riemannianDescent(fixedLoss(gradientOf(problem), loss), gain, start, options);
  },
);

/** RGD in a metric that weighs each slice by its gradient's norm (Zhang et al., Algorithms 1 and 2). */
export const prgd: FitMethod<ObservedCells, PrgdOptions, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: PrgdOptions) => {
    const { source } = problem;
    const { loss, curvature } = chosenLoss(source, options);
    const gain = source.gain * curvature;
    const start = await riemannianStart(problem, options, loss, gain);
    const tally = formula.multiply(loss.derivative, loss.derivative);
    const { tallies = [] } = await source.tucker.gradient(zeroTucker(source.shape), loss, tally);
    const damping =
      options.damping ?? (DAMPING_SHARE * Math.exp(mean(tallies.map((slices) => Math.log(mean(slices))))) || 1);
    return riemannianDescent(fixedLoss(gradientOf(problem), loss), gain, start, {
      ...options,
      metric: { tally, damping },
    });
  },
);

const WARM_UP = { tolerance: 1e-6, iterations: 300 };
/** Pruning more than this share of a slice leaves too little to fit. */
const MOST_PRUNED = 0.6;
/** Under a binary loss a misfit does not tell a corrupted cell from an unlikely one, so few are pruned. */
const BINARY_CORRUPTION = 0.001;

/** A warm start by soft thresholding, and the share of cells that it leaves far beyond the typical misfit. */
async function warmStart(
  problem: TuckerProblem,
  { backend, rank, seed, signal, start }: RgdPruningOptions,
): Promise<Pick<RgdPruningOptions, "start" | "corruption" | "margin">> {
  const { source } = problem;
  const deleteDiagonal = hasHoles(source);
  const { model } = await softThresholdGd(problem, { backend, rank, seed, signal, start, deleteDiagonal, ...WARM_UP });
  const typical = await medianMisfit(gradientOf(problem), model, typicalSize(source, START_QUANTILE));
  const { overall, gradient } = await clippingOf(gradientOf(problem))(model, 10 * typical);
  const shares =
    gradient.tallies?.map((slices) => (slices.reduce((a, b) => Math.max(a, b)) * slices.length) / source.count) ?? [];
  // A slice that is wrong as a whole must not set the share for all.
  return { start: model, corruption: Math.min(Math.max(...shares), 4 * overall + 0.05), margin: 1.1 };
}

/** RGD with gradient pruning: a low-rank part plus a sparse part, under any loss (Cai, Li and Xia, Algorithm 2). */
export const rgdPruning: FitMethod<ObservedCells, RgdPruningOptions, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: RgdPruningOptions) => {
    const { source, family } = problem;
    const { loss, curvature } = chosenLoss(source, options);
    const gain = source.gain * curvature;
    const isSquared = (options.loss ?? "squared") === "squared";
    const settings = isSquared && options.corruption === undefined ? await warmStart(problem, options) : options;
    const { corruption = BINARY_CORRUPTION, start: warm } = settings;
    const { margin = settings.margin ?? 2, sparseLimit } = options;
    const startLoss = isSquared ? huberLoss(typicalSize(source, START_QUANTILE)) : loss;
    const start = await riemannianStart(problem, { ...options, start: warm }, corruption > 0 ? startLoss : loss, gain);
    const withSparsePart = pruned(source, { share: Math.min(margin * corruption, MOST_PRUNED), limit: sparseLimit });
    return riemannianDescent(
      fixedLoss(gradientOf({ source: withSparsePart, family }), loss),
      gain,
      start,
      options,
      PRUNED_STEP,
    );
  },
);

/** RGD on the Huber loss, with a threshold that follows the misfits down. */
export const huberRgd: FitMethod<ObservedCells, MethodOptions<TuckerModel>, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: MethodOptions<TuckerModel>) => {
    const { gain } = problem.source;
    const threshold = typicalSize(problem.source, START_QUANTILE);
    const start = await riemannianStart(problem, options, huberLoss(threshold), gain);
    return riemannianDescent(
      await softThreshold(problem, start, { ...options, startThreshold: threshold }),
      gain,
      start,
      options,
    );
  },
);
