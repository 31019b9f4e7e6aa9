// Least-squares Tucker models of an array that has no holes, at a given rank or within a given error.
import { qr } from "../arrays/decompositions.js";
import { Random } from "../arrays/random.js";
import { axisView, cellsAt, range, sizeOf } from "../arrays/shape.js";
import { dot, identity, takeSlices } from "../arrays/tensor.js";
import type { NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { SQUARE } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { keepLeading, principalAxes, type TuckerModel, tucker } from "../models/tucker.js";
import { denseUnfoldings } from "../observations/dense.js";
import { leadingDirections } from "../solvers/directions.js";
import { drive, type Fit, type Solver, type StoppingOptions } from "../solvers/driver.js";

interface HooiOptions extends StoppingOptions<TuckerModel> {
  readonly backend: Backend;
  readonly seed?: number;
}

/** Products with an unfolding's Gram matrix, in a start. */
const PASSES = 3;
/** An iteration that takes less than this share from the loss is the last. */
const LEAST_GAIN = 2e-4;
/** A loss that is found as a difference of energies is known to this share of them, by the backend's precision. */
const RESOLUTION = { 32: 1e-6, 64: 1e-13 };

const project = (scope: Scope, array: DeviceArray, axis: number, factor: Tensor): DeviceArray =>
  scope.modeProduct(array, axis, scope.upload(factor), { transpose: true });

const energyOf = (scope: Scope, array: DeviceArray): Promise<number> => scope.sum(SQUARE, [array]);

/** The sequentially truncated HOSVD (Vannieuwenhoven, Vandebril and Meerbergen 2012), with the factors that `basisOf` gives. */
async function sequentialHosvd(
  scope: Scope,
  array: DeviceArray,
  order: readonly number[],
  basisOf: (partial: DeviceArray, axis: number) => Promise<Tensor>,
): Promise<TuckerModel> {
  const factors: Tensor[] = [];
  let partial = array;
  for (const axis of order) {
    factors[axis] = await basisOf(partial, axis);
    partial = project(scope, partial, axis, factors[axis]);
  }
  return tucker(await scope.download(partial), factors);
}

/** The axes, beginning with the one that shrinks the array most. */
const byShrinkage = (shape: Shape, rank: Shape): number[] =>
  range(shape.length).sort((a, b) => rank[a] / shape[a] - rank[b] / shape[b]);

/**
 * Higher-order orthogonal iteration (De Lathauwer, De Moor and Vandewalle 2000), with two steps of subspace iteration in
 * place of each SVD. The array is read twice in an iteration, whatever its order.
 */
async function* orthogonalIteration(
  backend: Backend,
  array: DeviceArray,
  energy: number,
  start: TuckerModel,
): Solver<TuckerModel> {
  const factors = [...start.factors];
  const order = byShrinkage(array.shape, start.core.shape);
  const lossOf = (core: Tensor): number => Math.max(0, energy - dot(core, core)) / 2;
  let loss = lossOf(start.core);
  yield { model: start, loss, change: 1 };
  for (;;) {
    const core = await withScope(backend, async (scope) => {
      const projected = (from: DeviceArray, axes: readonly number[]): DeviceArray =>
        axes.reduce((partial, axis) => project(scope, partial, axis, factors[axis]), from);
      let done = array;
      for (const [n, axis] of order.entries()) {
        const unfoldings = denseUnfoldings(backend, projected(done, order.slice(n + 1)));
        factors[axis] = qr(await unfoldings.gramTimes(axis, factors[axis])).q;
        factors[axis] = qr(await unfoldings.gramTimes(axis, factors[axis])).q;
        done = projected(done, [axis]);
      }
      return scope.download(done);
    });
    const gain = loss - lossOf(core);
    loss -= gain;
    const isLast = gain <= LEAST_GAIN * loss + RESOLUTION[backend.precision] * energy;
    yield { model: tucker(core, [...factors]), loss, change: Math.sqrt(Math.abs(2 * gain) / (energy || 1)) };
    if (isLast) return "converged";
  }
}

/** A rough Tucker model of an array on the backend, in a few passes. */
export function roughTucker(
  scope: Scope,
  array: DeviceArray,
  rank: readonly number[],
  seed?: number,
): Promise<TuckerModel> {
  const random = new Random(seed);
  return sequentialHosvd(scope, array, byShrinkage(array.shape, rank), async (partial, axis) => {
    const [length, count] = [array.shape[axis], rank[axis]];
    const wanted = { axis, length, count, random, passes: 2 };
    return count === length
      ? identity(length)
      : (await leadingDirections(denseUnfoldings(scope.backend, partial), wanted)).vectors;
  });
}

/** The Tucker model of a given rank that is nearest to the array. */
export function hooi(data: NdArray, rank: readonly number[], options: HooiOptions): Promise<Fit<TuckerModel>> {
  const { backend, seed } = options;
  return withScope(backend, async (scope) => {
    const array = scope.upload(data);
    const start = await roughTucker(scope, array, rank, seed);
    return drive(orthogonalIteration(backend, array, await energyOf(scope, array), start), start, options);
  });
}

/** How many numbers a Tucker model holds. */
export const numbersIn = (shape: Shape, rank: Shape): number =>
  rank.reduce((total, count, axis) => total + count * shape[axis], sizeOf(rank));

/** The rank of the smallest leading block of the core that keeps at least so much energy, or else the core's own. */
function smallestRank(shape: Shape, core: Tensor, least: number): Shape {
  const kept = core.data.map((value) => value ** 2);
  for (const axis of range(shape.length)) {
    const { length, after } = axisView(core.shape, axis);
    for (let n = 0; n < kept.length; n++) if (Math.floor(n / after) % length > 0) kept[n] += kept[n - after];
  }
  // Along the last axis, only the first block that is close enough can be the smallest.
  const width = core.shape[shape.length - 1];
  const enough = kept.map((_, n) => n).filter((n) => kept[n] >= least && !(n % width > 0 && kept[n - 1] >= least));
  const { indices } = cellsAt(core.shape, enough);
  return range(enough.length)
    .map((n): Shape => indices.map((along) => along[n] + 1))
    .reduce((best, rank) => (numbersIn(shape, rank) < numbersIn(shape, best) ? rank : best), core.shape);
}

/** All axes together first give up only this share of the energy that may be lost, which leaves room to trade between them. */
const FIRST_CUT = 0.5;
const FIRST_COUNT = 8;

/**
 * A small Tucker model whose squared distance from the array is at most `allowed`. A generous sequentially truncated
 * HOSVD is cut to its smallest block that is close enough, which is refined and cut again for as long as it shrinks.
 */
export function compress(data: NdArray, allowed: number, options: HooiOptions): Promise<TuckerModel> {
  const [{ backend }, { shape }] = [options, data];
  const random = new Random(options.seed);
  return withScope(backend, async (scope) => {
    const array = scope.upload(data);
    const energy = await energyOf(scope, array);
    const spare = Math.max(allowed, RESOLUTION[backend.precision] * energy);
    const shortestFirst = range(shape.length).sort((a, b) => shape[a] - shape[b]);
    let model = await sequentialHosvd(scope, array, shortestFirst, async (partial, axis) => {
      const [length, own] = [shape[axis], await energyOf(scope, partial)];
      const most = Math.min(length, sizeOf(partial.shape) / length);
      for (let count = Math.min(most, FIRST_COUNT); ; count = Math.min(most, 2 * count)) {
        const wanted = { axis, length, count, random, passes: PASSES };
        const { vectors, values } = await leadingDirections(denseUnfoldings(backend, partial), wanted);
        let [lost, taken] = [own - values[0], 1];
        while (taken < count && lost > (FIRST_CUT * spare) / shape.length) lost -= values[taken++];
        if (taken < count || count === most) return takeSlices(vectors, 1, 0, taken);
        options.signal?.throwIfAborted();
      }
    });
    for (;;) {
      ({ model } = principalAxes(model));
      const rank = smallestRank(shape, model.core, energy - spare);
      const hasShrunk = sizeOf(rank) < model.core.data.length;
      model = keepLeading(model, rank);
      ({ model } = await drive(orthogonalIteration(backend, array, energy, model), model, options));
      if (!hasShrunk) return model;
    }
  });
}
