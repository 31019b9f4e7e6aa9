// The whole array at the size of a figure. Steps are averaged in bins: taking every nth one would turn a hole in every
// other row into bands that look like outages.

import { type AxisHint, type NdArray, sizeOf, stridesOf } from "@lowrank/core";
import { loop } from "@lowrank/core/loops";
import { EMPTY, FILLED, type HeatmapPayload, NO_LEVEL, REPLACED, TOP_LEVEL } from "./payload.js";
import { type CellFacts, factsAt, type Reported, valuesAt } from "./reported.js";
import { base64 } from "./text.js";
import { lengthCap, scattered, spread, usualRange } from "./thinning.js";

/** No side has more cells than the figure has pixels on a phone. */
const LONGEST_SIDE = 240;
const MOST_CELLS = 80_000;
/** A result on the disk is read a cell at a time, so only so many steps of a bin count. */
const DISK_STEPS = 2;

type Means = Record<"input" | "cleaned" | "filled" | "replaced", Float64Array>;

/** So many cells are read at a time. */
const BATCH_CELLS = 2 ** 16;

const sumsOf = loop((outer: Float64Array, positions: readonly number[], stride: number): Float64Array => {
  const inner = new Float64Array(outer.length * positions.length);
  for (let n = 0, at = 0; n < outer.length; n++)
    for (const position of positions) inner[at++] = outer[n] + position * stride;
  return inner;
});

/** The cells of the bins with these starts, up to `most` of each, and how many each has. */
const cellsOfBins = loop(
  (starts: Float64Array, stride: number, length: number, most: number): [Float64Array, Int32Array] => {
    const [cells, counts] = [new Float64Array(starts.length * most), new Int32Array(starts.length)];
    let at = 0;
    for (let n = 0; n < starts.length; n++) {
      counts[n] = Math.min(most, length - (Math.floor(starts[n] / stride) % length));
      for (let step = 0; step < counts[n]; step++) cells[at++] = starts[n] + step * stride;
    }
    return [cells.subarray(0, at), counts];
  },
);

const average = loop(
  ({ input, cleaned, filled, replaced }: Means, first: number, facts: CellFacts, counts: Int32Array): void => {
    for (let n = first, at = 0; n < first + counts.length; n++) {
      const steps = counts[n - first];
      let readings = 0;
      let values = 0;
      for (const end = at + steps; at < end; at++) {
        const status = facts.status[at];
        if (status === EMPTY) continue;
        cleaned[n] += facts.cleaned[at];
        values++;
        if (status === REPLACED) replaced[n] += 1 / steps;
        if (status === FILLED) filled[n] += 1 / steps;
        else {
          input[n] += facts.input[at];
          readings++;
        }
      }
      input[n] /= readings;
      cleaned[n] /= values;
    }
  },
  () => [EMPTY, FILLED, REPLACED],
);

function binMeans({ data, shape }: NdArray, result: Reported, positions: number[][], axis: number, bin: number): Means {
  const strides = stridesOf(shape);
  const starts = positions.reduce<Float64Array>(
    (outer, along, own) => sumsOf(outer, along, strides[own]),
    new Float64Array(1),
  );
  const [input, cleaned, filled, replaced] = [0, 1, 2, 3].map(() => new Float64Array(starts.length));
  const [means, most] = [{ input, cleaned, filled, replaced }, Math.min(bin, result.status ? bin : DISK_STEPS)];
  for (let first = 0, step = Math.ceil(BATCH_CELLS / most); first < starts.length; first += step) {
    const [cells, counts] = cellsOfBins(starts.subarray(first, first + step), strides[axis], shape[axis], most);
    average(means, first, factsAt(data, result, cells), counts);
  }
  return means;
}

/** The slices along an axis, each with the values of black and white. */
interface Scales {
  readonly stride: number;
  readonly ranges: Float64Array;
}

const sliceRanges = loop(
  (values: Float64Array, stride: number, length: number): Float64Array => {
    const [ranges, own] = [new Float64Array(2 * length), new Float64Array(values.length / length)];
    for (let slice = 0; slice < length; slice++) {
      for (let first = slice * stride, n = 0; first < values.length; first += length * stride)
        for (let cell = first; cell < first + stride; cell++) own[n++] = values[cell];
      ranges.set(usualRange(own), 2 * slice);
    }
    return ranges;
  },
  () => [usualRange],
);

function slicesAlong(values: Float64Array, lengths: readonly number[], axis: number): Scales & { axis: number } {
  const stride = sizeOf(lengths.slice(axis + 1));
  return { axis, stride, ranges: sliceRanges(values, stride, lengths[axis]) };
}

const levelsOf = loop(
  (values: Float64Array, { stride, ranges }: Scales): Uint8Array =>
    new Uint8Array(values.length).map((_, cell) => {
      const at = 2 * (((cell / stride) | 0) % (ranges.length >> 1));
      const share = Math.max(0, Math.min(1, (values[cell] - ranges[at]) / (ranges[at + 1] - ranges[at])));
      return Number.isNaN(share) ? NO_LEVEL : TOP_LEVEL * share + 0.5;
    }),
  () => [NO_LEVEL, TOP_LEVEL],
);

const sharesOf = loop(
  (values: Float64Array): Uint8Array =>
    new Uint8Array(values.length).map((_, cell) => Math.min(TOP_LEVEL, Math.ceil(TOP_LEVEL * values[cell]))),
  () => [TOP_LEVEL],
);

/** The slices that need a scale each: different quantities, or most of them left under a third of one scale's colours. */
function ownScales(values: Float64Array, lengths: number[], axes: number[], hints: readonly AxisHint[], span: number) {
  const named = axes.find((axis) => hints[axis]?.kind === "variable");
  if (named !== undefined) return slicesAlong(values, lengths, named);
  return axes
    .filter((axis) => values.length >= 20 * lengths[axis])
    .map((axis) => slicesAlong(values, lengths, axis))
    .find(
      ({ ranges }) =>
        4 * ranges.filter((high, n) => n % 2 === 1 && 3 * (high - ranges[n - 1]) < span).length > ranges.length,
    );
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
  const range = usualRange(valuesAt(cleaned, scattered(cleaned.length)));
  const [lengths, others] = [positions.map(({ length }) => length), [...shape.keys()].filter((own) => own !== axis)];
  const scales = ownScales(cleaned, lengths, others, hints, range[1] - range[0]);
  const levels = (values: Float64Array): string =>
    base64(levelsOf(values, scales ?? { stride: 1, ranges: new Float64Array(range) }));
  return {
    positions,
    axis,
    bin,
    ...(scales ? { unitAxis: scales.axis } : { range }),
    input: levels(input),
    cleaned: levels(cleaned),
    filled: base64(sharesOf(filled)),
    replaced: base64(sharesOf(replaced)),
  };
}
