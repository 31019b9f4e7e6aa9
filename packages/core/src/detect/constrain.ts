import { sliceFinder } from "../arrays/grid.js";
import { countObserved } from "../arrays/slices.js";
import { includes } from "../arrays/sorting.js";
import type { FloatArray } from "../arrays/types.js";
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

function keepSigns({ input, flagged }: Verdict, axis: number, values: FloatArray): void {
  const sliceOf = sliceFinder(input, axis);
  const isSigned = countObserved(input)[axis].map((count) => Number(count < FEWEST_FOR_SIGN));
  for (let cell = 0, next = 0; cell < values.length; cell++) {
    if (cell === flagged[next]) next++;
    else if (input.values[cell] < 0) isSigned[sliceOf(cell)] = 1;
  }
  for (let cell = 0; cell < values.length; cell++) if (values[cell] < 0 && !isSigned[sliceOf(cell)]) values[cell] = 0;
}

/** Makes the values at the filled and replaced cells keep to the schema's limits and their slices' signs, in place. */
export function constrain(verdict: Constrained, values: FloatArray): FloatArray {
  const { schema, limits, signedAxes, input, flagged, isNonNegative } = verdict;
  for (const axis of isNonNegative ? [] : signedAxes) keepSigns(verdict, axis, values);
  respect(schema, limits, input, (cell) => !Number.isNaN(input.values[cell]) && !includes(flagged, cell), values);
  return values;
}
