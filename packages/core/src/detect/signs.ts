import { stridesOf } from "../arrays/shape.js";
import { isEven } from "../arrays/slices.js";
import { firstAtLeast } from "../arrays/sorting.js";
import type { FloatArray } from "../arrays/types.js";
import { isExact } from "../fill/blend/blend.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { respect } from "../schema/bounds.js";
import type { Verdict } from "./cells.js";

/** With fewer cells, a slice may lack negative values by chance. */
const FEWEST_FOR_SIGN = 30;

/**
 * In a table of different quantities, rainfall stays non-negative beside a temperature that does not. Holds
 * `values` at zero, in place, in each slice of such an axis where no cell that was kept is negative.
 * The fills also keep to what the survey found of their series.
 */
export function keepSigns(
  { input, flagged, isNonNegative }: Verdict,
  { problem, judging, facts }: Predictor,
  values: FloatArray,
): FloatArray {
  const isKept = (cell: number): boolean =>
    !Number.isNaN(input.values[cell]) && flagged[firstAtLeast(flagged, cell)] !== cell;
  if (facts) respect(facts, input, isKept, values);
  const { counts, scaling } = problem;
  // An exact fit is right about signs as it is.
  if (isNonNegative || isExact(judging)) return values;
  for (const axis of [...input.shape.keys()].filter((some) => !isEven(scaling.units[some]))) {
    const stride = stridesOf(input.shape)[axis];
    const sliceOf = (cell: number): number =>
      input.indices?.[axis][cell] ?? Math.floor(cell / stride) % input.shape[axis];
    const isSigned = counts[axis].map((count) => Number(count < FEWEST_FOR_SIGN));
    for (let cell = 0, next = 0; cell < values.length; cell++) {
      if (cell === flagged[next]) next++;
      else if (input.values[cell] < 0) isSigned[sliceOf(cell)] = 1;
    }
    for (let cell = 0; cell < values.length; cell++) if (values[cell] < 0 && !isSigned[sliceOf(cell)]) values[cell] = 0;
  }
  return values;
}
