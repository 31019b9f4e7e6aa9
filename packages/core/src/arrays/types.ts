export type FloatArray = Float32Array | Float64Array;

export type NumericArray =
  FloatArray | Int8Array | Int16Array | Int32Array | Uint8Array | Uint8ClampedArray | Uint16Array | Uint32Array;

export type Shape = readonly number[];

/** A dense array in row-major order. NaN marks a hole. */
export interface NdArray<Data extends NumericArray = NumericArray> {
  readonly data: Data;
  readonly shape: Shape;
}

/** A float64 array on the host: factors, cores and everything else that is rank-sized. */
export type Tensor = NdArray<Float64Array>;

/** Some cells of an array. Cell `n` has the index `indices[axis][n]` along each axis, counted from 0. */
export interface Cells {
  readonly shape: Shape;
  readonly indices: readonly Int32Array[];
}

/** The observed cells of an array. Absent cells are holes. */
export interface CoordinateList extends Cells {
  readonly values: Float64Array;
}

/** What is known about an axis beyond its length. All of it is optional: the data is asked otherwise. */
export interface AxisHint {
  /** Names the axis in messages. */
  readonly name?: string;
  /** Names a position along the axis in messages. */
  readonly label?: (index: number) => string;
  /**
   * `time`: sorted, so an empty slice is filled from its neighbours. `category`: the order means nothing.
   * `variable`: each slice is another quantity, perhaps in other units.
   */
  readonly kind?: "time" | "category" | "variable";
  /** For an evenly spaced time axis: lengths of its natural cycles in steps, shortest first, such as `[24, 168]`. */
  readonly periods?: readonly number[];
  /** For a time axis: the time of a step, in milliseconds from 1970. A saved model places new data by it. */
  readonly instant?: (index: number) => number;
}

/** An array seen from one of its axes: all axes before it, the axis, and all axes after it. */
export interface AxisView {
  readonly before: number;
  readonly length: number;
  readonly after: number;
}
