import { deferToDetector, replaceImpossible } from "../detect/lone-cells.js";
import { scanSeries } from "../detect/series/index.js";
import { dynamics, factorization, lowRank, mixture, shrinkage, trees } from "../fill/estimators/list.js";
import type { Kind } from "./kind.js";

/** Sensors in time, or spectra. Many short series are also records, and a list of few readings is also ratings. */
export const series: Kind = {
  estimators: [lowRank, dynamics, mixture, trees, factorization, shrinkage],
  detector: scanSeries,
  outliers: deferToDetector(replaceImpossible),
};
