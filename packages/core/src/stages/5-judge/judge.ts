import type { GridValues } from "../../arrays/grid.js";
import { isNarrow } from "../../arrays/permute.js";
import type { FloatArray } from "../../arrays/types.js";
import { isBinaryLoss } from "../../losses/names.js";
import type { Run } from "../../run/run.js";
import type { Survey } from "../1-survey/survey.js";
import type { Fit } from "../3-estimators/estimator.js";
import type { Predictor } from "../4-blend/predictor.js";
import { type Judging, judgeCells, type Verdict, withSensitivity } from "./cells.js";
import { keepSigns } from "./signs.js";

/** Replaces the flags, given what is expected in the input's units. */
export type FlagRule = (expected: FloatArray, found: Survey) => Pick<Verdict, "flagged" | "scores">;

/** Float32 would lose the small variations on a large offset, so results are as wide as the input. */
function asWideAs({ values }: GridValues, expected: FloatArray): FloatArray {
  return isNarrow(values) || expected instanceof Float64Array ? expected : new Float64Array(expected);
}

/** Flagged cells become holes, and are filled with those. */
function fillAgain({ input, expected, flagged }: Verdict, refill: NonNullable<Fit["refill"]>): void {
  const data = new Float64Array(input.values);
  for (const cell of flagged) data[cell] = Number.NaN;
  const isHole = Uint8Array.from(data, (value) => Number(Number.isNaN(value)));
  refill({ data, shape: input.shape });
  for (let cell = 0; cell < data.length; cell++)
    if (isHole[cell] && !Number.isNaN(data[cell] + expected[cell])) expected[cell] = data[cell];
}

/** Says which cells to replace, and by what. It takes over the predictor's expected values. */
export function judge(
  predictor: Predictor,
  run: Run,
  {
    rule,
    known = predictor.problem.survey.fillable,
    mayClamp = true,
  }: { rule?: FlagRule } & Partial<Pick<Judging, "known" | "mayClamp">> = {},
): Verdict {
  const { survey: found, scaling, loss } = predictor.problem;
  const noise = withSensitivity(predictor.noise, rule ? 0 : (run.options.sensitivity ?? 1), isBinaryLoss(loss));
  const judged = judgeCells(found.input, asWideAs(found.input, predictor.expected), {
    scaling,
    noise,
    known,
    mayClamp,
  });
  const verdict = { ...judged, ...rule?.(judged.expected, found) };
  if (predictor.filling.refill) fillAgain(verdict, predictor.filling.refill);
  keepSigns(verdict, predictor, verdict.expected);
  return verdict;
}
