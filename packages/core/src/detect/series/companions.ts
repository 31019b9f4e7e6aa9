// What a related series does too has really happened, however wild it is. A cloud dims every light sensor.
import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { clamp } from "../../arrays/statistics.js";
import { crossProduct, zeros } from "../../arrays/tensor.js";
import type { Span, Trace } from "./innovations.js";

interface Companion {
  readonly trace: Trace;
  /** −1 if it moves the other way. */
  readonly sign: number;
}

/** Many series follow one weather or one week, and only a few of them share an event. One jump is sooner shared by chance. */
const MOST_COMPANIONS = { innovations: 2, misfits: 8 };
const LEAST_CORRELATION = 0.45;
const SAMPLED = 1000;
/** Two series with so few readings at the same steps get half their correlation. */
const FEW_SHARED = 5;

/** What two series may have in common: their moves from step to step, or their departures from their cycles. */
type Aspect = "innovations" | "misfits";

/** In units of its usual size. */
const sizeAt = (trace: Trace, aspect: Aspect, n: number): number =>
  trace[aspect][n] / (aspect === "misfits" ? trace.unit : 1);

export type Companions = Readonly<Record<Aspect, readonly Companion[]>>;

/** For each series, those that are most like it, at the steps that both have. */
export function companionsOf(traces: readonly Trace[], length: number): Companions[] {
  const [innovations, misfits] = (["innovations", "misfits"] as const).map((aspect) => likest(traces, length, aspect));
  return traces.map((_, j) => ({ innovations: innovations[j], misfits: misfits[j] }));
}

function likest(traces: readonly Trace[], length: number, aspect: Aspect): Companion[][] {
  const [count, stride] = [traces.length, Math.ceil(length / SAMPLED)];
  const [moves, seen] = [0, 1].map(() => zeros([Math.ceil(length / stride), count]));
  for (const [j, trace] of traces.entries())
    for (let n = 0, { steps } = trace; n < steps.length; n++) {
      if (steps[n] % stride > 0) continue;
      moves.data[(steps[n] / stride) * count + j] = clamp(sizeAt(trace, aspect, n), -3, 3) || 0;
      seen.data[(steps[n] / stride) * count + j] = 1;
    }
  const [products, shared] = [moves, seen].map((cells) => crossProduct(cells, cells).data);
  const covariance = (a: number, b: number): number => products[a * count + b] / (shared[a * count + b] + FEW_SHARED);
  return range(count).map((j) =>
    range(count)
      .map((series) => ({
        series,
        likeness: covariance(j, series) / Math.sqrt(covariance(j, j) * covariance(series, series)),
      }))
      .filter(({ series, likeness }) => series !== j && Math.abs(likeness) > LEAST_CORRELATION)
      .sort((a, b) => Math.abs(b.likeness) - Math.abs(a.likeness))
      .slice(0, MOST_COMPANIONS[aspect])
      .map(({ series, likeness }) => ({ trace: traces[series], sign: Math.sign(likeness) })),
  );
}

/** The largest share of a trace, over some of its entries, that a companion shows too. */
export function echoOf(
  own: Trace,
  companions: Companions,
  { start, end }: Span,
  aspect: Aspect = "innovations",
): number {
  const shares = companions[aspect].map(({ trace, sign }) => {
    let [shared, whole] = [0, 0];
    for (let n = start, k = firstAtLeast(trace.steps, own.steps[start]); n < Math.min(end, own.steps.length); n++) {
      while (trace.steps[k] < own.steps[n]) k++;
      if (trace.steps[k] !== own.steps[n]) continue;
      shared += sign * sizeAt(own, aspect, n) * sizeAt(trace, aspect, k);
      whole += sizeAt(own, aspect, n) ** 2;
    }
    return shared / whole || 0;
  });
  return Math.min(1, Math.max(0, ...shares));
}
