// What became of each cell, and the events that say why. A cell is flagged once, so the first flag stands.

import { lineFinder } from "../arrays/lines.js";
import { stridesOf } from "../arrays/shape.js";
import type { Shape } from "../arrays/types.js";
import type { BoundSchema } from "../schema/bound.js";
import { fieldFinder, rowAxisOf } from "../schema/bound.js";
import type { Candidate, EventAction, EventOrigin } from "./candidates.js";
import type { Verdict } from "./cells.js";
import { EventList, type Stretch } from "./events.js";

export const STATUS = { untouched: 0, filled: 1, replaced: 2, kept: 3, empty: 4 } as const;
export const STATUS_OF = { replaced: STATUS.replaced, kept: STATUS.kept, removed: STATUS.empty } as const;

export interface FlagTerms {
  readonly schema: BoundSchema;
  /** Values that are never replaced. */
  readonly readings: readonly number[];
  /** Makes the changes in different series comparable. */
  readonly unitAt: (cell: number) => number;
  /** Nonzero on the cells that are only context, and get no flag. */
  readonly isContext?: Uint8Array;
}

export class Flags {
  /** The status of the cells that were flagged. */
  readonly marks: Uint8Array;
  readonly events = new EventList();
  /** How many cells have each status. */
  readonly tallies = new Float64Array(Object.keys(STATUS).length);
  /** Of the cells that the model did not flag, once there are any. */
  private scores?: Float32Array;
  private readonly lineOf: (cell: number) => number;
  private readonly isSpared?: (cell: number) => boolean;

  constructor(
    private readonly verdict: Verdict,
    private readonly terms: FlagTerms,
  ) {
    const { schema } = terms;
    const fieldOf = fieldFinder(schema, verdict.input);
    this.lineOf = verdict.input.indices ? Number : lineFinder(verdict.input.shape, rowAxisOf(schema));
    this.marks = new Uint8Array(verdict.input.values.length);
    if (schema.fields.some(({ replace }) => replace === false))
      this.isSpared = (cell) => schema.fields[fieldOf(cell)].replace === false;
  }

  isOpen(cell: number): boolean {
    return !this.marks[cell] && !this.terms.isContext?.[cell];
  }

  private actionAt(cell: number, wanted: EventAction, by: EventOrigin): EventAction {
    if (wanted !== "replaced") return wanted;
    const value = this.verdict.input.values[cell];
    const { readings } = this.terms;
    const isStuckWithIt = Number.isNaN(this.verdict.expected[cell]) && Number.isFinite(value);
    const isReading = readings.length > 0 && readings.includes(Math.fround(value));
    return isStuckWithIt || isReading || (by !== "review" && this.isSpared?.(cell)) ? "kept" : wanted;
  }

  /** Marks a cell, and returns the size of its change. */
  private mark(cell: number, action: EventAction): number {
    const { input, expected } = this.verdict;
    const status = action === "replaced" ? STATUS.replaced : STATUS_OF[action];
    this.marks[cell] = status;
    this.tallies[status]++;
    return Math.abs(input.values[cell] - expected[cell]) / this.terms.unitAt(cell) || 0;
  }

  /** `enter` for one open cell that the model flagged. There may be millions, and few become listed events. */
  enterSpike(cell: number, wanted: EventAction, score: number): void {
    const action = this.actionAt(cell, wanted, "lowrank");
    const size = this.mark(cell, action);
    if (this.events.passesOver(action, size)) return;
    this.events.add({
      firstCell: cell,
      lastCell: cell,
      cells: 1,
      kind: "spike",
      action,
      by: "lowrank",
      score,
      probability: undefined,
      isRegion: undefined,
      size,
      observed: this.verdict.input.values[cell],
      expected: this.verdict.expected[cell],
    });
  }

  /** Enters a candidate. A stretch makes one event for each unbroken part of it. */
  enter(candidate: Candidate, isModels = false): void {
    const { cells, kind, action: wanted, by, score, probability, isRegion } = candidate;
    const { input, expected } = this.verdict;
    if (!isModels && cells.length > 0) this.scores ??= new Float32Array(this.marks.length);
    for (let n = 0; n < cells.length; ) {
      const start = n;
      const firstCell = cells[n++];
      if (Number.isNaN(input.values[firstCell]) || !this.isOpen(firstCell)) continue;
      const action = this.actionAt(firstCell, wanted, by);
      const line = this.lineOf(firstCell);
      let lastCell = firstCell;
      let count = 0;
      let size = 0;
      let observed = 0;
      let predicted = 0;
      for (n = start; n < cells.length; n++) {
        const cell = cells[n];
        if (Number.isNaN(input.values[cell]) || (isRegion && !this.isOpen(cell))) continue;
        if (!this.isOpen(cell) || this.actionAt(cell, wanted, by) !== action) break;
        if (!isRegion && this.lineOf(cell) !== line) break;
        if (!isModels && this.scores) this.scores[cell] = score;
        lastCell = cell;
        count++;
        size += this.mark(cell, action);
        observed += input.values[cell];
        predicted += expected[cell];
      }
      if (this.events.passesOver(action, size)) continue;
      const ends = isRegion ? cornersOf(input.shape, cells.subarray(start, n)) : { firstCell, lastCell };
      this.events.add({
        firstCell: ends.firstCell,
        lastCell: ends.lastCell,
        cells: count,
        kind,
        action,
        by,
        score,
        probability,
        isRegion,
        size,
        observed: observed / count,
        expected: predicted / count,
      });
    }
  }

  /** The replaced cells, in place of those that the model flagged. */
  replaced(): Pick<Verdict, "flagged" | "scores"> {
    const { flagged: all, scores: theirs } = this.verdict;
    const count = this.tallies[STATUS.replaced];
    if (!this.scores && count === all.length) return { flagged: all, scores: theirs };
    const [flagged, scores] = [new Float64Array(count), new Float32Array(count)];
    for (let n = 0, cell = -1, at = 0; n < flagged.length; n++) {
      cell = this.marks.indexOf(STATUS.replaced, cell + 1);
      while (all[at] < cell) at++;
      flagged[n] = cell;
      scores[n] = all[at] === cell ? theirs[at] : (this.scores as Float32Array)[cell];
    }
    return { flagged, scores };
  }
}

/** The first and last corner of the smallest box round some cells. */
export function cornersOf(shape: Shape, cells: Float64Array): Pick<Stretch, "firstCell" | "lastCell"> {
  let [firstCell, lastCell] = [0, 0];
  for (const [axis, stride] of stridesOf(shape).entries()) {
    let [lowest, highest] = [shape[axis], 0];
    for (let n = 0; n < cells.length; n++) {
      const index = Math.floor(cells[n] / stride) % shape[axis];
      lowest = Math.min(lowest, index);
      highest = Math.max(highest, index);
    }
    firstCell += lowest * stride;
    lastCell += highest * stride;
  }
  return { firstCell, lastCell };
}
