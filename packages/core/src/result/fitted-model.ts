import { combineSlices, type SliceValues } from "../arrays/slices.js";
import type { Cells, NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { InputError } from "../errors.js";
import type { Predictor } from "../fill/blend/predictor.js";
import { loadBlend } from "../fill/blend/stored.js";
import type { Surface } from "../fill/estimators/estimator.js";
import { loadModel } from "../fill/estimators/list.js";
import {
  code,
  damaged,
  perAxis,
  type SavedArrays,
  SavedReader,
  scalar,
  vector,
  wholeNumbers,
} from "../fill/estimators/saved.js";
import { type Scaling, unscaleValues } from "../fill/scaling.js";
import type { LossName } from "../losses/names.js";
import type { NoiseModel } from "../noise/noise-model.js";
import type { BoundSchema } from "../schema/bound.js";
import { fieldFinder } from "../schema/bound.js";
import { limitsOf, nearestAllowed } from "../schema/constraints.js";
import { loadState } from "./saved-state.js";

/** What `clean` learned: all that `apply` needs to clean new slices. `modelToArrays` gives its stable form. */
export interface FittedModel {
  readonly shape: Shape;
  /** For each axis of the data, its main patterns as orthonormal columns, strongest first. */
  readonly factors: readonly Tensor[];
  /** For each axis, the singular value that goes with each pattern, in scaled units. */
  readonly spectra: readonly Float64Array[];
}

export interface ModelDetails extends FittedModel {
  /** What the estimators learned. */
  readonly saved: SavedArrays;
  readonly rank: readonly number[];
  readonly loss: LossName;
  readonly scaling: Scaling;
  readonly noise: NoiseModel;
  /** 1 for each slice that the model knows. */
  readonly known: SliceValues;
  readonly isNonNegative: boolean;
  /** Set if its values are given as they are, whatever bounds were inferred. */
  readonly isBare: boolean;
  /** The schema and the rest of the saved state, stored as they are under names that match `EXTRA`. */
  readonly extras: SavedArrays;
}

/** Version 2 has the arrays of version 1, and may have more. Version 3 has a schema in place of the `fact_` ones. */
const FORMAT_VERSION = 3;
const EXTRA = /^(judge_|label|bearings|schema|fact_)/;

export function detailsOf(model: FittedModel): ModelDetails {
  if (!(model && "saved" in model))
    throw new InputError("this is not a model; use the one that clean or modelFromArrays returns");
  return model as ModelDetails;
}

function patternsOf(saved: SavedReader): FittedModel {
  const { shape, factors } = saved;
  return {
    shape,
    factors,
    spectra: factors.map((factor, axis) => saved.read(`spectrum_${axis}`, factor.shape[1]).data),
  };
}

export function fittedModel(
  { problem, saved, rank, noise, isBare }: Predictor,
  isNonNegative: boolean,
  extras: SavedArrays,
): ModelDetails {
  const { loss, scaling, counts } = problem;
  const known = counts.map((along) => along.map(Math.sign));
  return {
    ...patternsOf(new SavedReader(saved)),
    saved,
    rank,
    loss,
    scaling,
    noise,
    known,
    isNonNegative,
    isBare,
    extras,
  };
}

/** The model as named arrays, as `model.npz` holds them. */
export function modelToArrays(model: FittedModel): Record<string, NdArray> {
  const { saved, rank, scaling, noise, known, isNonNegative, isBare, extras } = detailsOf(model);
  const vectors = { offset: scaling.offsets, unit: scaling.units, noise: noise.levels, known };
  return Object.assign(
    {
      ...saved,
      ...extras,
      ...(extras.schema && { bare: code(Number(isBare)) }),
      // A model that came without a schema is written as it came.
      format_version: code(extras.schema ? FORMAT_VERSION : 2),
      rank: wholeNumbers(rank),
      non_negative: code(Number(isNonNegative)),
    },
    { noise_growth: scalar(noise.growth), threshold: scalar(noise.threshold) },
    ...Object.entries(vectors).map(([name, slices]) => perAxis(name, slices.map(vector))),
  );
}

/** The inverse of `modelToArrays`. It checks every array's shape. */
export function modelFromArrays(arrays: Readonly<Record<string, NdArray>>): FittedModel {
  if (!arrays.format_version)
    throw new InputError("this is not a lowrank model: it has no format version. Give the model.npz that clean wrote");
  const version = arrays.format_version.data[0];
  if (![1, 2, FORMAT_VERSION].includes(version)) {
    throw new InputError(
      `the model has format version ${version}, and this release reads up to version ${FORMAT_VERSION}; upgrade lowrank`,
    );
  }
  const saved = new SavedReader(arrays);
  if (saved.shape.length < 2) throw damaged("shape");
  loadBlend(saved);
  if (!loadState(arrays, saved.shape).schema && version === FORMAT_VERSION) throw damaged("schema");
  const model: ModelDetails = {
    ...patternsOf(saved),
    saved: arrays,
    rank: [...saved.read("rank", undefined).data],
    loss: saved.loss,
    scaling: { offsets: saved.slices("offset"), units: saved.slices("unit") },
    noise: {
      levels: saved.slices("noise"),
      growth: saved.number("noise_growth"),
      threshold: saved.number("threshold"),
    },
    known: saved.slices("known"),
    isNonNegative: saved.number("non_negative") === 1,
    isBare: version === FORMAT_VERSION ? saved.number("bare") === 1 : !arrays.fact_lines,
    extras: Object.fromEntries(Object.entries(arrays).filter(([name]) => EXTRA.test(name))),
  };
  return model;
}

/** The model's value at some cells, in the input's units. */
export async function predictAt(
  backend: Backend,
  model: ModelDetails,
  schema: BoundSchema,
  { indices }: Cells,
): Promise<Float64Array> {
  const cells = { shape: model.shape, indices };
  const scaled = await (loadModel(new SavedReader(model.saved)).surface as Surface).at(backend, cells);
  const known = combineSlices(cells, model.known, "product");
  const [limits, fieldOf] = [limitsOf(schema, model.isBare), fieldFinder(schema, cells)];
  return unscaleValues(cells, model.scaling, new Float64Array(scaled)).map((value, n) =>
    known[n] ? nearestAllowed(limits[fieldOf(n)], Math.max(value, model.isNonNegative ? 0 : value)) : Number.NaN,
  );
}
