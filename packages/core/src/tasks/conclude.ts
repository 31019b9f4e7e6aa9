import { isNarrow } from "../arrays/permute.js";
import { mean } from "../arrays/statistics.js";
import type { FloatArray, NdArray, Shape } from "../arrays/types.js";
import { interpolate } from "../auto/baselines.js";
import type { Estimate } from "../auto/candidate.js";
import { errorRatio, type Outcome } from "../auto/competition.js";
import { absoluteErrors } from "../auto/errors.js";
import { withSensitivity } from "../auto/flagging.js";
import { bounds, calibrate, gapCorrection, goodCells, meanError } from "../auto/forecast.js";
import type { GridValues } from "../auto/grid.js";
import { isMostlyGaps } from "../auto/holdout.js";
import type { NoiseModel } from "../auto/noise.js";
import type { Prepared } from "../auto/prepare.js";
import { isEven } from "../auto/scaling.js";
import type { Session } from "../auto/session.js";
import { judgeCells, keepSigns, type Verdict } from "../auto/verdict.js";
import { emptySliceWarnings, outlierSlices } from "../auto/warnings.js";
import { DivergenceError } from "../errors.js";
import { isBinaryLoss } from "../losses/names.js";
import type { FittedModel } from "./fitted-model.js";
import { resultOf, withLazy } from "./result.js";
import type { CleanResult, Summary } from "./types.js";

export interface Fitted extends Prepared, Outcome {
  readonly input: GridValues;
  readonly estimate: Estimate;
}

export interface Conclusion {
  readonly noise: NoiseModel;
  readonly rank: readonly number[];
  /** Whether fills may be held at zero, should no kept cell be negative. */
  readonly mayClamp: boolean;
  model(verdict: Verdict): FittedModel;
  /** Replaces the flags, given what is expected in the input's units. */
  flag?(expected: FloatArray, prepared: Prepared): Pick<Verdict, "flagged" | "scores">;
}

/** A model has found no structure unless its held-out error is below this share of the baseline's, and beyond chance. */
const CLEARLY_BETTER = 0.995;

/** The summary's facts about the run itself. A diverged fit has no result, so it throws. */
export function runFacts(session: Session, shape: Shape, { workspace, estimate }: Fitted): DivergenceError["summary"] {
  const { stopReason, estimator } = estimate;
  const { method = "auto", backend } = session.options;
  const model = estimator.kind === "tubal" ? "tubal" : "tucker";
  const facts = {
    shape,
    model,
    method,
    loss: workspace.loss,
    backend: backend.name,
    iterations: session.iterations,
    stopReason,
  } as const;
  if (stopReason === "diverged") throw new DivergenceError(facts);
  return facts;
}

