import type { Sample } from "../../arrays/grid.js";
import { arrayLike } from "../../arrays/permute.js";
import { axisView, cellsAt, sizeOf } from "../../arrays/shape.js";
import { countObserved } from "../../arrays/slices.js";
import type { FloatArray } from "../../arrays/types.js";
import type { SampleSize } from "../1-survey/sample.js";
import { hide, type Problem, reveal } from "./problem.js";

export interface Folding {
  readonly problem: Problem;
  /** Copies values of the folded array back to the original layout. */
  unfold(folded: FloatArray): FloatArray;
}

/** Splits a time axis in two, cycles by steps within a cycle. The last cycle is completed with holes. */
export function foldTime(original: Problem, axis: number, period: number): Folding {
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
    problem: { ...folded, counts },
    unfold: (from) => copyRuns(from, paddedRun, arrayLike(from, grid.values.length), run),
  };
}
