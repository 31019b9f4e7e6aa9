// From a value expected at each cell to flags.

import type { GridValues } from "../arrays/grid.js";
import { joined } from "../arrays/permute.js";
import { CHUNK, chunksOf, type SliceValues } from "../arrays/slices.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { forScaledChunks, type Scaling } from "../fill/scaling.js";
import { loop } from "../loops/index.js";
import type { NoiseModel } from "../noise/noise-model.js";

export interface Verdict {
  readonly input: GridValues;
  /** In the input's units. NaN where nothing determines it. */
  readonly expected: FloatArray;
  /** The flagged cells' positions, in order, and their misfits in noise levels. */
  readonly flagged: Float64Array;
  readonly scores: Float32Array;
  readonly holesFilled: number;
  /** No cell that was kept is negative. */
  readonly isNonNegative: boolean;
}

/** The arrays of a verdict, in the form that loops take. */
export type Outliers = Pick<Verdict, "expected" | "flagged" | "scores"> & Pick<GridValues, "values">;

export const outliersOf = ({ input: { values }, expected, flagged, scores }: Verdict): Outliers => ({
  values,
  expected,
  flagged,
  scores,
});

export interface Judging {
  readonly scaling: Scaling;
  readonly noise: NoiseModel;
  /** 1 for each slice that is determined. */
  readonly known: SliceValues;
  /** Whether fills may be held at zero, should no kept cell be negative. */
  readonly mayClamp: boolean;
}

/** Moves the threshold: twice the sensitivity halves it. For binary data it makes ten times the chance suspect. */
export function withSensitivity(noise: NoiseModel, sensitivity: number, isBinary: boolean): NoiseModel {
  const unlikely = Math.min(0.5, (1 - noise.threshold) * sensitivity ** Math.log2(10));
  return { ...noise, threshold: isBinary && sensitivity > 0 ? 1 - unlikely : noise.threshold / sensitivity };
}

/** Lists the outliers of a run, and returns their number. `tally` counts the filled holes and the negative cells that are kept. */
const judgeRun = loop(
  (
    values: NumericArray,
    expected: FloatArray,
    start: number,
    offsets: Float64Array,
    units: Float64Array,
    levels: Float64Array,
    growth: number,
    threshold: number,
    flagged: Float64Array,
    scores: Float32Array,
    tally: Int32Array,
  ): number => {
    let filled = 0;
    let negatives = 0;
    // One pass for the arithmetic, which can use vectors, and one to list the outliers. Neither branches on the data.
    for (let n = 0; n < units.length; n++) {
      const observed = values[start + n];
      const scaled = expected[start + n];
      const value = offsets[n] + units[n] * scaled + 0 * levels[n];
      const score =
        Math.abs(observed - value) /
        (units[n] * levels[n] * (growth > 0 ? Math.sqrt(1 + growth * Math.abs(scaled)) : 1));
      const isOutlier = +(score >= threshold) | +(Math.abs(observed) === Infinity);
      expected[start + n] = value;
      scores[n] = isOutlier ? (score > 0 ? score : Infinity) : -1;
      filled += +Number.isNaN(observed) & ~+Number.isNaN(value);
      negatives += +(observed < 0) & ~isOutlier;
    }
    let count = 0;
    for (let n = 0; n < units.length; n++) {
      const score = scores[n];
      flagged[count] = start + n;
      scores[count] = score;
      count += +(score >= 0);
    }
    tally[0] += filled;
    tally[1] += negatives;
    return count;
  },
);

/** Flags the outliers, and turns `expected` from scaled values into the input's units, in place. */
export function judgeCells(
  input: GridValues,
  expected: FloatArray,
  { scaling, noise, known, mayClamp }: Judging,
): Verdict {
  const { values } = input;
  const { growth, threshold } = noise;
  // An unknown slice has the noise level NaN, which marks its cells.
  const sliceLevels = noise.levels.map((levels, axis) =>
    known[axis].includes(0) ? levels.map((level, slice) => (known[axis][slice] ? level : Number.NaN)) : levels,
  );
  const levelsAt = chunksOf(input, sliceLevels, "product");
  const run = { cells: new Float64Array(CHUNK), scores: new Float32Array(CHUNK), tally: new Int32Array(2) };
  const [flagged, scores]: [Float64Array[], Float32Array[]] = [[], []];
  forScaledChunks(input, scaling, values.length, (start, offsets, units) => {
    const levels = levelsAt(start, units.length);
    const count = judgeRun(
      values,
      expected,
      start,
      offsets,
      units,
      levels,
      growth,
      threshold,
      run.cells,
      run.scores,
      run.tally,
    );
    flagged.push(run.cells.slice(0, count));
    scores.push(run.scores.slice(0, count));
  });
  const [holesFilled, negatives] = run.tally;
  const isNonNegative = mayClamp && negatives === 0;
  if (isNonNegative) holdAtZero(expected);
  return { input, expected, flagged: joined(flagged), scores: joined(scores), holesFilled, isNonNegative };
}

const holdAtZero = loop((values: FloatArray): void => {
  for (let n = 0; n < values.length; n++) values[n] = values[n] < 0 ? 0 : values[n];
});
