import { sum } from "../../../arrays/statistics.js";
import { formula } from "../../../backend/expression.js";
import { inverseLink, logisticLoss, probitLoss } from "../../../losses/binary.js";
import { huberLoss, huberWeight, skippingLoss, squaredLoss } from "../../../losses/huber.js";
import { observation } from "../../../losses/loss.js";
import { hasLink, isBinaryLoss, type LossName } from "../../../losses/names.js";
import { LARGEST_LOG, poissonLoss, rate } from "../../../losses/poisson.js";
import { absoluteErrors, improvement } from "../../../noise/misfits.js";
import type { WeightedLoss } from "./space.js";

/** In noise levels. Huber's value keeps 95% of the efficiency of least squares; a small one is nearly the l1 loss. */
const THRESHOLDS = { huber: 1.345, l1: 0.2 };
/** A misfit of this many noise levels is surely an outlier's. */
const REACH = 100;
const one = formula.constant(1);
const spread = (link: "logistic" | "probit") =>
  formula.multiply(inverseLink[link], formula.subtract(1, inverseLink[link]));
const binaryWeights = { logistic: spread("logistic"), probit: formula.multiply(2.5, spread("probit")) };
/** Between a rate and its count the curvature is at most the larger of them. */
const countWeight = formula.max(rate, observation);

/** The named loss for noise of the given standard deviation. */
export function lossAt(name: LossName, noise: number, skipsOutliers = false): WeightedLoss {
  if (isBinaryLoss(name))
    return { ...(name === "logistic" ? logisticLoss() : probitLoss()), weight: binaryWeights[name], variance: 1 };
  if (name === "poisson") return { ...poissonLoss(), weight: countWeight, variance: 1 };
  if (name === "squared") return { ...squaredLoss(), weight: one, variance: noise ** 2 };
  const threshold = THRESHOLDS[name] * noise;
  const loss = skipsOutliers ? skippingLoss(threshold, REACH * noise) : huberLoss(threshold);
  return { ...loss, weight: huberWeight, variance: Math.min(noise, threshold) * noise };
}

/** The logistic function at this multiple of x is within 0.01 of the normal distribution function at x. */
const PROBIT_TO_LOGIT = 1.702;

/** Each cell's error for comparing fits: the absolute misfit, or for binary data and counts minus the log-likelihood. */
export function errorsUnder(name: LossName, predicted: Float64Array, observed: Float64Array): Float64Array {
  if (name === "poisson")
    return predicted.map((value, n) => {
      const count = observed[n];
      return Math.max(0, Math.exp(Math.min(value, LARGEST_LOG)) - count + count * (Math.log(count || 1) - value));
    });
  if (!isBinaryLoss(name)) return absoluteErrors(predicted, observed);
  const gain = name === "probit" ? PROBIT_TO_LOGIT : 1;
  return predicted.map(
    (value, n) =>
      Math.log1p(Math.exp(-Math.abs(gain * value))) + Math.max(gain * value, 0) - observed[n] * gain * value,
  );
}

export function improvementUnder(
  name: LossName,
  before: Float64Array,
  after: Float64Array,
  observed: Float64Array,
): number {
  return hasLink(name) ? sum(before) / sum(after) : improvement(before, after, observed);
}
