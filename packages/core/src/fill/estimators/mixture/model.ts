// Records as a mixture of Student's t distributions, fitted by EM with the holes at their conditional means.

import type { Random } from "../../../arrays/random.js";
import { range } from "../../../arrays/shape.js";
import { add, identity, scale, zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";

/** Of standardised records. */
interface Component {
  readonly mean: Float64Array;
  readonly precision: Tensor;
  /** The logarithm of its share of the records, and of its density at the mean. */
  readonly height: number;
  /** How many records it rests on, if those are the ones that it is asked about. */
  readonly records?: number;
}

export type Mixture = readonly Component[];

/** What the records of one component add up to. */
interface Moments {
  count: number;
  weight: number;
  readonly sums: Float64Array;
  /** Only the lower triangle is summed. */
  readonly squares: Tensor;
}

const TAILS = 8;
/** The densities are overconfident, as each record took part in its own component. So their roots are compared. */
const TEMPER = 0.5;
/** A covariance is drawn towards the pooled one as if by so many records per column. */
const PRIOR_RECORDS = 0.25;
/** Only the components with the nearest means are weighed for a record. */
const CANDIDATES = 3;
const MOST_LEVERAGE = 0.8;

/** Inverts a positive definite matrix in place by Gauss-Jordan steps, and returns the logarithm of its determinant. */
function invert(matrix: Float64Array, size: number): number {
  let logarithm = 0;
  for (let k = 0; k < size; k++) {
    const pivot = matrix[k * size + k];
    logarithm += Math.log(pivot);
    matrix[k * size + k] = 1;
    for (let j = k * size; j < (k + 1) * size; j++) matrix[j] /= pivot;
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      const factor = matrix[i * size + k];
      matrix[i * size + k] = 0;
      for (let j = 0; j < size; j++) matrix[i * size + j] -= factor * matrix[k * size + j];
    }
  }
  return logarithm;
}

/** One record as one component sees it. */
class Reading {
  /** The record with its holes at their mean, the precision times its offset, and the covariance of the holes. */
  readonly filled: Float64Array;
  readonly pull: Float64Array;
  readonly covariance: Float64Array;
  component = 0;
  logDensity = 0;
  /** Small for a record far out. */
  weight = 0;
  distance = 0;

  constructor(private readonly width: number) {
    [this.filled, this.pull, this.covariance] = [width, width, width * width].map((size) => new Float64Array(size));
  }

  private push(precision: Float64Array, column: number, offset: number): void {
    const { pull, width } = this;
    for (let j = 0, at = column * width; j < width; j++) pull[j] += offset * precision[at + j];
  }

  read(record: Float64Array, holes: readonly number[], { mean, precision: { data }, height }: Component): void {
    const { filled, pull, covariance, width } = this;
    const size = holes.length;
    pull.fill(0);
    filled.set(record);
    for (let j = 0; j < width; j++) if (!Number.isNaN(record[j])) this.push(data, j, record[j] - mean[j]);
    for (let a = 0; a < size; a++)
      for (let b = 0; b < size; b++) covariance[a * size + b] = data[holes[a] * width + holes[b]];
    const logDeterminant = invert(covariance, size);
    for (let a = 0; a < size; a++) {
      filled[holes[a]] = mean[holes[a]];
      for (let b = 0; b < size; b++) filled[holes[a]] -= covariance[a * size + b] * pull[holes[b]];
    }
    for (const hole of holes) this.push(data, hole, filled[hole] - mean[hole]);
    let distance = 0;
    for (let j = 0; j < width; j++) distance += pull[j] * (filled[j] - mean[j]);
    this.distance = distance;
    this.weight = (TAILS + width - size) / (TAILS + distance);
    this.logDensity = height - (logDeterminant + (TAILS + width - size) * Math.log1p(distance / TAILS)) / 2;
  }

  addTo(moments: Moments, holes: readonly number[], share: number): void {
    const { filled, covariance, width } = this;
    const [squares, weight] = [moments.squares.data, share * this.weight];
    moments.count += share;
    moments.weight += weight;
    for (let i = 0; i < width; i++) {
      const value = weight * filled[i];
      moments.sums[i] += value;
      for (let j = 0; j <= i; j++) squares[i * width + j] += value * filled[j];
    }
    for (let a = 0; a < holes.length; a++)
      for (let b = 0; b <= a; b++) squares[holes[a] * width + holes[b]] += share * covariance[a * holes.length + b];
  }
}

