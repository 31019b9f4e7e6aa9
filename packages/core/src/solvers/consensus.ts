import { pseudoInverse } from "../arrays/decompositions.js";
import type { Random } from "../arrays/random.js";
import { quantile } from "../arrays/statistics.js";
import { crossProduct, multiply, scaleSlices } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";

/**
 * The coefficients that bring most rows of `design` within `tolerance` of their values, if some trial finds them.
 * Unlike a convex loss it is not misled by outliers in rows that weigh much. It is least trimmed squares (Rousseeuw
 * and Van Driessen 2006): fit a few random rows, then again and again the half that fits best.
 */
export function consensus(
  design: Tensor,
  values: Float64Array,
  { tolerance, trials, random }: { tolerance: number; trials: number; random: Random },
): Float64Array | undefined {
  const [rows, unknowns] = design.shape;
  if (rows === 0) return undefined;
  // Any `unknowns` rows can be fitted, so they do not count towards the majority.
  const majority = (Math.ceil((rows + unknowns) / 2) - 0.5) / rows;
  for (let trial = 0; trial < trials; trial++) {
    // The first trial starts from all rows, which serves where there are too many unknowns to draw only good ones.
    let misfits = Float64Array.from(values, () => (trial === 0 ? 0 : random.uniform()));
    let limit = quantile(misfits, (unknowns - 0.5) / rows);
    for (let last = Number.POSITIVE_INFINITY; ; last = limit) {
      const chosen = scaleSlices(
        design,
        0,
        misfits.map((misfit) => Number(misfit <= limit)),
      );
      const moments = crossProduct(chosen, { data: values, shape: [rows, 1] });
      const coefficients = multiply(pseudoInverse(crossProduct(chosen, design)), moments);
      misfits = multiply(design, coefficients).data.map((fitted, row) => Math.abs(fitted - values[row]));
      limit = quantile(misfits, majority);
      if (limit < 0.9 * last) continue;
      if (limit <= tolerance) return coefficients.data;
      break;
    }
  }
  return undefined;
}
