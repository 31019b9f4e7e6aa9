// Whether a saved model still fits each series, going by its misfits in new rows beside those in its own record.

import { seriesOf } from "../arrays/lines.js";
import { range } from "../arrays/shape.js";
import { mean, quantile } from "../arrays/statistics.js";
import type { Run } from "../run/run.js";
import { seriesAt } from "../schema/names.js";
import type { Judgement } from "./judge.js";

/** A series is stale if so many new readings are missed by so many times as much, and by more than their number leaves to chance. */
const STALE = { readings: 12, ratio: 1.5, chance: 8 };
/** Misfits count up to this quantile, so that a few wild readings do not decide. */
const CAPPED = 0.9;

/** `isOld` is nonzero on the cells of the model's own record. */
export function warnOfStaleSeries(
  { input, expected, marks, schema }: Judgement,
  isOld: Uint8Array,
  axis: number,
  run: Run,
): void {
  const [all, nameOf] = [seriesOf(input.shape, { axis }), seriesAt(input, schema.axes, axis)];
  const stale = range(all.count).flatMap((line) => {
    const cells = all
      .cells(line)
      .filter((cell) => !marks[cell] && Number.isFinite(input.values[cell] - expected[cell]));
    const [fresh, old] = [0, 1].map((side) => {
      const sizes = cells
        .filter((cell) => isOld[cell] === side)
        .map((cell) => Math.abs(input.values[cell] - expected[cell]));
      const cap = quantile(sizes, CAPPED);
      return sizes.length < STALE.readings ? Number.NaN : mean(sizes.map((size) => Math.min(size, cap)));
    });
    // What an exact model leaves is rounding.
    const ratio = fresh / Math.max(old, 1e-6 * mean(cells.map((cell) => Math.abs(input.values[cell]))));
    const count = cells.filter((cell) => !isOld[cell]).length;
    return ratio > STALE.ratio + STALE.chance / Math.sqrt(count) ? { name: nameOf(cells[0]), ratio } : [];
  });
  for (const { name, ratio } of stale.sort((a, b) => b.ratio - a.ratio))
    run.warn(
      "poor-fit",
      `The model misses ${name} by ${Number(ratio.toPrecision(2))} times as much as in its own data, so its fills and intervals are not to be trusted. Run clean on recent data, or use watch.`,
    );
}