function distanceTo(mean: Float64Array, record: Float64Array): number {
  let total = 0;
  for (let j = 0; j < mean.length; j++) total += (record[j] - mean[j]) ** 2 || 0;
  return total;
}

/** The E-step: each hole's mean, and each other cell as the rest of its record predicts it. It adds to any `moments`. */
export function expect(mixture: Mixture, records: Float64Array, moments?: readonly Moments[]): Float64Array {
  const width = mixture[0].mean.length;
  const expected = new Float64Array(records.length);
  const readings = mixture.slice(0, CANDIDATES).map(() => new Reading(width));
  const distances = new Float64Array(mixture.length);
  for (let first = 0; first < records.length; first += width) {
    const record = records.subarray(first, first + width);
    const holes: number[] = [];
    for (let j = 0; j < width; j++) if (Number.isNaN(record[j])) holes.push(j);
    for (let k = 0; k < mixture.length; k++) distances[k] = distanceTo(mixture[k].mean, record);
    let [highest, total] = [Number.NEGATIVE_INFINITY, 0];
    for (const reading of readings) {
      for (let k = 0; k < mixture.length; k++)
        if (k === 0 || distances[k] < distances[reading.component]) reading.component = k;
      distances[reading.component] = Number.POSITIVE_INFINITY;
      reading.read(record, holes, mixture[reading.component]);
      highest = Math.max(highest, reading.logDensity);
    }
    for (const { logDensity } of readings) total += Math.exp(TEMPER * (logDensity - highest));
    for (const reading of readings) {
      const { filled, pull, component, logDensity, weight, distance } = reading;
      const share = Math.exp(TEMPER * (logDensity - highest)) / total;
      const { precision, records: count = Number.POSITIVE_INFINITY } = mixture[component];
      for (let j = 0; j < width; j++) {
        // A record pulled its component towards itself. Its leverage undoes that, as in any regression.
        const misfit = pull[j] / precision.data[j * (width + 1)];
        const leverage = Math.min(MOST_LEVERAGE, (share * weight * (1 + distance - misfit * pull[j])) / count);
        expected[first + j] += share * (filled[j] - misfit / (1 - leverage));
      }
      if (moments && share > 0.01) reading.addTo(moments[component], holes, share);
    }
  }
  return expected;
}

/** One round of EM. Each covariance is drawn towards the pooled one, whose variances are raised by the share `ridge`. */
export function improve(mixture: Mixture, records: Float64Array, ridge: number): Mixture {
  const width = mixture[0].mean.length;
  const moments = mixture.map(() => ({
    count: 0,
    weight: 1e-9,
    sums: new Float64Array(width),
    squares: zeros([width, width]),
  }));
  expect(mixture, records, moments);
  for (const {
    weight,
    sums,
    squares: { data },
  } of moments)
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i; j++) data[j * width + i] = data[i * width + j] -= (sums[i] * sums[j]) / weight;
  const pooled = scale(
    moments.map(({ squares }) => squares).reduce((total, own) => add(total, own)),
    width / records.length,
  );
  for (let j = 0; j < width; j++) pooled.data[j * (width + 1)] += ridge * (pooled.data[j * (width + 1)] + 1e-3);
  const prior = PRIOR_RECORDS * width;
  return moments.map(({ count, weight, sums, squares }) => {
    const precision = scale(add(squares, pooled, prior), 1 / (count + prior));
    const height = Math.log(count + 1) - invert(precision.data, width) / 2;
    return { mean: sums.map((total) => total / weight), precision, height, records: count + prior };
  });
}

/** Narrow components around random records, which have no holes. Their first round is a step of k-means. */
export function seeded(count: number, records: Float64Array, width: number, random: Random): Mixture {
  return range(count).map(() => {
    const first = width * random.integer(records.length / width);
    return { mean: records.slice(first, first + width), precision: identity(width), height: 0 };
  });
}
