import { sizeOf } from "../../arrays/shape.js";
import { asFloat64, modeProduct, takeSlices, transpose } from "../../arrays/tensor.js";
import type { NdArray, Tensor } from "../../arrays/types.js";
import { withScope } from "../../backend/scope.js";
import { LOSS_NAMES } from "../../losses/names.js";
import { denseUnfoldings } from "../../observations/dense.js";
import type { Run } from "../../run/run.js";
import { leadingDirections } from "../../solvers/directions.js";
import { loadModel } from "../estimators/list.js";
import { code, KIND, type SavedArrays, SavedReader, savePatterns, wholeNumbers } from "../estimators/saved.js";
import type { Blend } from "./blend.js";

const MOST_PATTERNS = 32;
/** Patterns along a longer axis would cost more to find than they are worth. */
const MOST_PATTERN_CELLS = 100_000;

/** What the blend learned, with its main patterns along each axis for people to look at. `noise` is the typical misfit. */
export async function withPatterns(
  { problem, learned, expected }: Blend,
  run: Run,
  noise: number,
): Promise<{ saved: SavedArrays; rank: readonly number[] }> {
  const { shape, indices } = problem.grid;
  const own: SavedArrays = {
    ...learned.save(),
    shape: wholeNumbers(shape),
    loss: code(LOSS_NAMES.indexOf(problem.loss)),
  };
  if (own.factor_0) return { saved: own, rank: new SavedReader(own).factors.map((factor) => factor.shape[1]) };
  const { random } = run.part("patterns");
  const surface = indices && loadModel(new SavedReader(own)).surface;
  const array: NdArray = { data: (await surface?.at(run.backend, { shape })) ?? expected, shape };
  const directions = await withScope(run.fastBackend, async (scope) => {
    const unfoldings = denseUnfoldings(scope.backend, scope.upload(array));
    const found = [];
    for (const [axis, length] of shape.entries()) {
      const count = Math.min(MOST_PATTERNS, length, sizeOf(shape) / length, Math.ceil(MOST_PATTERN_CELLS / length));
      found.push(await leadingDirections(unfoldings, { axis, length, count, random, passes: 2 }));
    }
    return found;
  });
  const spectra = directions.map(({ values }) => values.map((value) => Math.sqrt(Math.max(value, 0))));
  const aboveNoise = shape.map((length, axis) => {
    const edge = noise * (Math.sqrt(length) + Math.sqrt(sizeOf(shape) / length));
    return Math.max(1, spectra[axis].filter((value) => value > edge).length);
  });
  const factors = directions.map(({ vectors }, axis) => takeSlices(vectors, 1, 0, spectra[axis].length));
  // A blend has no single model, so its patterns stand in as one.
  const core = (): Tensor =>
    factors.reduce((partial, factor, axis) => modeProduct(partial, axis, transpose(factor)), {
      data: asFloat64(array.data),
      shape,
    });
  const standIn: SavedArrays = own.kind ? {} : { kind: code(KIND.tucker), core: core() };
  return { saved: { ...own, ...standIn, ...savePatterns(factors, spectra) }, rank: learned.rank ?? aboveNoise };
}
