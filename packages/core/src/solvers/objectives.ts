import { sum } from "../arrays/statistics.js";
import { type Expression, formula } from "../backend/expression.js";
import { huberLoss } from "../losses/huber.js";
import { type Loss, misfit } from "../losses/loss.js";
import type { Gradient } from "../observations/observations.js";

/** What a method lowers. It may change with a falling `threshold`, and `pending` is then as in `Heading`. */
export type Objective<Model> = (
  model: Model,
  iteration: number,
  tally?: Expression,
) => Promise<Gradient & { readonly pending?: number; readonly threshold?: number }>;

export type GradientOf<Model> = (model: Model, loss: Loss, tally?: Expression) => Promise<Gradient>;

export const fixedLoss =
  <Model>(gradient: GradientOf<Model>, loss: Loss): Objective<Model> =>
  (model, _iteration, tally) =>
    gradient(model, loss, tally);

/**
 * Robust PCA's step on the squared loss, after a sparse part took the misfit's soft threshold. What that leaves of the
 * misfit is the Huber loss's derivative, so the sparse part is never formed.
 */
export function decayingThreshold<Model>(
  gradientOf: GradientOf<Model>,
  first: number,
  decay: number,
): Objective<Model> {
  return async (model, iteration) => {
    const threshold = first * decay ** iteration;
    const gradient = await gradientOf(model, huberLoss(threshold));
    // A threshold above every misfit leaves the model at rest, but only until it has decayed to them.
    return { ...gradient, threshold, pending: Math.min((1 - decay) * threshold, Math.sqrt(2 * gradient.value)) };
  };
}

const isClipped = formula.select(formula.less(formula.parameter(0), formula.abs(misfit)), 1, 0);

export interface Clipping {
  readonly gradient: Gradient;
  /** The share of all observations whose misfit is beyond the threshold. */
  readonly overall: number;
  /** The same share in each slice, less what chance could add to it. */
  readonly slices: readonly number[];
}

/** The Huber loss's gradient, and how much its threshold clips. */
export function clippingOf<Model>(
  gradientOf: GradientOf<Model>,
): (model: Model, threshold: number) => Promise<Clipping> {
  let counts: readonly Float64Array[] | undefined;
  return async (model, threshold) => {
    // A negative threshold clips every observation.
    counts ??= (await gradientOf(model, huberLoss(-1), isClipped)).tallies ?? [];
    const gradient = await gradientOf(model, huberLoss(threshold), isClipped);
    const { tallies = [] } = gradient;
    const slices = counts.flatMap((along, axis) =>
      Array.from(along, (count, slice) => (count > 0 ? tallies[axis][slice] / count - 0.5 / Math.sqrt(count) : 0)),
    );
    return { gradient, overall: sum(tallies[0]) / sum(counts[0]), slices };
  };
}

/** The threshold stops falling once it clips this share of the observations. */
const MOST_CLIPPED = 0.55;
const PACE = 0.4;
/** A slice lags if its clipped share exceeds the overall one by this much. It is lost if nearly all of it is clipped. */
const [LAGGING, LOST] = [0.12, 0.9];
const WAITING_PACE = 0.01;

/**
 * The same with a threshold that follows the misfits down: the fewer it clips, the faster it falls. A slice moves no
 * faster than the threshold allows, so the threshold waits for one that lags, unless it is lost, like a broken sensor.
 */
export function followingThreshold<Model>(gradientOf: GradientOf<Model>, first: number): Objective<Model> {
  const clipping = clippingOf(gradientOf);
  const thresholds = [first];
  return async (model, iteration) => {
    const { gradient, overall, slices } = await clipping(model, thresholds[iteration]);
    const lag = slices.reduce((most, share) => (share > most && share < LOST ? share : most), 0) - overall;
    const fall = Math.min(PACE * (MOST_CLIPPED - overall), Math.max(WAITING_PACE, 2 * (LAGGING - lag)));
    thresholds[iteration + 1] = thresholds[iteration] * Math.exp(-Math.max(0, fall));
    return { ...gradient, threshold: thresholds[iteration] };
  };
}

/** The median size of a model's misfits, within a factor of √2, searched for from a guess above it. */
export async function medianMisfit<Model>(gradientOf: GradientOf<Model>, model: Model, guess: number): Promise<number> {
  const clipping = clippingOf(gradientOf);
  let level = guess / 2;
  while (level > 1e-4 * guess && (await clipping(model, level)).overall < 0.5) level /= 2;
  return Math.SQRT2 * level;
}
