import type { Dataset, DatasetResult } from "@lowrank/io";

/** A finished task, from which the files are made. */
export interface Outcome {
  readonly input: string;
  readonly commandLine: readonly string[];
  readonly dataset: Dataset;
  /** The array or sheet of the input that it is. */
  readonly variable?: string;
  readonly result: DatasetResult;
}
