// A table's rows as one normal distribution, by EM (Dempster, Laird and Rubin 1977). It tells how a row's holes err together.
import { positiveInverse } from "../arrays/decompositions.js";
import { evenlySpread } from "../arrays/grid.js";
import { innerProduct } from "../arrays/loops.js";
import { range } from "../arrays/shape.js";
import { mean, withoutNaN } from "../arrays/statistics.js";
import { add, identity, multiply, scale, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";

const ROUNDS = 10;
/** So many rows tell the covariances well enough. */
const MOST_ROWS = 2000;
/** Keeps them invertible. */
const RIDGE = 1e-3;

/** A row's holes given its readings, in standard units. */
interface Conditional {
  readonly holes: readonly number[];
  /** The row with their means. */
  readonly row: Float64Array;
  readonly covariance: Tensor;
}

function conditional(given: Float64Array, precision: Tensor): Conditional {
  const width = given.length;
  const [holes, row] = [range(width).filter((column) => Number.isNaN(given[column])), given.map((value) => value || 0)];
  const count = holes.length;
  const block = new Float64Array(count ** 2).map(
    (_, n) => precision.data[holes[Math.floor(n / count)] * width + holes[n % count]],
  );
  const covariance = positiveInverse({ data: block, shape: [count, count] });
  const pulls = Float64Array.from(holes, (hole) => innerProduct(row, precision.data.subarray(hole * width)));
  if (count > 0)
    for (const [n, shift] of multiply(covariance, { data: pulls, shape: [count, 1] }).data.entries())
      row[holes[n]] = -shift;
  return { holes, row, covariance };
}

export interface NormalRows {
  /** A column's value in standard units. */
  standard(value: number, column: number): number;
  given(row: number): Conditional;
}

/** NaN marks the table's holes. */
export function normalRows({ data, shape: [rows, width] }: Tensor): NormalRows {
  const columns = range(width).map((column) =>
    withoutNaN(new Float64Array(rows).map((_, row) => data[row * width + column])),
  );
  const centres = columns.map(mean);
  const spreads = columns.map(
    (values, column) => Math.sqrt(mean(values.map((value) => (value - centres[column]) ** 2))) || 1,
  );
  const standard = (value: number, column: number): number => (value - centres[column]) / spreads[column];
  let precision = identity(width);
  const given = (row: number): Conditional =>
    conditional(data.subarray(row * width, (row + 1) * width).map(standard), precision);
  const sample = evenlySpread(rows, MOST_ROWS);
  for (let round = 0; round < ROUNDS; round++) {
    const total = zeros([width, width]);
    for (const { holes, row, covariance } of Array.from(sample, given)) {
      for (let i = 0, at = 0; i < width; i++) for (let j = 0; j < width; j++) total.data[at++] += row[i] * row[j];
      for (const [i, a] of holes.entries())
        for (const [j, b] of holes.entries()) total.data[a * width + b] += covariance.data[i * holes.length + j];
    }
    precision = positiveInverse(add(scale(total, 1 / sample.length), identity(width), RIDGE));
  }
  return { standard, given };
}
