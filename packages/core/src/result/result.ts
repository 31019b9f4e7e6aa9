import { arrayLike } from "../arrays/permute.js";
import type { FloatArray, NdArray, NumericArray, Shape } from "../arrays/types.js";
import { type CleanEvent, labelled } from "../detect/events.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { leaveEmpty } from "../fill/empty-cells.js";
import type { Run } from "../run/run.js";
import type { Progress } from "../solvers/progress.js";
import {
  type Anomalies,
  anomaliesOf,
  cleanedValues,
  holdsBits,
  ownBounds,
  sparseValues,
  statusValues,
} from "./arrays.js";
import type { FittedModel } from "./fitted-model.js";
import { bounds, margins } from "./intervals.js";
import { type Placement, project, projectJudgement } from "./projection.js";
import { type Summary, summarise } from "./summary.js";
import { Totals } from "./totals.js";

/** For a coordinate list, each array has one axis, with an entry per listed cell. */
export interface CleanResult {
  /** The input, in its own type, with holes filled and flagged cells replaced. */
  readonly cleaned: NdArray;
  /** The model's value at every cell. */
  readonly lowrank: NdArray<FloatArray>;
  /** Input minus model on flagged cells, else 0. */
  readonly sparse: NdArray<FloatArray>;
  /** With `coverage`: bounds on each filled or replaced cell. Other cells hold their own value. */
  readonly lower?: NdArray<FloatArray>;
  readonly upper?: NdArray<FloatArray>;
  /** With `at`: the model's value at each of those cells. */
  readonly predicted?: Float64Array;
  readonly anomalies: Anomalies;
  /** Stretches and lone cells that were replaced, then those that were kept, each by the size of the change. */
  readonly events: readonly CleanEvent[];
  /** What became of each cell: 0 as it came, 1 filled, 2 replaced, 3 kept but listed, 4 left empty. */
  readonly status: NdArray<Uint8Array>;
  readonly model: FittedModel;
  readonly summary: Summary;
  /** Every progress event of the run. */
  readonly history: readonly Progress[];
  /**
   * The cells from `start` up to `end` of an array that is otherwise formed whole when first read.
   * They are valid until the next call for that array.
   */
  part(name: "cleaned" | "sparse", start: number, end: number): NumericArray;
  /** `lower` and `upper` for any coverage, or nothing if too few cells could be held out. */
  interval(coverage: number): { lower: NdArray<FloatArray>; upper: NdArray<FloatArray> } | undefined;
}

/** Defines properties that are computed when first read, so that outputs nobody asks for take no memory. */
export function withLazy<Base extends object, Lazy extends Record<string, () => unknown>>(
  base: Base,
  lazy: Lazy,
): Base & { readonly [Name in keyof Lazy]: ReturnType<Lazy[Name]> } {
  for (const [name, compute] of Object.entries(lazy)) {
    let held: unknown;
    const get = (): unknown => {
      held ??= compute();
      return held;
    };
    Object.defineProperty(base, name, { get, enumerable: true });
  }
  return base as Base & { readonly [Name in keyof Lazy]: ReturnType<Lazy[Name]> };
}

interface Applied {
  /** If the input is only a part of what was fitted: which. */
  readonly placement?: Placement;
  /** Whether the saved model has seen the series through a cell of the input. */
  readonly isKnown?: (cell: number) => boolean;
}

/** `whole` is the judgement on all that was fitted. */
export function resultOf(
  predictor: Predictor,
  whole: Judgement,
  model: FittedModel,
  inputShape: Shape,
  run: Run,
  { placement, isKnown }: Applied = {},
): CleanResult {
  const { problem } = predictor;
  const hints = placement ? (run.options.axes ?? []) : problem.survey.hints;
  const own = placement ? projectJudgement(whole, placement) : whole;
  const { input, tally } = own;
  const holesFilled = own.holesFilled - leaveEmpty(input, hints, own.expected, run, isKnown);
  const verdict = { ...own, holesFilled };
  if (!problem.brief.isCoarse) new Totals(input, hints, tally.eventAxis).add(verdict).warn(run);
  const [shape, isBinary] = [input.indices ? [input.values.length] : inputShape, holdsBits(problem)];
  const summary = { ...summarise(predictor, whole, inputShape, run), holesFilled, ...tally };
  const result = withLazy(
    { lowrank: { data: verdict.expected, shape }, model, summary, history: run.history as readonly Progress[] },
    {
      cleaned: () => ({ data: cleanedValues(verdict, isBinary), shape }),
      sparse: () => ({ data: sparseValues(verdict), shape }),
      anomalies: () => anomaliesOf(verdict),
      events: () => labelled(verdict.stretches, input, hints, tally.eventAxis),
      status: () => ({ data: statusValues(verdict), shape }),
    },
  );
  const side = (widths: FloatArray, sign: -1 | 1): NdArray<FloatArray> => {
    const all = bounds(predictor, whole, widths, sign);
    return { data: ownBounds(placement ? project(all, placement) : all, verdict), shape };
  };
  const interval: CleanResult["interval"] = (share) => {
    if (problem.holdout.values.length === 0) return undefined;
    const widths = margins(predictor, whole, share);
    return { lower: side(widths, -1), upper: side(widths, 1) };
  };
  const { coverage } = run.options;
  if (coverage) {
    const held = withLazy({}, { widths: () => margins(predictor, whole, coverage) });
    withLazy(result, { lower: () => side(held.widths, -1), upper: () => side(held.widths, 1) });
  }
  let [cleaned, sparse] = [arrayLike(verdict.given.values, 0), arrayLike(verdict.expected, 0)];
  const part: CleanResult["part"] = (name, start, end) => {
    const length = Math.max(0, Math.min(end, verdict.expected.length) - start);
    if (name === "cleaned") {
      if (cleaned.length < length) cleaned = arrayLike(cleaned, length);
      return cleanedValues(verdict, isBinary, cleaned.subarray(0, length), start);
    }
    if (sparse.length < length) sparse = arrayLike(sparse, length);
    return sparseValues(verdict, sparse.subarray(0, length).fill(0), start);
  };
  // Not enumerable, as a function would keep the result from being posted between threads.
  const methods = { part: { value: part }, interval: { value: interval } };
  return Object.defineProperties(result, methods) as typeof result & Pick<CleanResult, keyof typeof methods>;
}
