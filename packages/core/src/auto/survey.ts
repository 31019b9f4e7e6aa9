import { Collector } from "../arrays/collector.js";
import type { Random } from "../arrays/random.js";
import { stridesOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { AxisHint, NumericArray, Shape } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { constantSlices, type GridValues, type Sample, type SliceValues, sampleAt } from "./grid.js";

/** What a first look at the data shows. An infinite cell counts as not observed. */
export interface Survey {
  /** Observed cells in each slice. */
  readonly counts: SliceValues;
  readonly observed: number;
  readonly isInteger: boolean;
  /** Both 0 and 1 occur, and nothing else. */
  readonly isBinary: boolean;
  /** Observed cells at random, from which scales are estimated. */
  readonly sample: Sample;
}

/** `few` cells show the data's scale, and an exact fit. The noise of any other fit takes `many`. */
export type SampleSize = "few" | "many";

const SAMPLE = { few: 3000, many: 30_000, largest: 200_000 };
const SAMPLES_PER_SLICE = { wanted: 30, least: 20 };
const VOTERS = 1500;
/** The `neighbourLead` from which an axis counts as ordered. */
export const CLEAR_LEAD = 0.2;
/** A prime larger than any sample: stepping by it visits every cell, all over the array. */
const SHUFFLE = 1_299_709;

/** Adds 1 to `counts` for each finite value of a run, and returns how many those are. */
function countRun(counts: Float64Array, values: NumericArray, start: number): number {
  let total = 0;
  for (let n = 0; n < counts.length; n++) {
    const seen = +(Math.abs(values[start + n]) < Number.POSITIVE_INFINITY);
    counts[n] += seen;
    total += seen;
  }
  return total;
}

function countListed(counts: Float64Array, values: NumericArray, along: Int32Array): void {
  for (let n = 0; n < values.length; n++) if (Number.isFinite(values[n])) counts[along[n]]++;
}

export function countObserved({ shape, indices, values }: GridValues): Float64Array[] {
  const counts = constantSlices(shape, 0);
  if (indices) {
    for (const [axis, along] of indices.entries()) countListed(counts[axis], values, along);
    return counts;
  }
  const [strides, last] = [stridesOf(shape), shape.length - 1];
  const lastCounts = counts[last];
  for (let start = 0; start < values.length; start += lastCounts.length) {
    const inRun = countRun(lastCounts, values, start);
    for (let axis = 0; axis < last; axis++) counts[axis][Math.floor(start / strides[axis]) % shape[axis]] += inRun;
  }
  return counts;
}

/** The positions of finite values, each taken with the given chance, in order. */
export function drawPositions(values: NumericArray, chance: number, random: Random): Float64Array {
  const positions = new Collector();
  for (let n = random.failures(chance); n < values.length; n += 1 + random.failures(chance))
    if (Number.isFinite(values[n])) positions.push(n);
  return positions.values;
}

function kindOfValues(values: NumericArray): Pick<Survey, "isInteger" | "isBinary"> {
  const isFloat = values instanceof Float32Array || values instanceof Float64Array;
  let [lowest, highest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    if (!Number.isFinite(value)) continue;
    if (!Number.isInteger(value)) return { isInteger: false, isBinary: false };
    if (value < lowest) lowest = value;
    if (value > highest) highest = value;
    if (!isFloat && (lowest < 0 || highest > 1)) break;
  }
  return { isInteger: true, isBinary: lowest === 0 && highest === 1 };
}

export const nothingObserved = (): InputError =>
  new InputError("no cell is observed: every value is missing or infinite. Check how holes are marked");

export function drawSample(grid: GridValues, observed: number, size: SampleSize, random: Random): Sample {
  const wanted = Math.max(
    SAMPLE[size],
    Math.min(SAMPLE.many, SAMPLES_PER_SLICE.wanted * Math.max(...grid.shape)),
    ...grid.shape.map((length) => length * SAMPLES_PER_SLICE.least).filter((count) => count <= SAMPLE.largest),
  );
  return sampleAt(grid, drawPositions(grid.values, wanted / observed, random));
}

export function survey(grid: GridValues, random: Random): Survey {
  const counts = countObserved(grid);
  const observed = sum(counts[0]);
  if (observed === 0) throw nothingObserved();
  const sample = drawSample(grid, observed, "few", random);
  return { counts: grid.whole?.counts ?? counts, observed, sample, ...kindOfValues(grid.values) };
}

/** Axes of length 1 carry nothing. */
export const longAxes = (shape: Shape): number[] => [...shape.keys()].filter((axis) => shape[axis] > 1);

/** How much more often a cell is nearer to its neighbour along the axis than to a far cell, beyond chance. At most 1. */
export function neighbourLead(
  { shape, indices, values }: GridValues,
  sample: Sample,
  axis: number,
  hint?: AxisHint,
): number {
  if (hint?.kind) return Number(hint.kind === "time" && shape[axis] > 2);
  if (indices || shape[axis] < 5) return 0;
  const [stride, length] = [stridesOf(shape)[axis], shape[axis]];
  const { positions } = sample;
  const along = sample.indices[axis];
  let votes = 0;
  let voters = 0;
  // Enough voters settle it either way.
  for (let turn = 0; turn < positions.length && voters < VOTERS; turn++) {
    const n = (turn * SHUFFLE) % positions.length;
    if (along[n] + 1 === length) continue;
    const here = values[positions[n]];
    const far = (along[n] + 2 + (turn % (length - 3))) % length;
    const lead =
      Math.abs(values[positions[n] + (far - along[n]) * stride] - here) -
      Math.abs(values[positions[n] + stride] - here);
    if (lead > 0 || lead < 0) {
      votes += Math.sign(lead);
      voters++;
    }
  }
  return (votes - 2 * Math.sqrt(voters)) / Math.max(1, voters);
}
