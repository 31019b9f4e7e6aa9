// From the judgement on one tile that is the whole array to its outcome.

import type { Shape } from "../arrays/types.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { leaveEmpty } from "../fill/empty-cells.js";
import type { Run } from "../run/run.js";
import { holdsBits } from "./arrays.js";
import type { FittedModel } from "./fitted-model.js";
import { bounds, conformalWidths, margins } from "./intervals.js";
import type { Placement } from "./projection.js";
import { project, projectJudgement } from "./projection.js";
import { keepRelations } from "./related-fills.js";
import type { Outcome } from "./result.js";
import { summarise } from "./summary.js";
import { Totals } from "./totals.js";
import { keepZeros } from "./zero-fills.js";

interface Applied {
  /** If the input is only a part of what was fitted: which. */
  readonly placement?: Placement;
  /** Whether the saved model has seen the series through a cell of the input. */
  readonly isKnown?: (cell: number) => boolean;
}

/** `whole` is the judgement on all that was fitted. */
export function outcomeOf(
  predictor: Predictor,
  whole: Judgement,
  model: FittedModel,
  inputShape: Shape,
  run: Run,
  { placement, isKnown }: Applied = {},
): Outcome {
  const { problem } = predictor;
  if (!predictor.isBare) keepZeros(predictor, whole);
  if (!problem.options.lowRankOnly) keepRelations(whole, predictor.isBare);
  const own = placement ? projectJudgement(whole, placement) : whole;
  const { input, schema, tally } = own;
  const holesFilled = own.holesFilled - leaveEmpty(input, schema, own.expected, run, isKnown);
  const verdict = { ...own, holesFilled };
  if (!problem.options.isCoarse) new Totals(input, schema).add(verdict).warn(run);
  const interval: Outcome["interval"] = (coverage) => {
    const widths = margins(predictor, whole, conformalWidths(predictor, whole, coverage));
    return (side) => (placement ? project(bounds(whole, widths, side), placement) : bounds(whole, widths, side));
  };
  return {
    verdict,
    model,
    summary: { ...summarise(predictor, whole, inputShape, run), holesFilled, ...tally },
    history: run.history,
    shape: input.indices ? [input.values.length] : inputShape,
    isBinary: holdsBits(problem),
    interval: problem.holdout.values.length > 0 ? interval : undefined,
    isEvaluated: placement && ((cell) => placement.places[cell] >= 0),
  };
}
