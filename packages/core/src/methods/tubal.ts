// Wu, "Guaranteed Nonconvex Low-Rank Tensor Estimation via Scaled Gradient Descent".
// Arrays of three axes, of low rank after a transform along the last.
import type { TubalModel } from "../models/tubal.js";
import { factorization, scaledGd, scaledSmOnCells, softThresholdGd } from "./algorithms.js";
import type {
  FitMethod,
  ObservedCells,
  RobustPcaOptions,
  ScaledGdOptions,
  ScaledSmOptions,
  TransformOptions,
} from "./options.js";
import { onCells, tubalModels } from "./setup.js";

/** ScaledGD on a fully observed array, from its truncated t-SVD. */
export const tubalFactorization: FitMethod<ObservedCells, ScaledGdOptions<TubalModel> & TransformOptions, TubalModel> =
  onCells(tubalModels, factorization);

/** ScaledGD with a decaying soft threshold, with or without holes (Algorithm 1). */
export const tubalRobustPca: FitMethod<ObservedCells, RobustPcaOptions<TubalModel> & TransformOptions, TubalModel> =
  onCells(tubalModels, softThresholdGd);

/** ScaledGD on the observed cells (Algorithm 2). */
export const tubalCompletion: FitMethod<ObservedCells, ScaledGdOptions<TubalModel> & TransformOptions, TubalModel> =
  onCells(tubalModels, scaledGd);

/** ScaledSM on the absolute misfits of the observed cells. */
export const robustTubalCompletion: FitMethod<
  ObservedCells,
  ScaledSmOptions<TubalModel> & TransformOptions,
  TubalModel
> = onCells(tubalModels, scaledSmOnCells);
