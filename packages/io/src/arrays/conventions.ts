import type { AxisHint } from "@lowrank/core";
import type { Dataset, ReadOptions } from "../dataset.js";
import { arrayDataset, missingNumbers } from "./array-dataset.js";
import { decode } from "./coding.js";
import { npyWriter } from "./npy.js";
import { type ElementType, type StoredArray, typeOf } from "./stored.js";
import { chooseVariable, type Variable } from "./variables.js";

/** A variable of NetCDF or HDF5, which may follow the NetCDF User Guide's and the CF conventions. */
export interface AttributedVariable extends Variable {
  readonly attribute: (name: string) => unknown;
  /** The name of each axis, which a variable with its coordinates may share. */
  readonly dimensions: () => readonly (string | undefined)[];
  readonly read: () => StoredArray;
}

/** What NetCDF puts in cells that were never written. */
export const DEFAULT_FILLS: Partial<Record<ElementType, number>> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  float32: 9.969209968386869e36,
  float64: 9.969209968386869e36,
};

function numbers({ attribute }: AttributedVariable, name: string): number[] {
  return [attribute(name)].flat().filter((value) => typeof value === "number");
}

/** Packed numbers are returned unpacked, since `.npy` has no place for a scale or a fill value. */
export function unpack(
  variable: AttributedVariable,
  isNetcdf: boolean,
  options: ReadOptions,
  notes: string[],
): StoredArray {
  let stored = variable.read();
  const declared = numbers(variable, "_FillValue");
  const usual = isNetcdf && declared.length === 0 ? DEFAULT_FILLS[stored.type] : undefined;
  let fill = [...declared, ...numbers(variable, "missing_value")].filter((value) => !Number.isNaN(value));
  if (usual !== undefined && (stored.data as Float64Array).includes(usual)) fill.push(usual);
  if (stored.type === "float32") fill = fill.map(Math.fround);
  if (variable.attribute("_Unsigned") === "true" && (stored.type === "int8" || stored.type === "int16")) {
    const Unsigned = stored.type === "int8" ? Uint8Array : Uint16Array;
    stored = { ...stored, type: `u${stored.type}`, data: new Unsigned(stored.data as Int16Array) };
    fill = [...new Unsigned(fill)];
  }
  const [low = numbers(variable, "valid_min")[0], high = numbers(variable, "valid_max")[0]] = numbers(
    variable,
    "valid_range",
  );
  const [[scale = 1], [offset = 0]] = [numbers(variable, "scale_factor"), numbers(variable, "add_offset")];
  // Some files give the range of packed numbers in unpacked units, so there it is not trusted.
  const packed = scale !== 1 || offset !== 0;
  const bounded = !packed && (low !== undefined || high !== undefined);
  const holes = bounded
    ? Uint8Array.from<number | bigint>(stored.data, (value) => Number(value < low || value > high))
    : undefined;
  if (!packed && !holes && fill.length === 0) return stored;

  if (fill.length > 0) notes.push(`The fill value ${fill.join(" or ")} marks a hole.`);
  if (packed) notes.push(`Values are unpacked with scale ${scale} and offset ${offset}.`);
  const { data } = decode(stored, {
    fill: [...fill, ...(packed ? missingNumbers(options) : [])],
    holes,
    scale,
    offset,
  });
  return { ...stored, type: typeOf(data), data };
}

function axisOf(dimension: string | undefined, length: number, variables: readonly AttributedVariable[]): AxisHint {
  if (!dimension) return {};
  const name = dimension.replace(/.*\//, "");
  const scale = variables.find(
    (other) => other.name === dimension && !other.unusable && other.shape.join() === `${length}`,
  );
  const kind = /^(valid_)?time$/i.test(name) || / since /.test(String(scale?.attribute("units"))) ? "time" : undefined;
  const values = scale && decode(scale.read()).data;
  const digits = values instanceof Float32Array ? 7 : 15;
  return { name, kind, label: values && ((index) => String(Number(values[index].toPrecision(digits)))) };
}

/** The variable to clean, with the names and labels of its axes. */
export function chooseAttributed<V extends AttributedVariable>(
  all: readonly V[],
  options: ReadOptions,
): { chosen: V; notes: string[]; axes: AxisHint[] } {
  const helpers = new Set(
    all.flatMap(({ attribute }) =>
      ["bounds", "coordinates"].flatMap((name) => String(attribute(name) ?? "").split(" ")),
    ),
  );
  const variables = all.map((variable) => ({ ...variable, auxiliary: helpers.has(variable.name) }));
  const { chosen, notes } = chooseVariable(variables, options.variable);
  const dimensions = chosen.dimensions();
  return { chosen, notes, axes: chosen.shape.map((length, axis) => axisOf(dimensions[axis], length, variables)) };
}

export function attributedDataset(
  format: "NetCDF" | "HDF5",
  all: readonly AttributedVariable[],
  options: ReadOptions,
): Dataset {
  const { chosen, notes, axes } = chooseAttributed(all, options);
  const stored = unpack(chosen, format === "NetCDF", options, notes);
  return arrayDataset({ format, stored, axes, notes, writers: () => [npyWriter] }, options);
}
