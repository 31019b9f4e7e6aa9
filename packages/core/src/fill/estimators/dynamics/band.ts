// The inverse covariance Q of all cells under a ladder couples each cell to those a few rows away, and to those a cycle
// away. Without the latter it is banded, and its part among the holes has a sparse Cholesky factor. That solves for the
// holes at once where there is no cycle, and is the preconditioner where there is one.

import { addScaled, divideColumns, multiples, productOver, trusted, wholeQuotient } from "../../../arrays/loops.js";
import { range } from "../../../arrays/shape.js";
import type { Shape } from "../../../arrays/types.js";
import { helper, loop, parallelLoop } from "../../../loops/index.js";
import { type Ladder, reachOf } from "./regression.js";

/** The lags up to this one are all used. Those around a cycle come in runs that are no longer. */
export const NEAR = 3;

/** Rows that share Q's entries between their cells and those 0 to `near` rows before. */
interface Couplings {
  readonly from: number;
  readonly to: number;
  readonly table: Float64Array;
}

/** Q's entries from a filter's first lag and the `run` of lags that starts with it. */
const lagCouplings = loop(
  (filter: Float64Array, width: number, near: number, run: number): Float64Array => {
    const [series, table] = [width - 1, new Float64Array(near < 0 ? width : width * (near + 1) * width)];
    for (let i = 0; i < series; i++) {
      if (near < 0) table[i] = productOver(filter, i * series, filter, i * series, series);
      for (let back = 0; back < run; back++)
        for (let j = 0; j < series; j++)
          table[(i * (near + 1) + near - back) * width + j] = productOver(
            filter,
            i * series,
            filter,
            (back * width + j) * series,
            series,
          );
    }
    return table;
  },
  () => [productOver],
);

/** Most rows share one table. With `near` below 0 it holds only the diagonal. */
function couplings(ladder: Ladder, [count, width]: Shape, near: number): Couplings[] {
  const series = width - 1;
  const terms = ladder.flatMap((rung, n) => {
    const end = Math.min(count, ladder[n + 1] ? reachOf(ladder[n + 1]) : count);
    const { data } = rung.filter;
    return rung.lags.map((lag, k) => {
      // The lags from this one on that follow each other.
      const run = range(near + 1).filter((back) => rung.lags[k + back] === lag + back).length;
      const table = lagCouplings(data.subarray(k * width * series), width, near, run);
      return { from: reachOf(rung) - lag, to: end - lag, table };
    });
  });
  const changes = [...new Set([0, count, ...terms.flatMap(({ from, to }) => [from, to])])];
  const borders = changes.filter((row) => row >= 0 && row <= count).sort((a, b) => a - b);
  return borders.slice(1).map((to, n) => {
    const [from, table] = [borders[n], new Float64Array(terms[0].table.length)];
    for (const term of terms) if (term.from <= from && from < term.to) addScaled(table, table, term.table, 1);
    return { from, to, table };
  });
}

const subtractMultiple = helper(
  (out: Float64Array, to: number, values: Float64Array, from: number, count: number, factor: number): void => {
    const a = trusted(to);
    const b = trusted(from);
    for (let n = 0; n < count; n++) out[a + n] -= factor * values[b + n];
  },
  () => [trusted],
);

/** The same for the last `count` entries of four columns from `k` on, each times the first of those. They share each load and store. */
const subtractFour = helper(
  (out: Float64Array, factor: Float64Array, starts: Int32Array, k: number, count: number): void => {
    const a = trusted(starts[k + 1] - count);
    const b = trusted(starts[k + 2] - count);
    const c = trusted(starts[k + 3] - count);
    const d = trusted(starts[k + 4] - count);
    const w = factor[a];
    const x = factor[b];
    const y = factor[c];
    const z = factor[d];
    for (let n = 0; n < count; n++)
      out[n] -= w * factor[a + n] + x * factor[b + n] + (y * factor[c + n] + z * factor[d + n]);
  },
  () => [trusted],
);

/** Divides each cell by its entry on Q's diagonal, in place. The column of ones is left out. */
export function overDiagonal(cells: Float64Array, ladder: Ladder, shape: Shape): Float64Array {
  const width = shape[1];
  for (const { from, to, table } of couplings(ladder, shape, -1))
    divideColumns(cells.subarray(from * width, to * width), width, table.subarray(0, width - 1));
  return cells;
}

/**
 * The factor L by columns: column `n` runs down from the diagonal, and lies from `starts[n]` up to `starts[n + 1]`. The
 * diagonal is held as its inverse. No column reaches across one of the `cuts`, so the holes between two are a task.
 */
