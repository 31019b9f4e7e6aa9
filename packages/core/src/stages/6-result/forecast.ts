// What the held-out cells say about the filled ones.

import { Collector } from "../../arrays/collector.js";
import { cellsOf, pick } from "../../arrays/grid.js";
import { arrayLike } from "../../arrays/permute.js";
import { chunksOf, combineSlices } from "../../arrays/slices.js";
import { mean, quantile } from "../../arrays/statistics.js";
import type { FloatArray } from "../../arrays/types.js";
import { isBinaryLoss } from "../../losses/names.js";
import { absoluteErrors } from "../../noise/misfits.js";
import { noiseAt } from "../../noise/noise-model.js";
import { forScaledChunks, scaleValues, unscaleValues } from "../1-survey/scaling.js";
import { forEachGapCell } from "../2-holdout/gaps.js";
import type { Holdout } from "../2-holdout/hidden-cells.js";
import type { Problem } from "../2-holdout/problem.js";
import type { Predictor } from "../4-blend/predictor.js";
import type { Verdict } from "../5-judge/cells.js";
import { keepSigns } from "../5-judge/signs.js";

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

/** The mean absolute error at some held-out cells, in the input's units, or null if there are none. */
function meanError(
  { holdout, scaling, loss }: Problem,
  verdict: Verdict,
  cells: readonly number[],
  scaled: Float64Array,
): number | null {
  if (cells.length === 0 || scaled.length === 0) return null;
  const fills = unscaleValues(holdout, scaling, scaled.slice()).map((fill) =>
    isBinaryLoss(loss) ? Math.round(fill) : verdict.isNonNegative ? Math.max(fill, 0) : fill,
  );
  return mean(pick(absoluteErrors(fills, pick(verdict.input.values, holdout.positions)), cells));
}

/**
 * The mean noise level in the real gaps over that in their held-out imitations. Those are few, and may have fallen
 * on quieter or busier slices by chance.
 */
function gapCorrection(
  { problem: { holdout, scaling }, noise }: Predictor,
  { input, expected }: Verdict,
  cells: readonly number[],
): number {
  const meanLevel = (positions: ArrayLike<number>): number => {
    const at = cellsOf(input, positions);
    const scaled = scaleValues(
      { ...at, values: pick(expected, positions) },
      scaling,
      new Float64Array(positions.length),
    );
    const units = combineSlices(at, scaling.units, "product");
    return mean(
      noiseAt(at, noise, scaled)
        .map((level, n) => level * units[n])
        .filter(Number.isFinite),
    );
  };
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
    good.map((cells, kind) => {
      const error = meanError(predictor.problem, verdict, cells, fill);
      return error && error * corrections[kind];
    }),
  );
}

/** For scattered holes and for gaps, the multiple of a cell's noise level that holds the given share of the errors. */
function calibrate({ problem: { holdout }, filling, noise }: Predictor, verdict: Verdict, coverage: number): number[] {
  const [predicted, good] = [filling.heldOut, goodCells(holdout, verdict)];
  const levels = noiseAt(holdout, noise, predicted);
  const scores = absoluteErrors(predicted, holdout.values).map((error, n) => error / levels[n]);
  // One more than the plain quantile, as split conformal prediction asks (Lei et al. 2018).
  const widths = good.map((cells) => quantile(pick(scores, cells), coverage * (1 + 1 / cells.length)));
  return widths.map((width, kind) => (Number.isNaN(width) ? widths[1 - kind] : width));
}

/** The lower (`side` −1) or upper (+1) bound of each filled or replaced cell. Other cells hold their own value. */
export function bounds(predictor: Predictor, verdict: Verdict, coverage: number, side: -1 | 1): FloatArray {
  const { holdout, scaling } = predictor.problem;
  const { noise } = predictor;
  const widths = calibrate(predictor, verdict, coverage);
  const { input, expected, flagged, isNonNegative } = verdict;
  const result = arrayLike(expected);
  for (let cell = 0; cell < result.length; cell++) result[cell] = Number.isNaN(input.values[cell]) ? 1 : 0;
  for (const cell of flagged) result[cell] = 1;
  forEachGapCell(holdout.gaps, (cell) => {
    result[cell] = 2;
  });
  const levelsAt = chunksOf(input, noise.levels, "product");
  forScaledChunks(input, scaling, result.length, (start, offsets, units) => {
    const levels = levelsAt(start, units.length);
    for (let n = 0, cell = start; n < units.length; n++, cell++) {
      const level =
        units[n] * levels[n] * Math.sqrt(1 + (noise.growth * Math.abs(expected[cell] - offsets[n])) / units[n]);
      const bound = expected[cell] + side * widths[result[cell] - 1] * level;
      result[cell] = result[cell] === 0 ? input.values[cell] : isNonNegative ? Math.max(bound, 0) : bound;
    }
  });
  return keepSigns(verdict, predictor, result);
}
