// The smoother spreads the change across a gap evenly. But if a series is volatile at one end, it most likely changed
// there, as a Brownian bridge does where its variance is high.

import { wholeQuotient } from "../../../arrays/loops.js";
import { helper, loop } from "../../../loops/index.js";

/** The squared misfits of so many steps beside a gap show a local volatility, if they are so many times the series' mean one. */
const VOLATILE = { steps: 5, from: 6 };
/** The share of it that is left a step further into the gap. */
const FADING = 0.8;

/** One series' squared misfits, with NaN at its holes. Returns their mean. */
const squareMisfits = helper(
  (out: Float64Array, given: Float64Array, expected: Float64Array, column: number): number => {
    const series = wholeQuotient(given.length, out.length);
    let total = 0;
    let count = 0;
    for (let row = 0, cell = column; row < out.length; row++, cell += series) {
      out[row] = (given[cell] - expected[cell]) ** 2;
      total += out[row] || 0;
      count += +!Number.isNaN(out[row]);
    }
    return total / count;
  },
  () => [wholeQuotient],
);

/** The variance at one end of a gap, beyond the usual 1. */
const excessAt = helper(
  (squares: Float64Array, usual: number, edge: number, side: -1 | 1): number => {
    let total = 0;
    for (let step = 0, row = edge; step < VOLATILE.steps && row >= 0 && row < squares.length; step++, row += side)
      total += squares[row] || 0;
    return Math.max(0, total / (VOLATILE.from * VOLATILE.steps * usual) - 1) || 0;
  },
  () => [VOLATILE],
);

const faded = helper(
  (steps: number): number => (1 - FADING ** steps) / (1 - FADING),
  () => [FADING],
);

/** Moves the holes of `expected`, in place. */
export const followVolatility = loop(
  (given: Float64Array, expected: Float64Array, series: number): Float64Array => {
    const squares = new Float64Array(wholeQuotient(given.length, series));
    for (let column = 0; column < series; column++) {
      const usual = squareMisfits(squares, given, expected, column);
      for (let to = 0, last = -1; to < squares.length; to++) {
        if (Number.isNaN(squares[to])) continue;
        const from = last;
        const steps = to - from;
        last = to;
        if (from < 0 || steps <= 2) continue;
        const [early, late] = [excessAt(squares, usual, from, -1), excessAt(squares, usual, to, 1)];
        const change = given[to * series + column] - given[from * series + column];
        for (let step = 1; step < steps && early + late > 0; step++) {
          const variance = step + early * faded(step) + late * (faded(steps) - faded(steps - step));
          const share = variance / (steps + (early + late) * faded(steps));
          expected[(from + step) * series + column] += change * (share - step / steps);
        }
      }
    }
    return expected;
  },
  () => [excessAt, faded, squareMisfits, wholeQuotient],
);
