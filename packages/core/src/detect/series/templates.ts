// Fits the template of a fault to a trace, by generalised least squares.
import { deviationAt } from "../../arrays/statistics.js";
import type { Span, Trace } from "./innovations.js";

export interface Template {
  /** What a fault of size 1 adds to the reading at a step. */
  readonly at: (step: number) => number;
  /** It counts from what `at` gives just before the fault, so it starts from nothing. */
  readonly isGradual?: boolean;
  /** `at` is the reading itself, so taking the fault out shrinks the noise too. That must not count in its favour. */
  readonly isReading?: boolean;
}

export interface TemplateFit extends Span {
  readonly size: number;
  /** The size in standard errors. */
  readonly evidence: number;
}

/** Returns what fits a template to any span within `range`, each in constant time. */
export function fitter(trace: Trace, template: Template, range: Span): (start: number, end: number) => TemplateFit {
  const { steps, levels, carry, gain, innovations } = trace;
  const first = range.start;
  const added = new Float64Array(range.end - first);
  // Running sums of the products of what is new in the template (s), in a constant (c), and in the misfits (m).
  const [ss, sc, cc, sm, cm] = [0, 1, 2, 3, 4].map(() => new Float64Array(added.length));
  for (let k = 0, n = first; k < added.length; k++, n++) {
    added[k] = template.at(steps[n]);
    if (k === 0) continue;
    const s = (added[k] / levels[n] - (carry[n] * added[k - 1]) / levels[n - 1]) * gain[n];
    const c = (1 / levels[n] - carry[n] / levels[n - 1]) * gain[n];
    ss[k] = ss[k - 1] + s * s;
    sc[k] = sc[k - 1] + s * c;
    cc[k] = cc[k - 1] + c * c;
    sm[k] = sm[k - 1] + s * innovations[n];
    cm[k] = cm[k - 1] + c * innovations[n];
  }
  return (start, end) => {
    const a = start - first;
    const b = end - 1 - first;
    const base = template.isGradual ? template.at(steps[start] - 1) : 0;
    const rise = ((added[a] - base) / levels[start]) * gain[start];
    const isLast = end === innovations.length;
    const fall = isLast ? 0 : (-carry[end] * gain[end] * (added[b] - base)) / levels[end - 1];
    const match =
      rise * innovations[start] + sm[b] - sm[a] - base * (cm[b] - cm[a]) + (isLast ? 0 : fall * innovations[end]);
    const energy = rise ** 2 + ss[b] - ss[a] - 2 * base * (sc[b] - sc[a]) + base ** 2 * (cc[b] - cc[a]) + fall ** 2;
    const size = match / energy;
    const shrinking = template.isReading && size > 0 ? 2 * (end - start) * Math.log(1 - size) : 0;
    return { start, end, size, evidence: Math.sqrt(size * match + shrinking) || 0 };
  };
}

/** The span through the middle of `seed` that the template fits best. Each edge in turn moves to its best place. */
export function fitAround(trace: Trace, template: Template, seed: Span): TemplateFit {
  const [middle, reach] = [(seed.start + seed.end) >> 1, 4 * (seed.end - seed.start) + 16];
  const range = { start: Math.max(0, middle - reach), end: Math.min(trace.innovations.length, middle + reach) };
  const fit = fitter(trace, template, range);
  let best = fit(seed.start, seed.end);
  const consider = (start: number, end: number): void => {
    const next = fit(start, end);
    // What lasts for much of the record is the series' nature.
    if (next.evidence > best.evidence && 3 * (end - start) < trace.innovations.length) best = next;
  };
  for (let turn = 0, before: TemplateFit | undefined; turn < 3 && best !== before; turn++) {
    before = best;
    for (let end = middle + 1; end <= range.end; end++) consider(best.start, end);
    for (let start = middle; start >= range.start; start--) consider(start, best.end);
  }
  return best;
}

/** Steps on either side that show how calm the series was. */
const SURROUNDINGS = 8;

/** A fit's evidence, less what it leaves unexplained within its span, at its edges or around it. */
export function statisticOf(trace: Trace, template: Template, { start, end, size, evidence }: TemplateFit): number {
  const { steps, levels, carry, gain, innovations } = trace;
  const base = template.isGradual ? template.at(steps[start] - 1) : 0;
  const added = (n: number): number =>
    n >= start && n < end ? (size * (template.at(steps[n]) - base)) / levels[n] : 0;
  const first = Math.max(0, start - SURROUNDINGS);
  const left = innovations.slice(first, end + SURROUNDINGS);
  for (let n = start; n <= end && n < innovations.length; n++)
    left[n - first] -= (added(n) - carry[n] * added(n - 1)) * gain[n];
  const edges = (out: number): number => Math.hypot(left[start - first - out] ?? 0, left[end - first + out] ?? 0);
  // A series that was on its way a step before a stretch, or is still a step after, did not jump at once.
  return evidence / Math.max(1, deviationAt(left, 0.75), edges(0) / 2.5, end - start > 1 ? edges(1) / 2.5 : 0);
}
