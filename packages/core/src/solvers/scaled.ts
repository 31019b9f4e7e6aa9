import { add, dot } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import type { Method } from "./descent.js";
import type { Family } from "./family.js";
import type { Objective } from "./objectives.js";

export interface Scaling<Model> {
  /** The radius of the scaled projection that follows each step. None by default. */
  readonly projectionRadius?: number;
  /** Replaces the method's own scaling of the gradient, whose parts are the model's factors and then any core. */
  readonly preconditioner?: (gradient: readonly Tensor[], model: Model) => readonly Tensor[];
}

/** ScaledGD, or ScaledSM on a loss that is not smooth: all parts move at once, each along its scaled gradient. */
export function scaledMethod<Model>(
  family: Family<Model>,
  objective: Objective<Model>,
  { projectionRadius, preconditioner }: Scaling<Model>,
): Method<Model> {
  return async (model, iteration) => {
    const { value, parts: gradient, pending } = await objective(model, iteration);
    const scaled = family.precondition(model, gradient);
    const direction = preconditioner?.(gradient, model) ?? scaled.direction;
    return {
      loss: value,
      slope: direction.reduce((total, part, n) => total + dot(part, gradient[n]), 0),
      norm: scaled.norm,
      pending,
      move(step) {
        const moved = family.withParts(
          model,
          family.parts(model).map((part, n) => add(part, direction[n], -step)),
        );
        return projectionRadius === undefined ? moved : family.project(moved, projectionRadius);
      },
    };
  };
}
