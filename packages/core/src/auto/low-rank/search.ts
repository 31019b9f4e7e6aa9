// Finds the rank: grow it by what stands out of the residual, refit, and drop what the judged cells do not miss.

import { NumericalError } from "../../arrays/decompositions.js";
import type { Precision } from "../../backend/backend.js";
import type { Solver } from "../../solvers/driver.js";
import type { StopReason } from "../../solvers/progress.js";
import { quasiNewton } from "../../solvers/quasi-newton.js";
import type { LossName } from "../../tasks/types.js";
import { noiseLevel } from "../errors.js";
import type { Session } from "../session.js";
import { errorsUnder, improvementUnder, lossAt } from "./criteria.js";
import type { Evidence, ModelSpace } from "./space.js";

/** A space of models with the cells by which they are judged. */
export interface Problem<Model, Space = ModelSpace<Model>> {
  readonly space: Space;
  readonly loss: LossName;
  readonly precision: Precision;
  /** The values of the judged cells. */
  readonly observed: Float64Array;
}

/** Enough to fit at a fixed rank. */
type FitProblem<Model> = Problem<Model, Pick<ModelSpace<Model>, "predict" | "chart">>;

export interface Judged<Model> {
  readonly model: Model;
  readonly errors: Float64Array;
  readonly noise: number;
}

export interface SearchResult<Model> extends Judged<Model> {
  /** `exact`: the error is at the level of rounding. `complete`: only noise is left. `partial`: structure is left. */
  readonly outcome: "exact" | "complete" | "partial";
  readonly stopReason: StopReason;
  /** What the last growth saw. */
  readonly evidence: Evidence;
}

export interface SearchOptions {
  /** The highest rank to try. */
  readonly limit: readonly number[];
  /** End at exactly that rank. */
  readonly fixed?: boolean;
  /** Give up once growth pays less than this factor, even though structure is left. */
  readonly leastGain: number;
  /** Give up at `leastGain` even where many directions of like strength are left, each of which pays little. */
  readonly isHasty?: boolean;
  /** Keep only the directions that pay this factor. */
  readonly keepGain?: number;
}

/** The relative error below which data counts as exact, by precision. The data is scaled to about 1. */
const EXACT = { 32: 2e-5, 64: 1e-9 };
const ROUNDING = { 32: 2e-6, 64: 1e-13 };
/** Improvements smaller than this factor are chance. */
const NOTICEABLE = 1.003;
const NEARLY_EXACT = 1e-3;
const MOST_ROUNDS = 40;

export async function judge<Model>(problem: FitProblem<Model>, model: Model): Promise<Judged<Model>> {
  const errors = errorsUnder(problem.loss, await problem.space.predict(model), problem.observed);
  if (errors.some(Number.isNaN)) throw new NumericalError("The model holds a number that is not finite");
  return { model, errors, noise: noiseLevel(errors, problem.observed) };
}

const gainOf = <Model>({ loss, observed }: FitProblem<Model>, before: Judged<Model>, after: Judged<Model>): number =>
  improvementUnder(loss, before.errors, after.errors, observed);

export interface FitOptions {
  /** Stop when a stage improves the judged cells by less than this factor. */
  readonly leastGain: number;
  /** Stop at this noise level, or once an iteration changes the model by this share. */
  readonly target: number;
  readonly tolerance?: number;
  /** The noise level of held-out cells, if the judged cells are fitted too and so look better than they are. */
  readonly leastNoise?: number;
  /** The noise level to start from, if it is above that of the judged cells. */
  readonly startLevel?: number;
}

/**
 * ScaledGD with robust weights and memory, in stages. A stage fixes the loss's threshold from the current noise level,
 * and descends until the fit is well within it. On exact data each stage gains about a digit.
 */
async function* robustFit<Model>(problem: FitProblem<Model>, start: Judged<Model>, options: FitOptions): Solver<Model> {
  const { leastGain, target, leastNoise = 0 } = options;
  const rounding = ROUNDING[problem.precision];
  let [current, level, idleStages] = [start, Math.max(start.noise, options.startLevel ?? 0), 0];
  while (level > target && idleStages < 2) {
    const chart = await problem.space.chart(current.model, lossAt(problem.loss, Math.max(level, leastNoise, rounding)));
    let [model, steps, largest, settled, move] = [current.model, 0, 0, true, 0];
    for await (const { point, step, progress } of quasiNewton({ ...chart, rounding }, chart.start)) {
      model = chart.modelAt(point);
      largest = Math.max(largest, progress);
      yield { model, loss: level, change: Math.sqrt(progress / chart.energy) };
      settled = progress < SETTLED * largest;
      if (!settled && ++steps < LONGEST_STAGE) continue;
      move = chart.largestMove(step);
      break;
    }
    const next = await judge(problem, model);
    // A threshold that fell past a slice still on its way would take that slice for outliers, and strand it.
    const nextLevel = Math.max(next.noise, Math.min(LAG * move, SLOWEST_DECAY * level));
    const isIdle = gainOf(problem, current, next) < leastGain && (nextLevel === next.noise || nextLevel < leastNoise);
    idleStages = isIdle ? idleStages + (settled ? 2 : 1) : 0;
    [current, level] = [next, nextLevel];
  }
  return "converged";
}

