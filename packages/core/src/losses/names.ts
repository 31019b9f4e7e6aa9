import { InputError } from "../errors.js";

export type LossName = "squared" | "l1" | "huber" | "logistic" | "probit" | "poisson";

/** A stored model holds a position in this list, so it may only grow. */
export const LOSS_NAMES: readonly LossName[] = ["squared", "l1", "huber", "logistic", "probit", "poisson"];

export const isBinaryLoss = (name?: LossName): name is "logistic" | "probit" =>
  name === "logistic" || name === "probit";

/** Under these the model is on the scale of a link function, and the data has no unit to take out. */
export const hasLink = (name?: LossName): name is "logistic" | "probit" | "poisson" =>
  isBinaryLoss(name) || name === "poisson";

/** Throws an `InputError` if a value has no likelihood under the loss. */
export function checkRange(name: LossName, values: Float64Array): void {
  const isBinary = isBinaryLoss(name);
  const stray = hasLink(name) ? values.find((value) => value < 0 || (isBinary && value > 1)) : undefined;
  if (stray === undefined) return;
  const range = isBinary ? "from 0 to 1" : "of 0 or more";
  throw new InputError(`the ${name} loss needs values ${range}, and the data holds ${stray}; use another loss`);
}
