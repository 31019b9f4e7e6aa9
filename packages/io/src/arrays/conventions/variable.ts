import type { Box, Shape } from "@lowrank/core";
import type { StoredArray } from "../stored.js";
import type { Variable } from "../variables.js";

/** The attributes that the NetCDF User's Guide and the CF conventions give a meaning which matters here. */
export const ATTRIBUTES = [
  ...["_FillValue", "missing_value", "valid_range", "valid_min", "valid_max", "scale_factor", "add_offset"],
  ...[
    "_Unsigned",
    "actual_range",
    "long_name",
    "units",
    "calendar",
    "axis",
    "standard_name",
    "cf_role",
    "flag_values",
    "flag_masks",
  ],
  ...["flag_meanings", "bounds", "climatology", "coordinates", "ancillary_variables", "cell_measures", "formula_terms"],
];

/** A variable of NetCDF, HDF5 or Zarr, which may follow those conventions. */
export interface AttributedVariable extends Variable {
  readonly complex?: boolean;
  /** Each is a text, a number or a list of them. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** The names of the attributes that are stored as floating-point numbers. */
  readonly floating: readonly string[];
  /** The full name of each axis, which a variable with its coordinates may share. */
  readonly dimensions: readonly (string | undefined)[];
  /** Boxes that are made of whole chunks with these sides are the cheapest to read. */
  readonly chunk: Shape;
  /** What the format itself gives the cells that were never written, if that marks a hole. */
  readonly unwritten?: number;
}

export interface Reader<V> {
  elements(variable: V, box: Box): StoredArray | Promise<StoredArray>;
  /** The entries of a vector of texts. */
  texts(variable: V): readonly string[] | Promise<readonly string[]>;
}

/** A file of such variables. */
export interface Store<V extends AttributedVariable = AttributedVariable> {
  readonly format: string;
  readonly variables: readonly V[];
  /** Opens it for the duration of a job. */
  open<Result>(job: (reader: Reader<V>) => Promise<Result>): Promise<Result>;
}

export function numbersOf({ attributes }: AttributedVariable, name: string): number[] {
  return [attributes[name]].flat().filter((value) => typeof value === "number");
}

export function textOf({ attributes }: AttributedVariable, name: string): string {
  return String(attributes[name] ?? "").trim();
}

export const lastPart = (path: string): string => path.replace(/.*\//, "");

/** The full names of the variables that an attribute lists, by their names within the group or from the root. */
export function listedBy(variable: AttributedVariable, attribute: string): string[] {
  const group = variable.name.replace(/[^/]*$/, "");
  const names = textOf(variable, attribute).split(/[\s,]+/);
  return names.filter((name) => /[^:]$/.test(name)).flatMap((name) => [group + name, name.replace(/^\//, "")]);
}
