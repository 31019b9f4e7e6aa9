import type { AxisHint, CleanResult, NdArray, NumericArray, Shape } from "@lowrank/core";
import { type CellsPayload, FILLED, FLAGGED, type SamplePayload } from "./payload.js";
import { base64 } from "./text.js";
import { lengthCap, locate, spread } from "./thinning.js";

/** About as many as a heatmap has pixels. A cell takes 5 to 17 bytes, and base64 adds a third. */
const OVERVIEW_CELLS = 80_000;
const OVERVIEW_SIDE = 1500;
const EXCERPT_LENGTH = 150;
const LONGEST_PART = 4096;

/** What a report needs of a result, or of a copy of one. Only a picture or a background needs `lowrank`. */
export type Reported = Omit<CleanResult, "cleaned" | "sparse" | "lowrank" | "part" | "status" | "events"> &
  Partial<Pick<CleanResult, "lowrank">> &
  (Pick<CleanResult, "part"> | Pick<CleanResult, "cleaned">);

export const cleanedPart = (result: Reported, start: number, end: number): NumericArray =>
  "part" in result ? result.part("cleaned", start, end) : result.cleaned.data.subarray(start, end);

interface Arrays {
  readonly input: NumericArray;
  readonly result: Reported;
  readonly lower?: NumericArray;
  readonly upper?: NumericArray;
}

/** The cleaned cells at rising offsets from a start. The whole cleaned array may be too large to form. */
function cleanedAt(result: Reported, start: number, offsets: readonly number[], out: Float64Array): void {
  for (let n = 0; n < offsets.length; ) {
    const first = offsets[n];
    const part = cleanedPart(
      result,
      start + first,
      start + Math.min(offsets[offsets.length - 1], first + LONGEST_PART) + 1,
    );
    n = copyListed(out, n, part, offsets, first);
  }
}

function copyListed(
  out: Float64Array,
  from: number,
  part: NumericArray,
  offsets: readonly number[],
  first: number,
): number {
  let n = from;
  for (; n < offsets.length && offsets[n] - first < part.length; n++) out[n] = part[offsets[n] - first];
  return n;
}

function sample({ input, result, lower, upper }: Arrays, shape: Shape, positions: number[][]): SamplePayload {
  const { starts, offsets } = locate(shape, positions);
  const values = new Float32Array(starts.length * offsets.length);
  const status = new Uint8Array(values.length);
  const observed: number[] = [];
  const bounds: number[] = [];
  const cleaned = new Float64Array(offsets.length);
  const copyRun = (start: number, first: number): void => {
    cleanedAt(result, start, offsets, cleaned);
    values.set(cleaned, first);
    for (let n = 0; n < offsets.length; n++) {
      const cell = start + offsets[n];
      if (input[cell] === cleaned[n]) continue;
      const isHole = Number.isNaN(input[cell]);
      status[first + n] = isHole ? FILLED : FLAGGED;
      if (!isHole) observed.push(input[cell]);
      if (lower && upper) bounds.push(lower[cell], upper[cell]);
    }
  };
  for (let run = 0; run < starts.length; run++) copyRun(starts[run], run * offsets.length);
  return {
    positions,
    cleaned: base64(values),
    status: base64(status),
    observed: base64(new Float32Array(observed)),
    bounds: lower && upper && base64(new Float32Array(bounds)),
  };
}

/** The longest axis of time, or else the longest of all. */
function chooseSeriesAxis(shape: Shape, hints: readonly AxisHint[]): number {
  const isTime = (axis: number): number => Number(hints[axis]?.kind === "time");
  return [...shape.keys()].sort((a, b) => isTime(b) - isTime(a) || shape[b] - shape[a])[0];
}

export function sampleCells(
  { data, shape }: NdArray,
  result: Reported,
  hints: readonly AxisHint[],
  worst: readonly number[][],
): CellsPayload {
  const arrays = { input: data, result, lower: result.lower?.data, upper: result.upper?.data };
  const cap = lengthCap(shape, OVERVIEW_CELLS, OVERVIEW_SIDE);
  const wanted = (axis: number): number[] => worst.map((cell) => cell[axis]);
  const positions = shape.map((length, axis) => spread(length, cap, wanted(axis)));
  const seriesAxis = chooseSeriesAxis(shape, hints);
  const excerpt = (cell: readonly number[]): SamplePayload => {
    const length = Math.min(EXCERPT_LENGTH, shape[seriesAxis]);
    const first = Math.max(0, Math.min(cell[seriesAxis] - (length >> 1), shape[seriesAxis] - length));
    const stretch = Array.from({ length }, (_, n) => first + n);
    const line = cell.map((index, axis) => (axis === seriesAxis ? stretch : [index]));
    return sample(arrays, shape, line);
  };
  return {
    overview: sample(arrays, shape, positions),
    excerpts: shape.some((length) => length > cap) ? worst.map(excerpt) : [],
    seriesAxis,
    worst,
    typicalError: result.summary.holdoutError,
  };
}
