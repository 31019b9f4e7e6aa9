// Tong, "Scaled Gradient Methods for Ill-conditioned Low-rank Matrix and Tensor Estimation", chapters 2 and 3.
// A matrix L·Rᵀ is returned as a Tucker model with the factors [L, R] and the identity as its core.
import { Random } from "../arrays/random.js";
import { sizeOf } from "../arrays/shape.js";
import { median } from "../arrays/statistics.js";
import { identity, multiply, rowProducts, scale, scaleSlices } from "../arrays/tensor.js";
import type { NumericArray, Shape, Tensor } from "../arrays/types.js";
import { withScope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { type TuckerModel, tucker, zeroTucker } from "../models/tucker.js";
import { type Measurements, type QuadraticMeasurements, quadraticSource } from "../observations/measurements.js";
import { expandedSource, type Source } from "../observations/source.js";
import { leadingDirections } from "../solvers/directions.js";
import type { Fit } from "../solvers/driver.js";
import { semidefiniteFamily } from "../solvers/tucker-family.js";
import {
  factorization,
  scaledGd,
  scaledSm,
  softThresholdGd,
  subgradientDescent,
  topFractionGd,
  truncation,
} from "./algorithms.js";
import { checkArray, checkMeasured, checkOptions, checkShape, singleRank } from "./checks.js";
import type {
  FitMethod,
  ObservedCells,
  RobustPcaOptions,
  ScaledGdOptions,
  ScaledOptions,
  ScaledSmOptions,
} from "./options.js";
import { type CellProblem, matrixModels, onCells, onMeasurements, startOf, typicalSize } from "./setup.js";

/** ScaledGD on a fully observed matrix. */
export const matrixFactorization: FitMethod<ObservedCells, ScaledGdOptions<TuckerModel>, TuckerModel> = onCells(
  matrixModels,
  factorization,
);

/** ScaledGD on linear measurements (Algorithm 1). */
export const matrixSensing: FitMethod<Measurements, ScaledGdOptions<TuckerModel>, TuckerModel> = onMeasurements(
  matrixModels,
  scaledGd,
);

export interface MatrixRobustPcaOptions extends RobustPcaOptions<TuckerModel> {
  /** The largest share of corrupted cells in a row or column. Without it, a soft threshold finds them. */
  readonly corruption?: number;
}

/** ScaledGD that sets aside the largest misfits of each row and column (Algorithm 2). */
export const matrixRobustPca: FitMethod<ObservedCells, MatrixRobustPcaOptions, TuckerModel> = onCells(
  matrixModels,
  (problem: CellProblem<TuckerModel>, { corruption, ...options }: MatrixRobustPcaOptions) =>
    corruption === undefined ? softThresholdGd(problem, options) : topFractionGd(problem, { ...options, corruption }),
);

/** ScaledGD on the observed cells (Algorithm 3). */
export const matrixCompletion: FitMethod<ObservedCells, ScaledGdOptions<TuckerModel>, TuckerModel> = onCells(
  matrixModels,
  scaledGd,
);

/** ScaledSM on linear measurements with outliers (section 3.2.2). */
export const robustMatrixSensing: FitMethod<Measurements, ScaledSmOptions<TuckerModel>, TuckerModel> = onMeasurements(
  matrixModels,
  scaledSm,
);

/** Any smooth function of a whole array. */
export interface SmoothFunction {
  readonly shape: Shape;
  evaluate(array: Tensor): FunctionValue | Promise<FunctionValue>;
  /** A bound on its second derivative, by which steps are divided. 1 by default. */
  readonly curvature?: number;
}

export interface FunctionValue {
  readonly value: number;
  /** The derivative by each cell. */
  readonly gradient: NumericArray;
}

/** ScaledGD on any smooth function of a matrix, from the truncated SVD of a gradient step off zero (section 2.2.5). */
export async function matrixMinimization(
  smooth: SmoothFunction,
  options: ScaledOptions<TuckerModel>,
): Promise<Fit<TuckerModel>> {
  const { shape, curvature = 1 } = smooth;
  checkOptions({ ...options, curvature });
  checkShape(shape);
  const facts = { backend: options.backend, shape, count: sizeOf(shape), gain: curvature, sample: new Float64Array(0) };
  const source = expandedSource(facts, async (scope, estimate) => {
    const { value, gradient } = await smooth.evaluate(await scope.download(estimate));
    if (gradient?.length !== facts.count) {
      throw new InputError(`The function's gradient has ${gradient?.length} numbers; it must have ${facts.count}`);
    }
    return { value, derivative: scope.upload({ data: gradient, shape }) };
  });
  return scaledGd({ source, family: matrixModels(shape, options) }, options);
}

/** Σ y·a·aᵀ estimates 2·X + trace(X)·I up to a factor: take its leading eigenvectors, less the level of the rest. */
function quadraticStart(
  source: Source,
  { vectors }: QuadraticMeasurements,
  rank: number,
  options: ScaledSmOptions<TuckerModel>,
): Promise<TuckerModel> {
  return withScope(source.backend, async (scope) => {
    const [length] = source.shape;
    const { loss } = truncation(source, options.corruption);
    const unfoldings = await source.tucker.unfoldings(scope, zeroTucker(source.shape), loss);
    const leading = await leadingDirections(unfoldings, {
      axis: 0,
      length,
      count: rank,
      random: new Random(options.seed),
      passes: 10,
    });
    const level = rank < length ? Math.sqrt(median(await unfoldings.gramDiagonal(0))) : 0;
    const sizes = leading.values.map((square) => Math.sqrt(Math.max(Math.sqrt(square) - level, 0.01 * level)));
    const factor = scaleSlices(leading.vectors, 1, sizes);
    // Truncation shrinks the estimate, so its size is set by the median measurement.
    const images = multiply({ data: Float64Array.from(vectors.data), shape: vectors.shape }, factor);
    const sized = scale(factor, Math.sqrt(typicalSize(source, 0.5) / (median(rowProducts(images, images)) || 1)));
    return tucker(identity(rank), [sized, sized]);
  });
}

/** Quadratic misfits mostly show an error of the trace, so they overstate how far the first step should go. */
const QUADRATIC_STEP = 0.15;

/** ScaledSM for a positive semidefinite matrix L·Lᵀ, from the numbers aᵀ·X·a with outliers (section 3.3.3). */
export async function quadraticSampling(
  data: QuadraticMeasurements,
  options: ScaledSmOptions<TuckerModel>,
): Promise<Fit<TuckerModel>> {
  checkOptions(options);
  checkArray(data.vectors);
  const length = data.vectors.shape[1];
  checkMeasured(data.values, data.vectors, length);
  const rank = singleRank([length, length], options.rank);
  return withScope(options.backend, async (scope) => {
    const problem = { source: await quadraticSource(scope, data), family: semidefiniteFamily(length, rank) };
    const start =
      options.start || options.randomStart
        ? await startOf(problem, options, truncation(problem.source, options.corruption))
        : await quadraticStart(problem.source, data, rank, options);
    return subgradientDescent(problem, start, { ...options, step: options.step ?? QUADRATIC_STEP });
  });
}
