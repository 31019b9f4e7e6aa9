// What the held-out cells say about the filled ones: their expected errors, and prediction intervals.

import { Collector } from "../arrays/collector.js";
import { cellsWhere, hide, pick, place, slicesAt, slicingOf } from "../arrays/grid.js";
import { lineStarts } from "../arrays/lines.js";
import { entryProducts, entryQuotients, wholeQuotient } from "../arrays/loops.js";
import { arrayLike, joined } from "../arrays/permute.js";
import { axisView, indexAlong } from "../arrays/shape.js";
import { CHUNK } from "../arrays/slices.js";
import { includes } from "../arrays/sorting.js";
import { finiteOnes, mean, quantile } from "../arrays/statistics.js";
import type { AxisView, FloatArray, NumericArray } from "../arrays/types.js";
import { constrain } from "../detect/constrain.js";
import type { Judgement } from "../detect/judge.js";
import type { Predictor } from "../fill/blend/predictor.js";
import type { Gaps } from "../fill/holdout/gaps.js";
import { forEachGapCell } from "../fill/holdout/gaps.js";
import type { Holdout } from "../fill/holdout/hidden-cells.js";
import type { Layout } from "../fill/holdout/strata.js";
import { DEPTHS, forEachHole } from "../fill/holdout/strata.js";
import { holesIn, tableAlong } from "../fill/holdout/table.js";
import { unscaleValues } from "../fill/scaling.js";
import { loop } from "../loops/index.js";
import { isBinaryLoss } from "../losses/names.js";
import { absoluteErrors } from "../noise/misfits.js";
import { type Limits, nearestAllowed } from "../schema/constraints.js";
import { seriesAt } from "../schema/names.js";
import type { Scatter } from "./error-sizes.js";
import { classFactors, noiseLevels } from "./error-sizes.js";

/** The held-out cells that were not flagged, by their number in the hold-out: the scattered ones, and those in gaps. */
const goodCells = ({ positions, inGap }: Holdout, { flagged }: Judgement): Int32Array[] =>
  [0, 1].map((kind) => unflaggedOfKind(positions, inGap, kind, flagged));

const unflaggedOfKind = loop(
  (positions: Float64Array, inGap: Uint8Array, kind: number, flagged: Float64Array): Int32Array =>
    cellsWhere(positions.length, (n) => inGap[n] === kind && !includes(flagged, positions[n])),
  () => [cellsWhere, includes],
);

const allowedFills = loop(
  (fills: Float64Array, fields: Int32Array, limits: readonly Limits[], isNonNegative: boolean): Float64Array =>
    fills.map((fill, n) =>
      Math.max(nearestAllowed(limits[fields[n]], fill), isNonNegative ? 0 : Number.NEGATIVE_INFINITY),
    ),
  () => [nearestAllowed],
);

/** A fill of the held-out cells as the user would get it, and its errors, both in the input's units. */
function tried(
  { problem }: Predictor,
  verdict: Judgement,
  scaled: Float64Array,
): { fills: Float64Array; errors: Float64Array } {
  const { holdout, scaling, loss, grid } = problem;
  const own = unscaleValues(holdout, scaling, scaled.slice());
  const fields = slicesAt(slicingOf(grid, verdict.schema.fieldAxis), holdout.positions);
  const fills = isBinaryLoss(loss)
    ? own.map(Math.round)
    : allowedFills(own, fields, verdict.limits, verdict.isNonNegative);
  return { fills, errors: absoluteErrors(fills, pick(problem.survey.input.values, holdout.positions)) };
}

/**
 * The mean noise level in the real gaps over that in their held-out imitations. Those are few, and may have fallen
 * on quieter or busier slices by chance.
 */
function gapCorrection(predictor: Predictor, { expected }: Judgement, cells: Int32Array): number {
  const { holdout } = predictor.problem;
  const meanLevel = (positions: Float64Array): number =>
    mean(finiteOnes(noiseLevels(predictor, positions, pick(expected, positions))));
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
  const good = joined(goodCells(problem.holdout, verdict));
  const factors = strata ? classFactors(strata, errors, levels, good) : Float64Array.of(1);
  const scores = entryQuotients(errors, errors, levels);
  return { factors, scores: strata ? entryQuotients(scores, scores, pick(factors, strata.classes)) : scores };
}

/** What to expect of the fills of one series. */
export interface SeriesError {
  /** Its labels along the other axes, joined by `/`. */
  readonly name: string;
  /** The mean absolute error of its filled cells, or of a lone hole if it has none, in its own unit. */
  readonly holdoutError: number;
}

