import { loop } from "../loops/index.js";
import { type GridValues, type Sample, sampleAt } from "./grid.js";
import { joined } from "./permute.js";
import { nextFailures, type Random, stateOf } from "./random.js";
import type { NumericArray } from "./types.js";

/** `few` cells show the data's scale, and an exact fit. The noise of any other fit takes `many`. */
export type SampleSize = "few" | "many";

const SAMPLE = { few: 3000, many: 30_000, largest: 200_000 };
const SAMPLES_PER_SLICE = { wanted: 30, least: 20 };

/** Draws from `first` on until `out` is full. Returns how many it drew, and where it would go on. */
const drawInto = loop(
  (
    out: Float64Array,
    values: NumericArray,
    first: number,
    logOfFailure: number,
    state: Int32Array,
  ): [number, number] => {
    let [count, n] = [0, first];
    for (; n < values.length && count < out.length; n += 1 + nextFailures(state, logOfFailure))
      if (Number.isFinite(values[n])) out[count++] = n;
    return [count, n];
  },
  () => [nextFailures],
);

/** The positions of finite values, each taken with the given chance, in order. */
export function drawPositions(values: NumericArray, chance: number, random: Random): Float64Array {
  const parts = [new Float64Array(0)];
  for (let next = random.failures(chance), count = 0; next < values.length; ) {
    const part = new Float64Array(Math.ceil(Math.min(1, chance) * (values.length - next)) + 1);
    [count, next] = drawInto(part, values, next, Math.log1p(-chance), stateOf(random));
    parts.push(part.subarray(0, count));
  }
  return joined(parts);
}

export function drawSample(grid: GridValues, observed: number, size: SampleSize, random: Random): Sample {
  const wanted = Math.max(
    SAMPLE[size],
    Math.min(SAMPLE.many, SAMPLES_PER_SLICE.wanted * Math.max(...grid.shape)),
    ...grid.shape.map((length) => length * SAMPLES_PER_SLICE.least).filter((count) => count <= SAMPLE.largest),
  );
  return sampleAt(grid, drawPositions(grid.values, wanted / observed, random));
}
