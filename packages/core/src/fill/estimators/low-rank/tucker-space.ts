import { extendBasis } from "../../../arrays/decompositions.js";
import type { GridValues } from "../../../arrays/grid.js";
import { sizeOf } from "../../../arrays/shape.js";
import { mean, sum } from "../../../arrays/statistics.js";
import { add, joinSlices, takeSlices, zeros } from "../../../arrays/tensor.js";
import type { Shape, Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { keepLeading, principalAxes, type TuckerModel, tucker, zeroTucker } from "../../../models/tucker.js";
import type { Observations } from "../../../observations/observations.js";
import { leadingDirections } from "../../../solvers/directions.js";
import {
  type Evidence,
  type Growth,
  type GrowthOptions,
  type ModelSpace,
  PROBED_DIRECTIONS,
  type WeightedLoss,
  weighDirections,
} from "./space.js";
import { tuckerChart } from "./tucker-chart.js";
import { refitSlices, refitStranded } from "./tucker-slices.js";
import { smallerModels, withoutConfined } from "./tucker-spares.js";

/** Uneven noise lifts the largest eigenvalue above its limit for even noise. */
const NOISE_MARGIN = 1.5;

export const tuckerFreedom = (shape: Shape, rank: readonly number[]): number =>
  sizeOf(rank) + sum(rank.map((count, axis) => count * (shape[axis] - count)));

export function tuckerSpace(
  backend: Backend,
  observations: Observations,
  grid: GridValues,
  predict: ModelSpace<TuckerModel>["predict"],
): ModelSpace<TuckerModel> {
  const zero = zeroTucker(observations.shape);
  const rankOf = (model: TuckerModel): readonly number[] =>
    model === zero ? model.core.shape.map(() => 0) : model.core.shape;
  return {
    zero,
    constant: (value) =>
      tucker(
        { ...zero.core, data: Float64Array.of(value) },
        zero.factors.map(({ data, shape }) => ({ data: data.map(() => 1), shape })),
      ),
    rankOf,
    predict,
    chart: (model, loss) => tuckerChart(observations, model, loss),
    grow: (model, loss, options) => grow(backend, observations, { model, rank: rankOf(model), loss, ...options }),
    unknowns: rankOf,
    tally: async (...request) => (await observations.gradient(...request)).tallies ?? [],
    refitSlices: (model, slices, tolerance, random) => refitSlices(backend, grid, model, slices, { tolerance, random }),
    refitStranded: (model, tolerance, random) =>
      refitStranded(backend, observations, grid, model, { tolerance, random }),
    smaller: smallerModels,
    withoutConfined,
    freedom: (model) => tuckerFreedom(observations.shape, rankOf(model)),
    sorted: (model) => principalAxes(model).model,
    reductions: observations.shape.map((_, axis) => (model) => {
      const rank = model.core.shape;
      return rank[axis] > 1 ? keepLeading(model, rank.with(axis, rank[axis] - 1)) : undefined;
    }),
  };
}

interface GrowthRequest extends GrowthOptions {
  readonly model: TuckerModel;
  readonly rank: readonly number[];
  readonly loss: WeightedLoss;
}

/** New directions come from the Gram matrices of the clipped residual, without their diagonals. */
async function grow(
  backend: Backend,
  observations: Observations,
  request: GrowthRequest,
): Promise<Growth<TuckerModel> | undefined> {
  const { model, rank, loss, limit, random, isCareful } = request;
  const { shape } = observations;
  const room = rank.map((used, axis) => limit[axis] - used);
  if (room.every((free) => free <= 0)) return undefined;
  const known = keepLeading(principalAxes(model).model, rank);
  // An axis as long as all the others together has too large and noisy a Gram matrix. It follows from the others.
  const longest = shape.findIndex((length) => length * length >= sizeOf(shape));
  const tall = longest < 0 ? (observations.splitAxis ?? -1) : longest;

  const found = await withScope(backend, async (scope) => {
    const unfoldings = await observations.unfoldings(scope, model, loss);
    const results: { vectors: Tensor; count: number; evidence: Evidence }[] = [];
    for (const [axis, length] of shape.entries()) {
      if (axis === tall || room[axis] <= 0) {
        results.push({ vectors: zeros([length, 0]), count: 0, evidence: "none" });
        continue;
      }
      const count = Math.min(room[axis], Math.max(PROBED_DIRECTIONS, rank[axis]));
      const search = { axis, length, count, random, deleteDiagonal: true, avoid: known.factors[axis], passes: 3 };
      const { vectors, values } = await leadingDirections(unfoldings, search);
      // The edge of the Marchenko-Pastur law, less the diagonal.
      const aspect = (length * length) / sizeOf(shape);
      const noise = NOISE_MARGIN * mean(await unfoldings.gramDiagonal(axis)) * (aspect + 2 * Math.sqrt(aspect));
      results.push({ vectors, ...weighDirections(values, noise) });
    }
    return results;
  });
  const evidence = (["flat", "some"] as const).find((level) => found.some((axis) => axis.evidence === level)) ?? "none";
  const mustGrow = evidence === "none" || rank[0] === 0;
  const counts = found.map(({ count }, axis) =>
    Math.min(room[axis], isCareful ? 1 : Math.max(count, mustGrow ? 1 : 0)),
  );
  const factors = known.factors.map((factor, axis) =>
    axis === tall ? factor : joinSlices(factor, takeSlices(found[axis].vectors, 1, 0, counts[axis]), 1),
  );
  if (tall >= 0) {
    const others = sizeOf(factors.map((factor, axis) => (axis === tall ? 1 : factor.shape[1])));
    const count = Math.min(room[tall], others - rank[tall], Math.max(1, ...counts));
    if (count > 0) factors[tall] = await extendFactor(observations, known, factors, { axis: tall, count }, request);
  }
  const grown = factors.map((factor) => factor.shape[1]);
  if (grown.every((count, axis) => count === rank[axis])) return undefined;

  // With orthonormal factors, one scaled gradient step fits the new entries of the core.
  const padded = tucker(keepLeading(known, grown).core, factors);
  const gradient = await observations.gradient(padded, loss, loss.weight);
  const meanWeight = sum((gradient.tallies as readonly Float64Array[])[0]) / sizeOf(shape);
  return { model: tucker(add(padded.core, gradient.core, -request.step / meanWeight), factors), evidence };
}

/** Columns of zeros change no prediction, and their gradient is the residual contracted with their slices of the core. */
async function extendFactor(
  observations: Observations,
  known: TuckerModel,
  factors: readonly Tensor[],
  { axis, count }: { axis: number; count: number },
  { loss, random }: GrowthRequest,
): Promise<Tensor> {
  const rank = factors.map((factor) => factor.shape[1]);
  const core = joinSlices(keepLeading(known, rank).core, random.normalTensor(rank.with(axis, count)), axis);
  const probe = tucker(core, factors.with(axis, takeSlices(factors[axis], 1, 0, rank[axis] + count)));
  const images = takeSlices(
    (await observations.gradient(probe, loss)).factors[axis],
    1,
    rank[axis],
    rank[axis] + count,
  );
  return extendBasis(factors[axis], images);
}
