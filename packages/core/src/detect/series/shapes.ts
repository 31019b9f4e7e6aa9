// Fits the shape of a fault to a trace, by generalised least squares.
import { deviationAt } from "../../arrays/statistics.js";
import type { Span, Trace } from "./trace.js";

export interface FaultShape {
  /** What a fault of size 1 adds to the reading at a step. */
  readonly at: (step: number) => number;
  /** It counts from what `at` gives just before the fault, so it starts from nothing. */
  readonly isGradual?: boolean;
  /** `at` is the reading itself, so taking the fault out shrinks the noise too. That must not count in its favour. */
  readonly isReading?: boolean;
}

export interface ShapeFit extends Span {
  readonly size: number;
  /** The size in standard errors. */
  readonly evidence: number;
}

/** Returns what fits a shape to any span within `range`, each in constant time. */
export function fitter(trace: Trace, shape: FaultShape, range: Span): (start: number, end: number) => ShapeFit {
  const { steps, levels, carry, gain, news } = trace;
  const first = range.start;
  const added = new Float64Array(range.end - first);
  // Running sums of the products of what is new in the shape (s), in a constant (c), and in the misfits (m).
  const [ss, sc, cc, sm, cm] = [0, 1, 2, 3, 4].map(() => new Float64Array(added.length));
  for (let k = 0, n = first; k < added.length; k++, n++) {
    added[k] = shape.at(steps[n]);
    if (k === 0) continue;
    const s = (added[k] / levels[n] - (carry[n] * added[k - 1]) / levels[n - 1]) * gain[n];
    const c = (1 / levels[n] - carry[n] / levels[n - 1]) * gain[n];
    ss[k] = ss[k - 1] + s * s;
    sc[k] = sc[k - 1] + s * c;
    cc[k] = cc[k - 1] + c * c;
    sm[k] = sm[k - 1] + s * news[n];
    cm[k] = cm[k - 1] + c * news[n];
  }
  return (start, end) => {
    const a = start - first;
    const b = end - 1 - first;
    const base = shape.isGradual ? shape.at(steps[start] - 1) : 0;
    const rise = ((added[a] - base) / levels[start]) * gain[start];
    const isLast = end === news.length;
    const fall = isLast ? 0 : (-carry[end] * gain[end] * (added[b] - base)) / levels[end - 1];
    const match = rise * news[start] + sm[b] - sm[a] - base * (cm[b] - cm[a]) + (isLast ? 0 : fall * news[end]);
    const energy = rise ** 2 + ss[b] - ss[a] - 2 * base * (sc[b] - sc[a]) + base ** 2 * (cc[b] - cc[a]) + fall ** 2;
    const size = match / energy;
    const shrinking = shape.isReading && size > 0 ? 2 * (end - start) * Math.log(1 - size) : 0;
    return { start, end, size, evidence: Math.sqrt(size * match + shrinking) || 0 };
  };
}

/** The span through the middle of `seed` that the shape fits best. Each edge in turn moves to its best place. */
export function fitAround(trace: Trace, shape: FaultShape, seed: Span): ShapeFit {
  const [middle, reach] = [(seed.start + seed.end) >> 1, 4 * (seed.end - seed.start) + 16];
  const range = { start: Math.max(0, middle - reach), end: Math.min(trace.news.length, middle + reach) };
  const fit = fitter(trace, shape, range);
  let best = fit(seed.start, seed.end);
  const consider = (start: number, end: number): void => {
    const next = fit(start, end);
    // What lasts for much of the record is the series' nature.
    if (next.evidence > best.evidence && 3 * (end - start) < trace.news.length) best = next;
  };
  for (let turn = 0, before: ShapeFit | undefined; turn < 3 && best !== before; turn++) {
    before = best;
    for (let end = middle + 1; end <= range.end; end++) consider(best.start, end);
    for (let start = middle; start >= range.start; start--) consider(start, best.end);
  }
  return best;
}

/** Steps on either side that show how calm the series was. */
const SURROUNDINGS = 8;

/** A fit's evidence, less what it leaves unexplained within its span, at its edges or around it. */
export function clarityOf(trace: Trace, shape: FaultShape, { start, end, size, evidence }: ShapeFit): number {
  const { steps, levels, carry, gain, news } = trace;
  const base = shape.isGradual ? shape.at(steps[start] - 1) : 0;
  const added = (n: number): number => (n >= start && n < end ? (size * (shape.at(steps[n]) - base)) / levels[n] : 0);
  const first = Math.max(0, start - SURROUNDINGS);
  const left = news.slice(first, end + SURROUNDINGS);
  for (let n = start; n <= end && n < news.length; n++)
    left[n - first] -= (added(n) - carry[n] * added(n - 1)) * gain[n];
  const edges = (out: number): number => Math.hypot(left[start - first - out] ?? 0, left[end - first + out] ?? 0);
  // A series that was on its way a step before a stretch, or is still a step after, did not jump at once.
  return evidence / Math.max(1, deviationAt(left, 0.75), edges(0) / 2.5, end - start > 1 ? edges(1) / 2.5 : 0);
}
