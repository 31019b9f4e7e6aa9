import type { Tensor } from "../arrays/types.js";

/** The array `core` ×₀ `factors[0]` ×₁ `factors[1]` …, where factor k is (length of axis k) x (rank k). */
export interface TuckerModel {
  readonly kind: "tucker";
  readonly core: Tensor;
  readonly factors: readonly Tensor[];
}
