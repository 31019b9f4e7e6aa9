// A vector autoregression: each row is predicted from some earlier rows. Its misfits, whitened, are the innovations.

import { positiveInverse, symmetricEigen } from "../../../arrays/decompositions.js";
import { addScaled } from "../../../arrays/loops.js";
import { range } from "../../../arrays/shape.js";
import { median, sum } from "../../../arrays/statistics.js";
import { crossProduct, multiply, rowProducts, scaleSlices, transpose, zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { PRODUCT } from "../../../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";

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

/** Rows that are worked on at a time. */
const PIECE_CELLS = 1 << 17;
/** The degrees of freedom of the Student's t by which rows are weighed. Fewer would fit calm times alone. */
const TAILS = 300;
/** Coefficients are drawn towards each series' own persistence, as if by so many rows. */
const PRIOR_ROWS = 30;
/** The noise's variances are raised by a share, so that few rows do not make its correlations look exact. */
const LOADING = { least: 1e-3, perSeries: 0.1 };
/** Rounding leaves errors in the Gram matrix, which its diagonal has to outweigh. */
const FLOOR = { 32: 3e-6, 64: 1e-12 };

interface Piece {
  readonly from: number;
  readonly to: number;
  /** The rows at the lags, side by side. */
  lagged(scope: Scope, rows: Tensor): DeviceArray;
  /** The adjoint of `lagged`, added to `total`. */
  addBack(scope: Scope, lagged: DeviceArray, total: Float64Array): Promise<void>;
}

/** The rows from the last lag up to `end`, in pieces that last as long as the scope. */
export function piecesOf(outer: Scope, lags: readonly number[], end: number, width: number): Piece[] {
  const reach = reachOf({ lags });
  const step = Math.max(reach, Math.ceil(PIECE_CELLS / (width * lags.length)));
  return range(Math.max(0, Math.ceil((end - reach) / step))).map((n) => {
    const [from, to] = [reach + n * step, Math.min(end, reach + (n + 1) * step)];
    const sources = new Int32Array((to - from) * lags.length);
    for (let k = 0; k < sources.length; k++) sources[k] = reach + Math.floor(k / lags.length) - lags[k % lags.length];
    const [indices, length] = [outer.uploadIndices(sources), to - from + reach];
    const within = (cells: Float64Array): Float64Array => cells.subarray((from - reach) * width, to * width);
    return {
      from,
      to,
      lagged: (scope, { data }) => ({
        buffer: scope.gather(scope.upload({ data: within(data), shape: [length, width] }), indices).buffer,
        shape: [to - from, lags.length * width],
      }),
      async addBack(scope, { buffer }, total) {
        const { data } = await scope.download(
          scope.scatter({ buffer, shape: [sources.length, width] }, indices, length),
        );
        addScaled(within(total), within(total), data, 1);
      },
    };
  });
}

/** Small for the rows that the last regression could not explain. */
async function rowWeights(backend: Backend, rows: Tensor, last: Regression): Promise<Float64Array> {
  const [count, width] = rows.shape;
  const sizes = new Float64Array(count);
  await withScope(backend, async (outer) => {
    for (const piece of piecesOf(outer, last.lags, count, width))
      await withScope(backend, async (scope) => {
        const innovations = await scope.download(scope.multiply(piece.lagged(scope, rows), scope.upload(last.filter)));
        sizes.set(rowProducts(innovations, innovations), piece.from);
      });
  });
  // Rows that stand still would otherwise take all the weight, round after round.
  const usual = Math.max(median(sizes), sum(sizes) / count / 10) / (width - 1) || 1;
  return sizes.map((size) => (TAILS + width - 1) / (TAILS + size / usual));
}

/** The weighted mean of the products of the lagged rows. */
function gramOf(backend: Backend, rows: Tensor, lags: readonly number[], weights: Float64Array): Promise<Tensor> {
  const [count, width] = rows.shape;
  const gram = zeros([lags.length * width, lags.length * width]);
  const share = 1 / sum(weights.subarray(reachOf({ lags })));
  return withScope(backend, async (outer) => {
    for (const piece of piecesOf(outer, lags, count, width))
      await withScope(backend, async (scope) => {
        const lagged = piece.lagged(scope, rows);
        const own = scope.upload({ data: weights.subarray(piece.from, piece.to), shape: [piece.to - piece.from] });
        const weighted = scope.map(PRODUCT, [lagged, scope.fillSlices(own, lagged.shape, 0)]);
        const { data } = await scope.download(scope.multiply(lagged, weighted, { transposeLeft: true }));
        addScaled(gram.data, gram.data, data, share);
      });
    return gram;
  });
}

function part({ data, shape: [, size] }: Tensor, rows: readonly number[], columns: readonly number[]): Tensor {
  const block = zeros([rows.length, columns.length]);
  for (let i = 0, at = 0; i < rows.length; i++)
    for (let j = 0; j < columns.length; j++) block.data[at++] = data[rows[i] * size + columns[j]];
  return block;
}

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
  const weights = top ? await rowWeights(backend, rows, top) : new Float64Array(count).fill(1);
  const gram = await gramOf(backend, rows, rungs[rungs.length - 1], weights);
  const [size, floor] = [gram.shape[0], FLOOR[backend.precision]];
  const stepVariance = (n: number): number =>
    Math.abs(gram.data[n * size + n] + gram.data[(width + n) * (size + 1)] - 2 * gram.data[n * size + width + n]);
  const noise = top ? noiseOf(top) : Float64Array.from(range(width - 1), stepVariance);
  const ridges = noise.map((variance) => (PRIOR_ROWS * variance) / count);
  return rungs.map((lags) => ({ lags, filter: regress(gram, lags.length, ridges, count, floor) }));
}