/** A stage ends when a step gains this share of its best step, or after so many steps. */
const SETTLED = 0.03;
const LONGEST_STAGE = 10;
/** The noise level stays this many times above the last step's largest move, but falls by at least `SLOWEST_DECAY`. */
const LAG = 2.5;
const SLOWEST_DECAY = 0.7;

export async function refit<Model>(
  session: Session,
  problem: FitProblem<Model>,
  start: Judged<Model>,
  options: FitOptions,
): Promise<Judged<Model> & { stopReason: StopReason }> {
  const stopping = { tolerance: options.tolerance ?? 0, iterations: 500 };
  const { model, stopReason } = await session.drive(robustFit(problem, start, options), start.model, stopping);
  return { ...(await judge(problem, model)), stopReason };
}

async function prune<Model>(problem: Problem<Model>, fitted: Judged<Model>, keepGain: number): Promise<Judged<Model>> {
  const { space } = problem;
  let current = { ...fitted, model: space.sorted(fitted.model) };
  for (const reduce of space.reductions) {
    for (let smaller = reduce(current.model); smaller; smaller = reduce(current.model)) {
      const trial = await judge(problem, smaller);
      if (gainOf(problem, trial, current) > keepGain) break;
      current = trial;
    }
  }
  return { ...current, model: space.sorted(current.model) };
}

/**
 * A direction that lives on one slice can fit that slice's outliers, out of sight of the judged cells. Where an exact
 * fit is just as good without it, it goes.
 */
async function withoutSpikes<Model>(
  session: Session,
  problem: Problem<Model>,
  fitted: Judged<Model>,
): Promise<Judged<Model>> {
  const smaller = problem.space.withoutSpike?.(fitted.model);
  if (!smaller) return fitted;
  const goal = { leastGain: 1.1, target: EXACT[problem.precision], startLevel: 0.1 };
  const trial = await prune(problem, await refit(session, problem, await judge(problem, smaller), goal), NOTICEABLE);
  // Both stopped somewhere below the target, so only errors above it count.
  const coarse = (fit: Judged<Model>): Judged<Model> => ({
    ...fit,
    errors: fit.errors.map((error) => Math.max(error, NEARLY_EXACT)),
  });
  return gainOf(problem, coarse(trial), coarse(fitted)) > NOTICEABLE ? fitted : withoutSpikes(session, problem, trial);
}

export async function searchRank<Model>(
  session: Session,
  problem: Problem<Model>,
  start: Model,
  options: SearchOptions,
): Promise<SearchResult<Model>> {
  const { space, precision } = problem;
  const { limit, fixed = false, leastGain, keepGain = NOTICEABLE } = options;
  const target = Math.max(EXACT[precision], Math.min(session.options.tolerance ?? 0, NEARLY_EXACT));
  let best = await judge(problem, start);
  let stopReason: StopReason = "converged";
  let evidence: Evidence = "none";
  const end = (outcome: SearchResult<Model>["outcome"]): SearchResult<Model> => ({
    ...best,
    stopReason,
    evidence,
    outcome: best.noise <= 2 * target ? "exact" : outcome,
  });

  for (let round = 0; round < MOST_ROUNDS; round++) {
    const isFirst = best.model === space.zero;
    if (best.noise <= 2 * target && !fixed && !isFirst) break;
    const growth = await space.grow(
      best.model,
      lossAt(problem.loss, Math.max(best.noise, target)),
      limit,
      session.random,
    );
    if (!growth) break;
    evidence = growth.evidence;
    const fitted = await refit(session, problem, await judge(problem, growth.model), { leastGain: 1.1, target });
    const pruned = fixed ? fitted : await prune(problem, fitted, keepGain);
    const next = fixed || pruned.noise > NEARLY_EXACT ? pruned : await withoutSpikes(session, problem, pruned);
    const gain = gainOf(problem, best, next);
    if (gain > keepGain || fixed || isFirst) [best, stopReason] = [next, fitted.stopReason];
    if (fixed) continue;
    if (evidence === "none" && gain < 1.05) return end("complete");
    const enough = Math.max(keepGain, evidence === "flat" && !options.isHasty ? Math.min(leastGain, 1.02) : leastGain);
    if (gain < enough && !isFirst) return end("partial");
  }
  return end("partial");
}