export function conclude(
  session: Session,
  shape: Shape,
  fitted: Fitted,
  { noise, rank, mayClamp, model, flag }: Conclusion,
): CleanResult {
  const { axes: hints = [], sensitivity = 1, coverage } = session.options;
  const { input, survey, scaling, fillable, workspace, winner, baseline, interpolation, estimate } = fitted;
  const { holdout } = workspace;
  const facts = runFacts(session, shape, fitted);
  const isBinary = isBinaryLoss(workspace.loss);
  const judging = {
    scaling,
    noise: withSensitivity(noise, flag ? 0 : sensitivity, isBinary),
    known: fillable,
    mayClamp,
  };
  const judged = judgeCells(input, asWideAs(input, estimate.expected), judging);
  const verdict = { ...judged, ...flag?.(judged.expected, fitted) };
  if (interpolation) fillByLines(verdict, interpolation.axis);
  // An exact fit is right about signs as it is.
  const quantities =
    verdict.isNonNegative || winner.isExact
      ? []
      : [...input.shape.keys()].filter((axis) => !isEven(scaling.units[axis]));
  const signed = (values: FloatArray): FloatArray => keepSigns(verdict, survey.counts, quantities, values);
  signed(verdict.expected);

  const heldOut = interpolation?.heldOut ?? winner.heldOut;
  const good = goodCells(holdout, verdict);
  const corrections = [1, good[1].length > 0 ? gapCorrection(holdout, good[1], noise, scaling, verdict) : 1];
  const [errors, baselineErrors] = [heldOut, baseline].map((predicted) =>
    good.map((cells, kind) => {
      const error = meanError(holdout, cells, predicted, scaling, verdict, isBinary);
      return error && error * corrections[kind];
    }),
  );
  const usualKind = isMostlyGaps(holdout) && errors[1] !== null ? 1 : 0;
  session.warnings.unshift(...emptySliceWarnings(fillable, hints));
  const { stopReason } = estimate;
  if (stopReason === "iteration-limit" || stopReason === "stalled") {
    session.warn(
      "not-converged",
      `The fit stopped (${stopReason}) before it converged. Allow more iterations, or try another method.`,
    );
  }
  // A background is not meant to follow what moves, so its fills are not judged.
  if (!flag) warnAboutFills(session, fitted, usualKind === 0 ? errors : []);

  const summary: Summary = {
    ...facts,
    estimator: interpolation ? "interpolation" : winner.name,
    rank,
    period: winner.period,
    holdoutError: errors[usualKind],
    baselineError: baselineErrors[usualKind],
    holesFilled: verdict.holesFilled,
    cellsFlagged: verdict.flagged.length,
    outlierSlices: flag
      ? []
      : outlierSlices(workspace.sample(winner.isExact ? "few" : "many"), noise, survey.counts, hints),
    warnings: session.warnings,
    seconds: session.seconds,
  };
  const outputShape = input.indices ? [input.values.length] : shape;
  const result = resultOf(verdict, outputShape, isBinary && survey.isBinary, {
    model: model(verdict),
    summary,
    history: session.history,
  });
  if (!coverage) return result;
  const widths = calibrate(holdout, good, heldOut, noise, coverage);
  const side = (sign: -1 | 1) => (): NdArray<FloatArray> => ({
    data: signed(bounds(verdict, holdout, widths, noise, scaling, sign)),
    shape: outputShape,
  });
  return withLazy(result, { lower: side(-1), upper: side(1) });
}

/** Float32 would lose the small variations on a large offset, so results are as wide as the input. */
function asWideAs({ values }: GridValues, expected: FloatArray): FloatArray {
  return isNarrow(values) || expected instanceof Float64Array ? expected : new Float64Array(expected);
}

/** Holes and flagged cells get a straight line between the cells that were kept. */
function fillByLines({ input, expected, flagged }: Verdict, axis: number): void {
  const data = new Float64Array(input.values);
  for (const cell of flagged) data[cell] = Number.NaN;
  const isOpen = Uint8Array.from(data, (value) => Number(Number.isNaN(value)));
  interpolate({ data, shape: input.shape }, axis);
  for (let cell = 0; cell < data.length; cell++)
    if (isOpen[cell] && !Number.isNaN(data[cell] + expected[cell])) expected[cell] = data[cell];
}

function warnAboutFills(session: Session, fitted: Fitted, [scattered, inGaps]: readonly (number | null)[]): void {
  const { workspace, winner, baseline, interpolation } = fitted;
  const { holdout, loss } = workspace;
  if (winner.heldOut.length === 0 || winner.isExact) return;
  // Under a binary loss the fills are chances, which squared errors judge fairly.
  const brier = (chances: Float64Array): number =>
    mean(absoluteErrors(chances, holdout.values).map((error) => error ** 2));
  const ratio = isBinaryLoss(loss)
    ? brier(winner.heldOut) / brier(baseline.slice().fill(mean(workspace.sample("many").values)))
    : errorRatio(holdout, winner.heldOut, baseline);
  if (interpolation || ratio > CLEARLY_BETTER - 0.4 / Math.sqrt(holdout.values.length)) {
    session.warn(
      "no-structure",
      "No low-rank model fills held-out cells clearly better than interpolation or slice medians do, so the fills are little more than those.",
    );
  }
  if (scattered && inGaps && inGaps > 1.5 * scattered) {
    const share = Math.round(100 * holdout.gapShare);
    session.warn(
      "long-gaps",
      `${share}% of the holes lie in long gaps, where a filled cell is off by about ${Number(inGaps.toPrecision(2))} on average.`,
    );
  }
}
