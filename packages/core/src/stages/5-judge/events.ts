// Cells that were replaced or listed, as the stretches that a person reviews.
import type { Grid } from "../../arrays/grid.js";
import type { AxisHint } from "../../arrays/types.js";
import { indicesAt, seriesAt, sliceName } from "../1-survey/warnings.js";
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

/** Counts all stretches, and holds the weightiest. */
export class EventList {
  count = 0;
  private held: Stretch[] = [];
  private lightest?: Stretch;

  add(stretch: Stretch): void {
    this.count++;
    if (this.lightest && byWeight(stretch, this.lightest) > 0) return;
    if (this.held.push(stretch) === 3 * MOST_EVENTS) this.lightest = this.weightiest().at(-1);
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
