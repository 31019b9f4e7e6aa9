// Neighbouring misfits are alike, so only what is new at each step is evidence. By that measure a fault, which starts
// and stops at once, stands out from a real event of the same size, which comes and goes by degrees.
import { helper, loop } from "../../loops/index.js";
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

/** So many entries show what a long span is like. */
export const SPAN_SAMPLE = 256;

/** It is odd, lest it fall in step with a cycle. */
export const strideOver = helper(
  (length: number): number => Math.ceil(length / SPAN_SAMPLE) | 1,
  () => [SPAN_SAMPLE],
);

/** Some of a span's values, or all of a short one's, in `room`. */
export const sampledIn = helper(
  (values: Float64Array, { start, end }: Span, room: Float64Array): Float64Array => {
    let count = 0;
    for (let n = start, stride = strideOver(end - start); n < end; n += stride) room[count++] = values[n];
    return room.subarray(0, count);
  },
  () => [strideOver],
);

/** Entries of a trace as steps of its series. */
export const inSteps = ({ steps }: Trace, { start, end }: Span): Span => ({
  start: steps[start],
  end: steps[end - 1] + 1,
});

/** Sound readings between two faults stand out from their neighbours too, but it is those that miss what is expected. */
export function liesBetweenWorse({ misfits, levels }: Trace, { start, end }: Span): boolean {
  const sizeAt = (n: number): number => (n >= 0 && n < levels.length ? Math.abs(misfits[n] * levels[n]) : 0);
  const outside = Math.min(sizeAt(start - 1), sizeAt(end));
  return sizeAt(start) < outside && sizeAt(end - 1) < outside;
}

function cellsWithValues(values: Float64Array): Int32Array {
  const cells = new Int32Array(values.length + 1);
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) {
    cells[count] = cell;
    count += +!Number.isNaN(values[cell]);
  }
  return cells.subarray(0, count);
}

const traced = loop(
  (
    values: Float64Array,
    expected: Float64Array,
    level: Float64Array | undefined,
    { coefficient, innovationScale }: Pick<ResidualModel, "coefficient" | "innovationScale">,
  ): Trace => {
    const steps = cellsWithValues(values);
    const column = (): Float64Array => new Float64Array(steps.length);
    const [misfits, levels, carry, gain, innovations] = [column(), column(), column(), column(), column()];
    for (let n = 0, before = -2, last = 0; n < steps.length; n++) {
      const step = steps[n];
      const isNext = step === before + 1;
      levels[n] = level ? level[step] : 1;
      misfits[n] = (values[step] - expected[step]) / levels[n];
      carry[n] = isNext ? coefficient : n > 0 ? coefficient ** (step - before) : 0;
      gain[n] = (isNext ? 1 : Math.sqrt((1 - coefficient * coefficient) / (1 - carry[n] * carry[n]))) / innovationScale;
      innovations[n] = (misfits[n] - carry[n] * last) * gain[n];
      before = step;
      last = misfits[n];
    }
    return {
      steps,
      misfits,
      levels,
      carry,
      gain,
      innovations,
      unit: innovationScale / Math.sqrt(1 - coefficient ** 2),
    };
  },
  () => [cellsWithValues],
);

/** It is frozen, since loops take it thousands of times. */
export const traceOf: typeof traced = (values, expected, level, { coefficient, innovationScale }) =>
  Object.freeze(traced(values, expected, level, { coefficient, innovationScale }));
