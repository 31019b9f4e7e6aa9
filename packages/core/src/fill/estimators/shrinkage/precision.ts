import { joined } from "../../../arrays/permute.js";
import { range, sizeOf } from "../../../arrays/shape.js";
import { combineSlices, constantSlices, type SliceValues } from "../../../arrays/slices.js";
import { sum } from "../../../arrays/statistics.js";
import type { Shape, Tensor } from "../../../arrays/types.js";
import { type Expression, formula } from "../../../backend/expression.js";
import { ADD_SCALED } from "../../../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { type AxisOperator, type AxisTerms, axisTerms, merged, type Operator } from "./axis-terms.js";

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
const JACOBI = divide(input(0), input(1));

/** Of Q · x, the preconditioner (0 where a cell is not free), and any load. */
function stepsFor(residual: Expression): Record<"size" | "direction", Expression> {
  const preconditioned = multiply(residual, input(2));
  return { size: multiply(residual, preconditioned), direction: add(preconditioned, multiply(parameter(0), input(0))) };
}
const STEPS = { plain: stepsFor(formula.negate(input(1))), loaded: stepsFor(subtract(input(3), input(1))) };

/** By the number of inputs: a multiple of the first, plus the others. */
const sums: Expression[] = [];
function sumOf(count: number): Expression {
  sums[count] ??= range(count - 1).reduce((total, n) => add(total, input(n + 1)), multiply(parameter(0), input(0)));
  return sums[count];
}

/** A sum of terms, each a product over the axes of a value per slice, at every cell. It is one product of thin matrices. */
export function spreadSlices(scope: Scope, shape: Shape, terms: readonly SliceValues[]): DeviceArray {
  const cut = range(shape.length).findIndex((axis) => sizeOf(shape.slice(0, axis + 1)) ** 2 >= sizeOf(shape)) + 1;
  const middle = Math.max(1, Math.min(cut, shape.length - 1));
  const [left, right] = [[0, middle], [middle]].map((axes) => {
    const own = shape.slice(...axes);
    const parts = terms.map((term) =>
      own.length > 0 ? combineSlices({ shape: own }, term.slice(...axes), "product") : Float64Array.of(1),
    );
    return scope.upload({ data: joined(parts), shape: [terms.length, sizeOf(own)] });
  });
  const { buffer } = scope.multiply(left, right, { transposeLeft: true });
  scope.free(left, right);
  return { buffer, shape };
}

const inTurn = (scope: Scope, array: DeviceArray, operators: readonly Operator[]): DeviceArray =>
  operators.reduce((partial, operator) => {
    const image = operator.apply(scope, partial);
    if (partial !== array) scope.free(partial);
    return image;
  }, array);

/**
 * The inverse covariance Q = A₀ ⊕ A₁ ⊕ … + c · B₀ ⊗ B₁ ⊗ … of a Gaussian over whole arrays, where Aₖ and Bₖ are mixes of
 * axis k's terms. The Kronecker sum shrinks each unfolding's singular values separately, as the nuclear-norm methods
 * do. The Kronecker product is the tensor normal model: what one axis cannot explain, the next one may.
 */
export class Precision {
  readonly diagonal: DeviceArray;
  private readonly terms: readonly AxisTerms[];
  /** The same operators, with those of short neighbouring axes as one. */
  private readonly merged: Record<"alone" | "together", readonly Operator[]>;
  private readonly together: readonly AxisOperator[];

  /** It lasts as long as the scope. */
  constructor(
    private readonly scope: Scope,
    shape: Shape,
    patterns: readonly (Tensor | undefined)[],
    private readonly weights: Weights,
  ) {
    this.terms = shape.map((_, axis) => axisTerms(scope, shape, axis, patterns[axis]));
    const [alone, together] = [weights.alone, weights.together].map((each) =>
      this.terms.map((terms, axis) => terms.mix(scope, each[axis])),
    );
    this.together = together;
    this.merged = { alone: merged(scope, shape, alone, "sum"), together: merged(scope, shape, together, "product") };
    const ones = constantSlices(shape, 1);
    this.diagonal = spreadSlices(scope, shape, [
      ...alone.map(({ diagonal }, axis) => ones.with(axis, diagonal)),
      together.map(({ diagonal }, axis) =>
        axis === 0 ? diagonal.map((entry) => weights.interaction * entry) : diagonal,
      ),
    ]);
  }

  /** Q · array */
  private times(scope: Scope, array: DeviceArray): DeviceArray {
    const { alone, together } = this.merged;
    const images = [inTurn(scope, array, together), ...alone.map((operator) => operator.apply(scope, array))];
    const total = scope.update(sumOf(images.length), images, [this.weights.interaction]);
    scope.free(...images);
    return total;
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
      let total = "start" in from ? this.times(scope, x) : scope.map(zero, [free]);
      const [rules, load] = "load" in from ? [STEPS.loaded, [from.load]] : [STEPS.plain, []];
      const jacobi = scope.map(JACOBI, [free, this.diagonal]);
      let [direction, size] = [scope.map(zero, [free]), Number.POSITIVE_INFINITY];
      for (let step = 0; step < steps; step++) {
        const [state, previous] = [[direction, total, jacobi, ...load], size];
        size = await scope.sum(rules.size, state);
        direction = scope.update(rules.direction, state, [size / previous]);
        const image = this.times(scope, direction);
        const length = size / (await scope.dot(direction, image));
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
        const others = inTurn(scope, right, this.together.toSpliced(axis, 1));
        const joint = await terms.responses(scope, left, others, weights.together[axis]);
        const parts = weights.together[axis].map((weight, term) => weights.interaction * weight * joint[term]);
        interaction = sum(parts);
        together.push(parts.map((part, term) => part - weights.together[axis][term] * interaction));
      });
    }
    return { alone, together, interaction };
  }
}
