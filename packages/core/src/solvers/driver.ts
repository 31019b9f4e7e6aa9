import { NumericalError } from "../arrays/decompositions.js";
import type { Tensor } from "../arrays/types.js";
import { listenerFor } from "./listener.js";
import type { StopReason } from "./progress.js";

/** What a solver yields after each iteration. */
export interface Iterate<Model> {
  readonly model: Model;
  readonly loss: number;
  /** How far the iteration moved the estimate, as a share of its norm. */
  readonly change: number;
}

/** Yields once an iteration. It returns only if it has a reason of its own to stop. */
export type Solver<Model> = AsyncGenerator<Iterate<Model>, StopReason, void>;

export interface StoppingOptions<Model> {
  /** Stop as `converged` once an iteration's change is at most this. 1e-10 by default, or 1e-6 in single precision. */
  readonly tolerance?: number;
  /** Also stop as `converged` once ten iterations have changed the loss by at most this share. Off by default. */
  readonly lossTolerance?: number;
  /** Stop as `iteration-limit` after this many iterations, 1,000 by default. */
  readonly iterations?: number;
  /** Stop as `stalled` if neither the loss nor the change has reached a new low for this many iterations, 100 by default. */
  readonly patience?: number;
  /** Stop as `cancelled`, with the model reached so far. */
  readonly signal?: AbortSignal;
  /** Called after each iteration, and waited for. */
  readonly onIteration?: (iterate: Iterate<Model>, iteration: number) => void | Promise<void>;
}

export interface Fit<Model> {
  /** After divergence, the model that had the lowest loss. */
  readonly model: Model;
  readonly loss: number;
  readonly iterations: number;
  readonly stopReason: StopReason;
  /** From robust PCA and pruning: shaped like a dense array, with 0 at its holes, or with a number per listed cell. */
  readonly sparse?: Tensor;
}

/** For any solver, a loss this many times the first one means divergence. */
const DIVERGENCE_FACTOR = 1e6;
/** A smaller change is no sign of divergence, whatever rounding does to a loss near zero. */
export const LARGE_CHANGE = 1e-3;

/** Runs a solver from `start` until there is a reason to stop. */
export async function drive<Model>(
  solver: Solver<Model>,
  start: Model,
  {
    tolerance = 1e-10,
    lossTolerance = -1,
    iterations = 1000,
    patience = 100,
    signal,
    onIteration,
  }: StoppingOptions<Model> = {},
): Promise<Fit<Model>> {
  let latest = { model: start, loss: Number.NaN };
  let best = latest;
  const losses: number[] = [];
  let smallestChange = Number.POSITIVE_INFINITY;
  let [iteration, lastGain] = [0, 0];
  const listen = listenerFor(signal);
  const stop = (stopReason: StopReason): Fit<Model> => {
    const { model, loss } = stopReason === "diverged" ? best : latest;
    return { model, loss, iterations: iteration, stopReason };
  };
  try {
    while (iteration < iterations) {
      if (signal?.aborted) return stop("cancelled");
      const next = await solver.next();
      if (next.done) return stop(next.value);
      const { loss, change } = next.value;
      iteration = losses.push(loss);
      const exploded = loss > DIVERGENCE_FACTOR * Math.abs(losses[0]) && change > LARGE_CHANGE;
      if (!Number.isFinite(loss) || !Number.isFinite(change) || exploded) return stop("diverged");
      latest = next.value;
      if (!(loss >= best.loss)) [best, lastGain] = [latest, iteration];
      if (change < smallestChange) [smallestChange, lastGain] = [change, iteration];
      await onIteration?.(next.value, iteration);
      const isFlat = Math.abs(loss - losses[iteration - 11]) < lossTolerance * Math.abs(loss);
      if (change <= tolerance || isFlat) return stop("converged");
      if (iteration - lastGain >= patience) return stop("stalled");
      await listen();
    }
    return stop("iteration-limit");
  } catch (error) {
    if (error instanceof NumericalError) return stop("diverged");
    throw error;
  } finally {
    await solver.return("cancelled");
  }
}
