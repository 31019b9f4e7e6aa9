import { sizeOf } from "../arrays/shape.js";
import { asFloat64 } from "../arrays/tensor.js";
import type { NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Estimator } from "../auto/candidate.js";
import type { SliceValues } from "../auto/grid.js";
import type { NoiseModel } from "../auto/noise.js";
import type { Scaling } from "../auto/scaling.js";
import { LONGEST_FULL_AXIS, TERM_COUNT } from "../auto/shrinkage/axis-terms.js";
import { InputError } from "../errors.js";
import { LOSS_NAMES } from "../losses/names.js";
import { tubeTransform } from "../models/transforms.js";
import { tubal } from "../models/tubal.js";
import { tucker } from "../models/tucker.js";
import type { LossName } from "./types.js";

/** What `clean` learned: all that `apply` needs to clean new slices. `modelToArrays` gives its stable form. */
export interface FittedModel {
  readonly shape: Shape;
  /** For each axis of the data, its main patterns as orthonormal columns, strongest first. */
  readonly factors: readonly Tensor[];
  /** For each axis, the singular value that goes with each pattern, in scaled units. */
  readonly spectra: readonly Float64Array[];
}

export interface ModelDetails extends FittedModel {
  /** A Tucker model's factors are `factors`. */
  readonly estimator: Estimator;
  readonly rank: readonly number[];
  readonly loss: LossName;
  readonly scaling: Scaling;
  readonly noise: NoiseModel;
  /** 1 for each slice that the model knows. */
  readonly known: SliceValues;
  readonly isNonNegative: boolean;
}

const FORMAT_VERSION = 1;
/** A stored model holds a position in this list, so it may only grow. */
const KINDS = ["tucker", "tubal", "shrinkage"] as const;

export function detailsOf(model: FittedModel): ModelDetails {
  if (!(model && "estimator" in model))
    throw new InputError("this is not a model; use the one that clean or modelFromArrays returns");
  return model as ModelDetails;
}

const scalar = (value: number): NdArray => ({ data: Float64Array.of(value), shape: [] });
const code = (value: number): NdArray => ({ data: Int32Array.of(value), shape: [] });
const vector = (data: Float64Array): NdArray => ({ data, shape: [data.length] });

/** The model as named arrays, as `model.npz` holds them. */
export function modelToArrays(model: FittedModel): Record<string, NdArray> {
  const { shape, factors, spectra, estimator, rank, loss, scaling, noise, known, isNonNegative } = detailsOf(model);
  const arrays: Record<string, NdArray> = {
    format_version: code(FORMAT_VERSION),
    shape: { data: Int32Array.from(shape), shape: [shape.length] },
    rank: { data: Int32Array.from(rank), shape: [rank.length] },
    kind: code(KINDS.indexOf(estimator.kind)),
    loss: code(LOSS_NAMES.indexOf(loss)),
    non_negative: code(Number(isNonNegative)),
    noise_growth: scalar(noise.growth),
    threshold: scalar(noise.threshold),
  };
  const perAxis = (name: string, parts: readonly (NdArray | undefined)[]): void => {
    for (const [axis, part] of parts.entries()) if (part) arrays[`${name}_${axis}`] = part;
  };
  perAxis("factor", factors);
  const vectors = { spectrum: spectra, offset: scaling.offsets, unit: scaling.units, noise: noise.levels, known };
  for (const [name, slices] of Object.entries(vectors)) perAxis(name, slices.map(vector));
  if (estimator.kind === "tucker") return { ...arrays, core: estimator.core };
  if (estimator.kind === "tubal") return { ...arrays, left: estimator.left, right: estimator.right };
  perAxis("patterns", estimator.patterns);
  perAxis("alone", estimator.weights.alone.map(vector));
  perAxis("together", estimator.weights.together.map(vector));
  return {
    ...arrays,
    interaction: scalar(estimator.weights.interaction),
    clip: scalar(estimator.clip),
    on_roots: code(Number(estimator.onRoots)),
  };
}

/** The inverse of `modelToArrays`. It checks every array's shape. */
export function modelFromArrays(arrays: Readonly<Record<string, NdArray>>): FittedModel {
  const damaged = (name: string): InputError =>
    new InputError(`the model is damaged: its array "${name}" is missing or wrong. Fit it again`);
  /** An undefined length may be anything. */
  const read = (name: string, ...lengths: (number | undefined)[]): Tensor => {
    const array = arrays[name];
    const fits =
      array?.shape.length === lengths.length &&
      lengths.every((length, axis) => (length ?? array.shape[axis]) === array.shape[axis]);
    if (!fits || array.data.length !== sizeOf(array.shape) || array.data.some(Number.isNaN)) throw damaged(name);
    return { data: asFloat64(array.data), shape: array.shape };
  };
  const number = (name: string): number => read(name).data[0];
  const oneOf = <Name>(name: string, names: readonly Name[]): Name => {
    if (!(number(name) in names)) throw damaged(name);
    return names[number(name)];
  };
  if (!arrays.format_version)
    throw new InputError("this is not a lowrank model: it has no format version. Give the model.npz that clean wrote");
  const version = arrays.format_version.data[0];
  if (version !== FORMAT_VERSION) {
    throw new InputError(
      `the model has format version ${version}, and this release reads version ${FORMAT_VERSION}; upgrade lowrank`,
    );
  }
  const shape = [...read("shape", undefined).data];
  if (shape.length < 2) throw damaged("shape");
  const slices = (name: string, length?: number): Float64Array[] =>
    shape.map((own, axis) => read(`${name}_${axis}`, length ?? own).data);
  const factors = shape.map((length, axis) => read(`factor_${axis}`, length, undefined));
  const rank = factors.map((factor) => factor.shape[1]);
  const readers = {
    tucker: (): Estimator => tucker(read("core", ...rank), factors),
    tubal(): Estimator {
      const left = read("left", shape[2], shape[0], undefined);
      return tubal(left, read("right", shape[2], shape[1], left.shape[2]), tubeTransform(left.shape[0]));
    },
    shrinkage: (): Estimator => ({
      kind: "shrinkage",
      patterns: shape.map(
        (length, axis) =>
          arrays[`patterns_${axis}`] &&
          read(`patterns_${axis}`, length, length <= LONGEST_FULL_AXIS ? length : undefined),
      ),
      weights: {
        alone: slices("alone", TERM_COUNT),
        together: slices("together", TERM_COUNT),
        interaction: number("interaction"),
      },
      clip: number("clip"),
      onRoots: number("on_roots") === 1,
    }),
  };
  const model: ModelDetails = {
    shape,
    factors,
    spectra: rank.map((count, axis) => read(`spectrum_${axis}`, count).data),
    estimator: readers[oneOf("kind", KINDS)](),
    rank: [...read("rank", undefined).data],
    loss: oneOf("loss", LOSS_NAMES),
    scaling: { offsets: slices("offset"), units: slices("unit") },
    noise: { levels: slices("noise"), growth: number("noise_growth"), threshold: number("threshold") },
    known: slices("known"),
    isNonNegative: number("non_negative") === 1,
  };
  return model;
}
