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

/** An array seen from one of its axes: all axes before it, the axis, and all axes after it. */
export interface AxisView {
  readonly before: number;
  readonly length: number;
  readonly after: number;
}
