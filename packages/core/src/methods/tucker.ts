// Tong, "Scaled Gradient Methods for Ill-conditioned Low-rank Matrix and Tensor Estimation", chapters 4 and 5, and
// Dong, Tong, Ma and Chi, "Fast and Provable Tensor Robust Principal Component Analysis via Scaled Gradient Descent".
import type { TuckerModel } from "../models/tucker.js";
import type { Measurements } from "../observations/measurements.js";
import { growStart } from "../solvers/gradual-start.js";
import {
  factorization,
  offDiagonal,
  START_QUANTILE,
  scaledGd,
  scaledSm,
  scaledSmOnCells,
  softThresholdGd,
} from "./algorithms.js";
import { tuckerRank } from "./checks.js";
import type {
  AxesOptions,
  FitMethod,
  MethodOptions,
  ObservedCells,
  RobustPcaOptions,
  ScaledGdOptions,
  ScaledSmOptions,
} from "./options.js";
import { onCells, onMeasurements, tuckerModels, typicalSize } from "./setup.js";

/** ScaledGD on a fully observed array, from its higher-order SVD. */
export const tuckerFactorization: FitMethod<ObservedCells, ScaledGdOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onCells(tuckerModels, factorization);

/** ScaledGD on the observed cells, from the diagonal-deleted start (Tong, Algorithm 4). */
export const tuckerCompletion: FitMethod<ObservedCells, ScaledGdOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onCells(tuckerModels, offDiagonal(scaledGd));

/** ScaledGD with a decaying soft threshold, at any order, with or without holes (Dong et al., Algorithm 1). */
export const tuckerRobustPca: FitMethod<ObservedCells, RobustPcaOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onCells(tuckerModels, offDiagonal(softThresholdGd));

/** ScaledSM on the absolute misfits of the observed cells. */
export const robustTuckerCompletion: FitMethod<ObservedCells, ScaledSmOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onCells(tuckerModels, offDiagonal(scaledSmOnCells));

/** ScaledGD on linear measurements (Tong, Algorithm 5). */
export const tuckerRegression: FitMethod<Measurements, ScaledGdOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onMeasurements(tuckerModels, scaledGd);

/** ScaledSM on linear measurements with outliers (Tong, Algorithm 6). */
export const robustTuckerRegression: FitMethod<Measurements, ScaledSmOptions<TuckerModel> & AxesOptions, TuckerModel> =
  onMeasurements(tuckerModels, scaledSm);

/**
 * A start for any Tucker or matrix method on cells, grown from rank 1. It is not from the papers: it recovers weak
 * directions that their spectral starts lose among many holes or outliers.
 */
export const gradualStart: (data: ObservedCells, options: GradualStartOptions) => Promise<TuckerModel> = onCells(
  tuckerModels,
  ({ source }, { rank, seed, signal }: GradualStartOptions) =>
    growStart(source, tuckerRank(source.shape, rank), { threshold: typicalSize(source, START_QUANTILE), seed, signal }),
);

export type GradualStartOptions = Pick<MethodOptions<TuckerModel>, "backend" | "rank" | "seed" | "signal">;
