// Records as a mixture of Student's t distributions, fitted by EM with the holes at their conditional means.

import { positiveInverse } from "../../../arrays/decompositions.js";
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

/** Overwrites the lower triangle of a positive definite matrix with its Cholesky factor. Returns its log determinant. */
function factorise(matrix: Float64Array, size: number): number {
  let logarithm = 0;
  for (let i = 0, row = 0; i < size; i++, row += size)
    for (let j = 0, other = 0; j <= i; j++, other += size) {
      let rest = matrix[row + j];
      for (let k = 0; k < j; k++) rest -= matrix[row + k] * matrix[other + k];
      matrix[row + j] = j < i ? rest / matrix[other + j] : Math.sqrt(rest);
      if (j === i) logarithm += Math.log(rest);
    }
  return logarithm;
}

/** Solves with a Cholesky factor, in place. The entries before `first` are zero, and are not solved for. */
function solveWith(factor: Float64Array, size: number, values: Float64Array, first = 0): void {
  for (let i = first; i < size; i++) {
    let rest = values[i];
    for (let k = first; k < i; k++) rest -= factor[i * size + k] * values[k];
    values[i] = rest / factor[i * size + i];
  }
  for (let i = size - 1; i >= first; i--) {
    const value = values[i] / factor[i * size + i];
    values[i] = value;
    for (let k = first; k < i; k++) values[k] -= factor[i * size + k] * value;
  }
}

/** out += Σ weights[n] · (row rows[n] of the matrix). Four rows at a time share each load and store. */
function addRows(
  out: Float64Array,
  matrix: Float64Array,
  rows: Int32Array,
  weights: Float64Array,
  count: number,
): void {
  const width = out.length;
  let n = 0;
  for (; n + 4 <= count; n += 4) {
    const a = rows[n] * width;
    const b = rows[n + 1] * width;
    const c = rows[n + 2] * width;
    const d = rows[n + 3] * width;
    const w = weights[n];
    const x = weights[n + 1];
    const y = weights[n + 2];
    const z = weights[n + 3];
    for (let j = 0; j < width; j++)
      out[j] += w * matrix[a + j] + x * matrix[b + j] + (y * matrix[c + j] + z * matrix[d + j]);
  }
  for (; n < count; n++) for (let j = 0, at = rows[n] * width; j < width; j++) out[j] += weights[n] * matrix[at + j];
}

/** A record, with its columns sorted into observed ones and holes. */
class Row {
  readonly values: Float64Array;
  readonly seen: Int32Array;
  readonly holes: Int32Array;
  seenCount = 0;
  holeCount = 0;

  constructor(width: number) {
    this.values = new Float64Array(width);
    this.seen = new Int32Array(width);
    this.holes = new Int32Array(width);
  }

  take(records: Float64Array, first: number): void {
    this.seenCount = this.holeCount = 0;
    for (let j = 0; j < this.values.length; j++) {
      this.values[j] = records[first + j];
      if (Number.isNaN(this.values[j])) this.holes[this.holeCount++] = j;
      else this.seen[this.seenCount++] = j;
    }
  }

  distanceTo(mean: Float64Array): number {
    const { values, seen, seenCount } = this;
    let total = 0;
    for (let n = 0; n < seenCount; n++) {
      const offset = values[seen[n]] - mean[seen[n]];
      total += offset * offset;
    }
    return total;
  }
}

/** One record as one component sees it. */
class Reading {
  /** The record with its holes at their mean, the precision times its offset, and the factor of the holes' precision. */
  readonly filled: Float64Array;
  readonly pull: Float64Array;
  private readonly factor: Float64Array;
  private readonly offsets: Float64Array;
  component = 0;
  logDensity = 0.5;
  /** Small for a record far out. */
  weight = 0.5;
  distance = 0.5;

  constructor(private readonly width: number) {
    this.filled = new Float64Array(width);
    this.pull = new Float64Array(width);
    this.offsets = new Float64Array(width);
    this.factor = new Float64Array(width * width);
  }

