// Along which axes neighbours are alike.
import type { GridValues, Sample } from "../arrays/grid.js";
import { longAxes, stridesOf } from "../arrays/shape.js";
import type { AxisHint } from "../arrays/types.js";

const VOTERS = 1500;
/** The `neighbourLead` from which an axis counts as ordered. */
export const CLEAR_LEAD = 0.2;
/** A prime larger than any sample: stepping by it visits every cell, all over the array. */
const SHUFFLE = 1_299_709;

/** How much more often a cell is nearer to its neighbour along the axis than to a far cell, beyond chance. At most 1. */
export function neighbourLead(
  { shape, indices, values }: GridValues,
  sample: Sample,
  axis: number,
  hint?: AxisHint,
): number {
  if (hint?.kind) return Number(hint.kind === "time" && shape[axis] > 2);
  if (indices || shape[axis] < 5) return 0;
  const [stride, length] = [stridesOf(shape)[axis], shape[axis]];
  const { positions } = sample;
  const along = sample.indices[axis];
  let votes = 0;
  let voters = 0;
  // Enough voters settle it either way.
  for (let turn = 0; turn < positions.length && voters < VOTERS; turn++) {
    const n = (turn * SHUFFLE) % positions.length;
    if (along[n] + 1 === length) continue;
    const here = values[positions[n]];
    const far = (along[n] + 2 + (turn % (length - 3))) % length;
    const lead =
      Math.abs(values[positions[n] + (far - along[n]) * stride] - here) -
      Math.abs(values[positions[n] + stride] - here);
    if (lead > 0 || lead < 0) {
      votes += Math.sign(lead);
      voters++;
    }
  }
  return (votes - 2 * Math.sqrt(voters)) / Math.max(1, voters);
}

/** A series on its own can only be filled along itself, so it counts as time. */
export function timeAxesOf({ shape, indices }: GridValues, hints: readonly AxisHint[]): number[] {
  const long = longAxes(shape);
  return indices
    ? []
    : long.filter((axis) => hints[axis]?.kind === "time" || (long.length === 1 && !hints[axis]?.kind));
}

export interface Order {
  /** A slice along these is filled even if nothing is observed in it. */
  readonly timeAxes: readonly number[];
  /** Whether values run smoothly along each axis. */
  readonly ordered: readonly boolean[];
  /** Whether they may. A hint of it is enough for an estimator whose tuning drops what does not pay. */
  readonly smoothed: readonly boolean[];
}

export function orderOf(
  input: GridValues,
  sample: Sample,
  timeAxes: readonly number[],
  hints: readonly AxisHint[],
): Order {
  const leads = input.shape.map((length, axis) =>
    timeAxes.includes(axis) ? Number(length > 2) : neighbourLead(input, sample, axis, hints[axis]),
  );
  return { timeAxes, ordered: leads.map((lead) => lead > CLEAR_LEAD), smoothed: leads.map((lead) => lead > 0) };
}
