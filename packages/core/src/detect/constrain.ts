import { type Slicing, sliceAt, slicingOf } from "../arrays/grid.js";
import { countObserved } from "../arrays/slices.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { loop } from "../loops/index.js";
import type { BoundSchema } from "../schema/bound.js";
import type { Limits } from "../schema/constraints.js";
import { respect } from "../schema/constraints.js";
import type { Verdict } from "./cells.js";

/** With fewer cells, a slice may lack negative values by chance. */
const FEWEST_FOR_SIGN = 30;

export interface Constrained extends Verdict {
  readonly schema: BoundSchema;
  readonly limits: readonly Limits[];
  /** In a table of different quantities, rainfall stays non-negative beside a temperature that does not. */
  readonly signedAxes: readonly number[];
}

/** Holds the values at zero in the slices that have enough readings, of which none that was kept is negative. */
const keepSigns = loop(
  (given: NumericArray, flagged: Float64Array, slicing: Slicing, counts: Float64Array, values: FloatArray): void => {
    const isSigned = counts.map((count) => +(count < FEWEST_FOR_SIGN));
    for (let cell = 0, next = 0; cell < values.length; cell++) {
      if (next < flagged.length && cell === flagged[next]) next++;
      else if (given[cell] < 0) isSigned[sliceAt(slicing, cell)] = 1;
    }
    for (let cell = 0; cell < values.length; cell++)
      if (values[cell] < 0 && !isSigned[sliceAt(slicing, cell)]) values[cell] = 0;
  },
  () => [FEWEST_FOR_SIGN, sliceAt],
);

/** Makes the values at the filled and replaced cells keep to the schema's limits and their slices' signs, in place. */
export function constrain(verdict: Constrained, values: FloatArray): FloatArray {
  const { schema, limits, signedAxes, input, flagged, isNonNegative } = verdict;
  for (const axis of isNonNegative ? [] : signedAxes)
    keepSigns(input.values, flagged, slicingOf(input, axis), countObserved(input)[axis], values);
  respect(schema, limits, input, flagged, values);
  return values;
}
