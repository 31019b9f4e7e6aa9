// What the held-out cells say about the filled ones: their expected errors, and prediction intervals.

import { Collector } from "../arrays/collector.js";
import { pick } from "../arrays/grid.js";
import { lineStarts } from "../arrays/lines.js";
import { arrayLike } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import { CHUNK } from "../arrays/slices.js";
import { mean, quantile } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import { constrain } from "../detect/constrain.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import type { Gaps } from "../fill/holdout/gaps.js";
import { forEachGapCell } from "../fill/holdout/gaps.js";
import type { Holdout } from "../fill/holdout/hidden-cells.js";
import type { Layout } from "../fill/holdout/strata.js";
import { DEPTHS, forEachHole } from "../fill/holdout/strata.js";
import { cellsWhere, tableAlong } from "../fill/holdout/table.js";
import { unscaleValues } from "../fill/scaling.js";
import { isBinaryLoss } from "../losses/names.js";
import { absoluteErrors } from "../noise/misfits.js";
import { fieldFinder } from "../schema/bound.js";
import { nearestAllowed } from "../schema/constraints.js";
import { seriesAt } from "../schema/names.js";
import type { Scatter } from "./error-sizes.js";
import { classFactors, noiseLevels } from "./error-sizes.js";

/** The held-out cells that were not flagged, by their number in the hold-out: the scattered ones, and those in gaps. */
type GoodCells = readonly [scattered: number[], inGaps: number[]];

function goodCells(holdout: Holdout, { flagged }: Judgement): GoodCells {
  const kinds: [number[], number[]] = [[], []];
  let next = 0;
  holdout.positions.forEach((position, n) => {
    while (flagged[next] < position) next++;
    if (flagged[next] !== position) kinds[holdout.inGap[n]].push(n);
  });
  return kinds;
}

/** A fill of the held-out cells as the user would get it, and its errors, both in the input's units. */
function tried(
  { problem }: Predictor,
  verdict: Judgement,
  scaled: Float64Array,
): { fills: Float64Array; errors: Float64Array } {
  const { holdout, scaling, loss, grid } = problem;
  const fieldOf = fieldFinder(verdict.schema, grid);
  const fills = unscaleValues(holdout, scaling, scaled.slice()).map((fill, n) => {
    if (isBinaryLoss(loss)) return Math.round(fill);
    const allowed = nearestAllowed(verdict.limits[fieldOf(holdout.positions[n])], fill);
    return Math.max(allowed, verdict.isNonNegative ? 0 : Number.NEGATIVE_INFINITY);
  });
  return { fills, errors: absoluteErrors(fills, pick(problem.survey.input.values, holdout.positions)) };
}

/**
 * The mean noise level in the real gaps over that in their held-out imitations. Those are few, and may have fallen
 * on quieter or busier slices by chance.
 */
function gapCorrection(predictor: Predictor, { expected }: Judgement, cells: readonly number[]): number {
  const { holdout } = predictor.problem;
  const meanLevel = (positions: Float64Array): number =>
    mean(noiseLevels(predictor, positions, pick(expected, positions)).filter(Number.isFinite));
  const real = new Collector();
  forEachGapCell(holdout.gaps, (position) => real.push(position));
  return meanLevel(real.values) / meanLevel(pick(holdout.positions, cells)) || 1;
}

/** For each fill of the held-out cells, the error to expect of it in scattered holes and in gaps. */
export function expectedErrors(
  predictor: Predictor,
  verdict: Judgement,
  fills: readonly Float64Array[],
): (number | null)[][] {
  const good = goodCells(predictor.problem.holdout, verdict);
  const corrections = [1, good[1].length > 0 ? gapCorrection(predictor, verdict, good[1]) : 1];
  return fills.map((fill) =>
    good.map((cells, kind) =>
      cells.length > 0 && fill.length > 0
        ? corrections[kind] * mean(pick(tried(predictor, verdict, fill).errors, cells))
        : null,
    ),
  );
}

/** The factor of each class of holes, and each held-out cell's error in units of its own factor and noise level. */
function calibration(predictor: Predictor, verdict: Judgement): { factors: Float64Array; scores: Float64Array } {
  const { problem, filling, strata } = predictor;
  const { fills, errors } = tried(predictor, verdict, filling.heldOut);
  const levels = noiseLevels(predictor, problem.holdout.positions, fills);
  const good = goodCells(problem.holdout, verdict).flat();
  const factors = strata ? classFactors(strata, errors, levels, good) : Float64Array.of(1);
  return { factors, scores: errors.map((error, n) => error / levels[n] / factors[strata?.classes[n] ?? 0]) };
}

