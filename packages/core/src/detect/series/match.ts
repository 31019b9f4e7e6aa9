// A template that fits some steps of a series, and the one probability that its statistics become.

import { clamp } from "../../arrays/statistics.js";
import type { EventKind } from "../candidates.js";
import type { Span } from "./innovations.js";
import { WEIGHTS } from "./weights.js";

type Family = keyof typeof WEIGHTS;

export interface Match extends Span {
  readonly family: Family;
  readonly kind: EventKind;
  /** How far it stands out, in units of what is usual. */
  readonly score: number;
  /** How much of the misfit it explains, in standard errors. Of two likely accounts of the same steps, the better stands. */
  readonly evidence: number;
  /** By the names of the family's weights. */
  readonly statistics: Readonly<Record<string, number>>;
}

/** Ratios beyond this, either way, say no more. */
const LARGEST_RATIO = 300;

export const logOf = (ratio: number): number => Math.log(clamp(ratio || 0, 1 / LARGEST_RATIO, LARGEST_RATIO));
export const shareIn = (value: number): number => clamp(value || 0, 0, 1);

/** By a logistic model, whose weights `benchmarks/detector` fits. */
export function probabilityOf({ family, statistics }: Pick<Match, "family" | "statistics">): number {
  const weights: Readonly<Record<string, number>> = WEIGHTS[family];
  let logOdds = weights.bias;
  for (const name in statistics) logOdds += (weights[name] ?? 0) * statistics[name];
  return 1 / (1 + Math.exp(-logOdds));
}
