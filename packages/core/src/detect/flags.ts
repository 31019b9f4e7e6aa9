// What became of each cell, and the events that say why. A cell is flagged once, so the first flag stands.

import { slicingOf } from "../arrays/grid.js";
import { lineFinder } from "../arrays/lines.js";
import { stridesOf } from "../arrays/shape.js";
import type { Shape } from "../arrays/types.js";
import { loop } from "../loops/index.js";
import type { BoundSchema } from "../schema/bound.js";
import { fieldFinder, rowAxisOf } from "../schema/bound.js";
import type { Candidate, EventAction, EventOrigin } from "./candidates.js";
import { type Outliers, outliersOf, type Verdict } from "./cells.js";
import { EventList, MOST_EVENTS, type Stretch } from "./events.js";
import { changeAt, describeRuns, largestRuns, runsOf } from "./outlier-runs.js";
import type { SkillTable } from "./skill.js";

export const STATUS = { untouched: 0, filled: 1, replaced: 2, kept: 3, empty: 4 } as const;
export const STATUS_OF = { replaced: STATUS.replaced, kept: STATUS.kept, removed: STATUS.empty } as const;

export interface FlagTerms {
  readonly schema: BoundSchema;
  /** Values that are never replaced. */
  readonly readings: readonly number[];
  readonly skills: SkillTable;
  /** Nonzero on the cells that are only context, and get no flag. */
  readonly isContext?: Uint8Array;
}

/** Marks the flagged cells that are still open, and returns what each got. A reading stays if nothing can take its place. */
const markOpen = loop(
  (
    { values, expected, flagged }: Outliers,
    wanted: Uint8Array,
    marks: Uint8Array,
    tallies: Float64Array,
    isContext?: Uint8Array,
  ): Uint8Array => {
    return wanted.map((status, n) => {
      const cell = flagged[n];
      if (!status || marks[cell] || (isContext ? isContext[cell] : 0)) return STATUS.untouched;
      marks[cell] = Number.isNaN(expected[cell]) && Number.isFinite(values[cell]) ? STATUS.kept : status;
      tallies[marks[cell]]++;
      return marks[cell];
    });
  },
  () => [STATUS],
);

export class Flags {
  /** The status of the cells that were flagged. */
  readonly marks: Uint8Array;
  readonly events = new EventList();
  /** How many cells have each status. */
  readonly tallies = new Float64Array(Object.keys(STATUS).length);
  /** Of the cells that the model did not flag, once there are any. */
  private scores?: Float32Array;
  private readonly outliers: Outliers;
  private readonly lineOf: (cell: number) => number;
  private readonly isSpared?: (cell: number) => boolean;

  constructor(
    private readonly verdict: Verdict,
    private readonly terms: FlagTerms,
  ) {
    const { schema } = terms;
    const fieldOf = fieldFinder(schema, verdict.input);
    this.lineOf = verdict.input.indices ? Number : lineFinder(verdict.input.shape, rowAxisOf(schema));
    this.outliers = outliersOf(verdict);
    this.marks = new Uint8Array(verdict.input.values.length);
    if (schema.fields.some(({ replace }) => replace === false))
      this.isSpared = (cell) => schema.fields[fieldOf(cell)].replace === false;
  }

  private isOpen(cell: number): boolean {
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
    const status = action === "replaced" ? STATUS.replaced : STATUS_OF[action];
    this.marks[cell] = status;
    this.tallies[status]++;
    return changeAt(this.outliers, this.terms.skills, cell);
  }

  /** Enters the cells that the model flagged, each with the status that is wanted for it. Those in a row along the axis make one event. */
  enterOutliers(wanted: Uint8Array, axis?: number): void {
    const { outliers, terms, events } = this;
    const { flagged } = outliers;
    const allowed =
      this.isSpared || terms.readings.length > 0
        ? wanted.map((status, n) =>
            status === STATUS.replaced ? STATUS_OF[this.actionAt(flagged[n], "replaced", "lowrank")] : status,
          )
        : wanted;
    const statuses = markOpen(outliers, allowed, this.marks, this.tallies, terms.isContext);
    const { following, sizes } = runsOf(outliers, statuses, terms.skills, slicingOf(this.verdict.input, axis));
    for (const action of ["replaced", "kept"] as const) {
      const [firsts, count] = largestRuns(sizes, statuses, STATUS[action], MOST_EVENTS);
      const facts = describeRuns(outliers, following, firsts);
      events.count += count - firsts.length;
      for (let n = 0, at = 0; n < firsts.length; n++, at += 5)
        events.add({
          firstCell: flagged[firsts[n]],
          lastCell: facts[at + 1],
          cells: facts[at],
          kind: facts[at] > 1 ? "other" : "spike",
          action,
          by: "lowrank",
          score: facts[at + 2],
          probability: undefined,
          isRegion: undefined,
          size: sizes[firsts[n]],
          observed: facts[at + 3],
          expected: facts[at + 4],
        });
    }
  }

  /** Enters a candidate. A stretch makes one event for each unbroken part of it. */
  enter(candidate: Candidate): void {
    const { cells, kind, action: wanted, by, score, probability, isRegion } = candidate;
    const { input, expected } = this.verdict;
    if (cells.length > 0) this.scores ??= new Float32Array(this.marks.length);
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
        if (this.scores) this.scores[cell] = score;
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
