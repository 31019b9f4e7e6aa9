import type { FloatArray, NumericArray, Shape } from "../arrays/types.js";
import type { Anomalies, CleanOptions, CleanResult } from "../tasks/types.js";

/** The cells from `start` on, up to `shape` more along each axis. */
export interface Box {
  readonly start: readonly number[];
  readonly shape: Shape;
}

/** An array that is read a box at a time, many times over. */
export interface BlockSource {
  readonly shape: Shape;
  /** The box's cells in row-major order, with NaN at holes. They may be changed, and are not used after the next call. */
  read(box: Box): NumericArray | Promise<NumericArray>;
}

/** The results for one box, as `CleanResult` describes them. Each is computed when first read. */
export interface CleanedBlock {
  readonly box: Box;
  readonly cleaned: NumericArray;
  readonly lowrank: FloatArray;
  readonly sparse: FloatArray;
  /** Cells are given by their position in the whole array. */
  readonly anomalies: Anomalies;
}

/** Takes each block's results, before the source is read again. */
export type BlockSink = (block: CleanedBlock) => void | Promise<void>;

/** Processes that each take a share of the first axis. All make the same calls, in the same order. */
export interface Team {
  readonly size: number;
  /** This process, counted from 0. */
  readonly index: number;
  /** Replaces the values by their sum over all processes, with the same bits in each. */
  sum(values: Float64Array): void | Promise<void>;
}

/** Where a run keeps the sums of its passes over the data. A run that is given them again skips those passes. */
export interface Journal {
  /** The next record of the earlier run, if it was appended under this key. After a miss there are no more. */
  replay(key: number): Float64Array | undefined | Promise<Float64Array | undefined>;
  append(key: number, record: Float64Array): void | Promise<void>;
}

export interface CleanBlocksOptions extends Omit<CleanOptions, "model" | "method" | "step" | "coverage"> {
  /** Bytes of data to hold at most, 1 GB by default. Blocks that fit stay on the backend; the others are read again. */
  readonly memory?: number;
  readonly team?: Team;
  /** In a team, only the first process's journal is used. */
  readonly journal?: Journal;
}

/** The same in every process of a team. */
export type CleanBlocksResult = Pick<CleanResult, "model" | "summary" | "history">;
