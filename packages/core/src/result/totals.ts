// People add up the columns of a table, so they are told if replacements moved a total.

import type { Grid } from "../arrays/grid.js";
import { lineFinder, lineStarts } from "../arrays/lines.js";
import { longAxes } from "../arrays/shape.js";
import type { Verdict } from "../detect/cells.js";
import type { Run } from "../run/run.js";
import type { BoundSchema } from "../schema/bound.js";
import { rowAxisOf } from "../schema/bound.js";
import { listOf, seriesAt } from "../schema/names.js";

/** A share of the sum of a series' absolute values. */
const LARGE_CHANGE = 0.02;

export class Totals {
  /** For each series: what replacements added to it, and the sum of its absolute values. Empty unless it is a table. */
  readonly sums: Float64Array;
  private readonly starts: Float64Array;
  private readonly axis: number;

  constructor(
    private readonly grid: Grid,
    private readonly schema: BoundSchema,
  ) {
    const [{ axes }, axis] = [schema, rowAxisOf(schema)];
    this.axis = axis;
    const isTable =
      !grid.indices &&
      axes.some(({ label }) => label) &&
      longAxes(grid.shape).every((other) => other === axis || axes[other].label);
    this.starts = isTable ? lineStarts(grid.shape, axis) : new Float64Array(0);
    this.sums = new Float64Array(2 * this.starts.length);
  }

  /** `locate` gives the position in the whole array of each of the verdict's cells. */
  add({ input: { values }, expected, flagged }: Verdict, locate = (cell: number): number => cell): this {
    if (this.sums.length === 0) return this;
    const lineOf = lineFinder(this.grid.shape, this.axis);
    for (const cell of flagged)
      if (Number.isFinite(values[cell])) this.sums[2 * lineOf(locate(cell))] += expected[cell] - values[cell];
    for (let cell = 0; cell < values.length; cell++)
      if (Number.isFinite(values[cell])) this.sums[2 * lineOf(locate(cell)) + 1] += Math.abs(values[cell]);
    return this;
  }

  warn(run: Run): void {
    const moved = Array.from(this.starts, (first, line) => ({
      first,
      share: this.sums[2 * line] / this.sums[2 * line + 1],
    }))
      .filter(({ share }) => Math.abs(share) > LARGE_CHANGE)
      .sort((a, b) => Math.abs(b.share) - Math.abs(a.share));
    const nameOf = seriesAt(this.grid, this.schema.axes, this.axis);
    const describe = ({ first, share }: (typeof moved)[number]): string =>
      `${nameOf(first)} (${share > 0 ? "+" : ""}${(100 * share).toFixed(1)}%)`;
    if (moved.length > 0)
      run.warn("large-change", `Replacements moved the total of ${listOf(moved, describe)}. Review the events.`);
  }
}
