import { type Expression, formula } from "../backend/expression.js";
import { type Loss, misfit } from "./loss.js";

const { abs, divide, less, max, min, multiply, negate, parameter, select, subtract } = formula;

const threshold = parameter(0);
const clipped = max(min(misfit, threshold), negate(threshold));
const huber = { value: multiply(clipped, subtract(misfit, multiply(0.5, clipped))), derivative: clipped };
const squared = { value: multiply(0.5, multiply(misfit, misfit)), derivative: misfit };
const reached = min(abs(misfit), parameter(1));
const slope = min(reached, threshold);
const skipping = {
  value: multiply(slope, subtract(reached, multiply(0.5, slope))),
  derivative: select(less(abs(misfit), parameter(1)), clipped, 0),
};

/** Half the squared misfit. */
export const squaredLoss = (): Loss => ({ ...squared, parameters: [] });

/** Squared up to the threshold and linear beyond it. Its derivative is what soft thresholding leaves of the misfit. */
export const huberLoss = (threshold: number): Loss => ({ ...huber, parameters: [threshold] });

/** The Huber loss, but flat for misfits beyond `reach`, which so have no pull. */
export const skippingLoss = (threshold: number, reach: number): Loss => ({
  ...skipping,
  parameters: [threshold, reach],
});

/** The weight with which the squared loss has the Huber loss's derivative. It shares that loss's parameters. */
export const huberWeight: Expression = divide(threshold, max(abs(misfit), threshold));
