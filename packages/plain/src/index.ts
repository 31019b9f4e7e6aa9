import * as core from "@lowrank/core";
import type { ReadOptions } from "@lowrank/io";
import type { Row } from "@lowrank/io/rows";
import { type Filled, flatten, isList, type Nested, nest } from "./nested.js";
import { withBackend } from "./with-backend.js";

export { decompose, type PlainDecomposeOptions, type PlainDecomposition } from "./decompose.js";
export { monitor, type PlainMonitorOptions, type RowMonitor } from "./monitor.js";
export type { Filled, Nested, Row };

/** Without a backend, one is started for the call and freed after it. */
export type PlainOptions = Omit<core.CleanOptions, "backend"> & Partial<Pick<core.CleanOptions, "backend">>;
export type PlainApplyOptions = Omit<
  PlainOptions,
  "rank" | "model" | "method" | "loss" | "tolerance" | "iterations" | "step"
>;
/** For rows: which properties are keys, values or neither, and what else marks a hole. */
export type RowOptions = Pick<ReadOptions, "index" | "value" | "carry" | "missing" | "dates">;

const ARRAYS = ["cleaned", "lowrank", "sparse", "status", "flags", "lower", "upper"] as const;

/** A result whose arrays have the form of the input. */
export type PlainResult<Form> = Omit<core.CleanResult, (typeof ARRAYS)[number] | "draws" | "part" | "interval"> & {
  readonly draws?: readonly Form[];
} & Readonly<Record<"cleaned" | "lowrank" | "sparse" | "status" | "flags", Form>> &
  Readonly<Partial<Record<"lower" | "upper", Form>>>;

type Task = (array: core.NdArray, options: core.CleanOptions) => Promise<core.CleanResult>;

/** Each array is converted when it is first read. */
function inForm(result: core.CleanResult, convert: (data: core.NumericArray) => unknown): unknown {
  const { events, anomalies, schema, model, summary, history } = result;
  const plain = { events, anomalies, schema, model, summary, history };
  if (result.draws) Object.assign(plain, { draws: result.draws.map(({ data }) => convert(data)) });
  for (const name of ARRAYS.filter((some) => some in result)) {
    let held: unknown;
    const get = (): unknown => {
      held ??= convert((result[name] as core.NdArray).data);
      return held;
    };
    Object.defineProperty(plain, name, { get, enumerable: true });
  }
  return plain;
}

async function onRows(
  rows: readonly Row[],
  options: PlainOptions & RowOptions,
  task: Task,
  saved?: core.FittedModel,
): Promise<unknown> {
  core.checkSchema(options.schema ?? {});
  const { cleanDataset, optionsAsBefore, readRows } = await import("@lowrank/io/rows");
  const { index, value, carry, missing, dates, maxGap, schema } = options;
  const asked = { index, value, carry, missing, dates, maxGap, schema };
  const reading = saved
    ? await optionsAsBefore(core.modelToArrays(saved), asked, async (tried) => readRows(rows, tried).dataset)
    : asked;
  const { dataset, restore } = readRows(rows, { ...reading, fillSilent: saved !== undefined });
  if (saved && dataset.kind !== "dense")
    throw new core.InputError("apply needs a row for most combinations of the keys; use clean");
  const cells = dataset.kind === "dense" ? dataset.array.data : dataset.list.values;
  const result = await withBackend(options, cells.length, (all) =>
    cleanDataset(dataset, { ...all, reading: saved ? undefined : asked }, task),
  );
  return inForm(result, restore);
}

function onAnyForm(
  data: unknown,
  options: PlainOptions & RowOptions,
  task: Task,
  saved?: core.FittedModel,
): Promise<unknown> {
  if (!isList(data)) {
    const array = data as core.NdArray;
    if (!array?.data)
      throw new core.InputError("the data must be nested arrays, an array of row objects, or { data, shape }");
    return withBackend(options, array.data.length, (all) => task(array, all));
  }
  const first = data[0];
  if (first && typeof first === "object" && !isList(first)) return onRows(data as Row[], options, task, saved);
  const array = flatten(data as Nested);
  return withBackend(options, array.data.length, async (all) =>
    inForm(await task(array, all), (cells) => nest(cells, array.shape)),
  );
}

/** Fills the holes of an array or a table, and replaces its corrupted cells. The results have the form of the data. */
export function clean(array: core.NdArray, options?: PlainOptions): Promise<core.CleanResult>;
export function clean<Data extends Nested>(nested: Data, options?: PlainOptions): Promise<PlainResult<Filled<Data>>>;
export function clean<Item extends object>(
  rows: readonly Item[],
  options?: PlainOptions & RowOptions,
): Promise<PlainResult<Item[]>>;
export async function clean(data: unknown, options: PlainOptions & RowOptions = {}): Promise<unknown> {
  return onAnyForm(data, options, core.clean);
}

/** Cleans new data with the model of an earlier result. The properties of rows are matched by name. */
export function apply(
  model: core.FittedModel,
  array: core.NdArray,
  options?: PlainApplyOptions,
): Promise<core.CleanResult>;
export function apply<Data extends Nested>(
  model: core.FittedModel,
  nested: Data,
  options?: PlainApplyOptions,
): Promise<PlainResult<Filled<Data>>>;
export function apply<Item extends object>(
  model: core.FittedModel,
  rows: readonly Item[],
  options?: PlainApplyOptions & RowOptions,
): Promise<PlainResult<Item[]>>;
export async function apply(
  model: core.FittedModel,
  data: unknown,
  options: PlainApplyOptions & RowOptions = {},
): Promise<unknown> {
  return onAnyForm(data, options, (array, all) => core.apply(model, array, all), model);
}
