import { loop } from "../loops/index.js";
import { isNarrow } from "./permute.js";
import { cellsAt, indexAlong, stridesOf } from "./shape.js";
import type { Cells, CoordinateList, FloatArray, NumericArray, Shape } from "./types.js";

/** The cells that a task works on: those listed, or without `indices` all of an array, in row-major order. */
export interface Grid {
  readonly shape: Shape;
  readonly indices?: readonly Int32Array[];
}

export interface GridValues<Values extends NumericArray = NumericArray> extends Grid {
  readonly values: Values;
}

/** Some of a grid's cells, with their positions in it. */
export interface Sample extends CoordinateList {
  readonly positions: Float64Array;
}

export const pick = loop(
  (
    values: ArrayLike<number>,
    positions: ArrayLike<number>,
    picked: Float64Array = new Float64Array(positions.length),
  ): Float64Array => {
    // In JavaScript a loop that has met more than four kinds of array turns slow for all, so the commonest gets its own.
    if (values instanceof Float64Array) pickDoubles(picked, values, positions);
    else for (let n = 0; n < picked.length; n++) picked[n] = values[positions[n]];
    return picked;
  },
  () => [pickDoubles],
);

function pickDoubles(out: Float64Array, values: Float64Array, positions: ArrayLike<number>): void {
  for (let n = 0; n < out.length; n++) out[n] = values[positions[n]];
}

/** The reverse of `pick`. */
export const place = loop((out: FloatArray, positions: ArrayLike<number>, values: Float64Array): void => {
  for (let n = 0; n < positions.length; n++) out[positions[n]] = values[n];
});

/** Makes holes of some cells. */
export const hide = loop((values: FloatArray, positions: ArrayLike<number>): void => {
  for (let n = 0; n < positions.length; n++) values[positions[n]] = Number.NaN;
});

export function cellsOf({ shape, indices }: Grid, positions: ArrayLike<number>): Cells {
  return indices
    ? { shape, indices: indices.map((along) => new Int32Array(pick(along, positions))) }
    : cellsAt(shape, positions);
}

export function sampleAt(grid: GridValues, positions: Float64Array): Sample {
  return { ...cellsOf(grid, positions), positions, values: pick(grid.values, positions) };
}

export const subsample = (sample: Sample, chosen: Float64Array): Sample => ({
  ...sampleAt(sample, chosen),
  positions: pick(sample.positions, chosen),
});

/** The cells of a sample that pass a test. */
export function filterSample(sample: Sample, keep: (n: number) => boolean): Sample {
  const chosen = new Float64Array(sample.values.length);
  let count = 0;
  for (let n = 0; n < chosen.length; n++) if (keep(n)) chosen[count++] = n;
  return subsample(sample, chosen.subarray(0, count));
}

/** At most `limit` of the positions below `length`. */
export const evenlySpread = loop((length: number, limit: number): Float64Array => {
  const step = Math.max(1, length / limit);
  const positions = new Float64Array(Math.max(0, Math.min(length, limit)));
  for (let n = 0; n < positions.length; n++) positions[n] = Math.floor(n * step);
  return positions;
});

/** At most `limit` cells of a sample, evenly spread. */
export function thinSample(sample: Sample, limit: number): Sample {
  return subsample(sample, evenlySpread(sample.values.length, limit));
}

/** The grid with holes at some cells. It is copied only if there are any. */
export function withHoles(grid: GridValues, groups: readonly Float64Array[]): GridValues {
  if (groups.every((cells) => cells.length === 0)) return grid;
  const values = isNarrow(grid.values) ? new Float32Array(grid.values) : new Float64Array(grid.values);
  for (const cells of groups) hide(values, cells);
  return { ...grid, values };
}

/** Returns what gives a cell's index along an axis, or 0 if there is none. */
export function sliceFinder({ shape, indices }: Grid, axis?: number): (cell: number) => number {
  if (axis === undefined) return () => 0;
  const [stride, length, along] = [stridesOf(shape)[axis], shape[axis], indices?.[axis]];
  return along ? (cell) => along[cell] : (cell) => indexAlong(cell, stride, length);
}
