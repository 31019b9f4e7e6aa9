import { sizeOf } from "../arrays/shape.js";
import { takeSlices } from "../arrays/tensor.js";
import type { FloatArray, NdArray, Tensor } from "../arrays/types.js";
import { withScope } from "../backend/scope.js";
import { principalAxes } from "../models/tucker.js";
import { denseUnfoldings } from "../observations/dense.js";
import { leadingDirections } from "../solvers/directions.js";
import type { Estimator } from "./candidate.js";
import type { Grid } from "./grid.js";
import { expectedValues } from "./low-rank/expand.js";
import type { Session } from "./session.js";

const MOST_PATTERNS = 32;
/** Patterns along a longer axis would cost more to find than they are worth. */
const MOST_PATTERN_CELLS = 100_000;

export interface Description {
  readonly estimator: Estimator;
  readonly factors: readonly Tensor[];
  readonly spectra: readonly Float64Array[];
  readonly rank: readonly number[];
}

/** A fit's main patterns along each axis, for people to look at. `noise` is the typical misfit. */
export async function describe(
  session: Session,
  estimator: Estimator,
  grid: Grid,
  expected: FloatArray,
  noise: number,
): Promise<Description> {
  if (estimator.kind === "tucker") {
    const { model, spectra } = principalAxes(estimator);
    return { estimator: model, factors: model.factors, spectra, rank: model.core.shape };
  }
  const { shape } = grid;
  const isListed = grid.indices && estimator.kind === "tubal";
  const array: NdArray = {
    data: isListed ? await expectedValues(session.backend, estimator, "huber", { shape }) : expected,
    shape,
  };
  const directions = await withScope(session.fastBackend, async (scope) => {
    const unfoldings = denseUnfoldings(scope.backend, scope.upload(array));
    const found = [];
    for (const [axis, length] of shape.entries()) {
      const count = Math.min(MOST_PATTERNS, length, sizeOf(shape) / length, Math.ceil(MOST_PATTERN_CELLS / length));
      found.push(await leadingDirections(unfoldings, { axis, length, count, random: session.random, passes: 2 }));
    }
    return found;
  });
  const spectra = directions.map(({ values }) => values.map((value) => Math.sqrt(Math.max(value, 0))));
  const aboveNoise = shape.map((length, axis) => {
    const edge = noise * (Math.sqrt(length) + Math.sqrt(sizeOf(shape) / length));
    return Math.max(1, spectra[axis].filter((value) => value > edge).length);
  });
  const factors = directions.map(({ vectors }, axis) => takeSlices(vectors, 1, 0, spectra[axis].length));
  return { estimator, factors, spectra, rank: estimator.kind === "tubal" ? [estimator.left.shape[2]] : aboveNoise };
}
