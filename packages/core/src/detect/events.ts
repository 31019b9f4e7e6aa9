// Cells that were replaced or listed, as the stretches that a person reviews.

import { type Grid, sliceAt, slicingOf } from "../arrays/grid.js";
import { selectInPlace } from "../arrays/statistics.js";
import type { BoundSchema } from "../schema/bound.js";
import { fieldFinder, rowAxisOf } from "../schema/bound.js";
import { sliceName } from "../schema/names.js";
import type { EventAction, EventKind, EventOrigin } from "./candidates.js";
import { reasonFor } from "./reasons.js";

/** A stretch of one series, a lone cell or a region of a picture that does not go with the rest of the data. */
export interface CleanEvent {
  /** The labels or indices along every axis but the one that events run along, joined by `/`. A region has ranges, as `4..9`. */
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
  /** The chance that it is a fault, where a calibrated test found it. */
  readonly probability?: number;
  /** The evidence, in a sentence. */
  readonly reason: string;
  readonly by: EventOrigin;
  /** The positions of its first and last cell in the row-major data, or in the coordinate list. A region's are its corners. */
  readonly firstCell: number;
  readonly lastCell: number;
}

export type Stretch = Omit<CleanEvent, "series" | "start" | "end" | "reason"> & {
  readonly isRegion?: boolean;
  /** The means of its readings, and of what was expected of them. */
  readonly observed: number;
  readonly expected: number;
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

export function labelled(stretches: readonly Stretch[], grid: Grid, schema: BoundSchema): CleanEvent[] {
  const [{ axes, fields }, axis] = [schema, rowAxisOf(schema)];
  const [slicings, fieldOf] = [grid.shape.map((_, along) => slicingOf(grid, along)), fieldFinder(schema, grid)];
  const nameAt = (along: number, cell: number): string => sliceName(axes, along, sliceAt(slicings[along], cell));
  return stretches.map((stretch) => {
    const { cells, kind, action, score, probability, by, isRegion, firstCell, lastCell } = stretch;
    let series: string | undefined;
    for (let along = 0; along < slicings.length; along++) {
      if (along === axis) continue;
      const isRange = isRegion && sliceAt(slicings[along], lastCell) > sliceAt(slicings[along], firstCell);
      const span = isRange ? `${nameAt(along, firstCell)}..${nameAt(along, lastCell)}` : nameAt(along, firstCell);
      series = series === undefined ? span : `${series}/${span}`;
    }
    series ??= "";
    const start = nameAt(axis, firstCell);
    const end = lastCell === firstCell ? start : nameAt(axis, lastCell);
    const reason = reasonFor(stretch, fields[fieldOf(firstCell)]);
    return probability === undefined
      ? { series, start, end, cells, kind, action, score, reason, by, firstCell, lastCell }
      : { series, start, end, cells, kind, action, score, probability, reason, by, firstCell, lastCell };
  });
}
