// The named arrays in which a model is stored.

import { sizeOf } from "../../arrays/shape.js";
import { asFloat64 } from "../../arrays/tensor.js";
import type { NdArray, Shape, Tensor } from "../../arrays/types.js";
import { InputError } from "../../errors.js";
import { LOSS_NAMES, type LossName } from "../../losses/names.js";
import { principalAxes, type TuckerModel } from "../../models/tucker.js";
import { type Table, tableAlong } from "../holdout/table.js";

export type SavedArrays = Readonly<Record<string, NdArray>>;

export const scalar = (value: number): NdArray => ({ data: Float64Array.of(value), shape: [] });
export const code = (value: number): NdArray => ({ data: Int32Array.of(value), shape: [] });
export const wholeNumbers = (values: readonly number[]): NdArray => ({
  data: Int32Array.from(values),
  shape: [values.length],
});
export const vector = (data: Float64Array): NdArray => ({ data, shape: [data.length] });

/** An array for each axis that has one, as `name_0`, `name_1` and so on. */
export const perAxis = (name: string, parts: readonly (NdArray | undefined)[]): SavedArrays =>
  Object.fromEntries(parts.flatMap((part, axis) => (part ? [[`${name}_${axis}`, part]] : [])));

export const savePatterns = (factors: readonly Tensor[], spectra: readonly Float64Array[]): SavedArrays => ({
  ...perAxis("factor", factors),
  ...perAxis("spectrum", spectra.map(vector)),
});

/** `kind` names the model that a file holds. Its codes are stored, so they never change. */
export const KIND = { tucker: 0, tubal: 1, shrinkage: 2, dynamics: 3, mixture: 4, trees: 5 };

/** A Tucker model's factors are its patterns too. */
export function saveTucker(fitted: TuckerModel): SavedArrays {
  const { model, spectra } = principalAxes(fitted);
  return { kind: code(KIND.tucker), core: model.core, ...savePatterns(model.factors, spectra) };
}

export const damaged = (name: string): InputError =>
  new InputError(`the model is damaged: its array "${name}" is missing or wrong. Fit it again`);

/** Reads saved arrays, and checks the shape of each. */
export class SavedReader {
  constructor(readonly arrays: SavedArrays) {}

  /** Of the data that the model was fitted to. */
  get shape(): Shape {
    return [...this.read("shape", undefined).data];
  }

  get loss(): LossName {
    if (!(this.number("loss") in LOSS_NAMES)) throw damaged("loss");
    return LOSS_NAMES[this.number("loss")];
  }

  get factors(): Tensor[] {
    return this.shape.map((length, axis) => this.read(`factor_${axis}`, length, undefined));
  }

  /** An undefined length may be anything. */
  read(name: string, ...lengths: (number | undefined)[]): Tensor {
    const array = this.arrays[name];
    const fits =
      array?.shape.length === lengths.length &&
      lengths.every((length, axis) => (length ?? array.shape[axis]) === array.shape[axis]);
    if (!fits || array.data.length !== sizeOf(array.shape) || array.data.some(Number.isNaN)) throw damaged(name);
    return { data: asFloat64(array.data), shape: array.shape };
  }

  /** A list of positions, each below `limit`. */
  positions(name: string, limit: number, length?: number): number[] {
    const { data } = this.read(name, length);
    if (data.some((at) => !Number.isInteger(at) || at < 0 || at >= limit)) throw damaged(name);
    return [...data];
  }

  /** The table that a model's rows lie in. */
  get table(): Table {
    return tableAlong(this.shape, this.positions("row_axis", this.shape.length, 1)[0]);
  }

  number(name: string): number {
    return this.read(name).data[0];
  }

  /** A vector for each axis, as long as the axis by default. */
  slices(name: string, length?: number): Float64Array[] {
    return this.shape.map((own, axis) => this.read(`${name}_${axis}`, length ?? own).data);
  }
}
