// Fits the template of a fault to a trace, by generalised least squares.

import { wholeQuotient } from "../../arrays/loops.js";
import { DEVIATION_SAMPLE, deviationAt, sum } from "../../arrays/statistics.js";
import { helper, loop } from "../../loops/index.js";
import type { Span, Trace } from "./innovations.js";

/** At each step, a fault of size 1 adds `plus` less `minus` to the reading. Where they are empty, that is 1 less 0. */
export interface Template {
  readonly plus: Float64Array;
  readonly minus: Float64Array;
  /** It adds the steps since just before the fault instead, so it starts from nothing. */
  readonly isGradual: boolean;
  /** `plus` is the reading itself, so taking the fault out shrinks the noise too. That must not count in its favour. */
  readonly isReading: boolean;
}

export const CONSTANT: Template = Object.freeze({
  plus: new Float64Array(0),
  minus: new Float64Array(0),
  isGradual: false,
  isReading: false,
});

const addedAt = ({ plus, minus, isGradual }: Template, step: number): number =>
  isGradual ? step : (plus.length > 0 ? plus[step] : 1) - (minus.length > 0 ? minus[step] : 0);

export interface TemplateFit extends Span {
  readonly size: number;
  /** The size in standard errors. */
  readonly evidence: number;
}

/**
 * Each entry has the template's value and what it counts from. Then come running sums of the products of what is new
 * in the template (s), in a constant (c), and in the misfits (m).
 */
const [ADDED, BASE, SS, SC, CC, SM, CM, SUMS] = [0, 1, 2, 3, 4, 5, 6, 7];

const accumulate = helper(
  (sums: Float64Array, trace: Trace, first: number, count: number): void => {
    const { levels, carry, gain, innovations } = trace;
    sums.fill(0, SS, SUMS);
    for (let n = first + 1, at = SUMS; n < first + count; n++, at += SUMS) {
      const own = gain[n] / levels[n];
      const last = (gain[n] * carry[n]) / levels[n - 1];
      const s = sums[at + ADDED] * own - sums[at - SUMS + ADDED] * last;
      const c = own - last;
      sums[at + SS] = sums[at - SUMS + SS] + s * s;
      sums[at + SC] = sums[at - SUMS + SC] + s * c;
      sums[at + CC] = sums[at - SUMS + CC] + c * c;
      sums[at + SM] = sums[at - SUMS + SM] + s * innovations[n];
      sums[at + CM] = sums[at - SUMS + CM] + c * innovations[n];
    }
  },
  () => [ADDED, CC, CM, SC, SM, SS, SUMS],
);

/** Fits a template to any span from `first` on, as far as its sums reach, each in constant time. */
interface Fitter {
  readonly trace: Trace;
  readonly sums: Float64Array;
  readonly first: number;
  readonly isReading: boolean;
}

/** Thousands of small arrays would keep the garbage collector busy. */
const room = new Float64Array(SUMS * 256);

/** It is valid until the next is made. */
const fitterOf = helper(
  (trace: Trace, template: Template, { start, end }: Span): Fitter => {
    const length = SUMS * (end - start);
    const sums = length <= room.length ? room : new Float64Array(length);
    for (let n = start, entry = 0; n < end; n++, entry += SUMS) {
      sums[entry + ADDED] = addedAt(template, trace.steps[n]);
      sums[entry + BASE] = template.isGradual ? trace.steps[n] - 1 : 0;
    }
    accumulate(sums, trace, start, end - start);
    return { trace, sums, first: start, isReading: template.isReading };
  },
  () => [ADDED, BASE, SUMS, accumulate, addedAt, room],
);

/** The size of the fault, and the square of the evidence. */
const gainOver = helper(
  ({ trace, sums, first, isReading }: Fitter, start: number, end: number): { size: number; gain: number } => {
    const { levels, carry, gain, innovations } = trace;
    const a = SUMS * (start - first);
    const b = SUMS * (end - 1 - first);
    if (a < 0 || b < 0 || start >= levels.length) return { size: Number.NaN, gain: Number.NaN };
    const base = sums[a + BASE];
    const rise = ((sums[a + ADDED] - base) / levels[start]) * gain[start];
    const isLast = end === innovations.length;
    const fall = isLast ? 0 : (-carry[end] * gain[end] * (sums[b + ADDED] - base)) / levels[end - 1];
    const inside = sums[b + SM] - sums[a + SM] - base * (sums[b + CM] - sums[a + CM]);
    const match = rise * innovations[start] + inside + (isLast ? 0 : fall * innovations[end]);
    const spread =
      sums[b + SS] - sums[a + SS] - base * (2 * (sums[b + SC] - sums[a + SC]) - base * (sums[b + CC] - sums[a + CC]));
    const size = match / (rise * rise + spread + fall * fall);
    return { size, gain: size * match + (isReading && size > 0 ? 2 * (end - start) * Math.log(1 - size) : 0) };
  },
  () => [ADDED, BASE, CC, CM, SC, SM, SS, SUMS],
);

