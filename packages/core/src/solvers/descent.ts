// The one iteration loop of the published methods. They differ in their heading and their step rule.
import { drive, type Fit, LARGE_CHANGE, type Solver, type StoppingOptions } from "./driver.js";

/** Where a method would go from a model. */
interface Heading<Model> {
  readonly loss: number;
  /** The inner product of the gradient and the direction: the gradient's squared norm in the method's own metric. */
  readonly slope: number;
  /** The norm of the array that the model stands for. */
  readonly norm: number;
  /** How far a change of the objective may yet move the array, however still it is now. */
  readonly pending?: number;
  move(step: number): Model | Promise<Model>;
}

export type Method<Model> = (model: Model, iteration: number) => Promise<Heading<Model>>;

export interface StepRule {
  size(iteration: number, heading: Omit<Heading<unknown>, "move">): number;
  /** Halve a step that would raise the loss, and let later steps grow back. */
  readonly backtracks?: boolean;
}

const MOST_HALVINGS = 40;
const REGROWTH = 1.05;
/** A loss this many times the start's means that the steps are too large. */
const OVERSHOOT = 1e3;

/** Follows a method from `start` until there is a reason to stop. */
export async function descend<Model>(
  method: Method<Model>,
  rule: StepRule,
  start: Model,
  stopping: StoppingOptions<Model>,
): Promise<Fit<Model>> {
  let largestChange = 0;
  async function* iterate(): Solver<Model> {
    let here = await method(start, 0);
    const startLoss = Math.abs(here.loss);
    for (let iteration = 1, share = 1; ; iteration++, share = Math.min(1, share * REGROWTH)) {
      if (here.slope === 0) return "converged";
      for (let halvings = 0; ; halvings++, share /= 2) {
        if (halvings > MOST_HALVINGS) return "stalled";
        const step = share * rule.size(iteration - 1, here);
        const model = await here.move(step);
        const next = await method(model, iteration);
        const change = (Math.abs(step) * Math.sqrt(Math.abs(here.slope))) / (here.norm || next.norm);
        if (rule.backtracks && !(next.loss <= here.loss) && change > (stopping.tolerance ?? 0)) continue;
        if (next.loss > OVERSHOOT * startLoss && change > LARGE_CHANGE) return "diverged";
        largestChange = Math.max(largestChange, change);
        here = next;
        yield { model, loss: here.loss, change: Math.max(change, (here.pending ?? 0) / here.norm || 0) };
        break;
      }
    }
  }
  const fit = await drive(iterate(), start, stopping);
  if (rule.backtracks || largestChange <= LARGE_CHANGE || fit.stopReason === "cancelled") return fit;
  // Steps that shrink, or a bounded gradient, can settle far from the data without ever overflowing.
  const { loss } = await method(start, fit.iterations);
  return fit.loss <= loss + 0.01 * Math.abs(loss) ? fit : { ...fit, model: start, loss, stopReason: "diverged" };
}
