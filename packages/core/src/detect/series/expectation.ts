// What each series should read, going by the other series and its usual cycle. Its own neighbours in time have no say,
// because in a fault that lasts each bad cell vouches for the next.

import { positiveInverse } from "../../arrays/decompositions.js";
import { bridge } from "../../arrays/interpolate.js";
import { wholeQuotient } from "../../arrays/loops.js";
import { range } from "../../arrays/shape.js";
import { deviationAt } from "../../arrays/statistics.js";
import { add, addProduct, gramOf, identity, multiply, zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import { minus } from "../../arrays/windows.js";
import { columnOf } from "../../fill/holdout/table.js";
import { loop } from "../../loops/index.js";
import { repeated } from "./cycles.js";

export interface Expectation {
  /** By its cycle alone. */
  readonly usual: Float64Array;
  readonly expected: Float64Array;
  /** How far off that may be for want of the other series, where those are missing or wild. */
  readonly uncertainty: Float64Array;
  /** The usual size of its departures from its cycle, and the weight of each series' departure, in such units. */
  readonly unit: number;
  readonly weights: Float64Array;
}

/** Each part of the record is predicted by a regression on the other parts. */
const PARTS = 8;
const RIDGE = 0.03;
/** A departure counts up to this many times its usual size, so that a gross fault does not show in every series. */
export const REACH = 4;
const SHORT_GAP = 3;

/** Column j predicts series j from the others. */
function regression(gram: Tensor, steps: number): Tensor {
  const [count] = gram.shape;
  const { data } = positiveInverse(add(gram, identity(count), RIDGE * steps + count));
  return { data: overOwnPrecision(data, count), shape: gram.shape };
}

const overOwnPrecision = loop(
  (inverse: Float64Array, count: number): Float64Array =>
    inverse.map((value, n) => (n % (count + 1) === 0 ? 0 : -value / inverse[(n % count) * (count + 1)])),
);

function crossValidated({ data, shape: [steps, count] }: Tensor): { predicted: Float64Array; weights: Tensor } {
  const cuts = [...new Set(range(PARTS + 1).map((part) => Math.floor((part * steps) / PARTS)))];
  const parts = cuts.slice(1).map((end, n) => ({
    data: data.subarray(cuts[n] * count, end * count),
    shape: [end - cuts[n], count],
  }));
  const grams = parts.map(gramOf);
  const whole = grams.reduce((total, gram) => add(total, gram));
  const predicted = new Float64Array(data.length);
  for (const [n, part] of parts.entries())
    addProduct(
      { ...part, data: predicted.subarray(cuts[n] * count, cuts[n + 1] * count) },
      part,
      regression(add(whole, grams[n], -1), steps),
    );
  return { predicted, weights: regression(whole, steps) };
}

/** The series' departures in their units, a row for each step, with the variance of what that leaves out of them. */
interface Departures {
  readonly sizes: Float64Array;
  readonly unknown: Float64Array;
  readonly isHole: Uint8Array;
}

/** Enters a series as a column, and returns its unit. */
const enter = loop(
  (
    { sizes, unknown, isHole }: Departures,
    column: number,
    count: number,
    values: Float64Array,
    usual: Float64Array,
  ): number => {
    const departures = minus(values, usual);
    const unit = deviationAt(departures, 0.9);
    bridge(departures, { before: 1, length: departures.length, after: 1 }, SHORT_GAP);
    for (let step = 0, cell = column; step < departures.length && unit > 0; step++, cell += count) {
      const size = departures[step] / unit;
      if (Number.isNaN(size)) {
        isHole[cell] = 1;
        unknown[cell] = 0.5 ** 2;
      } else if (Math.abs(size) <= REACH) sizes[cell] = size;
      else {
        sizes[cell] = Math.sign(size) * REACH;
        unknown[cell] = Math.min(Math.abs(size) - REACH, 1e3) ** 2;
      }
    }
    return unit;
  },
  () => [REACH, SHORT_GAP, bridge, deviationAt, minus],
);

const fillHoles = loop(({ sizes, isHole }: Departures, predicted: Float64Array): void => {
  for (let cell = 0; cell < sizes.length; cell++) if (isHole[cell]) sizes[cell] = predicted[cell];
});

/** One series' column of each matrix, in its own units. */
const expectationIn = loop(
  (
    predicted: Float64Array,
    variances: Float64Array,
    column: number,
    usual: Float64Array,
    unit: number,
  ): Pick<Expectation, "expected" | "uncertainty"> => {
    const count = wholeQuotient(predicted.length, usual.length);
    return {
      expected: usual.map((level, step) => level + unit * predicted[step * count + column]),
      uncertainty: usual.map((_, step) => unit * Math.sqrt(variances[step * count + column])),
    };
  },
  () => [wholeQuotient],
);

/** Holes are NaN. */
export function expectations(series: readonly Float64Array[], cycles: readonly Float64Array[]): Expectation[] {
  const [steps, count] = [series[0].length, series.length];
  const [given, unknown] = [zeros([steps, count]), zeros([steps, count])];
  const departures = { sizes: given.data, unknown: unknown.data, isHole: new Uint8Array(steps * count) };
  const each = series.map((values, j) => {
    const usual = repeated(cycles[j], steps);
    return { usual, unit: enter(departures, j, count, values, usual) };
  });
  if (departures.isHole.includes(1)) fillHoles(departures, crossValidated(given).predicted);
  const { predicted, weights } = crossValidated(given);
  const variances = multiply(unknown, { ...weights, data: weights.data.map((weight) => weight ** 2) }).data;
  return each.map(({ usual, unit }, j) => {
    const { expected, uncertainty } = expectationIn(predicted, variances, j, usual, unit);
    return { usual, expected, uncertainty, unit, weights: columnOf(weights.data, count, j) };
  });
}
