import { Collector } from "./collector.js";
import { type GridValues, type Sample, sampleAt } from "./grid.js";
import type { Random } from "./random.js";
import type { NumericArray } from "./types.js";

/** `few` cells show the data's scale, and an exact fit. The noise of any other fit takes `many`. */
export type SampleSize = "few" | "many";

const SAMPLE = { few: 3000, many: 30_000, largest: 200_000 };
const SAMPLES_PER_SLICE = { wanted: 30, least: 20 };
/** The positions of finite values, each taken with the given chance, in order. */
export function drawPositions(values: NumericArray, chance: number, random: Random): Float64Array {
  const positions = new Collector();
  for (let n = random.failures(chance); n < values.length; n += 1 + random.failures(chance))
    if (Number.isFinite(values[n])) positions.push(n);
  return positions.values;
}

export function drawSample(grid: GridValues, observed: number, size: SampleSize, random: Random): Sample {
  const wanted = Math.max(
    SAMPLE[size],
    Math.min(SAMPLE.many, SAMPLES_PER_SLICE.wanted * Math.max(...grid.shape)),
    ...grid.shape.map((length) => length * SAMPLES_PER_SLICE.least).filter((count) => count <= SAMPLE.largest),
  );
  return sampleAt(grid, drawPositions(grid.values, wanted / observed, random));
}
