import {
  apply,
  background,
  type CleanResult,
  clean,
  type FittedModel,
  InputError,
  modelToArrays,
  type NdArray,
  type NumericArray,
  schemaOf,
  type TaskOptions,
} from "@lowrank/core";
import {
  type CategoryColumn,
  cleanDataset,
  type Dataset,
  type DatasetOptions,
  encodeNpz,
  filledCategories,
  optionsAsBefore,
  type ReadOptions,
  readLabelledArray,
  schemaOptionsOf,
} from "@lowrank/io";
import { readColumns } from "@lowrank/io/rows";
import { decomposeDataset } from "../commands/decompose.js";
import { pickFit } from "../flags.js";
import { INTERVAL_COVERAGE } from "../outputs.js";
import { denseArray } from "../task.js";
import type { Flags, Request } from "./request.js";

export interface Job extends TaskOptions {
  readonly request: Request;
  readonly flags: Flags;
  readonly model?: FittedModel;
}

interface Input {
  readonly dataset: Dataset;
  /** For a table: which cell of a result each cell of its columns is. */
  readonly cells?: () => unknown;
  readonly categories: (result: NumericArray) => readonly CategoryColumn[];
}

async function read({ data, categories }: Request, options: ReadOptions): Promise<Input> {
  if ("array" in data)
    return { dataset: { ...(await readLabelledArray(data.array, options)), categories }, categories: filledCategories };
  const { names, columns } = data.table;
  const valueAt = (row: number, column: number): unknown =>
    Number.isNaN(columns[column][row]) ? null : columns[column][row];
  return readColumns({ names, length: columns[0].length, valueAt }, options);
}

const joined = (chunks: Iterable<Uint8Array>): Uint8Array => {
  const [first, ...others] = chunks;
  const { buffer, byteOffset, length } = others.length > 0 ? Buffer.concat([first, ...others]) : first;
  return new Uint8Array(buffer, byteOffset, length);
};

/** An array comes back as the bytes of its own type, and a table's values as numbers. */
async function completion({ dataset, cells, categories }: Input, array: NdArray): Promise<object> {
  const values = cells ? array.data : joined(await dataset.files("cleaned")[0].encode(array));
  return { values, categories: categories(array.data) };
}

function eventsOf({ events }: CleanResult, { timeAt }: Dataset): object[] {
  return events.map(({ series, start, end, firstCell, lastCell, score, ...rest }) => ({
    series: String(series),
    start: String(timeAt?.(firstCell) ?? start),
    end: String(timeAt?.(lastCell) ?? end),
    ...rest,
    // JSON has no infinity.
    score: String(score),
  }));
}

async function cleaned(
  job: Job,
  input: Input,
  task: typeof clean,
  more: Partial<DatasetOptions> = {},
): Promise<object> {
  const { request, flags, model, ...common } = job;
  const { schema, seed, sensitivity, notMissing, maxGap, draws } = flags;
  const { events, coverage = INTERVAL_COVERAGE } = request;
  if (!(coverage > 0 && coverage < 1)) throw new InputError(`coverage is ${coverage}; it must lie between 0 and 1`);
  const options = {
    ...common,
    ...pickFit(flags),
    schema,
    seed,
    sensitivity,
    notMissing,
    maxGap,
    draws,
    events,
    ...more,
  };
  const result = await cleanDataset(input.dataset, { ...options, coverage: request.coverage }, task);
  const brief = {
    cells: input.cells?.(),
    cleaned: await completion(input, result.cleaned),
    draws: result.draws && (await Promise.all(result.draws.map((draw) => completion(input, draw)))),
    summary: result.summary,
    model: model ? undefined : joined(await encodeNpz(modelToArrays(result.model))),
  };
  if (request.isBrief) return brief;
  const { lowrank, sparse, status, flags: codes } = result;
  const arrays = Object.entries({ lowrank, sparse, status, flags: codes, ...result.interval(coverage) });
  return {
    ...brief,
    ...Object.fromEntries(arrays.map(([name, { data }]) => [name, data])),
    events: eventsOf(result, input.dataset),
    schema: result.schema,
  };
}

export const TASKS: Readonly<Record<Request["task"], (job: Job) => Promise<object>>> = {
  async clean(job) {
    return cleaned(job, await read(job.request, job.flags), clean, { reading: { ...job.flags, mask: undefined } });
  },
  async background(job) {
    const input = await read(job.request, job.flags);
    denseArray(input.dataset, "background");
    return cleaned(job, input, background);
  },
  async apply(job) {
    const { request, flags } = job;
    const model = job.model as FittedModel;
    const reading = await optionsAsBefore(
      modelToArrays(model),
      { ...flags, mask: undefined },
      async (tried) => (await read(request, { ...tried, mask: flags.mask })).dataset,
    );
    const input = await read(request, { ...flags, ...reading, mask: flags.mask, fillSilent: true });
    denseArray(input.dataset, "apply");
    return cleaned(job, input, (array, options) => apply(model, array, options));
  },
  async decompose({ request, flags, model, ...common }) {
    const { dataset, cells } = await read(request, flags);
    const { lowrank, sparse, history, summary, ...parts } = await decomposeDataset(dataset, flags, common);
    const warnings = [...dataset.warnings, ...summary.warnings];
    return {
      ...parts,
      cells: cells?.(),
      lowrank: lowrank.data,
      sparse: sparse.data,
      summary: { ...summary, warnings },
    };
  },
  async schema({ request, flags }) {
    const { dataset } = await read(request, flags);
    const options = { ...schemaOptionsOf(dataset), schema: flags.schema, notMissing: flags.notMissing };
    return { schema: schemaOf(dataset.kind === "dense" ? dataset.array : dataset.list, options) };
  },
};
