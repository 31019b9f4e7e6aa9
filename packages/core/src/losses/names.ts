export type LossName = "squared" | "l1" | "huber" | "logistic" | "probit";

/** A stored model holds a position in this list, so it may only grow. */
export const LOSS_NAMES: readonly LossName[] = ["squared", "l1", "huber", "logistic", "probit"];

export const isBinaryLoss = (name?: LossName): name is "logistic" | "probit" =>
  name === "logistic" || name === "probit";
