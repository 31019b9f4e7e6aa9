// The smoother spreads the change across a gap evenly. But if a series is in turmoil at one end, it most likely changed
// there, as a Brownian bridge does where its variance is high.

import { range } from "../../../arrays/shape.js";
import { mean, withoutNaN } from "../../../arrays/statistics.js";
import { columnOf } from "../../2-holdout/table.js";

/** The squared misfits of so many steps beside a gap show turmoil, if they are so many times the series' mean one. */
const TURMOIL = { steps: 5, from: 6 };
/** The share of it that is left a step further into the gap. */
const FADING = 0.8;

/** Moves the holes of `expected`, in place. */
export function followTurmoil(given: Float64Array, expected: Float64Array, series: number): Float64Array {
  const allSquares = given.map((value, n) => (value - expected[n]) ** 2);
  for (const column of range(series)) {
    const squares = columnOf(allSquares, series, column);
    const unit = TURMOIL.from * TURMOIL.steps * mean(withoutNaN(squares));
    const excess = (edge: number, side: -1 | 1): number => {
      let total = 0;
      for (let step = 0; step < TURMOIL.steps; step++) total += squares[edge + side * step] || 0;
      return Math.max(0, total / unit - 1) || 0;
    };
    for (let to = 0, from = -1; to < squares.length; to++) {
      if (Number.isNaN(squares[to])) continue;
      const steps = to - from;
      const early = from >= 0 && steps > 2 ? excess(from, -1) : 0;
      const late = from >= 0 && steps > 2 ? excess(to, 1) : 0;
      if (early + late > 0) {
        const faded = (count: number): number => (1 - FADING ** count) / (1 - FADING);
        const variance = (upTo: number): number => upTo + early * faded(upTo) + late * (faded(steps) - faded(steps - upTo));
        const change = given[to * series + column] - given[from * series + column];
        for (let step = 1; step < steps; step++)
          expected[(from + step) * series + column] += change * (variance(step) / variance(steps) - step / steps);
      }
      from = to;
    }
  }
  return expected;
}
