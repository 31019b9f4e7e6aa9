// Stretches in which a series is shifted, rescaled, drifting, or another series altogether.
import { clamp, mean, quantile, withoutNaN } from "../../arrays/statistics.js";
import { Windows } from "../../arrays/windows.js";
import type { EventKind } from "../candidates.js";
import { LENGTHS } from "./habits.js";
import { clarityOf, type FaultShape, fitAround, fitter } from "./shapes.js";
import { changeIn, type Doubt, type Subject } from "./subjects.js";
import { asTwin, distanceOf, isWhole } from "./swaps.js";
import { inSteps, overlap, type Span, type Trace } from "./trace.js";

/** A window is examined if its mean misfit is this many times the usual one. */
const UNUSUAL = 3;

/** The usual mean misfit of a window of any length. */
function usualWindow({ habits }: Subject, length: number): number {
  const known = withoutNaN(habits.windows);
  const at = clamp(Math.log2(length), 0, known.length - 1);
  return known[Math.floor(at)] ** (1 - (at % 1)) * known[Math.ceil(at)] ** (at % 1);
}

/** Windows of any length whose mean misfit is unusual for that length, the worst first. */
function unusualWindows(subject: Subject): Span[] {
  const { misfits } = subject.trace;
  const capped = new Windows(misfits.map((misfit) => clamp(misfit, -25, 25)));
  const found: (Span & { score: number })[] = [];
  for (const length of LENGTHS.filter((some) => some >= 4 && some <= Math.max(4, misfits.length / 3))) {
    const [usual, half] = [usualWindow(subject, length), length >> 1];
    for (let n = half; n < misfits.length; n += half) {
      const score = Math.abs(capped.meanAt(n, length)) / usual;
      if (score > UNUSUAL) found.push({ start: n - half, end: Math.min(misfits.length, n + half), score });
    }
  }
  return found.sort((a, b) => b.score - a.score);
}

/** The other series that the readings in a window look most like. */
function twinOf(subject: Subject, others: readonly Subject[], window: Span): Subject | undefined {
  const distances = others.map((other) => distanceOf(subject, other, window));
  return others[distances.indexOf(Math.min(...distances))];
}

/** The shapes of the faults that a window may hold. */
function shapesFor(subject: Subject, twin: Subject): (FaultShape & { kind: EventKind })[] {
  const { values, expected } = subject;
  return [
    { kind: "shift", at: () => 1 },
    { kind: "scale", at: (step) => expected[step] },
    { kind: "scale", at: (step) => values[step], isReading: true },
    { kind: "drift", at: (step) => step, isGradual: true },
    { kind: "other", ...asTwin(subject, twin) },
  ];
}

/** A fit's mean misfit, in units of what is usual for its length. One gross cell must not carry a stretch of sound ones. */
function contrastOf(subject: Subject, { start, end }: Span): number {
  const misfits = subject.trace.misfits.slice(start, end);
  const cap = misfits.map(Math.abs).sort()[Math.floor(0.7 * (misfits.length - 1))];
  return Math.abs(mean(misfits.map((misfit) => clamp(misfit, -cap, cap)))) / usualWindow(subject, misfits.length);
}

/** More jumps than a few faults make, the size that they reach in a calm series, and the most that they excuse. */
const JUMPS = { count: 12, share: 0.002, calm: 4, excuse: 3 };

/** A series that often jumps to a new level, as a river does below a weir, proves less by doing so twice more. */
function jumpinessOf({ misfits: m, gain }: Trace): number {
  const jumps = gain.map(
    (own, n) =>
      own * Math.min(Math.abs(m[n] - m[n - 1]), Math.abs(m[n + 1] - m[n - 1]), Math.abs(m[n] - m[n - 2])) || 0,
  );
  return clamp(quantile(jumps, 1 - Math.max(JUMPS.share, JUMPS.count / m.length)) / JUMPS.calm, 1, JUMPS.excuse);
}

/** What a fault must reach: in clarity, in contrast, and in its change, as a share of the series' spread. */
const BAR = { clarity: 28, contrast: 4, change: 0.4 };
/** These shapes have more freedom, so they fit real events better too. */
const FREEDOM: Partial<Record<EventKind, number>> = { scale: 1.25, other: 1.25 };

export function stretches(subject: Subject, others: readonly Subject[]): Doubt[] {
  const { values, trace, own } = subject;
  const found: Doubt[] = [];
  const examined: Span[] = [];
  const jumpiness = jumpinessOf(trace);
  for (const window of unusualWindows(subject)) {
    if (examined.length >= 12 + values.length / 500) break;
    if (examined.some((span) => 2 * overlap(span, window) >= window.end - window.start)) continue;
    const { shape, ...fit } = shapesFor(subject, twinOf(subject, others, window) ?? subject)
      .map((some) => ({ ...fitAround(trace, some, window), shape: some }))
      .filter((some) => some.shape.kind !== "other" || isWhole(some))
      .reduce((best, next) => (next.evidence > best.evidence ? next : best));
    const { start, end, evidence } = fit;
    const contrast = contrastOf(subject, fit);
    examined.push(
      contrast < UNUSUAL ? window : { start: Math.min(window.start, start), end: Math.max(window.end, end) },
    );
    // If the series itself did not move, the misfit is the others' doing.
    if (end - start < 2 || !(fitter(own, shape, fit)(start, end).size / fit.size > 0.5)) continue;
    const [score, change] = [clarityOf(trace, shape, fit), changeIn(subject, fit)];
    // Real events are mostly short and small.
    const weight = ((end - start) * Math.min(change, 2.5) ** 2) ** 0.15 / (FREEDOM[shape.kind] ?? 1) / jumpiness;
    const guilt = Math.min((score * weight) / BAR.clarity, (contrast / BAR.contrast) ** 2, (change / BAR.change) ** 2);
    found.push({ ...inSteps(trace, fit), kind: shape.kind, score, evidence, guilt: guilt || 0 });
  }
  return found;
}
