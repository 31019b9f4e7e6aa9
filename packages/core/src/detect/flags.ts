// The record of what was ruled for each cell. A cell is ruled on once, so the first ruling stands.
import { axisView } from "../arrays/shape.js";
import { firstAtLeast } from "../arrays/sorting.js";
import type { Verdict } from "./cells.js";
import { EventList, type Stretch } from "./events.js";
import type { EventAction, Finding } from "./findings.js";

/** What became of a cell. */
export const STATUS = { untouched: 0, filled: 1, replaced: 2, kept: 3, empty: 4 } as const;

export class Docket {
  /** The status of the cells that were ruled on. */
  readonly marks: Uint8Array;
  readonly events = new EventList();
  readonly counts = { replaced: 0, kept: 0 };
  /** For replaced cells that the model did not flag. */
  private readonly scores = new Map<number, number>();
  private readonly lineOf: (cell: number) => number;

  /** `readings` are never replaced. `unitAt` makes the changes in different series comparable. */
  constructor(
    private readonly verdict: Verdict,
    axis: number,
    private readonly readings: readonly number[],
    private readonly unitAt: (cell: number) => number,
  ) {
    const { shape, indices, values } = verdict.input;
    const { length, after } = axisView(shape, axis);
    this.marks = new Uint8Array(values.length);
    this.lineOf = (cell) => (indices ? cell : cell - (Math.floor(cell / after) % length) * after);
  }

  private actionAt(cell: number, wanted: EventAction): EventAction {
    const { input, expected } = this.verdict;
    const value = input.values[cell];
    const isStuckWithIt = Number.isNaN(expected[cell]) && Number.isFinite(value);
    return isStuckWithIt || (this.readings.length > 0 && this.readings.includes(Math.fround(value))) ? "kept" : wanted;
  }

  /** Marks a cell, and returns the size of its change. */
  private mark(cell: number, action: EventAction): number {
    const { input, expected } = this.verdict;
    this.marks[cell] = action === "kept" ? STATUS.kept : STATUS.replaced;
    if (action === "kept") this.counts.kept++;
    else this.counts.replaced++;
    return Math.abs(input.values[cell] - expected[cell]) / this.unitAt(cell) || 0;
  }

  /** `enter` for one new cell that the model flagged. There may be millions, and few become listed events. */
  enterSpike(cell: number, wanted: EventAction, score: number): void {
    const action = this.actionAt(cell, wanted);
    const size = this.mark(cell, action);
    if (!this.events.passesOver(action, size))
      this.events.add({ firstCell: cell, lastCell: cell, cells: 1, kind: "spike", action, score, size });
  }

  /** Enters a finding, as one event for each unbroken part of it. */
  enter(
    { cells, kind, action: wanted, score }: Omit<Finding, "cells"> & { cells: Iterable<number> },
    isModels = false,
  ): void {
    const { input } = this.verdict;
    let open: { -readonly [Name in keyof Stretch]: Stretch[Name] } | undefined;
    for (const cell of cells) {
      if (Number.isNaN(input.values[cell])) continue;
      const action = this.actionAt(cell, wanted);
      if (open && (this.marks[cell] || open.action !== action || this.lineOf(cell) !== this.lineOf(open.lastCell))) {
        this.events.add(open);
        open = undefined;
      }
      if (this.marks[cell]) continue;
      if (!isModels) this.scores.set(cell, score);
      open ??= { firstCell: cell, lastCell: cell, cells: 0, kind, action, score, size: 0 };
      open.lastCell = cell;
      open.cells++;
      open.size += this.mark(cell, action);
    }
    if (open) this.events.add(open);
  }

  /** The replaced cells, in place of those that the model flagged. */
  replaced(): Pick<Verdict, "flagged" | "scores"> {
    const { flagged: all, scores: theirs } = this.verdict;
    if (this.scores.size === 0 && this.counts.replaced === all.length) return { flagged: all, scores: theirs };
    const [flagged, scores] = [new Float64Array(this.counts.replaced), new Float32Array(this.counts.replaced)];
    for (let n = 0, cell = -1; n < flagged.length; n++) {
      cell = this.marks.indexOf(STATUS.replaced, cell + 1);
      const at = firstAtLeast(all, cell);
      flagged[n] = cell;
      scores[n] = all[at] === cell ? theirs[at] : (this.scores.get(cell) as number);
    }
    return { flagged, scores };
  }
}
