import { helper, loop } from "../loops/index.js";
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

/** Copies the cells at each of some offsets from each of some starts. */
export const copyBlock = loop(
  (out: NumericArray, values: NumericArray, starts: ArrayLike<number>, offsets: ArrayLike<number>): void => {
    for (let n = 0, at = 0; n < starts.length; n++)
      for (let k = 0; k < offsets.length; k++) out[at++] = values[starts[n] + offsets[k]];
  },
);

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

export const subsample = (sample: Sample, chosen: ArrayLike<number>): Sample => ({
  ...cellsOf(sample, chosen),
  values: pick(sample.values, chosen),
  positions: pick(sample.positions, chosen),
});

/** The numbers below `count` that pass a test. */
export function cellsWhere(count: number, test: (cell: number) => boolean): Int32Array {
  const cells = new Int32Array(count);
  let found = 0;
  for (let cell = 0; cell < count; cell++) if (test(cell)) cells[found++] = cell;
  return cells.slice(0, found);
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

/** What it takes to find a cell's index along an axis. */
export interface Slicing {
  readonly stride: number;
  readonly length: number;
  readonly along?: Int32Array;
}

/** Without an axis, all cells lie in one slice. */
export const slicingOf = ({ shape, indices }: Grid, axis?: number): Slicing =>
  axis === undefined
    ? { stride: 1, length: 1, along: undefined }
    : { stride: stridesOf(shape)[axis], length: shape[axis], along: indices?.[axis] };

export const sliceAt = helper(
  ({ stride, length, along }: Slicing, cell: number): number =>
    along ? along[cell] : indexAlong(cell, stride, length),
  () => [indexAlong],
);

/** The slice of each of some cells. */
export const slicesAt = loop(
  (slicing: Slicing, cells: Float64Array): Int32Array =>
    new Int32Array(cells.length).map((_, n) => sliceAt(slicing, cells[n])),
  () => [sliceAt],
);

/** Returns what gives a cell's index along an axis, or 0 if there is none. */
export function sliceFinder(grid: Grid, axis?: number): (cell: number) => number {
  const slicing = slicingOf(grid, axis);
  return axis === undefined ? () => 0 : (cell) => sliceAt(slicing, cell);
}

/** The places of the items of a list, group by group. Those of group `n` lie from `starts[n]` up to `starts[n + 1]`. */
export const grouped = loop((groups: Int32Array, count: number): { order: Int32Array; starts: Int32Array } => {
  const [order, starts] = [new Int32Array(groups.length), new Int32Array(count + 2)];
  for (let n = 0; n < groups.length; n++) starts[groups[n] + 2]++;
  for (let group = 2; group < starts.length; group++) starts[group] += starts[group - 1];
  for (let n = 0; n < groups.length; n++) order[starts[groups[n] + 1]++] = n;
  return { order, starts: starts.subarray(0, count + 1) };
});
