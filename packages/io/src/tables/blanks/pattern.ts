// A pattern in a line's blanks, and the test that tells it from losses.

import type { Line } from "./lines.js";

/** Where a line's blanks are no holes, and why, as in `is never read at some hours`. */
export interface Blanks {
  readonly has: (at: number) => boolean;
  readonly reason: string;
}

/** How unlikely it must be that losses alone made the pattern. */
const SIGNIFICANCE = 1e-3;

/**
 * Whether the line is absent from more of some positions than its losses elsewhere explain. Along the time, a run of
 * them is one trial, since an outage lasts. `choices` counts the patterns that were tried.
 */
export function isNoChance(line: Line, has: Blanks["has"], isTimed: boolean, choices: number): boolean {
  const { mask, length } = line;
  const [from, to] = isTimed
    ? [Math.max(0, mask.indexOf(1) - 1), Math.min(length, mask.lastIndexOf(1) + 2)]
    : [0, length];
  let [trials, others, lost] = [0, 0, 0];
  for (let at = from, within = false; at < to; at++) {
    const before: boolean = within;
    within = has(at);
    if (within) trials += Number(!isTimed || !before);
    else [others, lost] = [others + 1, lost + 1 - mask[at]];
  }
  return trials >= 2 && choices * ((lost + 1) / (others + 2)) ** trials < SIGNIFICANCE;
}
