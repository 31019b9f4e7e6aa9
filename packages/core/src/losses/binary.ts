// Negative log-likelihoods of observations in [0, 1], for a prediction on the scale of the link.
import { type Expression, formula } from "../backend/expression.js";
import { type Loss, observation, prediction } from "./loss.js";

const { abs, add, divide, exp, less, log, multiply, negate, select, subtract } = formula;

// Both links are symmetric, so each is written for |prediction|, where nothing overflows.
const size = abs(prediction);
const isNegative = less(prediction, 0);
/** The share of the observation that contradicts the prediction's sign. */
const against = select(isNegative, observation, subtract(1, observation));
const along = subtract(1, against);
const signed = (slope: Expression): Expression => select(isNegative, negate(slope), slope);

const odds = exp(negate(size));
const logisticTail = divide(odds, add(1, odds));
const logistic = {
  value: add(log(add(1, odds)), multiply(against, size)),
  derivative: signed(subtract(against, logisticTail)),
};

// The normal tail is t/2 · exp(polynomial(t) − x²/2) to a relative 1.2e-7 (Press et al., Numerical Recipes, 6.2).
const t = divide(1, add(1, multiply(Math.SQRT1_2 / 2, size)));
const polynomial = [
  -1.26551223, 1.00002368, 0.37409196, 0.09678418, -0.18628806, 0.27886807, -1.13520398, 1.48851587, -0.82215223,
].reduceRight((rest, coefficient) => add(coefficient, multiply(t, rest)), formula.constant(0.17087277));
const logTailOverBell = add(log(multiply(0.5, t)), polynomial);
const logTail = subtract(logTailOverBell, multiply(0.5, multiply(size, size)));
const normalTail = exp(logTail);
const normalBody = subtract(1, normalTail);
const densityOverTail = divide(exp(negate(logTailOverBell)), Math.sqrt(2 * Math.PI));
const probit = {
  value: negate(add(multiply(against, logTail), multiply(along, log(normalBody)))),
  derivative: signed(multiply(densityOverTail, subtract(against, multiply(along, divide(normalTail, normalBody))))),
};

/** The chance of a 1 is 1 / (1 + exp(−prediction)). The second derivative is at most 1/4. */
export const logisticLoss = (): Loss => ({ ...logistic, parameters: [] });

/** The chance of a 1 is the normal distribution function of the prediction. The second derivative is at most 1. */
export const probitLoss = (): Loss => ({ ...probit, parameters: [] });

/** The chance of a 1, as a formula of the prediction. */
export const inverseLink: Readonly<Record<"logistic" | "probit", Expression>> = {
  logistic: select(isNegative, logisticTail, subtract(1, logisticTail)),
  probit: select(isNegative, normalTail, normalBody),
};
