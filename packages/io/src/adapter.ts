// The one way from a dataset to a result: what the file knows goes in as options, and its notes come out in the summary.

import {
  type Cells,
  type CleanOptions,
  type CleanResult,
  checkSchema,
  clean,
  cleanCoordinates,
  type FittedModel,
  InputError,
  type KindName,
  modelFromArrays,
  modelToArrays,
  type NdArray,
  type Schema,
  type SchemaOptions,
  type SchemaPatch,
  type Shape,
  type Summary,
  type Warning,
} from "@lowrank/core";
import { withCategories } from "./categories.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { naming } from "./faults.js";
import { withReading } from "./reading.js";
import { placeRulings, readRulings } from "./review.js";

export interface DatasetOptions extends CleanOptions {
  /** A file of events, such as a review or a maintenance log. Its rows come after those of `events`. */
  readonly review?: { readonly name: string; readonly bytes: Uint8Array };
  /** How the dataset was read. The model remembers it. */
  readonly reading?: ReadOptions;
  /** For a list: cells to predict. */
  readonly at?: Cells;
}

/** A summary with the reader's notes and warnings. */
export type DatasetSummary = Summary & { readonly notes: readonly string[]; readonly warnings: Warning[] };

type Finished = Pick<CleanResult, "summary" | "schema" | "model">;
export type DatasetResult<Result extends Finished = CleanResult> = Omit<Result, "summary"> & {
  readonly summary: DatasetSummary;
};

/** What a file says beyond its numbers. An array that is still on the disk has only some of it. */
type Described = Pick<Dataset, "axes" | "notes"> &
  Partial<Pick<Dataset, "warnings" | "columns" | "dates" | "leaveEmpty" | "rejected" | "timeAt">>;

const KIND_WORDS: Readonly<Record<KindName, string>> = {
  series: "series",
  records: "records",
  picture: "a picture",
  video: "a video",
  cube: "a cube of pictures by band",
  volume: "a volume",
  maps: "maps in time",
  ratings: "ratings",
  array: "a plain array",
};

export const describeKind = ({ kind, reason }: Schema): string =>
  `Taken for ${KIND_WORDS[kind]}${reason ? `, as ${reason}` : ""}; --kind or --schema says otherwise.`;

export const schemaOptionsOf = ({ axes, columns }: Described): SchemaOptions => ({ axes, columns });

/** All or part of a schema, from a JSON file. */
export function readSchema(name: string, bytes: Uint8Array): Promise<SchemaPatch> {
  return naming(name, async () => {
    const { decode, bytes: body } = await (await import("./tables/text/encoding.js")).readText(bytes);
    const text = decode(body).replace(/^\ufeff/, "");
    let value: { schema?: unknown; format?: unknown } | null;
    try {
      value = JSON.parse(text);
    } catch (error) {
      const cause = (error as Error).message.replace(
        / in JSON at position (\d+).*/,
        (_, at) => ` on line ${text.slice(0, +at).split("\n").length}`,
      );
      throw new InputError(
        `it is not JSON (${cause}); correct it, or start from the schema that inspect --json prints`,
      );
    }
    // All that `inspect --json` prints will do.
    return checkSchema(value?.format && value.schema ? value.schema : value);
  });
}

/** Runs any task on a dataset whose array has this shape. */
export async function withDataset<Result extends Finished>(
  dataset: Described,
  shape: Shape,
  { review, reading, ...asked }: DatasetOptions,
  task: (options: DatasetOptions) => Promise<Result>,
): Promise<DatasetResult<Result>> {
  const { leaveEmpty, rejected, timeAt, notes, warnings = [] } = dataset;
  const rulings = [...(asked.events ?? []), ...(review ? await readRulings(review.name, review.bytes) : [])];
  const events = placeRulings(rulings, shape, dataset.axes, timeAt);
  const result = await task({ ...schemaOptionsOf(dataset), leaveEmpty, rejected, ...asked, events });
  const { summary, schema } = result;
  let model: FittedModel | undefined;
  const remembering = (): FittedModel => {
    model ??= modelFromArrays(withReading(modelToArrays(result.model), dataset, reading ?? {}));
    return model;
  };
  // The result's arrays are formed only when they are read, so it is not copied.
  return Object.defineProperties({} as DatasetResult<Result>, {
    ...Object.getOwnPropertyDescriptors(result),
    ...(reading && { model: { get: remembering, enumerable: true } }),
    summary: {
      value: {
        ...summary,
        warnings: [...warnings, ...summary.warnings],
        // A background is always a video, whatever its frames were laid out as.
        notes: [
          ...notes,
          ...((summary as Partial<DatasetSummary>).notes ?? []),
          ...(summary.kind === schema.kind ? [describeKind(schema)] : []),
        ],
      },
      enumerable: true,
    },
  });
}

/** Cleans a dataset, as `clean` or `cleanCoordinates` does. Another task, such as `apply`, may stand in for `clean`. */
export function cleanDataset(
  dataset: Dataset,
  options: DatasetOptions,
  task: (array: NdArray, options: CleanOptions) => Promise<CleanResult> = clean,
): Promise<DatasetResult> {
  const run = async (all: DatasetOptions): Promise<CleanResult> => {
    const result = await (dataset.kind === "dense" ? task(dataset.array, all) : cleanCoordinates(dataset.list, all));
    return dataset.categories ? withCategories(dataset, result, all.seed) : result;
  };
  return withDataset(dataset, (dataset.kind === "dense" ? dataset.array : dataset.list).shape, options, run);
}
