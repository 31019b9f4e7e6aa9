// The one path from cells to a judgement. An array in memory is one tile, and so are the new rows of `apply`.

import type { GridValues } from "../arrays/grid.js";
import type { Shape } from "../arrays/types.js";
import type { Candidate } from "../detect/candidates.js";
import type { Stretch } from "../detect/events.js";
import type { Judgement, Prediction, Terms } from "../detect/judge.js";
import { judge, predictionOf } from "../detect/judge.js";
import { overridesOf } from "../detect/review.js";
import type { Knowledge, Screening } from "../detect/screen.js";
import { examined, hiding } from "../detect/screen.js";
import { blend } from "../fill/blend/blend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { predictorOf } from "../fill/blend/predictor.js";
import { holdOut } from "../fill/holdout/hold-out.js";
import type { FitOptions } from "../fill/holdout/problem.js";
import type { Survey } from "../fill/survey.js";
import { disconnectedWarnings, emptySliceWarnings } from "../fill/warnings.js";
import { KINDS } from "../kinds/list.js";
import { DivergenceError, runFacts } from "../result/summary.js";
import type { RunOptions } from "../run/options.js";
import type { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";

export interface TilePlan<Fitted extends Predictor> extends Partial<Terms> {
  /** Fits the cells that are trusted. */
  fit(trusted: GridValues): Promise<Fitted>;
  /** What differs from the fit's own prediction. */
  readonly amend?: (fitted: Fitted) => Partial<Prediction & Terms>;
  /** Set where the flags are to be a named method's or a rule's own. */
  readonly skipsDetector?: boolean;
}

export interface CleanedTile<Fitted> {
  readonly screening: Screening;
  readonly predictor: Fitted;
  readonly verdict: Judgement;
}

/** A fit flags few cells in a row, so after a detector a longer override is contested without trying one. */
const LONGEST_OUTLIER = 3;

const isHiddenGroup = ({ by, action, kind, isRegion }: Stretch): boolean =>
  by === "lowrank" && action === "replaced" && isRegion === true && kind !== "spike";

/** Those of the overrides that replace cells which the fit would see. */
const unhidden = (overrides: readonly Candidate[], { trusted }: Screening): Candidate[] =>
  overrides.filter(
    ({ action, cells }) => action === "replaced" && cells.some((cell) => !Number.isNaN(trusted.values[cell])),
  );

/** A review that agrees with lowrank must change nothing. So its cells are hidden only once it is known to differ. */
export async function cleanTile<Fitted extends Predictor>(
  known: Screening,
  run: Run,
  plan: TilePlan<Fitted>,
): Promise<CleanedTile<Fitted>> {
  const { detector, denoiser, outliers } = KINDS[known.schema.kind];
  let found = await examined(known, plan.skipsDetector ? undefined : detector, run);
  const attempt = async (contested: readonly Candidate[], seen = found): Promise<CleanedTile<Fitted>> => {
    const screening = hiding(seen, contested);
    const predictor = await plan.fit(screening.trusted);
    const expected = (!plan.skipsDetector && (await denoiser?.(predictor, run))) || predictor.expected;
    const amended = plan.amend?.(predictor);
    const verdict = judge(screening, { ...predictionOf(predictor), expected, ...amended }, run, {
      outliers,
      ...plan,
      ...amended,
      contested,
    });
    return { screening, predictor, verdict };
  };
  const isLong = ({ cells, isRegion }: Candidate): boolean => cells.length > LONGEST_OUTLIER && !isRegion;
  const warned = run.warnings.length;
  const surelyContested = found.isExamined ? unhidden(found.overrides, found).filter(isLong) : [];
  let first = await attempt(surelyContested);
  // A fit that leaves only noise judges better than a detector, but not a line or a frame that was hidden from it whole.
  if (first.predictor.judging.leaves && first.verdict.stretches.some(isHiddenGroup)) {
    const warnings = run.warnings.splice(warned);
    const whole = await attempt(surelyContested, known);
    if (whole.predictor.judging.leaves) [first, found] = [whole, known];
    else run.warnings.splice(warned, Infinity, ...warnings);
  }
  if (unhidden(first.verdict.contested, first.screening).length === 0) return first;
  run.warnings.length = warned;
  return attempt(first.verdict.contested);
}

/** Fits an array that is held whole, or the sample of one that is not. A diverged fit has no result, so it throws. */
export async function predict(found: Survey, options: FitOptions, shape: Shape, run: Run): Promise<Predictor> {
  run.warnings.push(...emptySliceWarnings(found), ...disconnectedWarnings(found));
  const blended = await blend(holdOut(found, options, run), KINDS[found.schema.kind].estimators, run);
  if (blended.stopReason === "diverged") throw new DivergenceError(runFacts(blended, shape, run));
  return predictorOf(blended, run);
}

export const knowledgeOf = (schema: BoundSchema, { events, rejected }: RunOptions): Knowledge => ({
  schema,
  overrides: overridesOf(schema, events),
  rejected,
});
