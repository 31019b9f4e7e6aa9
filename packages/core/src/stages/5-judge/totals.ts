import { axisView, longAxes } from "../../arrays/shape.js";
import type { AxisHint } from "../../arrays/types.js";
import type { Run } from "../../run/run.js";
import { listOf, seriesAt } from "../1-survey/warnings.js";
import type { Verdict } from "./cells.js";

/** A share of the sum of a series' absolute values. */
const LARGE_CHANGE = 0.02;

/** People add up the columns of a table, so they are told if replacements moved a total. */
export function warnOfLargeChanges(
  { input, expected, flagged }: Verdict,
  hints: readonly AxisHint[],
  axis: number,
  run: Run,
): void {
  const { shape, indices, values } = input;
  const across = [...shape.keys()].filter((other) => other !== axis);
  const isTable =
    hints.some((hint) => hint?.label) &&
    across.every((other) => hints[other]?.label || !longAxes(shape).includes(other));
  if (indices || !isTable) return;
  const { length, after } = axisView(shape, axis);
  const changes = new Map<number, number>();
  for (const cell of flagged) {
    const first = cell - (Math.floor(cell / after) % length) * after;
    if (Number.isFinite(values[cell])) changes.set(first, (changes.get(first) ?? 0) + expected[cell] - values[cell]);
  }
  const shares = [...changes].map(([first, change]) => {
    let total = 0;
    for (let cell = first; cell < first + length * after; cell += after)
      total += Math.abs(values[cell] + 0 * values[cell]) || 0;
    return { first, share: change / total };
  });
  const moved = shares
    .filter(({ share }) => Math.abs(share) > LARGE_CHANGE)
    .sort((a, b) => Math.abs(b.share) - Math.abs(a.share));
  const nameOf = seriesAt(input, hints, axis);
  const describe = ({ first, share }: (typeof moved)[number]): string =>
    `${nameOf(first)} (${share > 0 ? "+" : ""}${(100 * share).toFixed(1)}%)`;
  if (moved.length > 0)
    run.warn("large-change", `Replacements moved the total of ${listOf(moved, describe)}. Review the events.`);
}
