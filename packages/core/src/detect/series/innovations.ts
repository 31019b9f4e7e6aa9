// Neighbouring misfits are alike, so only what is new at each step is evidence. By that measure a fault, which starts
// and stops at once, stands out from a real event of the same size, which comes and goes by degrees.
import type { ResidualModel } from "./residual-model.js";

/** A series' misfits at its observed steps. */
export interface Trace {
  readonly steps: Int32Array;
  /** In units of `levels`. */
  readonly misfits: Float64Array;
  readonly levels: Float64Array;
  /** What is new at entry n is (misfit n − carry n · misfit n−1) · gain n. Its usual size is 1. */
  readonly carry: Float64Array;
  readonly gain: Float64Array;
  readonly innovations: Float64Array;
  /** The usual size of a misfit. */
  readonly unit: number;
}

/** From `start` up to `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const overlap = (a: Span, b: Span): number => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));

/** Entries of a trace as steps of its series. */
export const inSteps = ({ steps }: Trace, { start, end }: Span): Span => ({
  start: steps[start],
  end: steps[end - 1] + 1,
});

/** Sound readings between two faults stand out from their neighbours too, but it is those that miss what is expected. */
export function liesBetweenWorse({ misfits, levels }: Trace, { start, end }: Span): boolean {
  const sizeAt = (n: number): number => Math.abs(misfits[n] * levels[n]);
  const outside = Math.min(sizeAt(start - 1), sizeAt(end));
  return sizeAt(start) < outside && sizeAt(end - 1) < outside;
}

export function traceOf(
  values: Float64Array,
  expected: Float64Array,
  level: Float64Array | undefined,
  { coefficient, innovationScale }: Pick<ResidualModel, "coefficient" | "innovationScale">,
): Trace {
  let count = 0;
  for (let step = 0; step < values.length; step++) count += +!Number.isNaN(values[step]);
  const steps = new Int32Array(count);
  const [misfits, levels, carry, gain, innovations] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
  for (let step = 0, n = 0; n < count; step++) {
    if (Number.isNaN(values[step])) continue;
    const isNext = n > 0 && steps[n - 1] === step - 1;
    steps[n] = step;
    levels[n] = level ? level[step] : 1;
    misfits[n] = (values[step] - expected[step]) / levels[n];
    carry[n] = isNext ? coefficient : n && coefficient ** (step - steps[n - 1]);
    gain[n] = (isNext ? 1 : Math.sqrt((1 - coefficient ** 2) / (1 - carry[n] ** 2))) / innovationScale;
    innovations[n] = (misfits[n] - (n && carry[n] * misfits[n - 1])) * gain[n];
    n++;
  }
  return { steps, misfits, levels, carry, gain, innovations, unit: innovationScale / Math.sqrt(1 - coefficient ** 2) };
}
