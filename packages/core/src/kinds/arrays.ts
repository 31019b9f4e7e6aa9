import { replaceContradicted } from "../detect/lone-cells.js";
import { factorization, lowRank, mixture, shrinkage, trees } from "../fill/estimators/list.js";
import type { Kind } from "./kind.js";

/** A few cells of a large array. */
export const ratings: Kind = {
  estimators: [lowRank, factorization, shrinkage],
  outliers: replaceContradicted,
};

/** Nothing is known of it, so all is tried that needs no order. */
export const array: Kind = {
  estimators: [lowRank, mixture, trees, factorization, shrinkage],
  outliers: replaceContradicted,
};
