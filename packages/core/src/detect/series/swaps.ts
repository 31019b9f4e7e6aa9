// Two series that each read what was expected of the other, for the same time, were swapped.
import { firstAtLeast } from "../../arrays/sorting.js";
import { clarityOf, type FaultShape, fitAround, fitter, type ShapeFit } from "./shapes.js";
import type { Subject } from "./subjects.js";
import { inSteps, type Span } from "./trace.js";

/** Of the two series, as a geometric mean. Over a span that is given, far less is needed than over one that was searched for. */
const CLARITY = { given: 7, found: 14 };

/** Over a long span even a faint likeness is clear, so a swap may leave only this share of the misfit. */
const MOST_LEFT = 0.6;

/** How far the readings at some entries of the trace lie from what is expected of a series. */
export function distanceOf({ trace, values }: Subject, { expected }: Subject, { start, end }: Span): number {
  let total = 0;
  for (let n = start; n < end; n++) total += Math.abs(values[trace.steps[n]] - expected[trace.steps[n]]);
  return total;
}

/** A series that reads its twin's values has this fault, at a size of about 1. */
export const asTwin = (subject: Subject, twin: Subject): FaultShape => ({
  at: (step) => twin.expected[step] - subject.expected[step],
});
export const isWhole = ({ size }: ShapeFit): boolean => Math.abs(size - 1) < 0.2;

const entriesAt = ({ trace }: Subject, { start, end }: Span): Span => ({
  start: firstAtLeast(trace.steps, start),
  end: firstAtLeast(trace.steps, end),
});

/** How clearly a series reads its twin's values over some steps. */
function likeness(subject: Subject, twin: Subject, steps: Span): number {
  const [shape, span] = [asTwin(subject, twin), entriesAt(subject, steps)];
  const distanceTo = (other: Subject): number => distanceOf(subject, other, span);
  if (span.end - span.start < 2 || !(distanceTo(twin) < MOST_LEFT * distanceTo(subject))) return 0;
  const [fit, own] = [subject.trace, subject.own].map((trace) => fitter(trace, shape, span)(span.start, span.end));
  // If the series itself did not move, the likeness comes from the other's fault, through what is expected of it.
  return isWhole(fit) && own.size > 0.5 ? clarityOf(subject.trace, shape, fit) : 0;
}

type Swap = Span & { readonly partner: number; readonly score: number };

/** The series that changed places with this one while it was in doubt, if one did, for which steps, and how clearly. */
export function swapAround(doubt: Span, subject: Subject, subjects: readonly Subject[]): Swap | undefined {
  const weigh = (partner: number, { start, end }: Span): Swap => {
    const own = likeness(subject, subjects[partner], { start, end });
    return { partner, start, end, score: own && Math.sqrt(own * likeness(subjects[partner], subject, { start, end })) };
  };
  const clearer = (a: Swap, b: Swap): Swap => (b.score > a.score ? b : a);
  const first = subjects.map((_, partner) => weigh(partner, doubt)).reduce(clearer);
  if (!first.score) return undefined;
  // Where the two are alike a swap does not show, so the doubt may be only a part of it.
  const widened = (one: Subject, other: Subject, span: Span): Span =>
    inSteps(one.trace, fitAround(one.trace, asTwin(one, other), entriesAt(one, span)));
  const twin = subjects[first.partner];
  const own = widened(subject, twin, doubt);
  const best = [own, widened(twin, subject, own)].map((span) => weigh(first.partner, span)).reduce(clearer, first);
  if (best.score > CLARITY.found) return best;
  return first.score > CLARITY.given ? first : undefined;
}
