import type { NumericArray, Shape } from "../arrays/types.js";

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
