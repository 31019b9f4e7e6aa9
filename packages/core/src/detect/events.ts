// Cells that were replaced or listed, as the stretches that a person reviews.
import type { Grid } from "../arrays/grid.js";
import { selectInPlace } from "../arrays/statistics.js";
import type { AxisHint } from "../arrays/types.js";
import { indicesAt, seriesAt, sliceName } from "../schema/names.js";
import type { EventAction, EventKind } from "./findings.js";

/** A stretch of one series, or a lone cell, that does not go with the rest of the data. */
export interface CleanEvent {
  /** The labels or indices along every axis but the one that events run along, joined by `/`. */
  readonly series: string;
  /** The labels or indices of its first and last cell. */
  readonly start: string;
  readonly end: string;
  /** How many readings it holds. */
  readonly cells: number;
  readonly kind: EventKind;
  readonly action: EventAction;
  /** How far it stands out, in units of what is usual for its series. 0 if only a review named it. */
  readonly score: number;
  /** The positions of its first and last cell in the row-major data, or in the coordinate list. */
  readonly firstCell: number;
  readonly lastCell: number;
}

export type Stretch = Omit<CleanEvent, "series" | "start" | "end"> & {
  /** The change that replacing it makes, or would make. */
  readonly size: number;
};

export const MOST_EVENTS = 10_000;

const byWeight = (a: Stretch, b: Stretch): number =>
  Number(a.action === "kept") - Number(b.action === "kept") || b.size - a.size || a.firstCell - b.firstCell;

const replacedSize = ({ action, size }: Stretch): number => (action === "kept" ? -1 : size);

/** Counts all stretches, and holds the weightiest. */
export class EventList {
  count = 0;
  private held: Stretch[] = [];
  /** The size that a replaced stretch needs to be held, once there are plenty. */
  private least = Number.NEGATIVE_INFINITY;

  /** Counts a stretch without seeing it, if it is sure not to be held. */
  passesOver(action: EventAction, size: number): boolean {
    const isLight = action === "kept" ? this.least >= 0 : size < this.least;
    this.count += +isLight;
    return isLight;
  }

  add(stretch: Stretch): void {
    if (this.passesOver(stretch.action, stretch.size)) return;
    this.count++;
    if (this.held.push(stretch) < 2 * MOST_EVENTS) return;
    // Selecting by size is far quicker than sorting, and does for all but ties and kept stretches.
    const sizes = new Float64Array(this.held.length).map((_, n) => replacedSize(this.held[n]));
    this.least = selectInPlace(sizes, sizes.length - MOST_EVENTS);
    this.held = this.held.filter((some) => replacedSize(some) >= this.least);
    if (this.held.length > 1.5 * MOST_EVENTS) this.weightiest();
  }

  weightiest(): Stretch[] {
    this.held = this.held.sort(byWeight).slice(0, MOST_EVENTS);
    return this.held;
  }
}

export function labelled(
  stretches: readonly Stretch[],
  grid: Grid,
  hints: readonly AxisHint[],
  axis: number,
): CleanEvent[] {
  const [seriesOf, indicesOf] = [seriesAt(grid, hints, axis), indicesAt(grid)];
  return stretches.map(({ cells, kind, action, score, firstCell, lastCell }) => {
    const [start, end] = [firstCell, lastCell].map((cell) => sliceName(hints, axis, indicesOf(cell)[axis]));
    return { series: seriesOf(firstCell), start, end, cells, kind, action, score, firstCell, lastCell };
  });
}
