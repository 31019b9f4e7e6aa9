import { arrayLike } from "../arrays/permute.js";
import type { FloatArray, NdArray, NumericArray, Shape } from "../arrays/types.js";
import { type CleanEvent, labelled } from "../detect/events.js";
import type { Judgement } from "../detect/judge.js";
import type { RunOptions } from "../run/options.js";
import type { Schema } from "../schema/types.js";
import type { Progress } from "../solvers/progress.js";
import {
  type Anomalies,
  anomaliesOf,
  cleanedReader,
  cleanedValues,
  ownBounds,
  qartodValues,
  sparseValues,
  statusValues,
} from "./arrays.js";
import { drawsOf } from "./draws.js";
import type { FittedModel } from "./fitted-model.js";
import type { Summary } from "./summary.js";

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
  /** With `draws`: versions of `cleaned` whose fills differ from each other as much as they err. */
  readonly draws?: readonly NdArray[];
  /** With `at`: the model's value at each of those cells. */
  readonly predicted?: Float64Array;
  readonly anomalies: Anomalies;
  /** Stretches and lone cells that were replaced, then those that were kept, each by the size of the change. */
  readonly events: readonly CleanEvent[];
  /** What became of each cell: 0 as it came, 1 filled, 2 replaced, 3 kept but listed, 4 left empty. */
  readonly status: NdArray<Uint8Array>;
  /** The same as QARTOD's codes: 1 pass, 2 not evaluated, 3 suspect but kept, 4 replaced or removed, 9 missing. */
  readonly flags: NdArray<Uint8Array>;
  /** What the data was taken for. */
  readonly schema: Schema;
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

/** All that a result is made of. */
export interface Outcome extends Pick<CleanResult, "model" | "summary" | "history"> {
  readonly verdict: Judgement;
  /** That of the result's arrays. */
  readonly shape: Shape;
  /** Whether chances have to be turned back into zeros and ones. */
  readonly isBinary: boolean;
  /** Returns what gives the lower (−1) or upper (+1) bounds, unless too few cells could be held out. */
  readonly interval?: (coverage: number) => (side: -1 | 1) => FloatArray;
  readonly isEvaluated?: (cell: number) => boolean;
}

export function resultOf(outcome: Outcome, { coverage, sensitivity, draws, seed }: RunOptions): CleanResult {
  const { verdict, shape, isBinary, model, summary, history, isEvaluated = () => true } = outcome;
  const result = withLazy(
    { lowrank: { data: verdict.expected, shape }, schema: verdict.schema.json, model, summary, history },
    {
      cleaned: () => ({ data: cleanedValues(verdict, isBinary), shape }),
      sparse: () => ({ data: sparseValues(verdict), shape }),
      anomalies: () => anomaliesOf(verdict),
      events: () => labelled(verdict.stretches, verdict.input, verdict.schema),
      status: () => ({ data: statusValues(verdict.input.values, verdict.expected, verdict.marks), shape }),
      flags: () => ({ data: qartodValues(verdict, (cell) => sensitivity !== 0 && isEvaluated(cell)), shape }),
    },
  );
  const sideOf = (bound: (side: -1 | 1) => FloatArray, side: -1 | 1): NdArray<FloatArray> => ({
    data: ownBounds(bound(side), verdict.input.values, verdict.expected, verdict.marks),
    shape,
  });
  const interval: CleanResult["interval"] = (share) => {
    const bound = outcome.interval?.(share);
    return bound && { lower: sideOf(bound, -1), upper: sideOf(bound, 1) };
  };
  if (coverage) {
    const held = withLazy({}, { bound: () => outcome.interval?.(coverage) });
    withLazy(result, {
      lower: () => held.bound && sideOf(held.bound, -1),
      upper: () => held.bound && sideOf(held.bound, 1),
    });
  }
  if (draws) withLazy(result, { draws: () => drawsOf(outcome, draws, seed).map((data) => ({ data, shape })) });
  let [cleaned, sparse] = [arrayLike(verdict.given.values, 0), arrayLike(verdict.expected, 0)];
  const [cleanedAt, lone] = [cleanedReader(verdict, isBinary), arrayLike(cleaned, 1)];
  const part: CleanResult["part"] = (name, start, end) => {
    const length = Math.max(0, Math.min(end, verdict.expected.length) - start);
    // A report reads millions of cells one by one.
    if (name === "cleaned" && length === 1) {
      lone[0] = cleanedAt(start);
      return lone;
    }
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
