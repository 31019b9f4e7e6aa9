// A vector autoregression: each row is predicted from some earlier rows. Its misfits, whitened, are the innovations.

import { positiveInverse, symmetricEigen } from "../../../arrays/decompositions.js";
import { addScaled } from "../../../arrays/loops.js";
import { range } from "../../../arrays/shape.js";
import { median, sum } from "../../../arrays/statistics.js";
import { crossProduct, multiply, rowProducts, scaleSlices, transpose, zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { PRODUCT } from "../../../backend/formulas.js";
import { withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";
import { Lagged } from "./lagged.js";

/** In all that follows, the rows end with a column of ones, which carries the intercept. */
export interface Regression {
  /** Rising, from 0. */
  readonly lags: readonly number[];
  /** Turns the rows at those lags, side by side, into one innovation for each series. */
  readonly filter: Tensor;
}

/** Regressions on ever more lags. Each row takes the longest that it has the past for, so the first rows have one too. */
export type Ladder = readonly Regression[];

export const reachOf = ({ lags }: Pick<Regression, "lags">): number => lags[lags.length - 1];

/** So many rows for each coefficient tell it well enough, so a longer table is sampled. */
const ROWS_PER_COEFFICIENT = 300;
const FEWEST_SAMPLED = 12_000;
/** The degrees of freedom of the Student's t by which rows are weighed. Fewer would fit calm times alone. */
const TAILS = 300;
/** Coefficients are drawn towards each series' own persistence, as if by so many rows. */
const PRIOR_ROWS = 30;
/** The noise's variances are raised by a share, so that few rows do not make its correlations look exact. */
const LOADING = { least: 1e-3, perSeries: 0.1 };
/** Rounding leaves errors in the Gram matrix, which its diagonal has to outweigh. */
const FLOOR = { 32: 3e-6, 64: 1e-12 };

/** Small for the rows that the last regression could not explain. */
const rowWeights = loop(
  (innovations: Tensor): Float64Array => {
    const [[count, series], sizes] = [innovations.shape, rowProducts(innovations, innovations)];
    // Rows that stand still would otherwise take all the weight, round after round.
    const usual = Math.max(median(sizes), sum(sizes) / count / 10) / series || 1;
    for (let n = 0; n < count; n++) sizes[n] = (TAILS + series) / (TAILS + sizes[n] / usual);
    return sizes;
  },
  () => [TAILS, median, rowProducts, sum],
);

/** The weighted mean of the products of the lagged rows. */
function weightedGram(backend: Backend, rows: Tensor, lags: readonly number[], last?: Regression): Promise<Tensor> {
  const [[length, width], reach] = [rows.shape, reachOf({ lags })];
  const size = lags.length * width;
  // An odd stride, lest it fall in step with a cycle.
  const stride = (Math.ceil(length / Math.max(FEWEST_SAMPLED, ROWS_PER_COEFFICIENT * size)) - 1) | 1;
  const count = Math.ceil((length - reach) / stride);
  return withScope(backend, async (outer) => {
    const laggedBy = (own: readonly number[]): Lagged =>
      new Lagged(
        outer,
        own.map((lag) => reach - lag),
        count,
        width,
        stride,
      );
    const innovations = zeros([count, width - 1]);
    if (last && reachOf(last) <= reach)
      await laggedBy(last.lags).times(rows, outer.upload(last.filter), innovations.data);
    const [weights, gram] = [rowWeights(innovations), zeros([size, size])];
    const share = 1 / sum(weights);
    await laggedBy(lags).forEachPiece(outer.upload(rows), async (scope, piece, from, to) => {
      const own = scope.upload({ data: weights.subarray(from, to), shape: [to - from] });
      const weighted = scope.update(PRODUCT, [scope.fillSlices(own, piece.shape, 0), piece]);
      const { data } = await scope.download(scope.multiply(piece, weighted, { transposeLeft: true }));
      addScaled(gram.data, gram.data, data, share);
    });
    return gram;
  });
}

const entriesAt = loop((data: Float64Array, size: number, rows: Int32Array, columns: Int32Array): Float64Array => {
  const block = new Float64Array(rows.length * columns.length);
  for (let i = 0, at = 0; i < rows.length; i++)
    for (let j = 0; j < columns.length; j++) block[at++] = data[rows[i] * size + columns[j]];
  return block;
});

const part = ({ data, shape }: Tensor, rows: readonly number[], columns: readonly number[]): Tensor => ({
  data: entriesAt(data, shape[1], new Int32Array(rows), new Int32Array(columns)),
  shape: [rows.length, columns.length],
});

/** Ridge regression on the first lags of a Gram matrix. `ridges` has an entry for each series. */
function regress(gram: Tensor, lagCount: number, ridges: Float64Array, rows: number, floor: number): Tensor {
  const [series, width, size] = [ridges.length, ridges.length + 1, gram.shape[0]];
  const all = range(lagCount * width);
  // One column of ones is enough.
  const inputs = all.filter((k) => k === series || (k >= width && k % width < series));
  const [square, cross] = [part(gram, inputs, inputs), part(gram, inputs, range(series))];
  for (const [n, k] of inputs.entries()) {
    const ridge = (ridges[k % width] ?? 0) + floor;
    square.data[n * inputs.length + n] += ridge;
    const own = k - width;
    if (own >= 0 && own < series)
      cross.data[n * series + own] += (ridge * gram.data[k * size + own]) / (gram.data[k * size + k] + floor);
  }
  const coefficients = multiply(positiveInverse(square), cross);
  const filter = zeros([all.length, series]);
  for (const own of range(series)) filter.data[own * series + own] = 1;
  for (const [n, k] of inputs.entries())
    for (let own = 0; own < series; own++) filter.data[k * series + own] = -coefficients.data[n * series + own];

  const noise = crossProduct(filter, multiply(part(gram, all, all), filter));
  const loading = LOADING.least + (LOADING.perSeries * series) / rows;
  for (const own of range(series)) noise.data[own * width] = (1 + loading) * noise.data[own * width] + floor;
  const { values, vectors } = symmetricEigen(noise);
  const whitening = values.map((value) => Math.max(value, floor) ** -0.5);
  return multiply(filter, scaleSlices(vectors, 1, whitening));
}

/** The variance of what a regression leaves of each series. */
export function noiseOf({ filter }: Regression): Float64Array {
  const series = filter.shape[1];
  const own = part(filter, range(series), range(series));
  const { data } = positiveInverse(multiply(own, transpose(own)));
  return Float64Array.from(range(series), (n) => data[n * series + n]);
}

/** Each rung has so many of the lags. `last` is the ladder of the round before. */
export async function learnLadder(
  backend: Backend,
  rows: Tensor,
  rungs: readonly (readonly number[])[],
  last?: Ladder,
): Promise<Ladder> {
  const [count, width] = rows.shape;
  const top = last?.at(-1);
  const gram = await weightedGram(backend, rows, rungs[rungs.length - 1], top);
  const [size, floor] = [gram.shape[0], FLOOR[backend.precision]];
  const stepVariance = (n: number): number =>
    Math.abs(gram.data[n * size + n] + gram.data[(width + n) * (size + 1)] - 2 * gram.data[n * size + width + n]);
  const noise = top ? noiseOf(top) : Float64Array.from(range(width - 1), stepVariance);
  const ridges = noise.map((variance) => (PRIOR_ROWS * variance) / count);
  return rungs.map((lags) => ({ lags, filter: regress(gram, lags.length, ridges, count, floor) }));
}
