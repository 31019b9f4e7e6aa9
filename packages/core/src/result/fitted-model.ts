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
import { type Facts, nearestAllowed } from "../schema/bounds.js";
import { loadRecollection } from "./saved-state.js";
import { readFacts, saveFacts } from "./stored-facts.js";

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
  readonly facts?: Facts;
  /** What the judge learned, the slices' names and the bearings, stored as they are under names that match `EXTRA`. */
  readonly extras: SavedArrays;
}

/** Version 2 has the arrays of version 1, and may have more. */
const FORMAT_VERSION = 2;
const EXTRA = /^(judge_|label|bearings)/;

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
  { problem, saved, rank, noise, facts }: Predictor,
  isNonNegative: boolean,
  extras: SavedArrays = {},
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
    facts,
    extras,
  };
}

/** The model as named arrays, as `model.npz` holds them. */
export function modelToArrays(model: FittedModel): Record<string, NdArray> {
  const { saved, rank, scaling, noise, known, isNonNegative, facts, extras } = detailsOf(model);
  const vectors = { offset: scaling.offsets, unit: scaling.units, noise: noise.levels, known };
  return Object.assign(
    {
      ...saved,
      ...extras,
      ...(facts && saveFacts(facts)),
      format_version: code(FORMAT_VERSION),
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
  if (version !== 1 && version !== FORMAT_VERSION) {
    throw new InputError(
      `the model has format version ${version}, and this release reads up to version ${FORMAT_VERSION}; upgrade lowrank`,
    );
  }
  const saved = new SavedReader(arrays);
  if (saved.shape.length < 2) throw damaged("shape");
  loadBlend(saved);
  loadRecollection(arrays, saved.shape);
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
    facts: readFacts(saved),
    extras: Object.fromEntries(Object.entries(arrays).filter(([name]) => EXTRA.test(name))),
  };
  return model;
}

/** The model's value at some cells, in the input's units. */
export async function predictAt(backend: Backend, model: ModelDetails, { indices }: Cells): Promise<Float64Array> {
  const cells = { shape: model.shape, indices };
  const scaled = await (loadModel(new SavedReader(model.saved)).surface as Surface).at(backend, cells);
  const known = combineSlices(cells, model.known, "product");
  const bounds = model.facts?.axis === undefined ? model.facts?.lines[0] : undefined;
  return unscaleValues(cells, model.scaling, new Float64Array(scaled))
    .map((value) => (bounds ? nearestAllowed(bounds, value) : value))
    .map((value, n) => (known[n] ? Math.max(value, model.isNonNegative ? 0 : value) : Number.NaN));
}
