// A dense array seen as rows of series: times of sensors, or records of quantities.

import { pick } from "../../arrays/grid.js";
import { bridge } from "../../arrays/interpolate.js";
import { gather, wholeQuotient } from "../../arrays/loops.js";
import { permute } from "../../arrays/permute.js";
import { axisView, longAxes } from "../../arrays/shape.js";
import { mean, withoutNaN } from "../../arrays/statistics.js";
import { asFloat64 } from "../../arrays/tensor.js";
import type { FloatArray, Shape, Tensor } from "../../arrays/types.js";
import { loop } from "../../loops/index.js";
import { axesWith, timelineOf } from "../../schema/bound.js";
import type { Problem } from "./problem.js";

export interface Table {
  /** The axis that the rows lie along. All other axes together count the series. */
  readonly axis: number;
  readonly rows: number;
  readonly series: number;
  /** The place among the rows of a position in the grid. */
  cellAt(position: number): number;
  /** A copy of the grid's values, row by row. */
  read(values: FloatArray): Float64Array;
  /** The same, or the values themselves if they already lie so. */
  view(values: FloatArray): Float64Array;
  /** A copy in the grid's own layout. */
  write(cells: Float64Array): Float64Array;
}

export function tableAlong(shape: Shape, axis: number): Table {
  const { before, length, after } = axisView(shape, axis);
  const swapped = (data: FloatArray, outer: number, inner: number): Float64Array =>
    before === 1 ? new Float64Array(data) : asFloat64(permute({ data, shape: [outer, inner, after] }, [1, 0, 2]).data);
  return {
    axis,
    rows: length,
    series: before * after,
    cellAt: (position) =>
      ((Math.floor(position / after) % length) * before + Math.floor(position / after / length)) * after +
      (position % after),
    read: (values) => swapped(values, before, length),
    view: (values) => (before === 1 ? asFloat64(values) : swapped(values, before, length)),
    write: (cells) => swapped(cells, length, before),
  };
}

/** The rows are the one known time axis, or in a matrix what its series run along, or a picture's longer side. */
export function seriesTable({ grid: { shape }, timeAxes, survey: { schema } }: Problem): Table | undefined {
  const [side] = axesWith(schema, "space").sort((a, b) => shape[b] - shape[a]);
  const axis = timeAxes[0] ?? (longAxes(shape).length === 2 ? (timelineOf(schema)?.axis ?? side) : undefined);
  return axis === undefined || timeAxes.length > 1 ? undefined : tableAlong(shape, axis);
}

const MOST_QUANTITIES = 100;

/** A matrix with many rows, in no order, and few columns. */
export function recordTable({ grid: { shape }, ordered }: Problem): Table | undefined {
  const [axis, columns, more] = longAxes(shape).sort((a, b) => shape[b] - shape[a]);
  const suits = more === undefined && shape[columns] <= Math.min(MOST_QUANTITIES, shape[axis] / 3) && !ordered[axis];
  return suits ? tableAlong(shape, axis) : undefined;
}

/** One series of a table. */
export const columnOf = loop(
  (cells: Float64Array, series: number, column: number): Float64Array => {
    const values = new Float64Array(wholeQuotient(cells.length, series));
    for (let row = 0; row < values.length; row++) values[row] = cells[row * series + column];
    return values;
  },
  () => [wholeQuotient],
);

/** Some rows of a table. */
export function rowsOf(cells: Float64Array, series: number, chosen: Int32Array): Tensor {
  const data = new Float64Array(chosen.length * series);
  for (let n = 0; n < chosen.length; n++) gather(data, n * series, cells, chosen[n] * series, 1, series);
  return { data, shape: [chosen.length, series] };
}

/** The given values, with the expected ones in their holes. */
export const completed = loop((given: Float64Array, expected: ArrayLike<number>): Float64Array => {
  const cells = new Float64Array(given.length);
  for (let n = 0; n < cells.length; n++) {
    const guess = expected[n];
    cells[n] = Number.isNaN(given[n]) ? guess : given[n];
  }
  return cells;
});

/** For each cell, the nearest observed cell of its series before it (`side` −1) or after it (+1), or else −1. */
export const nearestObserved = loop((given: ArrayLike<number>, series: number, side: -1 | 1): Int32Array => {
  const nearest = new Int32Array(given.length).fill(-1);
  for (let n = series; n < given.length; n++) {
    const cell = side < 0 ? n : given.length - 1 - n;
    const next = cell + side * series;
    nearest[cell] = Number.isNaN(given[next]) ? nearest[next] : next;
  }
  return nearest;
});

/** The values with a line across each gap, and 0 in a series that has none. */
export const lined = loop(
  (given: Float64Array, series: number): Float64Array => {
    const data = given.slice();
    bridge(data, { before: 1, length: wholeQuotient(data.length, series), after: series }, data.length);
    for (let cell = 0; cell < data.length; cell++) if (Number.isNaN(data[cell])) data[cell] = 0;
    return data;
  },
  () => [bridge, wholeQuotient],
);

export const spreadOf = loop(
  (values: Float64Array): number => {
    const centre = mean(values);
    let squares = 0;
    for (let n = 0; n < values.length; n++) squares += (values[n] - centre) * (values[n] - centre);
    return Math.sqrt(squares / values.length);
  },
  () => [mean],
);

/** A statistic of each series' observed values. */
export const perSeries = (cells: Float64Array, series: number, of: (values: Float64Array) => number): Float64Array =>
  new Float64Array(series).map((_, column) => of(withoutNaN(columnOf(cells, series, column))));

export const heldOutIn = ({ holdout }: Problem, table: Table, cells: Float64Array): Float64Array =>
  pick(cells, holdout.positions.map(table.cellAt));

export const holesIn = loop((values: FloatArray): Int32Array => {
  let count = 0;
  for (let cell = 0; cell < values.length; cell++) count += +Number.isNaN(values[cell]);
  const holes = new Int32Array(count);
  for (let cell = 0, n = 0; n < count; cell++) {
    holes[n] = cell;
    n += +Number.isNaN(values[cell]);
  }
  return holes;
});
