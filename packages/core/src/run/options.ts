import type { Backend } from "../backend/backend.js";
import type { LossName } from "../losses/names.js";
import type { MethodName, ModelName } from "../methods/by-name.js";
import type { SchemaOptions } from "../schema/hints.js";
import type { Progress } from "../solvers/progress.js";

/** What every task accepts. */
export interface TaskOptions {
  /** What does the arithmetic, such as `await wasmBackend()`. */
  readonly backend: Backend;
  /** Aborting rejects the task with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called at each iteration, with the stage and the share that is done. */
  readonly onProgress?: (progress: Progress) => void;
  /** The same seed gives the same result. */
  readonly seed?: number;
}

/** How the cells of an array are judged once there is a model. */
export interface FlagOptions extends SchemaOptions {
  /** 1 by default. 2 halves the thresholds, so that more is replaced and listed; 0 replaces only infinite cells. */
  readonly sensitivity?: number;
  /** A review, which overrules the judge. The events of an earlier result, with some actions changed, are one. */
  readonly events?: readonly Ruling[];
  /** The most steps in a row without any reading that are filled. By default a tenth of the times that have one. */
  readonly maxGap?: number;
  /** Nonzero on the holes that must stay holes. */
  readonly leaveEmpty?: Uint8Array;
  /** Nonzero on the readings that the data's own flags reject. */
  readonly rejected?: Uint8Array;
}

/** What to do with a stretch of one series, which is named as events name it. Both ends are part of it. `*` in a name stands for any text. */
export interface Ruling {
  readonly series: string | number;
  readonly start: string | number;
  readonly end: string | number;
  readonly action: "replaced" | "kept" | "removed";
  /** Where it came from, such as a file's line, for messages. */
  readonly source?: string;
}

export interface CleanOptions extends TaskOptions, FlagOptions {
  /** The rank of the data as given: one number, or one per axis. Chosen on a hold-out by default. */
  readonly rank?: number | readonly number[];
  /** The family of a low-rank model. Chosen by default. */
  readonly model?: ModelName;
  /** A published method, in place of the default `auto`. */
  readonly method?: MethodName;
  /** What a misfit costs. By default it follows from the data and the method. */
  readonly loss?: LossName;
  /** Stop once an iteration changes the model by less than this share of its norm. */
  readonly tolerance?: number;
  /** The most iterations that one fit may take. */
  readonly iterations?: number;
  /** The step size of a named method. */
  readonly step?: number;
  /** Also return `lower` and `upper`, which hold this share of the true values, such as 0.9. */
  readonly coverage?: number;
  /** Also return so many `draws`, for multiple imputation. */
  readonly draws?: number;
}

/** Once there is a schema, nothing else may say what the data is. */
export type RunOptions = Omit<CleanOptions, "axes" | "columns" | "schema">;

export interface Warning {
  readonly code: string;
  readonly message: string;
}
