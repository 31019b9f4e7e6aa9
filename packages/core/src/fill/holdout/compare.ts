// Which of two fills is nearer to the held-out cells.

import { pick } from "../../arrays/grid.js";
import { innerProduct } from "../../arrays/loops.js";
import { quantile } from "../../arrays/statistics.js";
import { loop } from "../../loops/index.js";
import { absoluteErrors, noiseLevel } from "../../noise/misfits.js";
import type { Holdout } from "./hidden-cells.js";

/**
 * A weight for each held-out cell, such that the weighted sum of its errors is 1. Each kind of hole gets its share of
 * the real holes, however large its errors are.
 */
export function balanceKinds({ inGap, gapShare }: Holdout, errors: Float64Array): Float64Array {
  return weightsByKind(inGap, gapShare, errors);
}

const weightsByKind = loop(
  (inGap: Uint8Array, gapShare: number, errors: Float64Array): Float64Array => {
    const totals = new Float64Array(2);
    for (let n = 0; n < errors.length; n++) totals[inGap[n]] += errors[n];
    const hasBoth = totals[0] !== 0 && totals[1] !== 0;
    return pick(
      totals.map((total, kind) => (hasBoth ? (kind ? gapShare : 1 - gapShare) : 1) / (total || 1)),
      inGap,
    );
  },
  () => [pick],
);

/** A fit that tunes itself on the held-out cells has to win by this factor. */
export const MARGIN = 1.01;

/** The error of `heldOut` over that of `rival`. Cells that both get badly wrong are outliers, and are left out. */
export function errorRatio(holdout: Holdout, heldOut: Float64Array, rival: Float64Array): number {
  const [own, others] = [heldOut, rival].map((predicted) => absoluteErrors(predicted, holdout.values));
  const cap =
    20 * Math.max(noiseLevel(own, holdout.values), noiseLevel(others, holdout.values)) || Number.POSITIVE_INFINITY;
  dropShared(own, others, cap);
  const weights = balanceKinds(holdout, others);
  return (innerProduct(weights, own) + Number.MIN_VALUE) / (innerProduct(weights, others) + Number.MIN_VALUE);
}

const dropShared = loop((own: Float64Array, others: Float64Array, cap: number): void => {
  for (let n = 0; n < own.length; n++) if (own[n] > cap && others[n] > cap) own[n] = others[n] = 0;
});

/** The share of the held-out cells that are taken for sound. The others may be outliers, which no fit predicts. */
const SOUND = 0.8;

/** The error that the sound cells stay within. */
export const usualError = ({ values }: Holdout, heldOut: Float64Array): number =>
  quantile(absoluteErrors(heldOut, values), SOUND);

export function better<Entry extends { heldOut: Float64Array }>(
  holdout: Holdout,
  holder: Entry,
  challenger: Entry | undefined,
  margin = 1,
): Entry {
  return challenger && errorRatio(holdout, challenger.heldOut, holder.heldOut) * margin < 1 ? challenger : holder;
}

/** In scaled units: far above the rounding that an exact fit leaves. */
export const MISS = 1e-3;

/** The held-out cells that a fill does not get exactly. */
export const countMisses = ({ values }: Holdout, heldOut: Float64Array): number =>
  absoluteErrors(heldOut, values).filter((error) => error > MISS).length;
