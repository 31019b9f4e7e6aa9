import type { CleanResult, NdArray, NumericArray, Shape } from "@lowrank/core";
import { FILLED, LISTED, REPLACED, type SamplePayload } from "./payload.js";
import { base64 } from "./text.js";
import { lengthCap, locate, spread } from "./thinning.js";

/** About as many as a heatmap has pixels. A cell takes 5 to 9 bytes, and base64 adds a third. */
const OVERVIEW_CELLS = 80_000;
const OVERVIEW_SIDE = 1500;
const LONGEST_PART = 4096;

type Optional = "lowrank" | "status" | "events" | "interval";

/** What a report needs of a result, or of a copy of one. Only a picture or a background needs `lowrank`. */
export type Reported = Omit<CleanResult, "cleaned" | "sparse" | "part" | Optional> &
  Partial<Pick<CleanResult, Optional>> &
  (Pick<CleanResult, "part"> | Pick<CleanResult, "cleaned">);

export const cleanedPart = (result: Reported, start: number, end: number): NumericArray =>
  "part" in result ? result.part("cleaned", start, end) : result.cleaned.data.subarray(start, end);

/** The cleaned cells at rising offsets from a start. The whole cleaned array may be too large to form. */
function cleanedAt(result: Reported, start: number, offsets: readonly number[], out: Float64Array): void {
  for (let n = 0; n < offsets.length; ) {
    const first = offsets[n];
    const isFar = offsets[n + 1] - first > 64;
    const last = isFar ? first : Math.min(offsets[offsets.length - 1], first + LONGEST_PART);
    const part = cleanedPart(result, start + first, start + last + 1);
    for (; n < offsets.length && offsets[n] - first < part.length; n++) out[n] = part[offsets[n] - first];
  }
}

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
  const [cleaned, known] = [new Float64Array(offsets.length), result.status?.data];
  starts.forEach((start, run) => {
    cleanedAt(result, start, offsets, cleaned);
    values.set(cleaned, run * offsets.length);
    for (let n = 0, at = run * offsets.length; n < offsets.length; n++, at++) {
      const cell = start + offsets[n];
      const given = input[cell];
      status[at] = known?.[cell] ?? (given === cleaned[n] ? 0 : Number.isNaN(given) ? FILLED : REPLACED);
      if (status[at] > LISTED) values[at] = Number.NaN;
      if (status[at] === REPLACED) observed.push(given);
      if (interval && (status[at] === FILLED || status[at] === REPLACED))
        bounds.push(interval.lower.data[cell], interval.upper.data[cell]);
    }
  });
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
