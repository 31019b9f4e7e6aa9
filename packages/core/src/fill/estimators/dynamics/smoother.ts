// The mean of the holes under a vector autoregression, as a Kalman smoother would give it.

import { pick, place } from "../../../arrays/grid.js";
import { addScaled, innerProduct } from "../../../arrays/loops.js";
import type { Random } from "../../../arrays/random.js";
import { mean } from "../../../arrays/statistics.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { Band, overDiagonal } from "./band.js";
import { type Ladder, noiseOf, piecesOf, reachOf } from "./regression.js";

const MOST_STEPS = 40;
/** Steps end once the holes are this near to their mean, in units of their own variance. */
const TOLERANCE = 1e-3;

/**
 * The band's factor grows with the cube of the series. From so many on it is made of the first lag alone, unless that
 * leaves this many times the variance, and would take many more steps.
 */
const WIDE = { series: 20, variance: 1.5 };

/** The rungs that the band is made of. */
function standIn(ladder: Ladder): Ladder {
  if (ladder.length < 3 || ladder[0].filter.shape[1] < WIDE.series) return ladder;
  const [first, last] = [ladder[1], ladder[ladder.length - 1]].map((rung) => mean(noiseOf(rung).map(Math.log)));
  return first - last < Math.log(WIDE.variance) ? ladder.slice(0, 2) : ladder;
}

/** Signs have the variance of normal noise, which is all that a regression sees. */
function randomSigns(out: Float64Array, random: Random): Float64Array {
  for (let n = 0; n < out.length; n++) out[n] = random.uniform() < 0.5 ? -1 : 1;
  return out;
}

export interface Smoothed {
  /** Each hole's mean, and each other cell as the cells around it predict it. */
  readonly expected: Float64Array;
  /** The rows with their holes drawn at random, as far from the mean as they are uncertain. */
  readonly drawn: Float64Array;
}

/** `rows` hold a first guess at the holes, which is overwritten. */
export function smooth(
  backend: Backend,
  ladder: Ladder,
  rows: Tensor,
  holes: Int32Array,
  random: Random,
): Promise<Smoothed> {
  const { data, shape } = rows;
  const [count, width] = shape;
  const band = new Band(standIn(ladder), shape, holes);
  return withScope(backend, async (outer) => {
    const rungs = ladder.map(({ lags, filter }, n) => ({
      filter: outer.upload(filter),
      pieces: piecesOf(outer, lags, Math.min(count, ladder[n + 1] ? reachOf(ladder[n + 1]) : count), width),
    }));
    const timesQ = async (cells: Tensor): Promise<Float64Array> => {
      const total = new Float64Array(data.length);
      for (const { filter, pieces } of rungs)
        for (const piece of pieces)
          await withScope(backend, (scope) => {
            const innovations = scope.multiply(piece.lagged(scope, cells), filter);
            return piece.addBack(scope, scope.multiply(innovations, filter, { transposeRight: true }), total);
          });
      return total;
    };

    // Conjugate gradients, which keep the pull Q · rows up to date at every cell.
    const [pull, spread, direction] = [await timesQ(rows), zeros(shape), new Float64Array(holes.length)];
    for (let step = 0, previous = Number.POSITIVE_INFINITY; step < MOST_STEPS; step++) {
      const whitened = band.forward(pick(pull, holes));
      const size = innerProduct(whitened, whitened);
      if (!(size > TOLERANCE * holes.length)) break;
      addScaled(direction, band.backward(whitened), direction, size / previous);
      place(spread.data, holes, direction);
      const image = await timesQ(spread);
      const length = size / innerProduct(spread.data, image);
      if (!(length > 0 && Number.isFinite(length))) break;
      addScaled(data, data, spread.data, -length);
      addScaled(pull, pull, image, -length);
      previous = size;
    }

    place(pull, holes, direction.fill(0));
    const expected = addScaled(pull, data, overDiagonal(pull, ladder, shape), -1);
    place(spread.data, holes, band.backward(randomSigns(direction, random)));
    return { expected, drawn: addScaled(data, data, spread.data, 1) };
  });
}
