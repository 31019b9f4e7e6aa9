import * as core from "@lowrank/core";
import { type Filled, flatten, isList, type Nested, nest } from "./nested.js";
import { withBackend } from "./with-backend.js";

/** Without a backend, one is started for the call and freed after it. */
export type PlainDecomposeOptions = Omit<core.DecomposeOptions, "backend"> &
  Partial<Pick<core.DecomposeOptions, "backend">>;

/** A decomposition in nested arrays. The factors of a tubal model are one level deeper than their type says. */
export interface PlainDecomposition<Form> extends Pick<core.Decomposition, "losses" | "history" | "summary"> {
  readonly factors: readonly number[][][];
  readonly core?: Form;
  readonly weights?: number[];
  readonly lowrank: Form;
  readonly sparse: Form;
}

/** The factors of a Tucker, tubal or CP model of an array. The results have the form of the data. */
export function decompose(cells: core.ObservedCells, options?: PlainDecomposeOptions): Promise<core.Decomposition>;
export function decompose<Data extends Nested>(
  nested: Data,
  options?: PlainDecomposeOptions,
): Promise<PlainDecomposition<Filled<Data>>>;
export async function decompose(data: unknown, options: PlainDecomposeOptions = {}): Promise<unknown> {
  const cells = isList(data) ? flatten(data as Nested) : (data as core.ObservedCells);
  const values = cells && typeof cells === "object" && ("values" in cells ? cells.values : cells.data);
  if (!values) throw new core.InputError("the data must be nested arrays, { data, shape } or a list of cells");
  const result = await withBackend(options, values.length, (all) => core.decompose(cells, all));
  if (!isList(data)) return result;
  const nested = (array: core.NdArray): unknown => nest(array.data, array.shape);
  const arrays = (["core", "weights", "lowrank", "sparse"] as const).flatMap((name) =>
    result[name] ? [[name, nested(result[name])]] : [],
  );
  return { ...result, ...Object.fromEntries(arrays), factors: result.factors.map(nested) };
}
