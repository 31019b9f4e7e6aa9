// Riemannian gradient descent on the arrays of one multilinear rank. Its models have orthonormal factors.
import { pseudoInverse } from "../arrays/decompositions.js";
import { Random } from "../arrays/random.js";
import { sizeOf } from "../arrays/shape.js";
import {
  add,
  crossProduct,
  dot,
  identity,
  joinSlices,
  modeProduct,
  multiply,
  norm,
  scale,
  scaleSlices,
  takeSlices,
} from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { type Expression, formula } from "../backend/expression.js";
import { withScope } from "../backend/scope.js";
import { huberLoss } from "../losses/huber.js";
import { expandTucker, keepLeading, principalAxes, shapeOfTucker, type TuckerModel, tucker } from "../models/tucker.js";
import { DenseObservations } from "../observations/dense.js";
import type { Method } from "./descent.js";
import type { Objective } from "./objectives.js";
import { spectralStart } from "./spectral-start.js";
import { modeProducts, restGram } from "./tucker-family.js";

/**
 * The Riemannian gradient, as a change of each factor and of the core, in the metric that weighs a cell by the product
 * of its slices' weights. Each factor's change is orthogonal to the factor in that metric.
 */
export function tangentGradient(
  model: TuckerModel,
  gradient: readonly Tensor[],
  weights: readonly Float64Array[],
): Tensor[] {
  const { core, factors } = model;
  const grams = factors.map((factor, axis) => crossProduct(factor, scaleSlices(factor, 0, weights[axis])));
  const inverses = grams.map((gram) => pseudoInverse(gram));
  const changes = factors.map((factor, axis) => {
    const inSpan = multiply(factor, multiply(inverses[axis], crossProduct(factor, gradient[axis])));
    const unweighted = scaleSlices(
      gradient[axis],
      0,
      weights[axis].map((weight) => 1 / weight),
    );
    return multiply(add(unweighted, inSpan, -1), pseudoInverse(restGram(core, grams, axis)));
  });
  return [...changes, modeProducts(gradient[factors.length], inverses)];
}

/** model − step · tangent, exactly, as a model of at most twice the rank. */
export function alongTangent({ core, factors }: TuckerModel, tangent: readonly Tensor[], step: number): TuckerModel {
  let joined = add(core, tangent[factors.length], -step);
  // The block of the core that goes with one factor's change and the other factors as they are.
  let block = scale(core, -step);
  const wide = factors.map((factor, axis) => {
    const [length, rank] = factor.shape;
    const both = joinSlices(factor, tangent[axis], 1);
    joined = joinSlices(joined, block, axis);
    block = takeSlices(block, axis, 0, 2 * rank);
    if (2 * rank <= length) return both;
    // A factor may not be wider than it is tall, so it goes into the core.
    [joined, block] = [joined, block].map((part) => modeProduct(part, axis, both));
    return identity(length);
  });
  return tucker(joined, wide);
}

const isBeyond = formula.select(formula.less(formula.parameter(0), formula.abs(formula.input(0))), 1, 0);

/**
 * The truncated higher-order SVD of a model, from its factors alone. With a spikiness, cells are first clipped at 8/7
 * of that many times their root mean square, which takes the full array.
 */
export async function retract(
  backend: Backend,
  wide: TuckerModel,
  rank: readonly number[],
  spikiness?: number,
): Promise<TuckerModel> {
  const { model } = principalAxes(wide);
  if (spikiness === undefined) return keepLeading(model, rank);
  const shape = shapeOfTucker(model);
  const level = ((8 / 7) * spikiness * norm(model.core)) / Math.sqrt(sizeOf(shape));
  return withScope(backend, async (scope) => {
    const array = expandTucker(scope, model);
    if ((await scope.sum(isBeyond, [array], [level])) === 0) return keepLeading(model, rank);
    const source = { backend, shape, tucker: new DenseObservations(backend, array, sizeOf(shape)) };
    return spectralStart(source, rank, { loss: huberLoss(level), gain: 1, random: new Random(0) });
  });
}

export interface RiemannianOptions {
  readonly backend: Backend;
  readonly spikiness?: number;
  /**
   * PRGD's metric: `tally` is the squared derivative, and a slice weighs (1 + its tally / damping)^(1 / 2·axes).
   * Without a damping, each iteration takes its largest tally.
   */
  readonly metric?: { readonly tally: Expression; readonly damping?: number };
}

export function riemannianMethod(
  objective: Objective<TuckerModel>,
  { backend, spikiness, metric }: RiemannianOptions,
): Method<TuckerModel> {
  return async (model, iteration) => {
    const { value, parts: gradient, tallies } = await objective(model, iteration, metric?.tally);
    const largest = tallies?.map((slices) => slices.reduce((a, b) => Math.max(a, b))) ?? [];
    const damping = metric?.damping ?? Math.max(Number.MIN_VALUE, ...largest);
    const weights = shapeOfTucker(model).map((length, axis, shape) =>
      metric && tallies
        ? tallies[axis].map((energy) => (1 + energy / damping) ** (0.5 / shape.length))
        : new Float64Array(length).fill(1),
    );
    const tangent = tangentGradient(model, gradient, weights);
    return {
      loss: value,
      slope: tangent.reduce((total, part, n) => total + dot(part, gradient[n]), 0),
      norm: norm(model.core),
      move: (step) => retract(backend, alongTangent(model, tangent, step), model.core.shape, spikiness),
    };
  };
}
