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

type Open = { -readonly [Name in keyof Stretch]: Stretch[Name] };

export class Flags {
  /** The status of the cells that were flagged. */
  readonly marks: Uint8Array;
  readonly events = new EventList();
  readonly counts = { replaced: 0, kept: 0, removed: 0 };
  /** Of the cells that the model did not flag, once there are any. */
  private scores?: Float32Array;
  private readonly isSpared?: (cell: number) => boolean;

  constructor(
    private readonly verdict: Verdict,
    private readonly terms: FlagTerms,
  ) {
    const { schema } = terms;
    const fieldOf = fieldFinder(schema, verdict.input);
    this.marks = new Uint8Array(verdict.input.values.length);
    if (schema.fields.some(({ replace }) => replace === false))
      this.isSpared = (cell) => schema.fields[fieldOf(cell)].replace === false;
  }

  isOpen(cell: number): boolean {
    return !this.marks[cell] && !this.terms.isContext?.[cell];
  }

  private actionAt(cell: number, wanted: EventAction, by: EventOrigin): EventAction {
    if (wanted !== "replaced") return wanted;
    const [value, { readings }] = [this.verdict.input.values[cell], this.terms];
    const isStuckWithIt = Number.isNaN(this.verdict.expected[cell]) && Number.isFinite(value);
    const isReading = readings.length > 0 && readings.includes(Math.fround(value));
    return isStuckWithIt || isReading || (by !== "review" && this.isSpared?.(cell)) ? "kept" : wanted;
  }

  /** Marks a cell, and returns the size of its change. */
  private mark(cell: number, action: EventAction): number {
    const { input, expected } = this.verdict;
    this.marks[cell] = STATUS_OF[action];
    this.counts[action]++;
    return Math.abs(input.values[cell] - expected[cell]) / this.terms.unitAt(cell) || 0;
  }

  /** `enter` for one open cell that the model flagged. There may be millions, and few become listed events. */
  enterSpike(cell: number, wanted: EventAction, score: number): void {
    const action = this.actionAt(cell, wanted, "lowrank");
    const size = this.mark(cell, action);
    if (this.events.passesOver(action, size)) return;
    const [observed, expected] = [this.verdict.input.values[cell], this.verdict.expected[cell]];
    this.events.add({
      firstCell: cell,
      lastCell: cell,
      cells: 1,
      kind: "spike",
      action,
      by: "lowrank",
      score,
      size,
      observed,
      expected,
    });
  }

  /** Enters a candidate. A stretch makes one event for each unbroken part of it. */
  enter({ cells, kind, action: wanted, by, score, probability, isRegion }: Candidate, isModels = false): void {
    const { input, expected } = this.verdict;
    const lineOf = input.indices ? Number : lineFinder(input.shape, rowAxisOf(this.terms.schema));
    let open: Open | undefined;
    let start = 0;
    const close = (end: number): void => {
      if (!open) return;
      const means = { observed: open.observed / open.cells, expected: open.expected / open.cells };
      this.events.add({ ...open, ...means, ...(isRegion && cornersOf(input.shape, cells.subarray(start, end))) });
      open = undefined;
    };
    for (let n = 0; n < cells.length; n++) {
      const cell = cells[n];
      if (Number.isNaN(input.values[cell]) || (isRegion && !this.isOpen(cell))) continue;
      const action = this.actionAt(cell, wanted, by);
      if (
        open &&
        (!this.isOpen(cell) || open.action !== action || (!isRegion && lineOf(cell) !== lineOf(open.lastCell)))
      )
        close(n);
      if (!this.isOpen(cell)) continue;
      if (!isModels) {
        this.scores ??= new Float32Array(this.marks.length);
        this.scores[cell] = score;
      }
      if (!open) start = n;
      open ??= {
        firstCell: cell,
        lastCell: cell,
        cells: 0,
        kind,
        action,
        by,
        score,
        probability,
        isRegion,
        size: 0,
        observed: 0,
        expected: 0,
      };
      open.lastCell = cell;
      open.cells++;
      open.size += this.mark(cell, action);
      open.observed += input.values[cell];
      open.expected += expected[cell];
    }
    close(cells.length);
  }

  /** The replaced cells, in place of those that the model flagged. */
  replaced(): Pick<Verdict, "flagged" | "scores"> {
    const { flagged: all, scores: theirs } = this.verdict;
    if (!this.scores && this.counts.replaced === all.length) return { flagged: all, scores: theirs };
    const [flagged, scores] = [new Float64Array(this.counts.replaced), new Float32Array(this.counts.replaced)];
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
