import { range, sizeOf } from "../../../arrays/shape.js";
import { leadingSvd, mapMatrices, orthonormalColumns } from "../../../arrays/stacks.js";
import { sum } from "../../../arrays/statistics.js";
import { crossProduct, joinSlices, multiply, scale, scaleSlices, takeSlices, zeros } from "../../../arrays/tensor.js";
import type { Shape, Tensor } from "../../../arrays/types.js";
import type { DeviceIndices } from "../../../backend/backend.js";
import { SQUARE } from "../../../backend/formulas.js";
import { withScope } from "../../../backend/scope.js";
import { zeroAtHoles } from "../../../backend/sweep.js";
import { tubeTransform } from "../../../models/transforms.js";
import {
  expandTubal,
  factorProducts,
  leadingTubal,
  type TubalModel,
  transformTubes,
  tubal,
  zeroTubal,
} from "../../../models/tubal.js";
import type { DenseObservations } from "../../../observations/dense.js";
import type { Gradient } from "../../../observations/observations.js";
import type { Source } from "../../../observations/source.js";
import type { Evaluation } from "../../../solvers/quasi-newton.js";
import {
  type Chart,
  largestRowMove,
  type ModelSpace,
  PROBED_DIRECTIONS,
  pack,
  times,
  unpack,
  type WeightedLoss,
  weighDirections,
  withRidge,
} from "./space.js";

/** The largest of many slices' noise lies above the limit for one. */
const NOISE_MARGIN = 1.4;

export const tubalFreedom = ([rows, columns, length]: Shape, [rank]: readonly number[]): number =>
  rank * (rows + columns - rank) * length;

/** Each slice's factors as U·√Σ and V·√Σ, strongest first. */
export function balanced({ left, right, transform }: TubalModel): TubalModel {
  const rank = left.shape[2];
  const factors = mapMatrices(transform.real, [left, right], ([l, r], isComplex) => {
    const basis = orthonormalColumns(l, rank, isComplex);
    const small = leadingSvd(multiply(r, crossProduct(l, basis)), rank, isComplex);
    const roots = small.values.map(Math.sqrt);
    return [multiply(basis, small.right), small.left].map((factor) => scaleSlices(factor, 1, roots));
  });
  return tubal(factors[0], factors[1], transform);
}

/** The singular values of a balanced model, slices x rank. Both slices of a complex pair hold the pair's. */
export function singularValues({ left: { data, shape }, transform: { real } }: TubalModel): Tensor {
  const [slices, rows, rank] = shape;
  const values = zeros([slices, rank]);
  for (let n = 0; n < data.length; n++) {
    const slice = Math.floor(n / (rows * rank));
    values.data[slice * rank + (n % rank)] += data[n] ** 2;
    if (slice >= real) values.data[(real + ((slice - real) ^ 1)) * rank + (n % rank)] += data[n] ** 2;
  }
  return values;
}

async function tubalChart(source: Source, model: TubalModel, loss: WeightedLoss): Promise<Chart<TubalModel>> {
  const { shape } = source;
  const origin = balanced(model);
  const parts = [origin.left, origin.right];
  const first = await source.tubal(origin, loss, loss.weight);
  const tallies = first.tallies as readonly Float64Array[];
  const meanWeight = sum(tallies[0]) / sizeOf(shape);

  // The same prior as for Tucker models: a ridge of (noise variance) · n / σ on both factors of singular value σ.
  const values = singularValues(origin).data;
  const cost = (loss.variance * (shape[0] + shape[1])) / 4;
  const perEntry = (of: (value: number, ridge: number, weight: number) => number): Tensor =>
    pack(
      parts.map((part, side) => {
        const [, rows, rank] = part.shape;
        const data = part.data.map((_, n) => {
          const value = values[Math.floor(n / (rows * rank)) * rank + (n % rank)] + 1e-100;
          const weight = (tallies[side][Math.floor(n / rank) % rows] * rows) / sizeOf(shape) || meanWeight;
          return of(value, cost / (value + Math.sqrt((0.1 * cost) / meanWeight)), weight);
        });
        return { ...part, data };
      }),
    );
  const ridge = perEntry((_, ridge) => ridge);
  const scaling = perEntry((value, ridge, weight) => 1 / (weight * value + ridge));

  const modelAt = (point: Tensor): TubalModel => {
    const [left, right] = unpack(point, parts);
    return tubal(left, right, model.transform);
  };
  const penalised = (point: Tensor, gradient: Gradient): Evaluation =>
    withRidge({ value: gradient.value, gradient: pack(gradient.parts) }, point, ridge);
  return {
    start: { point: pack(parts), ...penalised(pack(parts), first) },
    energy: meanWeight * sum(values.map((value) => value ** 2)),
    modelAt,
    evaluate: async (point) => penalised(point, await source.tubal(modelAt(point), loss)),
    largestMove: (step) => Math.max(...unpack(step, parts).map((move) => largestRowMove(move, values, sizeOf(shape)))),
    precondition: (gradient) => times(gradient, scaling),
  };
}

