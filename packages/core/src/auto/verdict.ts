// From a value expected at each cell to flags, and to the arrays that a task returns.
import { arrayLike } from "../arrays/permute.js";
import { stridesOf } from "../arrays/shape.js";
import type { FloatArray, NumericArray } from "../arrays/types.js";
import { sortCells } from "../observations/list-unfoldings.js";
import type { Anomalies } from "../tasks/types.js";
import { combineSlices, type GridValues, pick, type SliceValues } from "./grid.js";
import type { NoiseModel } from "./noise.js";
import { CHUNK, forScaledChunks, type Scaling } from "./scaling.js";

export interface Verdict {
  readonly input: GridValues;
  /** In the input's units. NaN where nothing determines it. */
  readonly expected: FloatArray;
  /** The flagged cells' positions, in order, and their misfits in noise levels. */
  readonly flagged: Float64Array;
  readonly scores: Float32Array;
  /** No cell that was kept is negative. */
  readonly isNonNegative: boolean;
}

/** A list of numbers that grows by doubling. */
export class Collector {
  private data = new Float64Array(1024);
  private count = 0;

  push(value: number): void {
    if (this.count === this.data.length) {
      const larger = new Float64Array(2 * this.count);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.count++] = value;
  }

  get values(): Float64Array {
    return this.data.subarray(0, this.count);
  }
}

export interface Judging {
  readonly scaling: Scaling;
  readonly noise: NoiseModel;
  /** 1 for each slice that is determined. */
  readonly known: SliceValues;
  /** Whether fills may be held at zero, should no kept cell be negative. */
  readonly mayClamp: boolean;
}

/** Flags the outliers, and turns `expected` from scaled values into the input's units, in place. */
export function judgeCells(
  input: GridValues,
  expected: FloatArray,
  { scaling, noise, known, mayClamp }: Judging,
): Verdict {
  const { values } = input;
  const { growth, threshold } = noise;
  const [flagged, scores] = [new Collector(), new Collector()];
  // An unknown slice has the noise level NaN, which marks its cells.
  const sliceLevels = noise.levels.map((levels, axis) =>
    levels.map((level, slice) => (known[axis][slice] ? level : Number.NaN)),
  );
  const levels = new Float64Array(CHUNK);
  let lowestKept = 0;
  forScaledChunks(input, scaling, values.length, (start, offsets, units) => {
    combineSlices(input, sliceLevels, "product", levels.subarray(0, units.length), start);
    let lowest = 0;
    for (let n = 0, cell = start; n < units.length; n++, cell++) {
      const scaled = expected[cell];
      const value = offsets[n] + units[n] * scaled + 0 * levels[n];
      expected[cell] = value;
      const misfit = Math.abs(values[cell] - value);
      const level = units[n] * levels[n] * Math.sqrt(1 + growth * Math.abs(scaled));
      if (misfit >= threshold * level || Math.abs(values[cell]) === Number.POSITIVE_INFINITY) {
        flagged.push(cell);
        scores.push(misfit / level || Number.POSITIVE_INFINITY);
      } else if (values[cell] < lowest) lowest = values[cell];
    }
    lowestKept = Math.min(lowestKept, lowest);
  });
  const isNonNegative = mayClamp && lowestKept === 0;
  if (isNonNegative) for (let cell = 0; cell < expected.length; cell++) if (expected[cell] < 0) expected[cell] = 0;
  return { input, expected, flagged: flagged.values, scores: new Float32Array(scores.values), isNonNegative };
}

/** With fewer cells, a slice may lack negative values by chance. */
const FEWEST_FOR_SIGN = 30;

/**
 * In a table of different quantities, rainfall stays non-negative beside a temperature that does not. Holds
 * `values` at zero, in place, in each slice along the axes where no cell that was kept is negative.
 */
export function keepSigns(
  { input, flagged }: Verdict,
  counts: SliceValues,
  axes: readonly number[],
  values: FloatArray,
): FloatArray {
  for (const axis of axes) {
    const stride = stridesOf(input.shape)[axis];
    const sliceOf = (cell: number): number =>
      input.indices?.[axis][cell] ?? Math.floor(cell / stride) % input.shape[axis];
    const isSigned = counts[axis].map((count) => Number(count < FEWEST_FOR_SIGN));
    for (let cell = 0, next = 0; cell < values.length; cell++) {
      if (cell === flagged[next]) next++;
      else if (input.values[cell] < 0) isSigned[sliceOf(cell)] = 1;
    }
    for (let cell = 0; cell < values.length; cell++) if (values[cell] < 0 && !isSigned[sliceOf(cell)]) values[cell] = 0;
  }
  return values;
}

/** Rounds to the nearest value that the array can hold. */
function converterFor(values: NumericArray, isBinary: boolean): (value: number) => number {
  if (values instanceof Float32Array || values instanceof Float64Array) return isBinary ? Math.round : (value) => value;
  const isSigned = values instanceof Int8Array || values instanceof Int16Array || values instanceof Int32Array;
  const span = 2 ** (8 * values.BYTES_PER_ELEMENT);
  const lowest = isSigned ? -span / 2 : 0;
  return (value) => Math.min(lowest + span - 1, Math.max(lowest, Math.round(value)));
}

export function cleanedValues({ input: { values }, expected, flagged }: Verdict, isBinary: boolean): NumericArray {
  const cleaned = arrayLike(values);
  const convert = converterFor(values, isBinary);
  cleaned.set(values);
  for (let cell = 0; cell < cleaned.length; cell++)
    if (Number.isNaN(cleaned[cell])) cleaned[cell] = convert(expected[cell]);
  for (let n = 0; n < flagged.length; n++) cleaned[flagged[n]] = convert(expected[flagged[n]]);
  return cleaned;
}

export function sparseValues({ input: { values }, expected, flagged }: Verdict): FloatArray {
  const sparse = arrayLike(expected);
  for (let n = 0; n < flagged.length; n++) sparse[flagged[n]] = values[flagged[n]] - (expected[flagged[n]] || 0);
  return sparse;
}

export function anomaliesOf({ input, expected, flagged, scores }: Verdict): Anomalies {
  // The bits of a positive float sort as the float does, so two passes of a radix sort put the worst first.
  const bits = new Int32Array(scores.buffer, scores.byteOffset, scores.length);
  const halves = [new Int32Array(bits.length), new Int32Array(bits.length)];
  for (let n = 0; n < bits.length; n++) {
    halves[0][n] = ~bits[n] & 0xffff;
    halves[1][n] = ~bits[n] >>> 16;
  }
  const order = sortCells({ shape: [0x10000, 0x10000], indices: halves }, [0, 1]);
  // Reading the large arrays in their own order first is much kinder to the cache.
  const sorted = (column: ArrayLike<number>): Float64Array => pick(column, order);
  return {
    cell: sorted(flagged),
    observed: sorted(pick(input.values, flagged)),
    expected: sorted(pick(expected, flagged)),
    score: sorted(scores),
  };
}
