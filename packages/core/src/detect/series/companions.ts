// A jump that a related series makes too has really happened, however wild it is. A cloud dims every light sensor.
import { range } from "../../arrays/shape.js";
import { clamp } from "../../arrays/statistics.js";
import { crossProduct, zeros } from "../../arrays/tensor.js";
import type { Span, Trace } from "./innovations.js";

export interface Companion {
  readonly series: number;
  /** What is new in it at each step, signed so that it goes with the model. 0 at holes. */
  readonly moves: (step: number) => number;
}

const MOST_COMPANIONS = 2;
const LEAST_CORRELATION = 0.45;
const SAMPLED = 1000;

/** For each series, those whose moves from step to step are most like its own. */
export function companionsOf(traces: readonly Trace[], length: number): Companion[][] {
  const [count, stride] = [traces.length, Math.ceil(length / SAMPLED)];
  const sampled = zeros([Math.ceil(length / stride), count]);
  const moves = traces.map(({ steps, innovations }, j) => {
    const own = new Float32Array(length);
    for (let n = 0; n < steps.length; n++) own[steps[n]] = innovations[n];
    for (let row = 0; row * stride < length; row++)
      sampled.data[row * count + j] = clamp(own[row * stride], -3, 3) || 0;
    return own;
  });
  const { data } = crossProduct(sampled, sampled);
  return range(count).map((j) =>
    range(count)
      .map((series) => ({
        series,
        likeness: data[j * count + series] / Math.sqrt(data[j * count + j] * data[series * count + series]),
      }))
      .filter(({ series, likeness }) => series !== j && Math.abs(likeness) > LEAST_CORRELATION)
      .sort((a, b) => Math.abs(b.likeness) - Math.abs(a.likeness))
      .slice(0, MOST_COMPANIONS)
      .map(({ series, likeness }) => ({ series, moves: (step) => Math.sign(likeness) * moves[series][step] })),
  );
}

/** The largest share of the moves of a trace, over some of its entries, that a companion makes too. */
export function echoOf({ steps, innovations }: Trace, companions: readonly Companion[], { start, end }: Span): number {
  const shares = companions.map(({ moves }) => {
    let [shared, own] = [0, 0];
    for (let n = start; n < Math.min(end, innovations.length); n++) {
      shared += innovations[n] * moves(steps[n]);
      own += innovations[n] ** 2;
    }
    return shared / own || 0;
  });
  return Math.min(1, Math.max(0, ...shares));
}
