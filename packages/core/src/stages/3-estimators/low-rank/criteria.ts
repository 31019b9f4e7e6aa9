import { sum } from "../../../arrays/statistics.js";
import { formula } from "../../../backend/expression.js";
import { inverseLink, logisticLoss, probitLoss } from "../../../losses/binary.js";
import { huberLoss, huberWeight, skippingLoss, squaredLoss } from "../../../losses/huber.js";
import { isBinaryLoss, type LossName } from "../../../losses/names.js";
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

/** The named loss for noise of the given standard deviation. */
export function lossAt(name: LossName, noise: number, skipsOutliers = false): WeightedLoss {
  if (isBinaryLoss(name))
    return { ...(name === "logistic" ? logisticLoss() : probitLoss()), weight: binaryWeights[name], variance: 1 };
  if (name === "squared") return { ...squaredLoss(), weight: one, variance: noise ** 2 };
  const threshold = THRESHOLDS[name] * noise;
  const loss = skipsOutliers ? skippingLoss(threshold, REACH * noise) : huberLoss(threshold);
  return { ...loss, weight: huberWeight, variance: Math.min(noise, threshold) * noise };
}

/** The logistic function at this multiple of x is within 0.01 of the normal distribution function at x. */
const PROBIT_TO_LOGIT = 1.702;

/** Each cell's error for comparing fits: the absolute misfit, or for binary data minus the log-likelihood. */
export function errorsUnder(name: LossName, predicted: Float64Array, observed: Float64Array): Float64Array {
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
  return isBinaryLoss(name) ? sum(before) / sum(after) : improvement(before, after, observed);
}
