// How much more alike neighbours along an axis are than cells that lie far apart.

import type { GridValues, Sample } from "./grid.js";
import { stridesOf } from "./shape.js";
import { quantile } from "./statistics.js";

const VOTERS = 1500;
/** The `lead` from which an axis counts as ordered. */
export const CLEAR_LEAD = 0.2;
/** A prime larger than any sample: stepping by it visits every cell, all over the array. */
export const SHUFFLE = 1_299_709;
/** Differences are compared at this quantile, which the sound pairs decide even if half of the cells are wrong. */
const SMALL = 0.2;

export interface Likeness {
  /** How much more often a cell is nearer to its neighbour than to a far cell, beyond chance. At most 1. */
  readonly lead: number;
  /** A small difference between neighbours that differ, and its share of one between far cells. */
  readonly step: number;
  readonly ratio: number;
}

/** `valueAt` may stand in for the cells' own values. */
export function likenessAlong(
  { shape, indices, values }: GridValues,
  sample: Sample,
  axis: number,
  valueAt = (cell: number): number => values[cell],
): Likeness {
  if (indices || shape[axis] < 5) return { lead: 0, step: Number.NaN, ratio: 1 };
  const [stride, length] = [stridesOf(shape)[axis], shape[axis]];
  const { positions } = sample;
  const along = sample.indices[axis];
  const [nears, fars]: number[][] = [[], []];
  let votes = 0;
  // Enough voters settle it either way.
  for (let turn = 0; turn < positions.length && nears.length < VOTERS; turn++) {
    const n = (turn * SHUFFLE) % positions.length;
    if (along[n] + 1 === length) continue;
    const here = valueAt(positions[n]);
    const other = (along[n] + 2 + (turn % (length - 3))) % length;
    const near = Math.abs(valueAt(positions[n] + stride) - here);
    const far = Math.abs(valueAt(positions[n] + (other - along[n]) * stride) - here);
    if (!(near < far || near > far)) continue;
    votes += Math.sign(far - near);
    nears.push(near);
    fars.push(far);
  }
  const [step, farStep] = [nears, fars].map((sizes) => quantile(sizes.filter(Boolean), SMALL));
  return { lead: (votes - 2 * Math.sqrt(nears.length)) / Math.max(1, nears.length), step, ratio: step / farStep };
}
