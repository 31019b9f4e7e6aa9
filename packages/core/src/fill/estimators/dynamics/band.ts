// The inverse covariance Q of all cells under a ladder couples each cell to those a few rows away, and to those a cycle
// away. Without the latter it is banded, and its part among the holes has a sparse Cholesky factor. That solves for the
// holes at once where there is no cycle, and is the preconditioner where there is one.

import { addScaled } from "../../../arrays/loops.js";
import type { Shape } from "../../../arrays/types.js";
import { type Ladder, reachOf } from "./regression.js";

/** The lags up to this one are all used. Those around a cycle come in runs that are no longer. */
export const NEAR = 3;

/** Rows that share Q's entries between their cells and those 0 to `near` rows before. */
interface Couplings {
  readonly from: number;
  readonly to: number;
  readonly table: Float64Array;
}

/** Most rows share one table. With `near` below 0 it holds only the diagonal. */
function couplings(ladder: Ladder, [count, width]: Shape, near: number): Couplings[] {
  const series = width - 1;
  const terms = ladder.flatMap((rung, n) => {
    const end = Math.min(count, ladder[n + 1] ? reachOf(ladder[n + 1]) : count);
    const { data } = rung.filter;
    return rung.lags.map((lag, k) => {
      const table = new Float64Array(near < 0 ? width : width * (near + 1) * width);
      for (let i = 0; i < series; i++) {
        const own = (k * width + i) * series;
        if (near < 0) table[i] = overlap(data, own, own, series);
        for (let back = 0; back <= near && rung.lags[k + back] === lag + back; back++)
          for (let j = 0; j < series; j++)
            table[(i * (near + 1) + near - back) * width + j] = overlap(
              data,
              own,
              ((k + back) * width + j) * series,
              series,
            );
      }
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

function overlap(values: Float64Array, a: number, b: number, count: number): number {
  // Two sums, so that each addition need not wait for the last.
  let even = count & 1 ? values[a] * values[b] : 0;
  let odd = 0;
  for (let n = count & 1; n < count; n += 2) {
    even += values[a + n] * values[b + n];
    odd += values[a + n + 1] * values[b + n + 1];
  }
  return even + odd;
}

/** Row `n` of the Cholesky factor, from the rows above it. Q's entry for hole `k` is `table[shift + holes[k]]`. */
function factorRow(
  factor: Float64Array,
  bases: Int32Array,
  holes: Int32Array,
  first: number,
  n: number,
  table: Float64Array,
  shift: number,
): void {
  const base = bases[n];
  let k = first;
  // Four entries at a time share each load from this row.
  for (; k + 4 <= n; k += 4) {
    const a = bases[k];
    const b = bases[k + 1];
    const c = bases[k + 2];
    const d = bases[k + 3];
    let w = table[shift + holes[k]];
    let x = table[shift + holes[k + 1]];
    let y = table[shift + holes[k + 2]];
    let z = table[shift + holes[k + 3]];
    for (let j = first; j < k; j++) {
      const own = factor[base + j];
      w -= own * factor[a + j];
      x -= own * factor[b + j];
      y -= own * factor[c + j];
      z -= own * factor[d + j];
    }
    w /= factor[a + k];
    x = (x - w * factor[b + k]) / factor[b + k + 1];
    y = (y - w * factor[c + k] - x * factor[c + k + 1]) / factor[c + k + 2];
    z = (z - w * factor[d + k] - x * factor[d + k + 1] - y * factor[d + k + 2]) / factor[d + k + 3];
    factor[base + k] = w;
    factor[base + k + 1] = x;
    factor[base + k + 2] = y;
    factor[base + k + 3] = z;
  }
  for (; k <= n; k++) {
    const entry = table[shift + holes[k]];
    const rest = entry - overlap(factor, base + first, bases[k] + first, k - first);
    factor[base + k] = k < n ? rest / factor[bases[k] + k] : Math.sqrt(Math.max(rest, 1e-10 * entry));
  }
}

/** Divides each cell by its entry on Q's diagonal, in place. The column of ones is left out. */
export function overDiagonal(cells: Float64Array, ladder: Ladder, shape: Shape): Float64Array {
  const width = shape[1];
  for (const { from, to, table } of couplings(ladder, shape, -1))
    for (let first = from * width; first < to * width; first += width)
      for (let column = 0; column < width - 1; column++) cells[first + column] /= table[column];
  return cells;
}

export class Band {
  /** The factor's row `n` runs from column `firsts[n]` to the diagonal, and its column `k` is at `bases[n] + k`. */
  private readonly firsts: Int32Array;
  private readonly bases: Int32Array;
  private readonly factor: Float64Array;

  /** `holes` are rising positions in rows of the given shape. */
  constructor(ladder: Ladder, shape: Shape, holes: Int32Array) {
    const [width, near] = [shape[1], Math.min(NEAR, reachOf(ladder[ladder.length - 1]))];
    const [firsts, bases] = [new Int32Array(holes.length), new Int32Array(holes.length)];
    const earliest = (n: number): number => holes[n] - (holes[n] % width) - near * width;
    let size = 0;
    for (let n = 0, first = 0; n < holes.length; n++) {
      while (holes[first] < earliest(n)) first++;
      firsts[n] = first;
      bases[n] = size - first;
      size += n - first + 1;
    }
    const factor = new Float64Array(size);
    let n = 0;
    for (const { to, table } of couplings(ladder, shape, near))
      for (; n < holes.length && holes[n] < to * width; n++)
        factorRow(factor, bases, holes, firsts[n], n, table, (holes[n] % width) * (near + 1) * width - earliest(n));
    [this.firsts, this.bases, this.factor] = [firsts, bases, factor];
  }

  /** L⁻¹ · values, in place. */
  forward(values: Float64Array): Float64Array {
    const { firsts, bases, factor } = this;
    for (let n = 0; n < values.length; n++) {
      const base = bases[n];
      let k = firsts[n];
      let even = values[n];
      let odd = 0;
      for (; k + 1 < n; k += 2) {
        even -= factor[base + k] * values[k];
        odd -= factor[base + k + 1] * values[k + 1];
      }
      const rest = even + odd - (k < n ? factor[base + k] * values[k] : 0);
      values[n] = rest / factor[base + n];
    }
    return values;
  }

  /** L⁻ᵀ · values, in place. Of white noise, that is a draw of how far the holes may lie from their mean. */
  backward(values: Float64Array): Float64Array {
    const { firsts, bases, factor } = this;
    for (let n = values.length - 1; n >= 0; n--) {
      const base = bases[n];
      values[n] /= factor[base + n];
      const value = values[n];
      for (let k = firsts[n]; k < n; k++) values[k] -= factor[base + k] * value;
    }
    return values;
  }
}
