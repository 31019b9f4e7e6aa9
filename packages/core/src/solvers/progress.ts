/** Why a solver stopped. */
export type StopReason = "converged" | "stalled" | "iteration-limit" | "diverged" | "cancelled";

export interface Progress {
  /** What is being done, in words fit for a progress bar. */
  readonly stage: string;
  /** Iterations so far. */
  readonly iteration: number;
  /** The misfit that the current stage lowers. Comparable within a stage only. */
  readonly loss: number;
  /** A rough share of the whole job that is done, from 0 to 1. It never falls. */
  readonly fraction: number;
}