const fitBy = helper(
  (fitter: Fitter, start: number, end: number): TemplateFit => {
    const { size, gain } = gainOver(fitter, start, end);
    return { start, end, size, evidence: Math.sqrt(gain) || 0 };
  },
  () => [gainOver],
);

export const fitOver = loop(
  (trace: Trace, template: Template, span: Span): TemplateFit =>
    fitBy(fitterOf(trace, template, span), span.start, span.end),
  () => [fitBy, fitterOf],
);

/** The size and the evidence for each pair of `edges`. */
const fitBetween = loop(
  (trace: Trace, template: Template, edges: Int32Array): Float64Array => {
    const [fitter, fits] = [
      fitterOf(trace, template, { start: 0, end: trace.steps.length }),
      new Float64Array(edges.length),
    ];
    for (let n = 0; n < edges.length; n += 2) {
      const { size, evidence } = fitBy(fitter, edges[n], edges[n + 1]);
      fits[n] = size;
      fits[n + 1] = evidence;
    }
    return fits;
  },
  () => [fitBy, fitterOf],
);

/** `fitOver` for spans that may overlap, in one pass if that is shorter. */
export function fitEach(trace: Trace, template: Template, spans: readonly Span[]): TemplateFit[] {
  if (sum(spans.map(({ start, end }) => end - start)) <= trace.steps.length)
    return spans.map(({ start, end }) => fitOver(trace, template, { start, end }));
  const fits = fitBetween(trace, template, new Int32Array(spans.flatMap(({ start, end }) => [start, end])));
  return spans.map(({ start, end }, n) => ({ start, end, size: fits[2 * n], evidence: fits[2 * n + 1] }));
}

/** The span through the middle of `seed` that the template fits best. Each edge in turn moves to its best place. */
export const fitAround = loop(
  (trace: Trace, template: Template, seed: Span): TemplateFit => {
    const [middle, reach] = [(seed.start + seed.end) >> 1, 4 * (seed.end - seed.start) + 16];
    const range = { start: Math.max(0, middle - reach), end: Math.min(trace.innovations.length, middle + reach) };
    const fitter = fitterOf(trace, template, range);
    // What lasts for much of the record is the series' nature.
    const longest = wholeQuotient(trace.innovations.length - 1, 3);
    let { start, end } = seed;
    let most = Math.max(0, gainOver(fitter, start, end).gain || 0);
    for (let turn = 0, before = -1; turn < 3 && most > before; turn++) {
      before = most;
      for (let last = middle + 1; last <= Math.min(range.end, start + longest); last++) {
        const { gain } = gainOver(fitter, start, last);
        if (!(gain > most)) continue;
        most = gain;
        end = last;
      }
      for (let first = middle; first >= Math.max(range.start, end - longest); first--) {
        const { gain } = gainOver(fitter, first, end);
        if (!(gain > most)) continue;
        most = gain;
        start = first;
      }
    }
    return fitBy(fitter, start, end);
  },
  () => [fitBy, fitterOf, gainOver, wholeQuotient],
);

/** Steps on either side that show how calm the series was. */
const SURROUNDINGS = 8;
const leftOver = new Float64Array(DEVIATION_SAMPLE + 1);

/** A fit's evidence, less what it leaves unexplained within its span, at its edges or around it. */
export const statisticOf = loop(
  (trace: Trace, template: Template, { start, end, size, evidence }: TemplateFit): number => {
    const { steps, levels, carry, gain, innovations } = trace;
    const base = template.isGradual ? steps[start] - 1 : 0;
    const added = (n: number): number =>
      n >= start && n < end ? (size * (addedAt(template, steps[n]) - base)) / levels[n] : 0;
    const leftAt = (n: number): number =>
      n >= 0 && n < steps.length ? innovations[n] - (added(n) - carry[n] * added(n - 1)) * gain[n] : 0;
    const first = Math.max(0, start - SURROUNDINGS);
    const length = Math.min(steps.length, end + SURROUNDINGS) - first;
    let count = 0;
    for (let n = 0; n < length; n += Math.max(1, length / DEVIATION_SAMPLE))
      leftOver[count++] = leftAt(first + (n | 0));
    const edges = (out: number): number => Math.sqrt(leftAt(start - out) ** 2 + leftAt(end + out) ** 2);
    const left = deviationAt(leftOver.subarray(0, count), 0.75);
    // A series that was on its way a step before a stretch, or is still a step after, did not jump at once.
    return evidence / Math.max(1, left, edges(0) / 2.5, end - start > 1 ? edges(1) / 2.5 : 0);
  },
  () => [DEVIATION_SAMPLE, SURROUNDINGS, addedAt, deviationAt, leftOver],
);