/** The position and the class of each hole that was filled. */
const filledHoles = loop(
  (values: NumericArray, expected: FloatArray, view: AxisView, series: number): [Float64Array, Int32Array] => {
    let [most, count] = [0, 0];
    for (let cell = 0; cell < values.length; cell++) most += +Number.isNaN(values[cell]);
    const [positions, classes] = [new Float64Array(most), new Int32Array(most)];
    forEachHole(values, view, series, (position, own) => {
      positions[count] = position;
      classes[count] = own;
      count += +!Number.isNaN(expected[position]);
    });
    return [positions.subarray(0, count), classes.subarray(0, count)];
  },
  () => [forEachHole],
);

/** The class that a lone hole would have at each of these cells. */
const loneClasses = loop(
  (cells: Float64Array, { length, after }: AxisView): Int32Array =>
    new Int32Array(cells.length).map(
      (_, n) => DEPTHS * (Math.floor(cells[n] / (length * after)) * after + indexAlong(cells[n], 1, after)),
    ),
  () => [DEPTHS, indexAlong],
);

const meansBySeries = loop(
  (levels: Float64Array, classes: Int32Array, factors: Float64Array): Float64Array => {
    const [totals, counts] = [new Float64Array(factors.length / DEPTHS), new Float64Array(factors.length / DEPTHS)];
    for (let n = 0; n < levels.length; n++) {
      totals[wholeQuotient(classes[n], DEPTHS)] += factors[classes[n]] * levels[n];
      counts[wholeQuotient(classes[n], DEPTHS)]++;
    }
    return entryQuotients(totals, totals, counts);
  },
  () => [DEPTHS, entryQuotients, wholeQuotient],
);

/** For each series of a table in which something is observed. */
export function seriesErrors(predictor: Predictor, verdict: Judgement): SeriesError[] | undefined {
  const { strata, problem, sample } = predictor;
  const [{ shape }, { schema, input }, { expected }] = [problem.grid, problem.survey, verdict];
  const table = strata && tableAlong(shape, strata.axis);
  if (!table || table.series !== strata.series) return undefined;
  const { factors } = calibration(predictor, verdict);
  const meanSizes = (cells: Float64Array, classes: Int32Array): Float64Array =>
    meansBySeries(noiseLevels(predictor, cells, pick(expected, cells)), classes, factors);
  const view = axisView(shape, strata.axis);
  const inHoles = meanSizes(...filledHoles(input.values, expected, view, strata.series));
  const inLoneHoles = meanSizes(sample.positions, loneClasses(sample.positions, view));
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
  hide(kept, flagged);
  const changed = holesIn(kept);
  // Each of those first holds its width in noise levels.
  const widths = arrayLike(expected).fill(Number.NaN);
  place(widths, changed, new Float64Array(changed.length).fill(scattered));
  forEachGapCell(gaps, (cell) => {
    if (Number.isNaN(kept[cell])) widths[cell] = inGaps;
  });
  if (strata) scaleByClass(widths, kept, axisView(input.shape, strata.axis), strata.series, strata.factors);
  for (let start = 0; start < changed.length; start += CHUNK) {
    const cells = changed.subarray(start, start + CHUNK);
    const levels = noiseLevels(scatter, cells, pick(expected, cells));
    place(widths, cells, entryProducts(levels, pick(widths, cells), levels));
  }
  return widths;
}

const scaleByClass = loop(
  (widths: FloatArray, values: FloatArray, view: AxisView, series: number, factors: Float64Array): void => {
    forEachHole(values, view, series, (cell, own) => {
      widths[cell] *= factors[own];
    });
  },
  () => [forEachHole],
);

const moveBy = loop((out: FloatArray, expected: FloatArray, widths: FloatArray, side: number, floor: number): void => {
  for (let cell = 0; cell < out.length; cell++)
    if (widths[cell] >= 0) out[cell] = Math.max(expected[cell] + side * widths[cell], floor);
});

/** The lower (`side` −1) or upper (+1) bound of each cell that has a margin. Other cells hold their own value. */
export function bounds(verdict: Judgement, widths: FloatArray, side: -1 | 1): FloatArray {
  const { input, expected, isNonNegative } = verdict;
  const [result, floor] = [arrayLike(expected), isNonNegative ? 0 : Number.NEGATIVE_INFINITY];
  result.set(input.values);
  moveBy(result, expected, widths, side, floor);
  return constrain(verdict, result);
}
