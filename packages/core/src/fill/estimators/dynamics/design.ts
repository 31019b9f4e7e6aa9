// Which series are modelled together, and over which cycles.

import { range } from "../../../arrays/shape.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";
import type { Table } from "../../holdout/table.js";
import { NEAR } from "./band.js";
import { type Context, PARTNERS } from "./correction.js";
import type { Design } from "./model.js";

/** The work per cell grows with the square of a group's size, so large tables get small groups. */
const GROUP = { least: 4, most: 64, rowsPerSeries: 12, work: 2e7, large: 12 };
/** A profile needs so many cycles. A regression over a cycle needs so many, and so many rows per coefficient. */
const ENOUGH = { profile: 6, regression: 4, rows: 50 };
const COMPARED_ROWS = 4000;

const stepsOf = loop((cells: Float64Array, series: number, count: number, skip: number): Float64Array => {
  const steps = new Float64Array(count * series);
  for (let row = 0, n = 0; row < count; row++)
    for (let cell = row * skip * series; cell < (row * skip + 1) * series; cell++)
      steps[n++] = cells[cell + series] - cells[cell];
  return steps;
});

/** The sums of products of the series' steps. `cells` have no holes. */
export function stepProducts(
  backend: Backend,
  { rows, series }: Pick<Table, "rows" | "series">,
  cells: Float64Array,
): Promise<Tensor> {
  const skip = Math.ceil((rows - 1) / COMPARED_ROWS);
  const count = Math.floor((rows - 1) / skip);
  const steps = { data: stepsOf(cells, series, count, skip), shape: [count, series] };
  return withScope(backend, (scope) => {
    const uploaded = scope.upload(steps);
    return scope.download(scope.multiply(uploaded, uploaded, { transposeLeft: true }));
  });
}

/** The others, the one that explains most of a series' steps first. */
function likest({ data, shape: [series] }: Tensor, column: number, others: readonly number[]): number[] {
  const explained = (other: number): number => data[column * series + other] ** 2 / data[other * (series + 1)] || 0;
  return others.filter((other) => other !== column).sort((a, b) => explained(b) - explained(a));
}

export function partnersOf(products: Tensor): Pick<Context, "partners" | "slopes"> {
  const [series] = products.shape;
  const partners = range(series).flatMap((column) => {
    const others = likest(products, column, range(series));
    return range(PARTNERS).map((k) => others[k] ?? column);
  });
  const slope = (other: number, k: number): number =>
    products.data[Math.floor(k / PARTNERS) * series + other] / products.data[other * (series + 1)] || 0;
  return { partners, slopes: Float64Array.from(partners, slope) };
}

/** `moving` are the series that are not constant. */
export function designFor(
  { rows, series }: Pick<Table, "rows" | "series">,
  moving: readonly number[],
  products: Tensor,
  known: readonly number[] = [],
): Omit<Design, "stabiliser"> {
  const affordable = Math.max(GROUP.large, Math.min(GROUP.most, GROUP.work / (rows * series)));
  const largest = Math.floor(Math.max(GROUP.least, Math.min(affordable, rows / GROUP.rowsPerSeries)));
  const size = Math.ceil(moving.length / Math.ceil(moving.length / largest));
  const groups: number[][] = [];
  for (let left = moving; left.length > 0; ) {
    const others = likest(products, left[0], left);
    groups.push([left[0], ...others.slice(0, size - 1)]);
    left = others.slice(size - 1);
  }
  const nested = known.filter((period, n) => Number.isInteger(period / (known[n - 1] ?? 1)) && period > 1).slice(0, 2);
  const periods = nested.filter(
    (period, n) =>
      period > NEAR + 2 && rows >= ENOUGH.regression * period && rows >= ENOUGH.rows * size * (NEAR + 3 * (n + 1)),
  );
  return { groups, periods, cycles: nested.filter((period) => rows >= ENOUGH.profile * period) };
}