/** What to expect of the fills of one series. */
export interface SeriesError {
  /** Its labels along the other axes, joined by `/`. */
  readonly name: string;
  /** The mean absolute error of its filled cells, or of a lone hole if it has none, in its own unit. */
  readonly holdoutError: number;
}

/** For each series of a table in which something is observed. */
export function seriesErrors(predictor: Predictor, verdict: Judgement): SeriesError[] | undefined {
  const { strata, problem, sample } = predictor;
  const [{ shape }, { schema, input }, { expected }] = [problem.grid, problem.survey, verdict];
  const table = strata && tableAlong(shape, strata.axis);
  if (!table || table.series !== strata.series) return undefined;
  const { factors } = calibration(predictor, verdict);
  const meanSizes = (cells: Float64Array, classes: Float64Array): Float64Array => {
    const [totals, counts] = range(2).map(() => new Float64Array(table.series));
    for (const [n, level] of noiseLevels(predictor, cells, pick(expected, cells)).entries()) {
      totals[Math.floor(classes[n] / DEPTHS)] += factors[classes[n]] * level;
      counts[Math.floor(classes[n] / DEPTHS)]++;
    }
    return totals.map((total, n) => total / counts[n]);
  };
  const [positions, classes] = [new Collector(), new Collector()];
  forEachHole(input, strata, (position, own) => {
    if (Number.isNaN(expected[position])) return;
    positions.push(position);
    classes.push(own);
  });
  const inHoles = meanSizes(positions.values, classes.values);
  const inLoneHoles = meanSizes(
    sample.positions,
    sample.positions.map((position) => DEPTHS * (table.cellAt(position) % table.series)),
  );
  const nameOf = seriesAt(input, schema.axes, table.axis);
  return [...lineStarts(shape, table.axis)].flatMap((first, n) => {
    const holdoutError = inHoles[n] || inLoneHoles[n];
    return Number.isNaN(holdoutError) ? [] : { name: nameOf(first), holdoutError };
  });
}

/** The half-widths of intervals, in noise levels. */
export interface Widths {
  readonly scattered: number;
  readonly inGaps: number;
  readonly gaps: Gaps;
  /** A factor for each stratum, if those are told apart. */
  readonly strata?: Layout & { readonly factors: Float64Array };
}

/** By split conformal prediction (Lei et al. 2018), which takes one more than the plain quantile. */
export function conformalWidths(predictor: Predictor, verdict: Judgement, coverage: number): Widths {
  const [{ holdout }, { strata }] = [predictor.problem, predictor];
  const { factors, scores } = calibration(predictor, verdict);
  const [scattered, inGaps] = goodCells(holdout, verdict)
    .map((cells) => quantile(pick(scores, cells), coverage * (1 + 1 / cells.length)))
    .map((width, kind, both) => (Number.isNaN(width) ? both[1 - kind] : width));
  return { scattered, inGaps, gaps: holdout.gaps, strata: strata && { ...strata, factors } };
}

/** How far each filled or replaced cell may be off. NaN at the other cells. */
export function margins(scatter: Scatter, verdict: Judgement, { scattered, inGaps, gaps, strata }: Widths): FloatArray {
  const { input, expected, flagged } = verdict;
  const kept = arrayLike(expected);
  kept.set(input.values);
  for (const cell of flagged) kept[cell] = Number.NaN;
  const changed = cellsWhere(kept.length, (cell) => Number.isNaN(kept[cell]));
  // Each of those first holds its width in noise levels.
  const widths = arrayLike(expected).fill(Number.NaN);
  for (const cell of changed) widths[cell] = scattered;
  forEachGapCell(gaps, (cell) => {
    if (Number.isNaN(kept[cell])) widths[cell] = inGaps;
  });
  if (strata)
    forEachHole({ shape: input.shape, values: kept }, strata, (cell, own) => {
      widths[cell] *= strata.factors[own];
    });
  for (let start = 0; start < changed.length; start += CHUNK) {
    const cells = changed.subarray(start, start + CHUNK);
    const levels = noiseLevels(scatter, cells, pick(expected, cells));
    for (let n = 0; n < cells.length; n++) widths[cells[n]] *= levels[n];
  }
  return widths;
}

/** The lower (`side` −1) or upper (+1) bound of each cell that has a margin. Other cells hold their own value. */
export function bounds(verdict: Judgement, widths: FloatArray, side: -1 | 1): FloatArray {
  const { input, expected, isNonNegative } = verdict;
  const [result, floor] = [arrayLike(expected), isNonNegative ? 0 : Number.NEGATIVE_INFINITY];
  result.set(input.values);
  for (let cell = 0; cell < result.length; cell++)
    if (widths[cell] >= 0) result[cell] = Math.max(expected[cell] + side * widths[cell], floor);
  return constrain(verdict, result);
}
