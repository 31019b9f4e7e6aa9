// The whole array at the size of a figure. Steps are averaged in bins: taking every nth one would turn a hole in every
// other row into bands that look like outages.
import { type AxisHint, type NdArray, sizeOf, stridesOf } from "@lowrank/core";
import { EMPTY, FILLED, type HeatmapPayload, NO_LEVEL, REPLACED, TOP_LEVEL } from "./payload.js";
import { cleanedAt, type Reported, statusReader } from "./reported.js";
import { base64 } from "./text.js";
import { lengthCap, scattered, spread, usualRange } from "./thinning.js";

/** No side has more cells than the figure has pixels on a phone. */
const LONGEST_SIDE = 240;
const MOST_CELLS = 80_000;
/** A result on the disk is read a cell at a time, so only so many steps of a bin count. */
const DISK_STEPS = 2;

type Means = Record<"input" | "cleaned" | "filled" | "replaced", Float64Array>;

function binMeans({ data, shape }: NdArray, result: Reported, positions: number[][], axis: number, bin: number): Means {
  const strides = stridesOf(shape);
  const starts = positions.reduce((outer, along, own) => {
    const inner = new Float64Array(outer.length * along.length);
    for (let n = 0, at = 0; n < outer.length; n++)
      for (let k = 0; k < along.length; k++) inner[at++] = outer[n] + along[k] * strides[own];
    return inner;
  }, new Float64Array(1));
  const [input, cleaned, filled, replaced] = [0, 1, 2, 3].map(() => new Float64Array(starts.length));
  const [statusAt, stride] = [statusReader(data, result), strides[axis]];
  for (let n = 0; n < starts.length; n++) {
    const remaining = shape[axis] - ((Math.floor(starts[n] / stride) | 0) % shape[axis]);
    const steps = Math.min(bin, remaining, result.status ? bin : DISK_STEPS);
    let readings = 0;
    let values = 0;
    for (let step = 0, cell = starts[n]; step < steps; step++, cell += stride) {
      const status = statusAt(cell);
      if (status === EMPTY) continue;
      cleaned[n] += status === FILLED || status === REPLACED ? cleanedAt(result, cell) : data[cell];
      values++;
      if (status === REPLACED) replaced[n] += 1 / steps;
      if (status === FILLED) filled[n] += 1 / steps;
      else {
        input[n] += data[cell];
        readings++;
      }
    }
    input[n] /= readings;
    cleaned[n] /= values;
  }
  return { input, cleaned, filled, replaced };
}

/** The usual range of each slice along an axis, and the slice of each cell. */
function slicesAlong(values: Float64Array, lengths: readonly number[], axis: number) {
  const stride = sizeOf(lengths.slice(axis + 1));
  const sliceOf = (cell: number): number => Math.floor(cell / stride) % lengths[axis];
  const slices = Array.from({ length: lengths[axis] }, (): number[] => []);
  for (let cell = 0; cell < values.length; cell++) slices[sliceOf(cell)].push(values[cell]);
  return { axis, sliceOf, ranges: slices.map((own) => usualRange(own)) };
}

/** The slices that need a scale each: different quantities, or most of them left under a third of one scale's colours. */
function ownScales(values: Float64Array, lengths: number[], axes: number[], hints: readonly AxisHint[], span: number) {
  const named = axes.find((axis) => hints[axis]?.kind === "variable");
  if (named !== undefined) return slicesAlong(values, lengths, named);
  return axes
    .filter((axis) => values.length >= 20 * lengths[axis])
    .map((axis) => slicesAlong(values, lengths, axis))
    .find(({ ranges }) => 2 * ranges.filter(([low, high]) => 3 * (high - low) < span).length > ranges.length);
}

/** Has the slices of the `wanted` cells. */
export function heatmapOf(
  array: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  axis: number,
  wanted: readonly (readonly number[])[],
): HeatmapPayload {
  const { shape } = array;
  const cap = lengthCap(shape, MOST_CELLS, LONGEST_SIDE);
  const bin = Math.ceil(shape[axis] / cap);
  const positions = shape.map((length, own) => {
    if (own === axis) return Array.from({ length: Math.ceil(length / bin) }, (_, n) => n * bin);
    const needed = wanted.map((cell) => cell[own]);
    return spread(length, cap, needed);
  });
  const { input, cleaned, filled, replaced } = binMeans(array, result, positions, axis, bin);
  const range = usualRange(scattered(cleaned.length).map((cell) => cleaned[cell]));
  const [lengths, others] = [positions.map(({ length }) => length), [...shape.keys()].filter((own) => own !== axis)];
  const scales = ownScales(cleaned, lengths, others, hints, range[1] - range[0]);
  const levels = (values: Float64Array): string => {
    const codes = new Uint8Array(values.length);
    for (let cell = 0; cell < codes.length; cell++) {
      const ends = scales?.ranges[scales.sliceOf(cell)] ?? range;
      const share = Math.max(0, Math.min(1, (values[cell] - ends[0]) / (ends[1] - ends[0])));
      codes[cell] = Number.isNaN(share) ? NO_LEVEL : TOP_LEVEL * share + 0.5;
    }
    return base64(codes);
  };
  const shares = (values: Float64Array): string => {
    const codes = new Uint8Array(values.length);
    for (let cell = 0; cell < codes.length; cell++)
      codes[cell] = Math.min(TOP_LEVEL, Math.ceil(TOP_LEVEL * values[cell]));
    return base64(codes);
  };
  return {
    positions,
    axis,
    bin,
    ...(scales ? { unitAxis: scales.axis } : { range }),
    input: levels(input),
    cleaned: levels(cleaned),
    filled: shares(filled),
    replaced: shares(replaced),
  };
}
