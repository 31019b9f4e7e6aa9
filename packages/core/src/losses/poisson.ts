// The negative log-likelihood of counts, for a prediction that is the logarithm of their rate.
import { type Expression, formula } from "../backend/expression.js";
import { type Loss, observation, prediction } from "./loss.js";

const { add, exp, log, max, min, multiply, subtract } = formula;

/** A step that overshoots must not overflow float32. */
export const LARGEST_LOG = 60;

export const rate: Expression = exp(min(prediction, LARGEST_LOG));
const excess = subtract(rate, observation);
const poisson = {
  value: add(excess, multiply(observation, subtract(log(max(observation, 1e-30)), min(prediction, LARGEST_LOG)))),
  derivative: excess,
};

/** Half the deviance: 0 where the rate equals the count. The second derivative is the rate. */
export const poissonLoss = (): Loss => ({ ...poisson, parameters: [] });

const logMisfit = subtract(prediction, log(add(observation, 0.5)));
const squaredLog = { value: multiply(0.5, multiply(logMisfit, logMisfit)), derivative: logMisfit };

/** What a start looks at: at a rate of 1, the Poisson loss's own derivative would overshoot large counts by far. */
export const logCountLoss = (): Loss => ({ ...squaredLog, parameters: [] });
