// From a value expected at each cell to flags.

import {
  type CellTable,
  forEachPass,
  forEachRun,
  PASS_TASKS,
  type Pass,
  TASK_CELLS,
  tasksOf,
} from "../arrays/cell-tables.js";
import type { GridValues } from "../arrays/grid.js";
import { joined } from "../arrays/permute.js";
import type { SliceValues } from "../arrays/slices.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { offsetsAndUnits, type Scaling } from "../fill/scaling.js";
import { loop, parallelLoop } from "../loops/index.js";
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

interface Tables {
  readonly offsets: CellTable;
  readonly units: CellTable;
  readonly levels: CellTable;
}

/** What the tasks of a pass found. Each has room for all its cells. */
interface Findings {
  /** The outliers, counted from the pass's start, and their scores. */
  readonly cells: Int32Array;
  readonly scores: Float32Array;
  /** For each task: its outliers, its filled holes, its negative cells that are kept, and its negative expectations. */
  readonly tallies: Int32Array;
}

const TALLIES = 4;

const judgePass = parallelLoop(
  (
    task: number,
    pass: Pass,
    { offsets, units, levels }: Tables,
    values: NumericArray,
    expected: FloatArray,
    { growth, threshold }: Pick<NoiseModel, "growth" | "threshold">,
    { cells, scores, tallies }: Findings,
  ): void => {
    const first = task * TASK_CELLS;
    let [end, count, filled, negatives, belowZero] = [first, 0, 0, 0, 0];
    // One pass for the arithmetic, which can use vectors, and one to list the outliers. Neither branches on the data.
    forEachRun(task, pass, units, (cell, row, column, length) => {
      const offset = offsets.rows[row];
      const rowUnit = units.rows[row];
      const rowLevel = levels.rows[row];
      for (let n = 0; n < length; n++) {
        const observed = values[cell + n];
        const scaled = expected[cell + n];
        const unit = rowUnit * units.columns[column + n];
        const level = rowLevel * levels.columns[column + n];
        const value = offset + offsets.columns[column + n] + unit * scaled + 0 * level;
        const score =
          Math.abs(observed - value) / (unit * level * (growth > 0 ? Math.sqrt(1 + growth * Math.abs(scaled)) : 1));
        const isOutlier = +(score >= threshold) | +(Math.abs(observed) === Infinity);
        expected[cell + n] = value;
        scores[end + n] = isOutlier ? (score > 0 ? score : Infinity) : -1;
        filled += +Number.isNaN(observed) & ~+Number.isNaN(value);
        negatives += +(observed < 0) & ~isOutlier;
        belowZero += +(value < 0);
      }
      end += length;
    });
    for (let n = first; n < end; n++) {
      const score = scores[n];
      cells[first + count] = n;
      scores[first + count] = score;
      count += +(score >= 0);
    }
    tallies.set([count, filled, negatives, belowZero], TALLIES * task);
  },
  () => [TALLIES, TASK_CELLS, forEachRun],
);

/** The outliers of all tasks. Their tallies are added to `totals`. */
const gathered = loop(
  (
    tasks: number,
    start: number,
    { cells, scores, tallies }: Findings,
    totals: Float64Array,
  ): Pick<Verdict, "flagged" | "scores"> => {
    const before = totals[0];
    for (let n = 0; n < TALLIES * tasks; n++) totals[n % TALLIES] += tallies[n];
    const [flagged, theirs] = [new Float64Array(totals[0] - before), new Float32Array(totals[0] - before)];
    for (let task = 0, at = 0; task < tasks; task++)
      for (let n = task * TASK_CELLS; n < task * TASK_CELLS + tallies[TALLIES * task]; n++, at++) {
        flagged[at] = start + cells[n];
        theirs[at] = scores[n];
      }
    return { flagged, scores: theirs };
  },
  () => [TALLIES, TASK_CELLS],
);

/** Flags the outliers, and turns `expected` from scaled values into the input's units, in place. */
export function judgeCells(
  input: GridValues,
  expected: FloatArray,
  { scaling, noise, known, mayClamp }: Judging,
): Verdict {
  const { values } = input;
  // An unknown slice has the noise level NaN, which marks its cells.
  const sliceLevels = noise.levels.map((levels, axis) =>
    known[axis].includes(0) ? levels.map((level, slice) => (known[axis][slice] ? level : Number.NaN)) : levels,
  );
  const room = Math.min(values.length, PASS_TASKS * TASK_CELLS);
  const findings = {
    cells: new Int32Array(room),
    scores: new Float32Array(room),
    tallies: new Int32Array(TALLIES * PASS_TASKS),
  };
  const [parts, totals] = [
    [{ flagged: new Float64Array(0), scores: new Float32Array(0) }] as Pick<Verdict, "flagged" | "scores">[],
    new Float64Array(TALLIES),
  ];
  forEachPass(
    input,
    values.length,
    [...offsetsAndUnits(scaling), [sliceLevels, "product"]],
    (pass, [offsets, units, levels]) => {
      judgePass(
        tasksOf(pass),
        pass,
        { offsets, units, levels },
        values,
        expected,
        { growth: noise.growth, threshold: noise.threshold },
        findings,
      );
      parts.push(gathered(tasksOf(pass), pass.start, findings, totals));
    },
  );
  const [, holesFilled, negatives, belowZero] = totals;
  const isNonNegative = mayClamp && negatives === 0;
  if (isNonNegative && belowZero > 0) holdAtZero(expected);
  const [flagged, scores] = [joined(parts.map((part) => part.flagged)), joined(parts.map((part) => part.scores))];
  return { input, expected, flagged, scores, holesFilled, isNonNegative };
}

const holdAtZero = loop((values: FloatArray): void => {
  for (let n = 0; n < values.length; n++) if (values[n] < 0) values[n] = 0;
});
