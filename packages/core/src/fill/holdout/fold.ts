import type { Sample } from "../../arrays/grid.js";
import { arrayLike } from "../../arrays/permute.js";
import type { SampleSize } from "../../arrays/sample.js";
import { axisView, cellsAt, sizeOf } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import type { FloatArray } from "../../arrays/types.js";
import { type Problem, revealed } from "./problem.js";

export interface Folding {
  readonly problem: Problem;
  /** Copies values of the folded array back to the original layout. */
  unfold(folded: FloatArray): FloatArray;
}

/** Splits a time axis in two, cycles by steps within a cycle. The data starts at step `phase`, and holes pad it. */
export function foldTime(original: Problem, axis: number, period: number, phase = 0): Folding {
  const { grid, holdout, sample, ordered, smoothed, timeAxes } = original;
  const { before, length, after } = axisView(grid.shape, axis);
  const cycles = Math.ceil((phase + length) / period);
  const shape = grid.shape.toSpliced(axis, 1, cycles, period);
  const [run, paddedRun] = [length * after, cycles * period * after];
  const lead = phase * after;
  const copyRuns = (from: FloatArray, fromRun: number, into: FloatArray, intoRun: number, start = 0): FloatArray => {
    for (let outer = 0; outer < before; outer++)
      into.set(from.subarray(outer * fromRun, outer * fromRun + run), start + outer * intoRun);
    return into;
  };
  const moved = <Cells extends Sample>(cells: Cells): Cells => {
    const positions = cells.positions.map(
      (position) => Math.floor(position / run) * paddedRun + lead + (position % run),
    );
    return { ...cells, ...cellsAt(shape, positions), positions };
  };
  const values = copyRuns(grid.values, run, arrayLike(grid.values, sizeOf(shape)).fill(Number.NaN), paddedRun, lead);
  const folded = {
    ...original,
    grid: { shape, values },
    holdout: moved(holdout),
    sample: (size: SampleSize) => moved(sample(size)),
    ordered: ordered.toSpliced(axis, 1, true, true),
    smoothed: smoothed.toSpliced(axis, 1, true, true),
    timeAxes: timeAxes.flatMap((other) => (other === axis ? [axis + 1, axis] : other > axis ? other + 1 : other)),
  };
  const counts = countObserved(revealed(folded).grid);
  return {
    problem: { ...folded, counts },
    unfold: (from) => copyRuns(from.subarray(lead), paddedRun, arrayLike(from, grid.values.length), run),
  };
}
