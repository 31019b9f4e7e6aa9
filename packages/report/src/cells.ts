import type { CleanResult, NdArray, NumericArray, Shape } from "@lowrank/core";
import { FILLED, LISTED, REPLACED, type SamplePayload } from "./payload.js";
import { base64 } from "./text.js";
import { lengthCap, locate, spread } from "./thinning.js";

/** About as many as a heatmap has pixels. A cell takes 5 to 9 bytes, and base64 adds a third. */
const OVERVIEW_CELLS = 80_000;
const OVERVIEW_SIDE = 1500;

type Optional = "lowrank" | "status" | "events" | "interval";

/** What a report needs of a result, or of a copy of one. Only a picture or a background needs `lowrank`. */
export type Reported = Omit<CleanResult, "cleaned" | "sparse" | "part" | Optional> &
  Partial<Pick<CleanResult, Optional>> &
  (Pick<CleanResult, "part"> | Pick<CleanResult, "cleaned">);

export const cleanedPart = (result: Reported, start: number, end: number): NumericArray =>
  "part" in result ? result.part("cleaned", start, end) : result.cleaned.data.subarray(start, end);

export interface Interval {
  readonly lower: NdArray;
  readonly upper: NdArray;
}

/** The cells at each start plus each offset. */
export function sample(
  input: NumericArray,
  result: Reported,
  starts: readonly number[],
  offsets: readonly number[],
  interval?: Interval,
): SamplePayload {
  const values = new Float32Array(starts.length * offsets.length);
  const status = new Uint8Array(values.length);
  const [observed, bounds]: number[][] = [[], []];
  const known = result.status?.data;
  for (let at = 0; at < values.length; at++) {
    const cell = starts[Math.floor(at / offsets.length)] + offsets[at % offsets.length];
    const given = input[cell];
    // The whole cleaned array may be too large to form.
    const cleaned = known?.[cell] === 0 ? given : cleanedPart(result, cell, cell + 1)[0];
    status[at] = known?.[cell] ?? (given === cleaned ? 0 : Number.isNaN(given) ? FILLED : REPLACED);
    values[at] = status[at] > LISTED ? Number.NaN : cleaned;
    if (status[at] === REPLACED) observed.push(given);
    if (interval && (status[at] === FILLED || status[at] === REPLACED))
      bounds.push(interval.lower.data[cell], interval.upper.data[cell]);
  }
  return {
    cleaned: base64(values),
    status: base64(status),
    observed: base64(new Float32Array(observed)),
    bounds: interval && base64(new Float32Array(bounds)),
  };
}

/** The whole array, thinned, but with the slices of the `wanted` cells. */
export function overviewOf(
  { data, shape }: NdArray,
  result: Reported,
  wanted: readonly Shape[],
): SamplePayload & { positions: number[][] } {
  const cap = lengthCap(shape, OVERVIEW_CELLS, OVERVIEW_SIDE);
  const positions = shape.map((length, axis) =>
    spread(
      length,
      cap,
      wanted.map((cell) => cell[axis]),
    ),
  );
  const { starts, offsets } = locate(shape, positions);
  return { ...sample(data, result, starts, offsets), positions };
}
