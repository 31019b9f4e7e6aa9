import { replaceImpossible } from "../detect/lone-cells.js";
import { factorization, lowRank, mixture, shrinkage, trees } from "../fill/estimators/list.js";
import type { Kind } from "./kind.js";

/** Rows in no order, such as a survey's. A rare outcome or a high price is what they are about. */
export const records: Kind = {
  estimators: [lowRank, mixture, trees, factorization, shrinkage],
  outliers: replaceImpossible,
};
