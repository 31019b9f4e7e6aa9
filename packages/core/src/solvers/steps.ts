import type { StepRule } from "./descent.js";

/**
 * The given step, as published. Without one, the usual step, halved whenever it would raise the loss.
 * Either is divided by the loss's curvature, such as the share of cells that is observed.
 */
export const constantStep = (given: number | undefined, usual: number, curvature: number): StepRule => ({
  size: () => (given ?? usual) / curvature,
  backtracks: given === undefined,
});

/** The step that would reach the optimal loss if the loss were linear. */
export const polyakStep = (optimalLoss: number): StepRule => ({
  size: (_iteration, { loss, slope }) => Math.max(0, loss - optimalLoss) / slope,
});

/** Steps of length `first` · `decay`ᵗ in the method's own metric. */
export const geometricStep = (first: number, decay: number): StepRule => ({
  size: (iteration, { slope }) => (first * decay ** iteration) / Math.sqrt(slope),
});
