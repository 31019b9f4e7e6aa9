import { dynamics } from "./dynamics/index.js";
import type { Estimator, Model } from "./estimator.js";
import { factorization } from "./factorization/index.js";
import { lowRank } from "./low-rank/index.js";
import { medians } from "./medians/index.js";
import { mixture } from "./mixture/index.js";
import { damaged, type SavedReader } from "./saved.js";
import { shrinkage } from "./shrinkage/index.js";
import { trees } from "./trees/index.js";

export { dynamics, factorization, lowRank, medians, mixture, shrinkage, trees };

export const ESTIMATORS: readonly Estimator[] = [lowRank, dynamics, mixture, trees, factorization, shrinkage, medians];

export function loadModel(saved: SavedReader): Model {
  for (const estimator of ESTIMATORS) {
    const model = estimator.load?.(saved);
    if (model) return model;
  }
  throw damaged("kind");
}
