import { addScaled, multiples } from "../arrays/loops.js";
import { add, dot, scale, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";

export interface Evaluation {
  readonly value: number;
  readonly gradient: Tensor;
}

export interface Descent {
  readonly point: Tensor;
  readonly step: Tensor;
  /** Twice the fall in value that the step promised: its squared length in the metric of the curvature. */
  readonly progress: number;
}

export interface Objective {
  evaluate(point: Tensor): Promise<Evaluation>;
  /** A guess at the inverse Hessian. With ScaledGD's scaling here, the first step is ScaledGD's. */
  precondition(gradient: Tensor): Tensor;
  /** The relative error of a value. */
  readonly rounding: number;
  /** Whether a step is small enough to be the last. */
  isLast(step: Tensor, progress: number): boolean;
}

const MEMORY = 5;
const MOST_RETREATS = 8;

/**
 * Limited-memory BFGS (Nocedal 1980). The full step is nearly always taken, so an iteration costs one evaluation.
 * It ends when no step lowers the value, or with a last step, which is too small to need an evaluation.
 */
export async function* quasiNewton(
  objective: Objective,
  start: Evaluation & { readonly point: Tensor },
): AsyncGenerator<Descent, void, void> {
  const history: { step: Tensor; change: Tensor; scaledChange: Tensor; curvature: number }[] = [];
  let current = start;
  // The preconditioner is linear, so one call a step serves: its image of a sum is the sum of its images.
  let scaled = objective.precondition(start.gradient);
  let gain = 1;
  const rest = zeros(start.gradient.shape);
  for (;;) {
    multiples(rest.data, current.gradient.data, -1);
    const direction = scale(scaled, -gain);
    const shares = history.map(() => 0);
    for (let n = history.length - 1; n >= 0; n--) {
      shares[n] = dot(history[n].step, rest) / history[n].curvature;
      addInto(rest, history[n].change, -shares[n]);
      addInto(direction, history[n].scaledChange, -shares[n] * gain);
    }
    for (const [n, { step, change, curvature }] of history.entries()) {
      addInto(direction, step, shares[n] - dot(change, direction) / curvature);
    }

    const progress = -dot(current.gradient, direction);
    if (history.length > 0 && progress > 0 && objective.isLast(direction, progress)) {
      yield { point: add(current.point, direction), step: direction, progress };
      return;
    }
    const next = await retreatUntilLower(objective, current, direction, -progress);
    if (!next) return;
    yield next;
    const nextScaled = objective.precondition(next.gradient);
    const [change, scaledChange] = [add(next.gradient, current.gradient, -1), add(nextScaled, scaled, -1)];
    const curvature = dot(next.step, change);
    if (curvature > 0) {
      if (history.push({ step: next.step, change, scaledChange, curvature }) > MEMORY) history.shift();
      gain = curvature / dot(change, scaledChange);
    }
    [current, scaled] = [next, nextScaled];
  }
}

const addInto = ({ data }: Tensor, term: Tensor, factor: number): unknown => addScaled(data, data, term.data, factor);

/**
 * Outliers add so much to the value that its fall can drown in rounding. The slope has no such floor, so a step is
 * judged by both (the approximate Wolfe test of Hager and Zhang 2005).
 */
async function retreatUntilLower(
  objective: Objective,
  from: Evaluation & { readonly point: Tensor },
  direction: Tensor,
  slope: number,
): Promise<(Descent & Evaluation) | undefined> {
  const noise = objective.rounding * Math.abs(from.value);
  for (let retreat = 0, length = 1; slope < 0 && retreat < MOST_RETREATS; retreat++) {
    const point = add(from.point, direction, length);
    const { value, gradient } = await objective.evaluate(point);
    const endSlope = dot(gradient, direction);
    const fell = value < from.value - noise || (value <= from.value + noise && endSlope < -0.9 * slope);
    if (fell)
      return {
        point,
        step: length === 1 ? direction : scale(direction, length),
        value,
        gradient,
        progress: -length * slope,
      };
    length *= endSlope > 0 ? Math.min(0.5, Math.max(0.1, slope / (slope - endSlope))) : 0.25;
  }
  return undefined;
}