export interface Band {
  readonly starts: Int32Array;
  readonly cuts: Int32Array;
  readonly factor: Float64Array;
}

/** Fewer holes are not worth handing to another thread. */
const TASK_HOLES = 2000;

const outline = loop(
  (holes: Int32Array, width: number, near: number): Pick<Band, "starts" | "cuts"> => {
    const [starts, cuts] = [
      new Int32Array(holes.length + 1),
      new Int32Array(2 + wholeQuotient(holes.length, TASK_HOLES)),
    ];
    let count = 1;
    for (let n = 0, end = 0; n < holes.length; n++) {
      const beyond = holes[n] - (holes[n] % width) + (near + 1) * width;
      while (end < holes.length && holes[end] < beyond) end++;
      starts[n + 1] = starts[n] + end - n;
      if (end === n + 1 && (end - cuts[count - 1] >= TASK_HOLES || end === holes.length)) cuts[count++] = end;
    }
    return { starts, cuts: cuts.subarray(0, count) };
  },
  () => [TASK_HOLES, wholeQuotient],
);

/** Cholesky's method, a column at a time, each less the columns before it that reach its hole. */
const factorise = parallelLoop(
  (
    task: number,
    { starts, cuts, factor }: Band,
    holes: Int32Array,
    parts: readonly Couplings[],
    width: number,
    near: number,
  ): void => {
    for (let n = cuts[task], first = n, part = 0; n < cuts[task + 1]; n++) {
      const column = factor.subarray(starts[n], starts[n + 1]);
      while (parts[part].to * width <= holes[n]) part++;
      let [own, { to, table }] = [part, parts[part]];
      for (let k = 0, rowStart = holes[n] - (holes[n] % width); k < column.length; k++) {
        while (holes[n + k] >= rowStart + width) rowStart += width;
        while (to * width <= rowStart) {
          own++;
          to = parts[own].to;
          table = parts[own].table;
        }
        column[k] = table[((holes[n + k] - rowStart) * (near + 1) + near) * width + holes[n] - rowStart];
      }
      const least = 1e-10 * column[0];
      while (starts[first + 1] - starts[first] <= n - first) first++;
      for (let k = first; k < n; k++) {
        const from = starts[k] + n - k;
        const count = starts[k + 1] - from;
        // The holes of one row reach equally far, so their columns end together.
        if (k + 4 <= n && starts[k + 4] - starts[k + 3] + 3 === starts[k + 1] - starts[k]) {
          subtractFour(column, factor, starts, k, count);
          k += 3;
        } else subtractMultiple(column, 0, factor, from, count, factor[from]);
      }
      const inverse = 1 / Math.sqrt(Math.max(column[0], least));
      multiples(column, column, inverse)[0] = inverse;
    }
  },
  () => [multiples, subtractFour, subtractMultiple],
);

/** `holes` are rising positions in rows of the given shape. */
export function bandOf(ladder: Ladder, shape: Shape, holes: Int32Array): Band {
  const [width, near] = [shape[1], Math.min(NEAR, reachOf(ladder[ladder.length - 1]))];
  const { starts, cuts } = outline(holes, width, near);
  const band = { starts, cuts, factor: new Float64Array(starts[holes.length]) };
  factorise(cuts.length - 1, band, holes, couplings(ladder, shape, near), width, near);
  return band;
}

const solveDown = parallelLoop(
  (task: number, { starts, cuts, factor }: Band, values: Float64Array): void => {
    for (let n = cuts[task]; n < cuts[task + 1]; n++) {
      values[n] *= factor[starts[n]];
      subtractMultiple(values, n + 1, factor, starts[n] + 1, starts[n + 1] - starts[n] - 1, values[n]);
    }
  },
  () => [subtractMultiple],
);

const solveUp = parallelLoop(
  (task: number, { starts, cuts, factor }: Band, values: Float64Array): void => {
    for (let n = cuts[task + 1] - 1; n >= cuts[task]; n--) {
      const later = productOver(factor, trusted(starts[n] + 1), values, trusted(n + 1), starts[n + 1] - starts[n] - 1);
      values[n] = (values[n] - later) * factor[starts[n]];
    }
  },
  () => [productOver, trusted],
);

/** L⁻¹ · values, in place. */
export function forward(band: Band, values: Float64Array): Float64Array {
  solveDown(band.cuts.length - 1, band, values);
  return values;
}

/** L⁻ᵀ · values, in place. Of white noise, that is a draw of how far the holes may lie from their mean. */
export function backward(band: Band, values: Float64Array): Float64Array {
  solveUp(band.cuts.length - 1, band, values);
  return values;
}
