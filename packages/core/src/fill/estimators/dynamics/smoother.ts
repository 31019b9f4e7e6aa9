// The mean of the holes under a vector autoregression, as a Kalman smoother would give it.

import { pick, place } from "../../../arrays/grid.js";
import { addScaled, innerProduct } from "../../../arrays/loops.js";
import { permute } from "../../../arrays/permute.js";
import { nextUniform, type Random, stateOf } from "../../../arrays/random.js";
import { mean } from "../../../arrays/statistics.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { type Scope, withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";
import { backward, bandOf, forward, overDiagonal } from "./band.js";
import { Lagged } from "./lagged.js";
import { type Ladder, noiseOf, type Regression, reachOf } from "./regression.js";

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
const randomSigns = loop(
  (out: Float64Array, state: Int32Array): Float64Array => {
    for (let n = 0; n < out.length; n++) out[n] = nextUniform(state) < 0.5 ? -1 : 1;
    return out;
  },
  () => [nextUniform],
);

const addAt = loop((cells: Float64Array, holes: Int32Array, values: Float64Array, factor: number): void => {
  for (let n = 0; n < holes.length; n++) cells[holes[n]] += factor * values[n];
});

type Term = (cells: Float64Array, total: Float64Array, isAdded: boolean) => Promise<void>;

/** One rung's part of Q, over the rows up to `end`: its filter, and then the same filter run backwards in time. */
function termOf(scope: Scope, { lags, filter }: Regression, end: number, width: number): Term | undefined {
  const [reach, series] = [reachOf({ lags }), width - 1];
  if (end <= reach) return undefined;
  const mirrored = permute({ data: filter.data, shape: [lags.length, width, series] }, [0, 2, 1]);
  const [ahead, behind] = [filter, { ...mirrored, shape: [lags.length * series, width] }].map((own) =>
    scope.upload(own),
  );
  const earlier = new Lagged(
    scope,
    lags.map((lag) => reach - lag),
    end - reach,
    width,
  );
  const later = new Lagged(scope, lags, end, series);
  // They are zero before the rung's rows, and after them.
  const innovations = zeros([end + reach, series]);
  return async (cells, total, isAdded) => {
    const rows = { data: cells.subarray(0, end * width), shape: [end, width] };
    await earlier.times(rows, ahead, innovations.data.subarray(reach * series));
    const part = isAdded ? new Float64Array(end * width) : total;
    await later.times(innovations, behind, part);
    if (isAdded) addScaled(total.subarray(0, part.length), total, part, 1);
  };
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
  const band = bandOf(standIn(ladder), shape, holes);
  return withScope(backend, async (outer) => {
    const terms = ladder.map((rung, n) =>
      termOf(outer, rung, Math.min(count, ladder[n + 1] ? reachOf(ladder[n + 1]) : count), width),
    );
    /** The last rung has the most rows, and the others add their few to those. */
    const timesQ = async (cells: Float64Array, total: Float64Array): Promise<Float64Array> => {
      total.fill(0);
      for (const [n, term] of terms.toReversed().entries()) await term?.(cells, total, n > 0);
      return total;
    };

    // Conjugate gradients, which keep the pull Q · rows up to date at every cell.
    const [pull, spread, direction] = [
      await timesQ(data, new Float64Array(data.length)),
      zeros(shape),
      new Float64Array(holes.length),
    ];
    const image = new Float64Array(data.length);
    for (let step = 0, previous = Number.POSITIVE_INFINITY; step < MOST_STEPS; step++) {
      const whitened = forward(band, pick(pull, holes));
      const size = innerProduct(whitened, whitened);
      if (!(size > TOLERANCE * holes.length)) break;
      addScaled(direction, backward(band, whitened), direction, size / previous);
      place(spread.data, holes, direction);
      await timesQ(spread.data, image);
      const length = size / innerProduct(direction, pick(image, holes));
      if (!(length > 0 && Number.isFinite(length))) break;
      addAt(data, holes, direction, -length);
      addScaled(pull, pull, image, -length);
      previous = size;
    }

    place(pull, holes, direction.fill(0));
    const expected = addScaled(pull, data, overDiagonal(pull, ladder, shape), -1);
    addAt(data, holes, backward(band, randomSigns(direction, stateOf(random))), 1);
    return { expected, drawn: data };
  });
}
