// What a related series does too has really happened, however wild it is. A cloud dims every light sensor.
import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { clamp } from "../../arrays/statistics.js";
import { crossProduct, zeros } from "../../arrays/tensor.js";
import type { Span, Trace } from "./innovations.js";

export interface Companion {
  readonly series: number;
  readonly trace: Trace;
  /** −1 if it moves the other way. */
  readonly sign: number;
}

const MOST_COMPANIONS = 2;
const LEAST_CORRELATION = 0.45;
const SAMPLED = 1000;
/** Two series with so few readings at the same steps get half their correlation. */
const FEW_SHARED = 5;

/** For each series, those whose moves from step to step are most like its own, at the steps that both have. */
export function companionsOf(traces: readonly Trace[], length: number): Companion[][] {
  const [count, stride] = [traces.length, Math.ceil(length / SAMPLED)];
  const [moves, seen] = [0, 1].map(() => zeros([Math.ceil(length / stride), count]));
  for (const [j, { steps, innovations }] of traces.entries())
    for (let n = 0; n < steps.length; n++) {
      if (steps[n] % stride > 0) continue;
      moves.data[(steps[n] / stride) * count + j] = clamp(innovations[n], -3, 3) || 0;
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
      .slice(0, MOST_COMPANIONS)
      .map(({ series, likeness }) => ({ series, trace: traces[series], sign: Math.sign(likeness) })),
  );
}

/**
 * The largest share of a trace, over some of its entries, that a companion shows too: of its moves, or of its
 * departures from its cycle. Each counts in units of the series' usual move.
 */
export function echoOf(
  own: Trace,
  companions: readonly Companion[],
  { start, end }: Span,
  of: "innovations" | "misfits" = "innovations",
): number {
  const at = (trace: Trace, n: number): number => trace[of][n] * (of === "misfits" ? trace.gain[n] : 1);
  const shares = companions.map(({ trace, sign }) => {
    let [shared, whole] = [0, 0];
    for (let n = start, k = firstAtLeast(trace.steps, own.steps[start]); n < Math.min(end, own.steps.length); n++) {
      while (trace.steps[k] < own.steps[n]) k++;
      if (trace.steps[k] !== own.steps[n]) continue;
      shared += sign * at(own, n) * at(trace, k);
      whole += at(own, n) ** 2;
    }
    return shared / whole || 0;
  });
  return Math.min(1, Math.max(0, ...shares));
}
