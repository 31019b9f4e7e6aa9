// Fits the template of a fault to a trace, by generalised least squares.
import { DEVIATION_SAMPLE, deviationAt, sum } from "../../arrays/statistics.js";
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

/**
 * Each entry has the template's value and what it counts from. Then come running sums of the products of what is new
 * in the template (s), in a constant (c), and in the misfits (m).
 */
const [ADDED, BASE, SS, SC, CC, SM, CM, SUMS] = [0, 1, 2, 3, 4, 5, 6, 7];

function accumulate(sums: Float64Array, trace: Trace, first: number, count: number): void {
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
}

/** Fits a template to any span within a range, each in constant time. */
class Fitter {
  private readonly sums: Float64Array;
  private readonly first: number;
  private readonly isReading: boolean;
  private size = 0.5;

  /** It works in `room` if that is large enough. */
  constructor(
    private readonly trace: Trace,
    { at, isGradual, isReading = false }: Template,
    { start, end }: Span,
    room?: Float64Array,
  ) {
    const length = SUMS * (end - start);
    const sums = room && room.length >= length ? room : new Float64Array(length);
    for (let n = start, entry = 0; n < end; n++, entry += SUMS) {
      sums[entry + ADDED] = at(trace.steps[n]);
      sums[entry + BASE] = isGradual ? at(trace.steps[n] - 1) : 0;
    }
    accumulate(sums, trace, start, end - start);
    this.sums = sums;
    this.first = start;
    this.isReading = isReading;
  }

  /** The square of the evidence. */
  private gainOver(start: number, end: number): number {
    const { sums } = this;
    const { levels, carry, gain, innovations } = this.trace;
    const a = SUMS * (start - this.first);
    const b = SUMS * (end - 1 - this.first);
    const base = sums[a + BASE];
    const rise = ((sums[a + ADDED] - base) / levels[start]) * gain[start];
    const isLast = end === innovations.length;
    const fall = isLast ? 0 : (-carry[end] * gain[end] * (sums[b + ADDED] - base)) / levels[end - 1];
    const inside = sums[b + SM] - sums[a + SM] - base * (sums[b + CM] - sums[a + CM]);
    const match = rise * innovations[start] + inside + (isLast ? 0 : fall * innovations[end]);
    const spread =
      sums[b + SS] - sums[a + SS] - base * (2 * (sums[b + SC] - sums[a + SC]) - base * (sums[b + CC] - sums[a + CC]));
    const size = match / (rise * rise + spread + fall * fall);
    this.size = size;
    return size * match + (this.isReading && size > 0 ? 2 * (end - start) * Math.log(1 - size) : 0);
  }

  fit(start: number, end: number): TemplateFit {
    const evidence = Math.sqrt(this.gainOver(start, end)) || 0;
    return { start, end, size: this.size, evidence };
  }

  /** The best span through `middle`. Each edge in turn moves to its best place within `range`. */
  best(seed: Span, middle: number, range: Span): TemplateFit {
    // What lasts for much of the record is the series' nature.
    const longest = Math.ceil(this.trace.innovations.length / 3) - 1;
    let { start, end } = seed;
    let most = Math.max(0, this.gainOver(start, end) || 0);
    for (let turn = 0, before = -1; turn < 3 && most > before; turn++) {
      before = most;
      for (let last = middle + 1; last <= Math.min(range.end, start + longest); last++) {
        const gain = this.gainOver(start, last);
        if (!(gain > most)) continue;
        most = gain;
        end = last;
      }
      for (let first = middle; first >= Math.max(range.start, end - longest); first--) {
        const gain = this.gainOver(first, end);
        if (!(gain > most)) continue;
        most = gain;
        start = first;
      }
    }
    return this.fit(start, end);
  }
}

/** For the fitters that are used at once. Thousands of small arrays would keep the garbage collector busy. */
let room: Float64Array | undefined;

function passingFitter(trace: Trace, template: Template, range: Span): Fitter {
  room ??= new Float64Array(SUMS * 10_000);
  return new Fitter(trace, template, range, room);
}

export const fitOver = (trace: Trace, template: Template, span: Span): TemplateFit =>
  passingFitter(trace, template, span).fit(span.start, span.end);

/** `fitOver` for spans that may overlap, in one pass if that is shorter. */
export function fitEach(trace: Trace, template: Template, spans: readonly Span[]): TemplateFit[] {
  const whole = { start: 0, end: trace.steps.length };
  if (sum(spans.map(({ start, end }) => end - start)) <= whole.end)
    return spans.map((span) => fitOver(trace, template, span));
  const fitter = passingFitter(trace, template, whole);
  return spans.map(({ start, end }) => fitter.fit(start, end));
}

/** The span through the middle of `seed` that the template fits best. */
export function fitAround(trace: Trace, template: Template, seed: Span): TemplateFit {
  const [middle, reach] = [(seed.start + seed.end) >> 1, 4 * (seed.end - seed.start) + 16];
  const range = { start: Math.max(0, middle - reach), end: Math.min(trace.innovations.length, middle + reach) };
  return passingFitter(trace, template, range).best(seed, middle, range);
}

/** Steps on either side that show how calm the series was. */
const SURROUNDINGS = 8;
const leftOver = new Float64Array(DEVIATION_SAMPLE + 1);

/** A fit's evidence, less what it leaves unexplained within its span, at its edges or around it. */
export function statisticOf(trace: Trace, template: Template, { start, end, size, evidence }: TemplateFit): number {
  const { steps, levels, carry, gain, innovations } = trace;
  const base = template.isGradual ? template.at(steps[start] - 1) : 0;
  const added = (n: number): number =>
    n >= start && n < end ? (size * (template.at(steps[n]) - base)) / levels[n] : 0;
  const leftAt = (n: number): number =>
    n >= 0 && n < steps.length ? innovations[n] - (added(n) - carry[n] * added(n - 1)) * gain[n] : 0;
  const first = Math.max(0, start - SURROUNDINGS);
  const length = Math.min(steps.length, end + SURROUNDINGS) - first;
  let count = 0;
  for (let n = 0; n < length; n += Math.max(1, length / DEVIATION_SAMPLE))
    leftOver[count++] = leftAt(first + Math.floor(n));
  const edges = (out: number): number => Math.sqrt(leftAt(start - out) ** 2 + leftAt(end + out) ** 2);
  const left = deviationAt(leftOver.subarray(0, count), 0.75);
  // A series that was on its way a step before a stretch, or is still a step after, did not jump at once.
  return evidence / Math.max(1, left, edges(0) / 2.5, end - start > 1 ? edges(1) / 2.5 : 0);
}
