import { arrayLike } from "../arrays/permute.js";
import { axisView, cellsAt, sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { FloatArray } from "../arrays/types.js";
import type { Scope } from "../backend/scope.js";
import type { ObservedCells } from "../methods/options.js";
import { DenseObservations } from "../observations/dense.js";
import type { Observations } from "../observations/observations.js";
import { observeCells } from "../observations/source.js";
import type { LossName } from "../tasks/types.js";
import { interpolate } from "./baselines.js";
import { type GridValues, pick, type Sample, type SliceValues, sampleAt } from "./grid.js";
import type { Holdout } from "./holdout.js";
import { countObserved, type SampleSize } from "./survey.js";

export interface ResolvedSample extends Sample {
  /** The finest misfit that means anything at each cell. */
  readonly resolution: Float64Array;
}

/** The scaled data as the candidates see it. */
export interface Workspace {
  /** NaN at holes, and at the held-out cells until `reveal`. */
  readonly grid: GridValues<FloatArray>;
  readonly holdout: Holdout;
  /** Observed cells at random that are not held out. They are drawn when first asked for. */
  sample(size: SampleSize): ResolvedSample;
  /** Observed cells per slice, the held-out ones included. */
  readonly counts: SliceValues;
  /** Whether values run smoothly along each axis. */
  readonly ordered: readonly boolean[];
  /** Whether they may. A hint of it is enough for the shrinkage model, whose tuning drops what does not pay. */
  readonly smoothed: readonly boolean[];
  readonly timeAxes: readonly number[];
  readonly loss: LossName;
  /** If the grid is a sample of a larger array: all of that array, with the same cells hidden. */
  readonly observe?: (scope: Scope) => Observations;
}

function place(out: FloatArray, positions: Float64Array, values: Float64Array): void {
  for (let n = 0; n < positions.length; n++) out[positions[n]] = values[n];
}

export function hide({ grid, holdout }: Pick<Workspace, "grid" | "holdout">): void {
  place(grid.values, holdout.positions, new Float64Array(holdout.positions.length).fill(Number.NaN));
}

export function reveal({ grid, holdout }: Workspace): void {
  place(grid.values, holdout.positions, holdout.values);
}

/** Replaces what is expected at times when nothing was observed by a line between the times on either side. */
export function bridgeTimeGaps({ grid: { shape }, counts, timeAxes }: Workspace, expected: FloatArray): void {
  for (const axis of timeAxes.filter((time) => counts[time].includes(0))) {
    const { before, length, after } = axisView(shape, axis);
    for (let run = 0; run < before * length; run++)
      if (counts[axis][run % length] === 0) expected.fill(Number.NaN, run * after, (run + 1) * after);
    interpolate({ data: expected, shape }, axis);
  }
}

/** The workspace as the fits see it, if the hold-out took all that was observed at some time. */
export function withHiddenTimes(workspace: Workspace): Workspace | undefined {
  const { holdout, timeAxes } = workspace;
  if (timeAxes.length === 0) return undefined;
  const hidden = countObserved(holdout);
  const counts = workspace.counts.map((along, axis) => along.map((count, slice) => count - hidden[axis][slice]));
  const isEmptied = timeAxes.some((axis) =>
    counts[axis].some((count, slice) => count === 0 && hidden[axis][slice] > 0),
  );
  return isEmptied ? { ...workspace, counts } : undefined;
}

/** The held-out cells of a fit's array, with the times that it never saw bridged as real ones will be. In place. */
export function heldOutOf(workspace: Workspace, expected: FloatArray): Float64Array {
  bridgeTimeGaps(withHiddenTimes(workspace) ?? workspace, expected);
  return pick(expected, workspace.holdout.positions);
}

/** The grid in the form that observations are made from: a dense array, or a list without its NaN. */
export function observedCells({ shape, indices, values }: GridValues<FloatArray>): ObservedCells {
  if (!indices) return { data: values, shape };
  const withoutHoles = <List extends Int32Array | Float64Array>(from: ArrayLike<number>, into: List): List => {
    let count = 0;
    for (let n = 0; n < values.length; n++) if (!Number.isNaN(values[n])) into[count++] = from[n];
    return into.subarray(0, count) as List;
  };
  const kept = indices.map((along) => withoutHoles(along, new Int32Array(values.length)));
  return { shape, indices: kept, values: withoutHoles(values, new Float64Array(values.length)) };
}

/** Below this share of observed cells, a pass over a list of them is cheaper than a sweep over the array. */
const SPARSE = 0.03;

function observedPositions(values: FloatArray, most: number): Float64Array {
  const positions = new Float64Array(most);
  let count = 0;
  for (let n = 0; n < values.length; n++) if (!Number.isNaN(values[n])) positions[count++] = n;
  return positions.subarray(0, count);
}

/** The grid on a backend, as a list if it is nearly all holes. It lasts as long as the scope. */
export function cheapestObservations(scope: Scope, { grid, counts }: Workspace): Observations {
  const count = sum(counts[0]);
  if (grid.indices) return observeCells(scope, observedCells(grid));
  if (count <= SPARSE * grid.values.length)
    return observeCells(scope, sampleAt(grid, observedPositions(grid.values, count)));
  return new DenseObservations(scope.backend, scope.upload({ data: grid.values, shape: grid.shape }), count);
}

export interface Folding {
  readonly workspace: Workspace;
  /** Copies values of the folded array back to the original layout. */
  unfold(folded: FloatArray): FloatArray;
}

/** Splits a time axis in two, cycles by steps within a cycle. The last cycle is completed with holes. */
export function foldTime(original: Workspace, axis: number, period: number): Folding {
  const { grid, holdout, sample, ordered, smoothed, timeAxes } = original;
  const { before, length, after } = axisView(grid.shape, axis);
  const cycles = Math.ceil(length / period);
  const shape = grid.shape.toSpliced(axis, 1, cycles, period);
  const [run, paddedRun] = [length * after, cycles * period * after];
  const copyRuns = (from: FloatArray, fromRun: number, into: FloatArray, intoRun: number): FloatArray => {
    for (let outer = 0; outer < before; outer++)
      into.set(from.subarray(outer * fromRun, outer * fromRun + run), outer * intoRun);
    return into;
  };
  const moved = <Cells extends Sample>(cells: Cells): Cells => {
    const positions = cells.positions.map((position) => Math.floor(position / run) * paddedRun + (position % run));
    return { ...cells, ...cellsAt(shape, positions), positions };
  };
  const values = copyRuns(grid.values, run, arrayLike(grid.values, sizeOf(shape)).fill(Number.NaN), paddedRun);
  const folded = {
    ...original,
    grid: { shape, values },
    holdout: moved(holdout),
    sample: (size: SampleSize) => moved(sample(size)),
    ordered: ordered.toSpliced(axis, 1, true, true),
    smoothed: smoothed.toSpliced(axis, 1, true, true),
    timeAxes: timeAxes.flatMap((other) => (other === axis ? [axis + 1, axis] : other > axis ? other + 1 : other)),
  };
  reveal(folded);
  const counts = countObserved(folded.grid);
  hide(folded);
  return {
    workspace: { ...folded, counts },
    unfold: (from) => copyRuns(from, paddedRun, arrayLike(from, grid.values.length), run),
  };
}