/** Tubal models under the Fourier transform, for a dense array. */
export function tubalSpace(
  source: Source,
  observations: DenseObservations,
  judged: DeviceIndices,
): ModelSpace<TubalModel> {
  const { backend, shape, array } = observations;
  const transform = tubeTransform(shape[2]);
  const zero = zeroTubal(shape, transform);
  const rankOf = (model: TubalModel): number[] => [model === zero ? 0 : model.left.shape[2]];
  const leading = ({ left, right }: TubalModel, rank: number): TubalModel =>
    tubal(takeSlices(left, 2, 0, rank), takeSlices(right, 2, 0, rank), transform);
  return {
    zero,
    constant(value) {
      // Only the first slice, of frequency 0, is not zero.
      const { left, right } = zeroTubal(shape, transform);
      left.data.fill(value * Math.sqrt(shape[2]), 0, shape[0]);
      right.data.fill(1, 0, shape[1]);
      return tubal(left, right, transform);
    },
    rankOf,
    predict: (model) => withScope(backend, (scope) => scope.pick(expandTubal(scope, model), judged)),
    chart: (model, loss) => tubalChart(source, model, loss),
    freedom: (model) => tubalFreedom(shape, rankOf(model)),
    smaller: () => [],
    unknowns: (model) => [1, 1, 0].map((isOwn) => isOwn * rankOf(model)[0] * shape[2]),
    tally: async (...request) => (await source.tubal(...request)).tallies ?? [],
    sorted: balanced,
    reductions: [(model) => (rankOf(model)[0] > 1 ? leading(model, rankOf(model)[0] - 1) : undefined)],
    grow: (model, loss, { limit: [limit], random, isCareful, step }) =>
      withScope(backend, async (scope) => {
        const [rank] = rankOf(model);
        if (rank >= limit) return undefined;
        const estimate = expandTubal(scope, model);
        const derivative = observations.derivative(scope, estimate, loss);
        const variance = (await scope.sum(SQUARE, [derivative])) / sizeOf(shape);
        const meanWeight =
          (await scope.sum(zeroAtHoles(loss.weight), [estimate, array], loss.parameters)) / sizeOf(shape);
        const slices = transformTubes(scope, derivative, transform);
        const search = { shape, rank: Math.min(PROBED_DIRECTIONS, limit - rank), transform, random, passes: 2 };
        const found = await leadingTubal((probe) => factorProducts(scope, slices, probe), search);
        const values = singularValues(found).data;
        // A complex slice holds the noise of two real ones.
        const energy = (slice: number, j: number): number =>
          values[slice * search.rank + j] ** 2 / (slice < transform.real ? 1 : 2);
        const energies = range(search.rank).map((j) => Math.max(...range(shape[2]).map((slice) => energy(slice, j))));
        const noise = NOISE_MARGIN * variance * (Math.sqrt(shape[0]) + Math.sqrt(shape[1])) ** 2;
        const { count, evidence } = weighDirections(energies, noise);
        const [kept, added] = [leading(model, rank), leading(found, isCareful ? 1 : Math.max(1, count))];
        const left = joinSlices(kept.left, scale(added.left, -step / meanWeight), 2);
        return { model: tubal(left, joinSlices(kept.right, added.right, 2), transform), evidence };
      }),
  };
}
