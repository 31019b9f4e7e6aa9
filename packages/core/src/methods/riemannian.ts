// Zhang, Bian, Zhang and Cai, "Preconditioned Riemannian Gradient Descent Algorithm for Low-Multilinear-Rank Tensor
// Completion", and Cai, Li and Xia, "Generalized Low-rank plus Sparse Tensor Estimation by Fast Riemannian Optimization".

import { mean } from "../arrays/statistics.js";
import { formula } from "../backend/expression.js";
import { InputError } from "../errors.js";
import { huberLoss } from "../losses/huber.js";
import { type TuckerModel, zeroTucker } from "../models/tucker.js";
import type { Measurements } from "../observations/measurements.js";
import { pruned } from "../observations/pruning.js";
import { descend } from "../solvers/descent.js";
import type { Fit } from "../solvers/driver.js";
import { clippingOf, fixedLoss, medianMisfit, type Objective } from "../solvers/objectives.js";
import { type RiemannianOptions, retract, riemannianMethod } from "../solvers/riemannian.js";
import type { StartOptions } from "../solvers/spectral-start.js";
import { constantStep } from "../solvers/steps.js";
import { hasHoles, START_QUANTILE, softThreshold, softThresholdGd } from "./algorithms.js";
import type { FitMethod, LossOptions, MethodOptions, ObservedCells } from "./options.js";
import { confirmed } from "./second-opinion.js";
import {
  type CellProblem,
  gradientOf,
  onCells,
  onMeasurements,
  type Problem,
  smoothLoss,
  startOf,
  stoppingOf,
  tuckerModels,
  typicalSize,
} from "./setup.js";
import { prunedPart } from "./sparse-part.js";

export interface RgdOptions extends MethodOptions<TuckerModel>, LossOptions {
  /** Trims each iterate's cells at 8/7 of this many times their root mean square. No trimming by default. */
  readonly spikiness?: number;
}

export interface PrgdOptions extends RgdOptions {
  /** The paper's ε, in the data's units squared. By default a small share of the mean slice's observed energy. */
  readonly damping?: number;
  /** Takes ε anew at each iteration, as the largest squared norm of a slice of the gradient (Theorem 4.1). */
  readonly dampingFromGradient?: boolean;
}

export interface RgdPruningOptions extends RgdOptions {
  /** The paper's α: the share of corrupted cells in a slice. 0 means no sparse part. Estimated by default. */
  readonly corruption?: number;
  /** The paper's γ: up to this many times `corruption` of each slice is pruned. 2 by default, or 1.1 if it was estimated. */
  readonly margin?: number;
  /** The paper's k_pr: how far from zero the sparse part may move a prediction. No limit by default. */
  readonly sparseLimit?: number;
  /** Leaves the sparse part out of the result, which saves an array of the data's size. */
  readonly omitSparse?: boolean;
}

type TuckerProblem = CellProblem<TuckerModel>;

/** Pruning takes away the cells that pull hardest, which leaves the loss flatter. */
const PRUNED_STEP = 3;
const DAMPING_SHARE = 0.05;

