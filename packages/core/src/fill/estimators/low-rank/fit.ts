// Fits a low-rank model at its present rank, with a threshold and shrinkage that follow the noise.

import { NumericalError } from "../../../arrays/decompositions.js";
import type { SliceValues } from "../../../arrays/slices.js";
import { mean } from "../../../arrays/statistics.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Precision } from "../../../backend/backend.js";
import type { LossName } from "../../../losses/names.js";
import { noiseLevel } from "../../../noise/misfits.js";
import type { Run } from "../../../run/run.js";
import type { Solver } from "../../../solvers/driver.js";
import type { StopReason } from "../../../solvers/progress.js";
import { quasiNewton } from "../../../solvers/quasi-newton.js";
import { errorsUnder, improvementUnder, lossAt } from "./criteria.js";
import type { ModelSpace } from "./space.js";

/** A space of models with the cells by which they are judged. */
export interface Contest<Model> {
  readonly space: ModelSpace<Model>;
  readonly loss: LossName;
  readonly precision: Precision;
  /** The values of the judged cells. */
  readonly observed: Float64Array;
  /** Observed cells per slice. */
  readonly counts: SliceValues;
}

/** Enough to fit at a fixed rank. */
interface FixedContest<Model> extends Omit<Contest<Model>, "space" | "counts"> {
  readonly space: Pick<ModelSpace<Model>, "predict" | "chart">;
}

export interface Judged<Model> {
  readonly model: Model;
  readonly errors: Float64Array;
  readonly noise: number;
}

/** The relative error below which data counts as exact, by precision. The data is scaled to about 1. */
export const EXACT = { 32: 2e-5, 64: 1e-9 };
/** The relative error of a summed loss, by precision. */
const ROUNDING = { 32: 2e-6, 64: 1e-13 };
/** A noise level that no exact fit passes through for long. */
export const CLEARLY_NOISY = 0.02;
/** A stage ends when a step gains this share of its best step, or after so many steps. */
const SETTLED = 0.03;
const LONGEST_STAGE = 10;
/** The noise level stays this many times above the last step's largest move, but falls by at least `SLOWEST_DECAY`. */
const LAG = 2.5;
const SLOWEST_DECAY = 0.7;
/** A stage that raises the noise level by this factor has gone astray. */
const RUNAWAY = 10;

export async function judge<Model>(contest: FixedContest<Model>, model: Model): Promise<Judged<Model>> {
  const errors = errorsUnder(contest.loss, await contest.space.predict(model), contest.observed);
  if (errors.some(Number.isNaN)) throw new NumericalError("The model holds a number that is not finite");
  // Most counts may be the same small number, which any model hits, so their median error says nothing.
  return { model, errors, noise: contest.loss === "poisson" ? mean(errors) : noiseLevel(errors, contest.observed) };
}

export const gainOf = <Model>(
  { loss, observed }: FixedContest<Model>,
  before: Judged<Model>,
  after: Judged<Model>,
): number => improvementUnder(loss, before.errors, after.errors, observed);

export interface FitGoal {
  /** Stop when a stage improves the judged cells by less than this factor. */
  readonly leastGain: number;
  /** Stop at this noise level, or once an iteration changes the model by this share. */
  readonly target: number;
  readonly tolerance?: number;
  /** A stage ends at a step that is this share of the model's statistical error, both squared. */
  readonly negligible?: number;
  /** The noise level of held-out cells, if the judged cells are fitted too and so look better than they are. */
  readonly leastNoise?: number;
  /** The noise level to start from, if it is above that of the judged cells. */
  readonly startLevel?: number;
  /** Cells far beyond the noise level have no pull at all. */
  readonly skipsOutliers?: boolean;
  /** The noise level to fall to, where the judged cells are too few to tell it. */
  readonly knownNoise?: number;
}

/**
 * ScaledGD with robust weights and memory, in stages. A stage fixes the loss's threshold from the current noise level,
 * and descends until the fit is well within it. On exact data each stage gains about a digit.
 */
async function* robustFit<Model>(contest: FixedContest<Model>, start: Judged<Model>, options: FitGoal): Solver<Model> {
  const { leastGain, target, leastNoise = 0 } = options;
  const rounding = ROUNDING[contest.precision];
  let [current, level, idleStages] = [start, Math.max(start.noise, options.startLevel ?? 0), 0];
  while (level > target && idleStages < 2) {
    const loss = lossAt(contest.loss, Math.max(level, leastNoise, rounding), options.skipsOutliers);
    const chart = await contest.space.chart(current.model, loss);
    // Noise alone moves each of the model's numbers by the variance, in the units of `progress`. What may turn out
    // exact has no such floor.
    const negligible =
      level > CLEARLY_NOISY ? (options.negligible ?? 0) * loss.variance * chart.start.point.data.length : 0;
    let [model, steps, largest, settled, move] = [current.model, 0, 0, true, 0];
    const isSmall = (progress: number, share = SETTLED): boolean => progress < Math.max(share * largest, negligible);
    // A last step that would hold the threshold up costs a whole stage, and one more step costs less.
    const isLast = (step: Tensor, progress: number): boolean =>
      isSmall(progress) &&
      (level > CLEARLY_NOISY || isSmall(progress, SETTLED ** 2) || LAG * chart.largestMove(step) < level / 2);
    for await (const { point, step, progress } of quasiNewton({ ...chart, rounding, isLast }, chart.start)) {
      model = chart.modelAt(point);
      largest = Math.max(largest, progress);
      yield { model, loss: level, change: Math.sqrt(progress / chart.energy) };
      settled = isSmall(progress);
      if (!isLast(step, progress) && ++steps < LONGEST_STAGE) continue;
      move = chart.largestMove(step);
      break;
    }
    const next = await judge(contest, model);
    if (next.noise > RUNAWAY * Math.max(level, leastNoise)) {
      // The fit has begun to follow outliers at the expense of the judged cells, so the stage is taken back.
      yield { model: current.model, loss: level, change: 1 };
      break;
    }
    // A threshold that fell past a slice still on its way would take that slice for outliers, and strand it.
    const fallen = Math.min(next.noise, Math.max(options.knownNoise ?? next.noise, SLOWEST_DECAY * level));
    const nextLevel = Math.max(fallen, Math.min(LAG * move, SLOWEST_DECAY * level));
    // A first stage above the noise loosens the fit on purpose, so its loss says nothing of what is left to gain.
    const isLoosening = current === start && level > start.noise;
    const isIdle =
      !isLoosening &&
      gainOf(contest, current, next) < leastGain &&
      (nextLevel === next.noise || nextLevel < leastNoise);
    idleStages = isIdle ? idleStages + (settled ? 2 : 1) : 0;
    [current, level] = [next, nextLevel];
  }
  return "converged";
}

export async function refit<Model>(
  run: Run,
  contest: FixedContest<Model>,
  start: Judged<Model>,
  options: FitGoal,
): Promise<Judged<Model> & { stopReason: StopReason }> {
  const stopping = { tolerance: options.tolerance ?? 0, iterations: 500 };
  const { model, stopReason } = await run.drive(robustFit(contest, start, options), start.model, stopping);
  return { ...(await judge(contest, model)), stopReason };
}
