// What the held-out cells say about the filled ones.

import { Collector } from "../arrays/collector.js";
import { pick } from "../arrays/grid.js";
import { arrayLike } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import { CHUNK } from "../arrays/slices.js";
import { mean, quantile } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import type { Verdict } from "../detect/cells.js";
import { keepSigns } from "../detect/signs.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { forEachGapCell } from "../fill/holdout/gaps.js";
import type { Holdout } from "../fill/holdout/hidden-cells.js";
import { DEPTHS, forEachHole } from "../fill/holdout/strata.js";
import { cellsWhere, tableAlong } from "../fill/holdout/table.js";
import { unscaleValues } from "../fill/scaling.js";
import { isBinaryLoss } from "../losses/names.js";
import { absoluteErrors } from "../noise/misfits.js";
import { nearestAllowed } from "../schema/bounds.js";
import { seriesAt } from "../schema/names.js";
import { lineStarts } from "../schema/timeline.js";
import { classFactors, noiseLevels } from "./error-sizes.js";

/** The held-out cells that were not flagged, by their number in the hold-out: the scattered ones, and those in gaps. */
type GoodCells = readonly [scattered: number[], inGaps: number[]];

function goodCells(holdout: Holdout, { flagged }: Verdict): GoodCells {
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
  { problem, facts }: Predictor,
  verdict: Verdict,
  scaled: Float64Array,
): { fills: Float64Array; errors: Float64Array } {
  const { holdout, scaling, loss, grid } = problem;
  const table = facts?.axis === undefined ? undefined : tableAlong(grid.shape, facts.axis);
  const fills = unscaleValues(holdout, scaling, scaled.slice()).map((fill, n) => {
    if (isBinaryLoss(loss)) return Math.round(fill);
    const own = facts?.lines[table ? table.cellAt(holdout.positions[n]) % table.series : 0];
    return Math.max(own ? nearestAllowed(own, fill) : fill, verdict.isNonNegative ? 0 : Number.NEGATIVE_INFINITY);
  });
  return { fills, errors: absoluteErrors(fills, pick(problem.survey.input.values, holdout.positions)) };
}

/**
 * The mean noise level in the real gaps over that in their held-out imitations. Those are few, and may have fallen
 * on quieter or busier slices by chance.
 */
function gapCorrection(predictor: Predictor, { expected }: Verdict, cells: readonly number[]): number {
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
  verdict: Verdict,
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
function calibration(predictor: Predictor, verdict: Verdict): { factors: Float64Array; scores: Float64Array } {
  const { problem, filling, situations } = predictor;
  const { fills, errors } = tried(predictor, verdict, filling.heldOut);
  const levels = noiseLevels(predictor, problem.holdout.positions, fills);
  const good = goodCells(problem.holdout, verdict).flat();
  const factors = situations ? classFactors(situations, errors, levels, good) : Float64Array.of(1);
  return { factors, scores: errors.map((error, n) => error / levels[n] / factors[situations?.classes[n] ?? 0]) };
}

/** What to expect of the fills of one series. */
export interface SeriesError {
  /** Its labels along the other axes, joined by `/`. */
  readonly name: string;
  /** The mean absolute error of its filled cells, or of a lone hole if it has none, in its own unit. */
  readonly holdoutError: number;
}

/** For each series of a table in which something is observed. */
export function seriesErrors(predictor: Predictor, verdict: Verdict): SeriesError[] | undefined {
  const { situations, problem, sample } = predictor;
  const [{ shape }, { hints, input }, { expected }] = [problem.grid, problem.survey, verdict];
  const table = situations && tableAlong(shape, situations.axis);
  if (!table || table.series !== situations.series) return undefined;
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
  forEachHole(input, situations, (position, own) => {
    if (Number.isNaN(expected[position])) return;
    positions.push(position);
    classes.push(own);
  });
  const inHoles = meanSizes(positions.values, classes.values);
  const inLoneHoles = meanSizes(
    sample.positions,
    sample.positions.map((position) => DEPTHS * (table.cellAt(position) % table.series)),
  );
  const nameOf = seriesAt(input, hints, table.axis);
  return [...lineStarts(shape, table.axis)].flatMap((first, n) => {
    const holdoutError = inHoles[n] || inLoneHoles[n];
    return Number.isNaN(holdoutError) ? [] : { name: nameOf(first), holdoutError };
  });
}

/** How far each filled or replaced cell may be off. NaN at the other cells. */
export function margins(predictor: Predictor, verdict: Verdict, coverage: number): FloatArray {
  const { problem, situations } = predictor;
  const { input, expected, flagged } = verdict;
  const { factors, scores } = calibration(predictor, verdict);
  // One more than the plain quantile, as split conformal prediction asks (Lei et al. 2018).
  const [scattered, inGaps] = goodCells(problem.holdout, verdict)
    .map((cells) => quantile(pick(scores, cells), coverage * (1 + 1 / cells.length)))
    .map((width, kind, both) => (Number.isNaN(width) ? both[1 - kind] : width));

  const kept = arrayLike(expected);
  kept.set(input.values);
  for (const cell of flagged) kept[cell] = Number.NaN;
  const changed = cellsWhere(kept.length, (cell) => Number.isNaN(kept[cell]));
  // Each of those first holds its width in noise levels.
  const widths = arrayLike(expected).fill(Number.NaN);
  for (const cell of changed) widths[cell] = scattered;
  forEachGapCell(problem.holdout.gaps, (cell) => {
    if (Number.isNaN(kept[cell])) widths[cell] = inGaps;
  });
  if (situations)
    forEachHole({ shape: input.shape, values: kept }, situations, (cell, own) => {
      widths[cell] *= factors[own];
    });
  for (let start = 0; start < changed.length; start += CHUNK) {
    const cells = changed.subarray(start, start + CHUNK);
    const levels = noiseLevels(predictor, cells, pick(expected, cells));
    for (let n = 0; n < cells.length; n++) widths[cells[n]] *= levels[n];
  }
  return widths;
}

/** The lower (`side` −1) or upper (+1) bound of each cell that has a margin. Other cells hold their own value. */
export function bounds(predictor: Predictor, verdict: Verdict, widths: FloatArray, side: -1 | 1): FloatArray {
  const { input, expected, isNonNegative } = verdict;
  const [result, floor] = [arrayLike(expected), isNonNegative ? 0 : Number.NEGATIVE_INFINITY];
  result.set(input.values);
  for (let cell = 0; cell < result.length; cell++)
    if (widths[cell] >= 0) result[cell] = Math.max(expected[cell] + side * widths[cell], floor);
  return keepSigns(verdict, predictor, result);
}