/** The spectral start, without diagonals where cells are missing, and trimmed like the iterates. */
async function riemannianStart(
  problem: Problem<TuckerModel>,
  options: RgdOptions,
  spectral: Pick<StartOptions, "loss" | "gain">,
): Promise<TuckerModel> {
  const deleteDiagonal = "cells" in problem && hasHoles(problem.source);
  const start = await startOf(problem, options, { ...spectral, deleteDiagonal });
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

async function plainRgd(problem: Problem<TuckerModel>, options: RgdOptions): Promise<Fit<TuckerModel>> {
  const { loss, gain, forStart } = smoothLoss(problem.source, options);
  const start = await riemannianStart(problem, options, forStart);
  return riemannianDescent(fixedLoss(gradientOf(problem), loss), gain, start, options);
}

/** Riemannian gradient descent on any smooth loss of the observed cells (Cai, Li and Xia, Algorithm 3). */
export const rgd: FitMethod<ObservedCells, RgdOptions, TuckerModel> = onCells(tuckerModels, plainRgd);

/** The same on linear measurements. */
export const rgdRegression: FitMethod<Measurements, RgdOptions, TuckerModel> = onMeasurements(tuckerModels, plainRgd);

/** RGD in a metric that weighs each slice by its gradient's norm (Zhang et al., Algorithms 1 and 2). */
export const prgd: FitMethod<ObservedCells, PrgdOptions, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: PrgdOptions) => {
    const { source } = problem;
    if (options.dampingFromGradient && options.damping !== undefined)
      throw new InputError("damping and dampingFromGradient both set the damping; give one of them");
    const { loss, gain, forStart } = smoothLoss(source, options);
    const start = await riemannianStart(problem, options, forStart);
    const tally = formula.multiply(loss.derivative, loss.derivative);
    const { tallies = [] } = await source.tucker.gradient(zeroTucker(source.shape), loss, tally);
    const usual = DAMPING_SHARE * Math.exp(mean(tallies.map((slices) => Math.log(mean(slices))))) || 1;
    const damping = options.dampingFromGradient ? undefined : (options.damping ?? usual);
    return riemannianDescent(fixedLoss(gradientOf(problem), loss), gain, start, {
      ...options,
      metric: { tally, damping },
    });
  },
);

const WARM_UP = { tolerance: 1e-6, iterations: 300, omitSparse: true };
/** Pruning more than this share of a slice leaves too little to fit. */
const MOST_PRUNED = 0.6;
/** Under a likelihood a misfit does not tell a corrupted cell from an unlikely one, so few are pruned. */
const BINARY_CORRUPTION = 0.001;

/** A warm start by soft thresholding, and the share of cells that it leaves far beyond the typical misfit. */
async function warmStart(
  problem: TuckerProblem,
  { backend, rank, seed, signal, start, randomStart }: RgdPruningOptions,
): Promise<Pick<RgdPruningOptions, "start" | "corruption" | "margin">> {
  const { source } = problem;
  const deleteDiagonal = hasHoles(source);
  const { model } = await softThresholdGd(problem, {
    backend,
    rank,
    seed,
    signal,
    start,
    randomStart,
    deleteDiagonal,
    ...WARM_UP,
  });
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
    const { loss, gain, forStart } = smoothLoss(source, options);
    const isSquared = (options.loss ?? "squared") === "squared";
    const settings = isSquared && options.corruption === undefined ? await warmStart(problem, options) : options;
    const { corruption = BINARY_CORRUPTION, start: warm } = settings;
    const { margin = settings.margin ?? 2, sparseLimit } = options;
    const spectral =
      isSquared && corruption > 0 ? { loss: huberLoss(typicalSize(source, START_QUANTILE)), gain } : forStart;
    const start = await riemannianStart(problem, { ...options, start: warm }, spectral);
    const pruning = { share: Math.min(margin * corruption, MOST_PRUNED), limit: sparseLimit };
    const objective = fixedLoss(gradientOf({ source: pruned(source, pruning), family }), loss);
    const reached = await riemannianDescent(objective, gain, start, options, PRUNED_STEP);
    const fit = isSquared && corruption > 0 ? await confirmed(problem, reached, options) : reached;
    return options.omitSparse ? fit : { ...fit, sparse: await prunedPart(problem, fit.model, loss, pruning) };
  },
);

/** RGD on the Huber loss, with a threshold that follows the misfits down. */
export const huberRgd: FitMethod<ObservedCells, MethodOptions<TuckerModel>, TuckerModel> = onCells(
  tuckerModels,
  async (problem: TuckerProblem, options: MethodOptions<TuckerModel>) => {
    const { gain } = problem.source;
    const threshold = typicalSize(problem.source, START_QUANTILE);
    const start = await riemannianStart(problem, options, { loss: huberLoss(threshold), gain });
    const objective = await softThreshold(problem, start, { ...options, startThreshold: threshold });
    return confirmed(problem, await riemannianDescent(objective, gain, start, options), options);
  },
);
