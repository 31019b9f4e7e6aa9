import { type GridValues, sampleAt } from "../../../arrays/grid.js";
import { sum } from "../../../arrays/statistics.js";
import type { FloatArray } from "../../../arrays/types.js";
import type { Scope } from "../../../backend/scope.js";
import type { ObservedCells } from "../../../methods/options.js";
import { DenseObservations } from "../../../observations/dense.js";
import type { Observations } from "../../../observations/observations.js";
import { observeCells } from "../../../observations/source.js";
import type { Problem } from "../../holdout/problem.js";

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
export function cheapestObservations(scope: Scope, { grid, counts, survey, scaling }: Problem): Observations {
  if (survey.whole) return survey.whole(scope, scaling, grid);
  const count = sum(counts[0]);
  if (grid.indices) return observeCells(scope, observedCells(grid));
  if (count <= SPARSE * grid.values.length)
    return observeCells(scope, sampleAt(grid, observedPositions(grid.values, count)));
  return new DenseObservations(scope.backend, scope.upload({ data: grid.values, shape: grid.shape }), count);
}
