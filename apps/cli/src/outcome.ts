import type { CleanResult, Warning } from "@lowrank/core";
import type { Dataset, ReadOptions } from "@lowrank/io";

/** A finished task, from which the files are made. */
export interface Outcome {
  readonly input: string;
  readonly commandLine: readonly string[];
  readonly dataset: Dataset;
  /** The flags that it was read with. */
  readonly reading: ReadOptions;
  readonly result: CleanResult;
  /** The result's summary with the reader's notes and warnings. */
  readonly summary: CleanResult["summary"] & { readonly notes: readonly string[]; readonly warnings: Warning[] };
}
