// What a related series does too has really happened, however wild it is. A cloud dims every light sensor.

import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { clamp } from "../../arrays/statistics.js";
import { gramOf, zeros } from "../../arrays/tensor.js";
import { loop } from "../../loops/index.js";
import { type Span, strideOver, type Trace } from "./innovations.js";

interface Companion {
  readonly trace: Trace;
  /** −1 if it moves the other way. */
  readonly sign: number;
}

/** Many series follow one weather or one week, and only a few of them share an event. One jump is sooner shared by chance. */
const MOST_COMPANIONS = { innovations: 2, misfits: 8 };
const LEAST_CORRELATION = 0.45;
const SAMPLED = 1000;
/** The entries at either end of a span that hold its jumps, and are never passed over. */
const EDGE = 4;
/** Two series with so few readings at the same steps get half their correlation. */
const FEW_SHARED = 5;

/** What two series may have in common: their moves from step to step, or their departures from their cycles. */
type Aspect = "innovations" | "misfits";

const unitOf = (trace: Trace, aspect: Aspect): number => (aspect === "misfits" ? trace.unit : 1);

export type Companions = Readonly<Record<Aspect, readonly Companion[]>>;

/** For each series, those that are most like it, at the steps that both have. */
export function companionsOf(traces: readonly Trace[], length: number): Companions[] {
  const [innovations, misfits] = (["innovations", "misfits"] as const).map((aspect) =>
    likest(traces, length, aspect).map((own) => Object.freeze(own)),
  );
  return traces.map((_, j) => ({ innovations: innovations[j], misfits: misfits[j] }));
}

/** Writes every so many steps of a series down a column of `moves`, and marks them in `seen`. */
const enter = loop(
  (
    moves: Float64Array,
    seen: Float64Array,
    count: number,
    stride: number,
    steps: Int32Array,
    values: Float64Array,
    unit: number,
  ): void => {
    for (let step = 0, n = 0, cell = 0; cell < moves.length; step += stride, cell += count) {
      while (n < steps.length && steps[n] < step) n++;
      if (n === steps.length || steps[n] !== step) continue;
      moves[cell] = clamp(values[n] / unit, -3, 3) || 0;
      seen[cell] = 1;
    }
  },
  () => [clamp],
);

function likest(traces: readonly Trace[], length: number, aspect: Aspect): Companion[][] {
  const [count, stride] = [traces.length, Math.ceil(length / SAMPLED)];
  const [moves, seen] = [0, 1].map(() => zeros([Math.ceil(length / stride), count]));
  for (const [j, trace] of traces.entries())
    enter(
      moves.data.subarray(j),
      seen.data.subarray(j),
      count,
      stride,
      trace.steps,
      trace[aspect],
      unitOf(trace, aspect),
    );
  const [products, shared] = [moves, seen].map((cells) => gramOf(cells).data);
  const covariance = (a: number, b: number): number => products[a * count + b] / (shared[a * count + b] + FEW_SHARED);
  const correlation = (a: number, b: number): number =>
    covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
  return range(count).map((j) =>
    range(count)
      .filter((series) => series !== j && Math.abs(correlation(j, series)) > LEAST_CORRELATION)
      .map((series) => ({ series, likeness: correlation(j, series) }))
      .sort((a, b) => Math.abs(b.likeness) - Math.abs(a.likeness))
      .slice(0, MOST_COMPANIONS[aspect])
      .map(({ series, likeness }) => ({ trace: traces[series], sign: Math.sign(likeness) })),
  );
}

/** The largest share of a trace, over some of its entries, that a companion shows too. */
export const echoOf = (
  own: Trace,
  companions: Companions,
  { start, end }: Span,
  aspect: Aspect = "innovations",
): number =>
  companions[aspect].length > 0 && start < own.steps.length
    ? largestShare(own, companions[aspect], start, end, aspect)
    : 0;

const largestShare = loop(
  (own: Trace, companions: readonly Companion[], start: number, end: number, aspect: Aspect): number => {
    const [values, last] = [own[aspect], Math.min(end, own.steps.length)];
    const stride = strideOver(last - start);
    let largest = 0;
    for (const { trace, sign } of companions) {
      const { steps } = trace;
      const others = trace[aspect];
      let shared = 0;
      let whole = 0;
      for (
        let n = start, k = Math.min(firstAtLeast(steps, own.steps[start]), steps.length - 1), weight = 1;
        n < last;
        n += weight, k = Math.min(k + weight, steps.length - 1)
      ) {
        weight = n - start < EDGE ? 1 : Math.max(1, Math.min(stride, last - EDGE - n));
        while (k > 0 && steps[k] > own.steps[n]) k--;
        while (k + 1 < steps.length && steps[k] < own.steps[n]) k++;
        if (steps[k] !== own.steps[n]) continue;
        shared += weight * values[n] * others[k];
        whole += weight * values[n] * values[n];
      }
      const share = (sign * shared * unitOf(own, aspect)) / (whole * unitOf(trace, aspect));
      if (share > largest) largest = share;
    }
    return Math.min(1, largest);
  },
  () => [EDGE, firstAtLeast, strideOver, unitOf],
);