  read(
    { values, seen, seenCount, holes, holeCount: size }: Row,
    { mean, precision: { data }, height }: Component,
  ): void {
    const { filled, pull, factor, offsets, width } = this;
    for (let j = 0; j < width; j++) {
      pull[j] = 0;
      filled[j] = values[j];
    }
    for (let n = 0; n < seenCount; n++) offsets[n] = values[seen[n]] - mean[seen[n]];
    addRows(pull, data, seen, offsets, seenCount);
    for (let a = 0; a < size; a++) {
      offsets[a] = -pull[holes[a]];
      for (let b = 0; b <= a; b++) factor[a * size + b] = data[holes[a] * width + holes[b]];
    }
    const logDeterminant = factorise(factor, size);
    solveWith(factor, size, offsets);
    for (let a = 0; a < size; a++) filled[holes[a]] = mean[holes[a]] + offsets[a];
    addRows(pull, data, holes, offsets, size);
    let distance = 0;
    for (let j = 0; j < width; j++) distance += pull[j] * (filled[j] - mean[j]);
    this.distance = distance;
    this.weight = (TAILS + seenCount) / (TAILS + distance);
    this.logDensity = height - (logDeterminant + (TAILS + seenCount) * Math.log1p(distance / TAILS)) / 2;
  }

  addTo(moments: Moments, { holes, holeCount: size }: Row, share: number): void {
    const { filled, factor, offsets, width } = this;
    const squares = moments.squares.data;
    const weight = share * this.weight;
    moments.count += share;
    moments.weight += weight;
    for (let i = 0; i < width; i++) {
      const value = weight * filled[i];
      moments.sums[i] += value;
      for (let j = 0, at = i * width; j <= i; j++) squares[at + j] += value * filled[j];
    }
    // The covariance of the holes, a column at a time.
    for (let b = 0; b < size; b++) {
      for (let a = b; a < size; a++) offsets[a] = +(a === b);
      solveWith(factor, size, offsets, b);
      for (let a = b; a < size; a++) squares[holes[a] * width + holes[b]] += share * offsets[a];
    }
  }

  /** Adds a share of each hole's mean, and of each other cell as the rest of its record predicts it. */
  predict(
    { precision, records = Number.POSITIVE_INFINITY }: Component,
    share: number,
    out: Float64Array,
    first: number,
  ): void {
    const { filled, pull, weight, distance, width } = this;
    const reach = (share * weight) / records;
    for (let j = 0; j < width; j++) {
      // A record pulled its component towards itself. Its leverage undoes that, as in any regression.
      const misfit = pull[j] / precision.data[j * (width + 1)];
      const leverage = Math.min(MOST_LEVERAGE, reach * (1 + distance - misfit * pull[j]));
      out[first + j] += share * (filled[j] - misfit / (1 - leverage));
    }
  }
}

/** The E-step: visits each record's likeliest components, with the share that each has in it. */
function weigh(
  mixture: Mixture,
  records: Float64Array,
  candidates: number,
  visit: (reading: Reading, share: number, row: Row, first: number) => void,
): void {
  const width = mixture[0].mean.length;
  const readings = mixture.slice(0, candidates).map(() => new Reading(width));
  const [row, distances] = [new Row(width), new Float64Array(mixture.length)];
  for (let first = 0; first < records.length; first += width) {
    row.take(records, first);
    for (let k = 0; k < mixture.length; k++) distances[k] = row.distanceTo(mixture[k].mean);
    let highest = Number.NEGATIVE_INFINITY;
    let total = 0;
    for (const reading of readings) {
      for (let k = 0; k < mixture.length; k++)
        if (k === 0 || distances[k] < distances[reading.component]) reading.component = k;
      distances[reading.component] = Number.POSITIVE_INFINITY;
      reading.read(row, mixture[reading.component]);
      highest = Math.max(highest, reading.logDensity);
    }
    for (const { logDensity } of readings) total += Math.exp(TEMPER * (logDensity - highest));
    for (const reading of readings)
      visit(reading, Math.exp(TEMPER * (reading.logDensity - highest)) / total, row, first);
  }
}

/** Each hole's mean, and each other cell as the rest of its record predicts it. */
export function expect(mixture: Mixture, records: Float64Array): Float64Array {
  const expected = new Float64Array(records.length);
  weigh(mixture, records, CANDIDATES, (reading, share, _, first) =>
    reading.predict(mixture[reading.component], share, expected, first),
  );
  return expected;
}

/** One round of EM. Each covariance is drawn towards the pooled one, whose variances are raised by the share `ridge`. */
export function improve(mixture: Mixture, records: Float64Array, ridge: number, candidates = CANDIDATES): Mixture {
  const width = mixture[0].mean.length;
  const moments = mixture.map(() => ({
    count: 0,
    weight: 1e-9,
    sums: new Float64Array(width),
    squares: zeros([width, width]),
  }));
  weigh(mixture, records, candidates, (reading, share, row) => {
    if (share > 0.01) reading.addTo(moments[reading.component], row, share);
  });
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
    const covariance = scale(add(squares, pooled, prior), 1 / (count + prior));
    const precision = positiveInverse(covariance);
    const height = Math.log(count + 1) - factorise(covariance.data, width) / 2;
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
