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
  /** Keep only the directions that pay this factor. */
  readonly keepGain?: number;
}

/** The relative error below which data counts as exact, by precision. The data is scaled to about 1. */
const EXACT = { 32: 2e-5, 64: 1e-9 };
const ROUNDING = { 32: 2e-6, 64: 1e-13 };
/** Improvements smaller than this factor are chance. */
const NOTICEABLE = 1.003;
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
  /** Stop at this noise level. */
  readonly target: number;
  /** The noise level of held-out cells, if the judged cells are fitted too and so look better than they are. */
  readonly leastNoise?: number;
}

/**
 * ScaledGD with robust weights and memory, in stages. A stage fixes the loss's threshold from the current noise level,
 * and descends until the fit is well within it. On exact data each stage gains about a digit.
 */
async function* robustFit<Model>(problem: FitProblem<Model>, start: Judged<Model>, options: FitOptions): Solver<Model> {
  const { leastGain, target, leastNoise = 0 } = options;
  const rounding = ROUNDING[problem.precision];
  for (let current = start, idleStages = 0; current.noise > target; ) {
    const chart = await problem.space.chart(
      current.model,
      lossAt(problem.loss, Math.max(current.noise, leastNoise, rounding)),
    );
    let [model, steps, largest, settled] = [current.model, 0, 0, true];
    for await (const { point, progress } of quasiNewton({ ...chart, rounding }, chart.start)) {
      model = chart.modelAt(point);
      largest = Math.max(largest, progress);
      yield { model, loss: current.noise, change: Math.sqrt(progress / chart.energy) };
      settled = progress < SETTLED * largest;
      if (settled || ++steps >= LONGEST_STAGE) break;
    }
    const next = await judge(problem, model);
    idleStages = gainOf(problem, current, next) < leastGain ? idleStages + 1 : 0;
    if (idleStages >= (settled ? 1 : 2)) break;
    current = next;
  }
  return "converged";
}

/** A stage ends when a step gains this share of its best step, or after so many steps. */
const SETTLED = 0.03;
const LONGEST_STAGE = 10;

export async function refit<Model>(
  session: Session,
  problem: FitProblem<Model>,
  start: Judged<Model>,
  options: FitOptions,
): Promise<Judged<Model> & { stopReason: StopReason }> {
  const stopping = { tolerance: session.options.tolerance ?? 0, iterations: 500 };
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

export async function searchRank<Model>(
  session: Session,
  problem: Problem<Model>,
  start: Model,
  options: SearchOptions,
): Promise<SearchResult<Model>> {
  const { space, precision } = problem;
  const { limit, fixed = false, leastGain, keepGain = NOTICEABLE } = options;
  const target = EXACT[precision];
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
    const next = fixed ? fitted : await prune(problem, fitted, keepGain);
    const gain = gainOf(problem, best, next);
    if (gain > keepGain || fixed || isFirst) [best, stopReason] = [next, fitted.stopReason];
    if (fixed) continue;
    if (evidence === "none" && gain < 1.05) return end("complete");
    const enough = Math.max(keepGain, evidence === "flat" ? Math.min(leastGain, 1.02) : leastGain);
    if (gain < enough && !isFirst) return end("partial");
  }
  return end("partial");
}
