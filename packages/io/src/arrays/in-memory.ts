// An array that another program holds, with its coordinates, read as a variable of NetCDF or Zarr would be.
import { InputError, type Shape } from "@lowrank/core";
import type { DenseDataset, ReadOptions } from "../dataset.js";
import { checkShape } from "../limits.js";
import { arrayDataset } from "./array-dataset.js";
import { describeAxes } from "./conventions/store.js";
import type { AttributedVariable, Reader } from "./conventions/variable.js";
import { elementsOf, isElementType, type StoredArray, toStored } from "./stored.js";

export interface LabelledArray {
  /** Such as `float32`, `int64` or `bool`. */
  readonly type: string;
  readonly shape: Shape;
  /** Each cell is then two elements: its real and its imaginary part. */
  readonly complex?: boolean;
  /** Little-endian elements in row-major order. */
  readonly bytes: Uint8Array;
  /** For each axis: its name, its coordinates if it has any, and their units as the CF conventions spell them. */
  readonly axes?: readonly {
    readonly name: string;
    readonly labels?: Float64Array | readonly string[];
    readonly units?: string;
  }[];
}

type Variable = AttributedVariable & { readonly labels?: Float64Array | readonly string[] };

const READER: Reader<Variable> = {
  elements: ({ labels, shape }) => toStored({ data: labels as Float64Array, shape }),
  texts: ({ labels }) => labels as readonly string[],
};

/** The dataset's only file for each result is its bare elements, in the array's own type for `cleaned`. */
export async function readLabelledArray(array: LabelledArray, options: ReadOptions = {}): Promise<DenseDataset> {
  const { type, shape, complex, bytes, axes = [] } = array;
  if (!isElementType(type)) throw new InputError(`an array of ${type} cannot be read; give numbers`);
  checkShape(shape);
  const variable = (name: string, own: Shape, dimensions: readonly string[]): Variable => ({
    name,
    shape: own,
    chunk: own,
    dimensions,
    attributes: {},
    floating: [],
  });
  const variables = axes.flatMap(({ name, labels, units }): Variable[] => {
    const kind = labels instanceof Float64Array ? ({ type: "float64" } as const) : { unusable: "text" };
    return labels ? [{ ...variable(name, [labels.length], [name]), ...kind, labels, attributes: { units } }] : [];
  });
  const field = variable(
    "",
    shape,
    axes.map(({ name }) => name),
  );
  const hints = await describeAxes({ format: "array", variables, open: (job) => job(READER) }, field, READER);
  const stored = { type, shape, complex, data: elementsOf(bytes, type) };
  const write = ({ data }: StoredArray): Uint8Array[] => [
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ];
  return arrayDataset({ format: "array", stored, axes: hints, writers: () => [{ suffix: "", write }] }, options);
}
