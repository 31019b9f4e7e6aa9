import type { AxisView, FloatArray, NumericArray, Shape } from "../arrays/types.js";
import type { Expression } from "./expression.js";

export type Precision = 32 | 64;

/** Numbers held by a backend. A buffer is flat, row-major and never changes; each operation is told its shape. */
export interface DeviceBuffer {
  readonly length: number;
}

/** Row numbers held by a backend, for `gatherRows` and `scatterRows`. */
export interface DeviceIndices {
  readonly count: number;
}

/** `batch` products of a `rows` x `inner` matrix with an `inner` x `columns` matrix. */
export interface ProductShape {
  readonly batch: number;
  readonly rows: number;
  readonly inner: number;
  readonly columns: number;
  /** The left matrices are stored as `inner` x `rows`. */
  readonly transposeLeft?: boolean;
  /** The right matrices are stored as `columns` x `inner`. */
  readonly transposeRight?: boolean;
}

/** Formulas of the prediction, `input(0)`, and the observation, `input(1)`. None is ever used at a hole. */
export interface SweepFormulas {
  readonly value: Expression;
  /** The derivative of `value` by the prediction. */
  readonly derivative: Expression;
  /** Anything else to be summed along rows and columns, such as each cell's robust weight. */
  readonly tally?: Expression;
}

/** One pass over `observed` (`rows` x `columns`, NaN at holes) for the prediction `left` · `right`. */
export interface SweepRequest {
  readonly observed: DeviceBuffer;
  /** `rows` x `rank`. */
  readonly left: DeviceBuffer;
  /** `rank` x `columns`. */
  readonly right: DeviceBuffer;
  readonly rows: number;
  readonly columns: number;
  readonly rank: number;
  readonly formulas: SweepFormulas;
  readonly parameters: readonly number[];
}

/** With D the derivative at each observed cell and 0 at each hole: */
export interface SweepResult {
  /** The sum of `value` along each row. */
  readonly rowValues: DeviceBuffer;
  /** D · rightᵀ, `rows` x `rank`. */
  readonly leftGradient: DeviceBuffer;
  /** leftᵀ · D, `rank` x `columns`. */
  readonly rightGradient: DeviceBuffer;
  /** The sums of `tally` along each row and each column, if there is one. */
  readonly tally?: { readonly rows: DeviceBuffer; readonly columns: DeviceBuffer };
}

/** A Tucker model of 2 to 8 axes, and one or more of its cells. Cells with the same first index mostly come in runs. */
export interface ListRequest {
  readonly shape: Shape;
  /** The core's shape. Factor `k` is `shape[k]` x `rank[k]`. */
  readonly rank: Shape;
  readonly core: DeviceBuffer;
  readonly factors: readonly DeviceBuffer[];
  /** For each axis, each cell's index along it. */
  readonly indices: readonly DeviceIndices[];
}

export interface ListSweepRequest extends ListRequest, Pick<SweepRequest, "formulas" | "parameters"> {
  /** One number per cell, none of them NaN. */
  readonly observed: DeviceBuffer;
}

export interface ListSweepResult {
  /** The sum of `value` over each slice of the first axis. */
  readonly rowValues: DeviceBuffer;
  /** The derivatives of its total by the core and by each factor. */
  readonly core: DeviceBuffer;
  readonly factors: readonly DeviceBuffer[];
  /** The sum of `tally` over each slice of each axis, if there is one. */
  readonly tallies?: readonly DeviceBuffer[];
}

/**
 * The operations that touch data-sized arrays. Each returns a new buffer at once, and may queue its work: only
 * `download` waits. The same calls give the same bits on every run.
 */
export interface Backend {
  readonly name: string;
  /** The hardware, in words. */
  readonly device: string;
  readonly precision: Precision;
  /** Buffers and indices not yet freed. */
  readonly liveBuffers: number;
  /** The same device at 32 bits, if this backend has 64 and that is faster. It is disposed with this one. */
  readonly singlePrecision?: Backend;

  /** Copies the values, so the caller may reuse them. */
  upload(values: NumericArray): DeviceBuffer;
  uploadIndices(indices: Int32Array): DeviceIndices;
  /** A copy that belongs to the caller, in the backend's precision. Or it may fill `room`, and return that. */
  download(buffer: DeviceBuffer, room?: FloatArray): Promise<FloatArray>;
  free(buffer: DeviceBuffer | DeviceIndices): void;

  /** Batched matrix product. An operand that holds a single matrix is used for the whole batch. */
  product(left: DeviceBuffer, right: DeviceBuffer, shape: ProductShape): DeviceBuffer;
  /** Axis `k` of the result is axis `order[k]` of the input. */
  permute(buffer: DeviceBuffer, shape: Shape, order: readonly number[]): DeviceBuffer;
  /**
   * The expression at each cell of one or more inputs of equal length.
   * `spent` is an input that the caller will only free from now on, so the result may take its memory.
   */
  map(
    expression: Expression,
    inputs: readonly DeviceBuffer[],
    parameters: readonly number[],
    spent?: DeviceBuffer,
  ): DeviceBuffer;
  /** The sum of each slice along an axis: `view.length` numbers. */
  sumSlices(buffer: DeviceBuffer, view: AxisView): DeviceBuffer;
  /** The adjoint of `sumSlices`: each of `view.length` numbers fills its slice. */
  fillSlices(values: DeviceBuffer, view: AxisView): DeviceBuffer;
  /** The `k`-th largest number of each row, with 1 for the largest. The rows hold no NaN. */
  kthLargest(matrix: DeviceBuffer, columns: number, k: number): DeviceBuffer;
  /** Row `n` of the result is row `indices[n]` of the matrix. */
  gatherRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices): DeviceBuffer;
  /** The adjoint of `gatherRows`: row `n` of the matrix is added to row `indices[n]` of `rows` x `columns` zeros. */
  scatterRows(matrix: DeviceBuffer, columns: number, indices: DeviceIndices, rows: number): DeviceBuffer;

  /** A fused sweep that reads `observed` once. Without it, core builds the sweep from the operations above. */
  sweep?(request: SweepRequest): SweepResult;
  /** The model's value at each listed cell, with no temporary array per cell. Core has a fallback for this too. */
  predictList?(request: ListRequest): DeviceBuffer;
  /** A fused sweep over a list of cells. Core has a fallback for this too. */
  sweepList?(request: ListSweepRequest): ListSweepResult;

  /** Releases threads and memory. The backend cannot be used afterwards. */
  dispose(): Promise<void>;
}
