// What each series should read, going by the other series and its usual cycle. Its own neighbours in time have no say,
// because in a fault that lasts each bad cell vouches for the next.
import { positiveInverse } from "../../arrays/decompositions.js";
import { interpolate } from "../../arrays/interpolate.js";
import { joined } from "../../arrays/permute.js";
import { range } from "../../arrays/shape.js";
import { deviationAt } from "../../arrays/statistics.js";
import { add, gramOf, identity, multiply, zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";
import { minus } from "../../arrays/windows.js";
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
  const weight = (value: number, n: number): number =>
    n % (count + 1) === 0 ? 0 : -value / data[(n % count) * (count + 1)];
  return { data: data.map(weight), shape: gram.shape };
}

function crossValidated({ data, shape: [steps, count] }: Tensor): { predicted: Float64Array; weights: Tensor } {
  const cuts = [...new Set(range(PARTS + 1).map((part) => Math.floor((part * steps) / PARTS)))];
  const parts = cuts.slice(1).map((end, n) => ({
    data: data.subarray(cuts[n] * count, end * count),
    shape: [end - cuts[n], count],
  }));
  const grams = parts.map(gramOf);
  const whole = grams.reduce((total, gram) => add(total, gram));
  const predicted = joined(parts.map((part, n) => multiply(part, regression(add(whole, grams[n], -1), steps)).data));
  return { predicted, weights: regression(whole, steps) };
}

/** Enters a series' departures as a column, and the variance of what that leaves out of them. */
function enter(
  given: Tensor,
  unknown: Tensor,
  column: number,
  departures: Float64Array,
  unit: number,
  holes: number[],
): void {
  for (let step = 0, cell = column; step < departures.length; step++, cell += given.shape[1]) {
    const size = departures[step] / unit;
    if (Number.isNaN(size)) {
      holes.push(cell);
      unknown.data[cell] = 0.5 ** 2;
    } else if (Math.abs(size) <= REACH) given.data[cell] = size;
    else {
      given.data[cell] = Math.sign(size) * REACH;
      unknown.data[cell] = Math.min(Math.abs(size) - REACH, 1e3) ** 2;
    }
  }
}

/** Holes are NaN. */
export function expectations(series: readonly Float64Array[], cycles: readonly Float64Array[]): Expectation[] {
  const [steps, count] = [series[0].length, series.length];
  const [given, unknown] = [zeros([steps, count]), zeros([steps, count])];
  const holes: number[] = [];
  const each = series.map((values, j) => {
    const usual = repeated(cycles[j], steps);
    const departures = minus(values, usual);
    const unit = deviationAt(departures, 0.9);
    interpolate({ data: departures, shape: [steps] }, 0, SHORT_GAP);
    if (unit > 0) enter(given, unknown, j, departures, unit, holes);
    return { usual, unit };
  });
  if (holes.length > 0) {
    const { predicted } = crossValidated(given);
    for (const cell of holes) given.data[cell] = predicted[cell];
  }
  const { predicted, weights } = crossValidated(given);
  const variances = multiply(unknown, { ...weights, data: weights.data.map((weight) => weight ** 2) }).data;
  return each.map(({ usual, unit }, j) => {
    const [expected, uncertainty] = [new Float64Array(steps), new Float64Array(steps)];
    for (let step = 0; step < steps; step++) {
      expected[step] = usual[step] + unit * predicted[step * count + j];
      uncertainty[step] = unit * Math.sqrt(variances[step * count + j]);
    }
    return { usual, expected, uncertainty, unit, weights: weights.data.filter((_, n) => n % count === j) };
  });
}
