import type { Shape, Tensor } from "../arrays/types.js";

/** What `clean` learned: all that `apply` needs to clean new slices. */
export interface FittedModel {
  readonly shape: Shape;
  /** For each axis of the data, its main patterns as orthonormal columns, strongest first. */
  readonly factors: readonly Tensor[];
  /** For each axis, the singular value that goes with each pattern. */
  readonly spectra: readonly Float64Array[];
}
