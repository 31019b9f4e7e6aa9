import { sum } from "../../../arrays/statistics.js";
import type { Shape, Tensor } from "../../../arrays/types.js";
import { formula } from "../../../backend/expression.js";
import { ADD_SCALED, PRODUCT } from "../../../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { type AxisOperator, type AxisTerms, axisTerms } from "./axis-terms.js";

/** The weights of each axis's terms. A weight of 0 switches its term off for good. */
export interface Weights {
  /** For the axis acting alone. */
  readonly alone: readonly Float64Array[];
  /** For the axes acting together. Each axis's weights add up to 1. */
  readonly together: readonly Float64Array[];
  /** The weight of the axes acting together. */
  readonly interaction: number;
}

const { input, parameter, add, divide, multiply, subtract } = formula;
const zero = formula.constant(0);
// Of the last direction, the load, Q · x, the mask of free cells and Q's diagonal. A parameter switches the load on.
const residual = multiply(input(3), subtract(multiply(parameter(0), input(1)), input(2)));
const preconditioned = divide(residual, input(4));
const residualSize = multiply(residual, preconditioned);
const nextDirection = add(preconditioned, multiply(parameter(1), input(0)));

/** The product or sum over the axes of a value per slice, at every cell. */
export function spreadSlices(
  scope: Scope,
  shape: Shape,
  slices: readonly Float64Array[],
  operation: "sum" | "product",
): DeviceArray {
  const fill = (axis: number): DeviceArray =>
    scope.fillSlices(scope.upload({ data: slices[axis], shape: [shape[axis]] }), shape, axis);
  let total = fill(0);
  for (let axis = 1; axis < shape.length; axis++) {
    const parts = [total, fill(axis)];
    total = scope.map(operation === "sum" ? ADD_SCALED : PRODUCT, parts, [1]);
    scope.free(...parts);
  }
  return total;
}

/**
 * The inverse covariance Q = A₀ ⊕ A₁ ⊕ … + c · B₀ ⊗ B₁ ⊗ … of a Gaussian over whole arrays, where Aₖ and Bₖ are mixes of
 * axis k's terms. The Kronecker sum shrinks each unfolding's singular values separately, as the nuclear-norm methods
 * do. The Kronecker product is the tensor normal model: what one axis cannot explain, the next one may.
 */
export class Precision {
  readonly diagonal: DeviceArray;
  private readonly terms: readonly AxisTerms[];
  private readonly alone: readonly AxisOperator[];
  private readonly together: readonly AxisOperator[];

  /** It lasts as long as the scope. */
  constructor(
    private readonly scope: Scope,
    shape: Shape,
    patterns: readonly (Tensor | undefined)[],
    private readonly weights: Weights,
  ) {
    this.terms = shape.map((_, axis) => axisTerms(scope, shape, axis, patterns[axis]));
    this.alone = this.terms.map((terms, axis) => terms.mix(scope, weights.alone[axis]));
    this.together = this.terms.map((terms, axis) => terms.mix(scope, weights.together[axis]));
    const sums = spreadSlices(
      scope,
      shape,
      this.alone.map(({ diagonal }) => diagonal),
      "sum",
    );
    const products = spreadSlices(
      scope,
      shape,
      this.together.map(({ diagonal }) => diagonal),
      "product",
    );
    this.diagonal = scope.map(ADD_SCALED, [sums, products], [weights.interaction]);
    scope.free(sums, products);
  }

  /** Q · array */
  private async times(outer: Scope, array: DeviceArray): Promise<DeviceArray> {
    return withScope(outer.backend, async (scope) => {
      let total = this.applyTogether(scope, array, [...this.together.keys()]);
      for (const [axis, operator] of this.alone.entries()) {
        const [previous, image] = [total, operator.apply(scope, array)];
        total = scope.update(ADD_SCALED, [image, previous], [axis === 0 ? this.weights.interaction : 1]);
        scope.free(previous);
      }
      return outer.adopt(total, scope);
    });
  }

  /**
   * Conjugate gradient steps on the cells where `free` is 1, towards Q · x = 0 there from `start`, or towards
   * Q · x = `load` from zero. Q · x, at every cell, comes with it for nothing. `start` is used up.
   */
  solve(
    outer: Scope,
    from: { start: DeviceArray } | { load: DeviceArray },
    free: DeviceArray,
    steps: number,
  ): Promise<[x: DeviceArray, image: DeviceArray]> {
    return withScope(outer.backend, async (scope) => {
      let x = "start" in from ? scope.adopt(from.start, outer) : scope.map(zero, [free]);
      let total = "start" in from ? await this.times(scope, x) : scope.map(zero, [free]);
      const [load, isLoaded] = "load" in from ? [from.load, 1] : [free, 0];
      let [direction, size] = [scope.map(zero, [free]), Number.POSITIVE_INFINITY];
      for (let step = 0; step < steps; step++) {
        const [state, previous] = [[direction, load, total, free, this.diagonal], size];
        size = await scope.sum(residualSize, state, [isLoaded]);
        direction = scope.update(nextDirection, state, [isLoaded, size / previous]);
        const image = await this.times(scope, direction);
        const length = size / (await scope.sum(PRODUCT, [direction, image]));
        if (!(length > 0 && Number.isFinite(length))) break;
        x = scope.update(ADD_SCALED, [x, direction], [length]);
        total = scope.update(ADD_SCALED, [total, image], [length]);
        scope.free(image);
      }
      return [outer.adopt(x, scope), outer.adopt(total, scope)];
    });
  }

  /** The derivatives of ⟨left, Q · right⟩ by the logarithm of each weight. */
  async sensitivities(left: DeviceArray, right: DeviceArray): Promise<Weights> {
    const { weights } = this;
    const [alone, together]: Float64Array[][] = [[], []];
    let interaction = 0;
    for (const [axis, terms] of this.terms.entries()) {
      await withScope(this.scope.backend, async (scope) => {
        const single = await terms.responses(scope, left, right, weights.alone[axis]);
        alone.push(weights.alone[axis].map((weight, term) => weight * single[term]));
        const others = this.applyTogether(
          scope,
          right,
          [...this.terms.keys()].filter((other) => other !== axis),
        );
        const joint = await terms.responses(scope, left, others, weights.together[axis]);
        const parts = weights.together[axis].map((weight, term) => weights.interaction * weight * joint[term]);
        interaction = sum(parts);
        together.push(parts.map((part, term) => part - weights.together[axis][term] * interaction));
      });
    }
    return { alone, together, interaction };
  }

  private applyTogether(scope: Scope, array: DeviceArray, axes: readonly number[]): DeviceArray {
    return axes.reduce((partial, axis) => {
      const image = this.together[axis].apply(scope, partial);
      if (partial !== array) scope.free(partial);
      return image;
    }, array);
  }
}
