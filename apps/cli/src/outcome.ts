import type { Dataset, DatasetResult } from "@lowrank/io";

/** A finished task, from which the files are made. */
export interface Outcome {
  readonly input: string;
  readonly commandLine: readonly string[];
  readonly dataset: Dataset;
  /** In a file of several fields: the folder of this one, among the results. */
  readonly fieldFolder?: string;
  readonly result: DatasetResult;
}
