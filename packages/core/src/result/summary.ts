import type { Shape } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import { type OutlierSlice, outlierSlices, withStrangers } from "../detect/slices.js";
import { type Blend, isExact, weightiest } from "../fill/blend/blend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { hasNoStructure } from "../fill/blend/structure.js";
import type { EstimatorName, FitName } from "../fill/estimators/estimator.js";
import { isMostlyGaps } from "../fill/holdout/hidden-cells.js";
import type { LossName } from "../losses/names.js";
import type { MethodName, ModelName } from "../methods/by-name.js";
import type { Warning } from "../run/options.js";
import type { Run } from "../run/run.js";
import type { KindName } from "../schema/types.js";
import type { StopReason } from "../solvers/progress.js";
import { expectedErrors, type SeriesError, seriesErrors } from "./intervals.js";
import { withLongGaps } from "./long-gaps.js";

export interface Summary {
  readonly shape: Shape;
  /** What the data was taken for. */
  readonly kind: KindName;
  readonly model: ModelName;
  /** The kind of model that weighs most in the fills. Any that cuts no rank counts as `shrinkage`. */
  readonly estimator: EstimatorName;
  /** Each estimator's mean weight in the fills. */
  readonly blend?: Readonly<Partial<Record<FitName, number>>>;
  /** For `shrinkage`: how many directions stand above the noise, up to 32. */
  readonly rank: readonly number[];
  /** If the time axis was folded into cycles: their length in steps. */
  readonly period?: number;
  readonly method: MethodName;
  readonly loss: LossName;
  readonly backend: string;
  readonly iterations: number;
  readonly stopReason: StopReason;
  /** The expected mean absolute error of a filled cell, in the input's units. Null if too few cells could be held out. */
  readonly holdoutError: number | null;
  /** The same for the better of interpolation and slice medians. */
  readonly baselineError: number | null;
  /** For a table: the error to expect in each series. */
  readonly series?: readonly SeriesError[];
  readonly holesFilled: number;
  /** Cells that were replaced. */
  readonly cellsFlagged: number;
  /** Cells that are unusual, and were kept. */
  readonly cellsKept: number;
  /** How many events there are, and how many of them are listed: at most the 10,000 largest. */
  readonly eventsFound: number;
  readonly eventsListed: number;
  /** The axis that events run along. */
  readonly eventAxis: number;
  readonly outlierSlices: readonly OutlierSlice[];
  readonly warnings: readonly Warning[];
  readonly seconds: number;
}

/** A fit blew up, so there is no result. `summary` says how far it got. */
export class DivergenceError extends Error {
  override readonly name = "DivergenceError";

  constructor(
    readonly summary: Pick<Summary, "shape" | "model" | "method" | "loss" | "backend" | "iterations" | "stopReason">,
  ) {
    super(
      `the method ${summary.method} diverged after ${summary.iterations} iterations; use a smaller step, or leave the step out`,
    );
  }
}

const FAMILIES: Partial<Record<FitName, EstimatorName>> = {
  dynamics: "shrinkage",
  mixture: "shrinkage",
  trees: "shrinkage",
  factorization: "low-rank",
};

export function runFacts({ problem, learned, stopReason }: Blend, shape: Shape, run: Run): DivergenceError["summary"] {
  const { method } = problem.options;
  const { loss } = problem;
  return {
    shape,
    model: learned.family ?? "tucker",
    method,
    loss,
    backend: run.backend.name,
    iterations: run.iterations,
    stopReason,
  };
}

export const NO_STRUCTURE: Warning = {
  code: "no-structure",
  message:
    "No low-rank model fills held-out cells clearly better than interpolation or slice medians do, so the fills are little more than those.",
};

export function blendFacts(blend: Blend["shares"]): Pick<Summary, "estimator" | "blend"> {
  const name = weightiest(blend);
  return { estimator: FAMILIES[name] ?? (name as EstimatorName), blend };
}

function warnAboutFit(predictor: Predictor, [scattered, inGaps]: readonly (number | null)[], run: Run): void {
  const { holdout, options } = predictor.problem;
  const { stopReason, judging } = predictor;
  if (stopReason === "iteration-limit" || stopReason === "stalled")
    run.warn(
      "not-converged",
      `The fit stopped (${stopReason}) before it converged. Allow more iterations, or try another method.`,
    );
  // A background is not meant to follow what moves, so its fills are not judged.
  if (options.isCoarse || judging.heldOut.length === 0 || isExact(judging)) return;
  if (hasNoStructure(predictor)) run.warnings.push(NO_STRUCTURE);
  if (!isMostlyGaps(holdout) && scattered && inGaps && inGaps > 1.5 * scattered) {
    const share = Math.round(100 * holdout.gapShare);
    run.warn(
      "long-gaps",
      `${share}% of the holes lie in long gaps, where a filled cell is off by about ${Number(inGaps.toPrecision(2))} on average.`,
    );
  }
}

export function summarise(predictor: Predictor, verdict: Judgement, shape: Shape, run: Run): Summary {
  const { problem, filling, baseline, rank, period, sample, noise } = predictor;
  const [errors, baselineErrors] = expectedErrors(predictor, verdict, [filling.heldOut, baseline]);
  const usualKind = isMostlyGaps(problem.holdout) && errors[1] !== null ? 1 : 0;
  warnAboutFit(predictor, errors, run);
  return {
    ...runFacts(predictor, shape, run),
    kind: verdict.schema.kind,
    ...blendFacts(predictor.shares),
    rank,
    period,
    holdoutError: errors[usualKind],
    baselineError: baselineErrors[usualKind],
    series: withLongGaps(seriesErrors(predictor, verdict), verdict, run),
    holesFilled: verdict.holesFilled,
    cellsFlagged: verdict.flagged.length,
    ...verdict.tally,
    outlierSlices: problem.options.isCoarse
      ? []
      : withStrangers(
          outlierSlices(sample, noise, problem.counts, verdict.schema.axes),
          verdict.schema,
          verdict.strangers,
        ),
    warnings: run.warnings,
    seconds: run.seconds,
  };
}
