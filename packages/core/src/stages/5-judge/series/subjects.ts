import { DEVIATION_PER_MEDIAN, mean, median, selectInPlace } from "../../../arrays/statistics.js";
import { minus, windowMeans } from "../../../arrays/windows.js";
import type { EventKind } from "../findings.js";
import { type Companion, companionsOf } from "./companions.js";
import { type Expectation, expectations } from "./expectation.js";
import { type Habits, LENGTHS, learnHabits, memoryOf } from "./habits.js";
import { type Span, type Trace, traceOf } from "./trace.js";

/** A series under examination. */
export interface Subject extends Expectation {
  readonly values: Float64Array;
  readonly habits: Habits;
  readonly trace: Trace;
  /** The same for its departures from its cycle, with no regard to the other series. */
  readonly own: Trace;
  readonly companions: readonly Companion[];
}

/** Some steps of a series that do not go with the rest. */
export interface Doubt extends Span {
  readonly kind: EventKind;
  /** How far it stands out, in units of what is usual. */
  readonly score: number;
  /** How much of the misfit it explains, in standard errors. Of two accounts of the same cells, the better stands. */
  readonly evidence: number;
  /** The case against it. From 1 on, the rest contradicts it. */
  readonly guilt: number;
}

/** The mean size of the misfits at some entries of the trace, as a share of the series' spread. */
export const changeIn = ({ trace, habits }: Subject, { start, end }: Span): number =>
  mean(trace.misfits.slice(start, end).map((misfit, n) => Math.abs(misfit) * trace.levels[start + n])) / habits.spread;

/** The typical misfit of all series about each step. When many are off at once, as on a holiday, each may be further off. */
function unrestOf(misfits: readonly Float64Array[], levels: readonly Float64Array[]): Float64Array {
  const sizes = new Float64Array(misfits.length);
  const typical = levels[0].map((_, step) => {
    let count = 0;
    for (let j = 0; j < sizes.length; j++)
      if (!Number.isNaN(misfits[j][step])) sizes[count++] = Math.abs(misfits[j][step]) / levels[j][step];
    return count < 5 ? 1 : DEVIATION_PER_MEDIAN * selectInPlace(sizes.subarray(0, count), (count - 1) >> 1);
  });
  return windowMeans(typical, 5).map((size) => Math.max(1, size || 1));
}

/** All that is usual is learned from the `trusted` cells, so that a long fault does not pass for a habit. */
export function subjectsOf(
  given: readonly Float64Array[],
  trusted: readonly Float64Array[],
  cycles: readonly Float64Array[],
): Subject[] {
  const each = expectations(trusted, cycles);
  const habits = trusted.map((values, j) => learnHabits(values, each[j]));
  const levels = habits.map((own) => own.levels);
  const misfits = given.map((values, j) => minus(values, each[j].expected));
  const unrest = unrestOf(misfits, levels);
  // One series has few long windows, so it borrows from the others.
  const pooled = LENGTHS.map((_, n) => median(habits.map(({ windows }) => windows[n]).filter((size) => size > 0)));
  const owns = given.map((values, j) =>
    traceOf(values, each[j].usual, undefined, memoryOf(minus(trusted[j], each[j].usual))),
  );
  const companions = companionsOf(owns, unrest.length);
  return given.map((values, j) => {
    const { expected } = each[j];
    for (let step = 0; step < unrest.length; step++) levels[j][step] *= unrest[step];
    const windows = habits[j].windows.map((size, n) => Math.sqrt(Math.max(size, 0.3 * pooled[n]) * pooled[n]));
    return {
      ...each[j],
      values,
      habits: { ...habits[j], windows },
      trace: traceOf(values, expected, levels[j], habits[j]),
      own: owns[j],
      companions: companions[j],
    };
  });
}
