import { entryProducts } from "../../../arrays/loops.js";
import { axisView, sizeOf } from "../../../arrays/shape.js";
import { combineSlices } from "../../../arrays/slices.js";
import { sum } from "../../../arrays/statistics.js";
import { addProduct, crossProduct, scale, zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import { loop } from "../../../loops/index.js";
import { principalAxes, type TuckerModel, tucker } from "../../../models/tucker.js";
import type { Observations, TuckerGradient } from "../../../observations/observations.js";
import type { Evaluation } from "../../../solvers/quasi-newton.js";
import { type Chart, largestRowMove, pack, times, unpack, type WeightedLoss, withRidge } from "./space.js";

/** The sum of each slice along an axis. */
function sliceSums({ data, shape }: Tensor, axis: number): Float64Array {
  const { length, after } = axisView(shape, axis);
  const sums = new Float64Array(length);
  for (let entry = 0; entry < data.length; entry++) sums[Math.floor(entry / after) % length] += data[entry];
  return sums;
}

const inverseCurvatures = loop((weights: Float64Array, energies: Float64Array, ridges: Float64Array): Float64Array => {
  const inverses = new Float64Array(weights.length * energies.length);
  for (let row = 0, entry = 0; row < weights.length; row++)
    for (let j = 0; j < energies.length; j++) inverses[entry++] = 1 / (weights[row] * energies[j] + ridges[j]);
  return inverses;
});

/**
 * Tucker models near `model`: any core, and each orthonormal factor plus a move off its own span.
 *
 * A direction of energy s² along an axis of length n spreads s²/n over each row, so a Gaussian prior of that
 * variance costs (noise variance) · n/s² for each unit of the direction's energy. Strong directions keep their size;
 * those that noise could explain shrink to nothing.
 */
export async function tuckerChart(
  observations: Observations,
  model: TuckerModel,
  loss: WeightedLoss,
): Promise<Chart<TuckerModel>> {
  const { shape } = observations;
  const { model: origin, spectra } = principalAxes(model);
  const parts = [origin.core, ...origin.factors];
  const first = await observations.gradient(origin, loss, loss.weight);
  const tallies = first.tallies as readonly Float64Array[];
  const meanWeight = sum(tallies[0]) / sizeOf(shape);

  const floor = Math.max((1e-9 * spectra[0][0]) ** 2, 1e-100);
  const energies = spectra.map((values) => values.map((value) => value ** 2 + floor));
  const costs = energies.map((energy, axis) => {
    const cost = (loss.variance * (shape[axis] - energy.length)) / 2;
    return energy.map((value) => cost / (value + (0.1 * cost) / meanWeight));
  });
  const ridge = { shape: origin.core.shape, data: combineSlices(origin.core, costs, "sum") };
  // Moving a factor off its span lengthens it, which the penalty on the core must pay for.
  const corePenalty = times(ridge, times(origin.core, origin.core));
  const factorRidges = shape.map((_, axis) => sliceSums(corePenalty, axis));

  // ScaledGD's scaling is diagonal in these axes. Each row is also divided by its own mean weight.
  const coreScaling = { ...ridge, data: ridge.data.map((value) => 1 / (meanWeight + value)) };
  const factorScalings = origin.factors.map((factor, axis) => {
    const cellsPerSlice = sizeOf(shape) / shape[axis];
    const weights = tallies[axis].map((tally) => (tally > 0 ? tally / cellsPerSlice : meanWeight));
    return { ...factor, data: inverseCurvatures(weights, energies[axis], factorRidges[axis]) };
  });
  const scalings = pack([coreScaling, ...factorScalings]);
  const takeOffSpan = (moves: Tensor): void => {
    for (const [axis, move] of unpack(moves, parts).slice(1).entries()) {
      const factor = origin.factors[axis];
      addProduct(move, factor, scale(crossProduct(factor, move), -1));
    }
  };

  const modelAt = (point: Tensor): TuckerModel => {
    const [core, ...factors] = unpack(point, parts);
    return tucker(core, factors);
  };
  const ridges = pack([
    ridge,
    ...origin.factors.map((factor, axis) => ({
      ...factor,
      data: combineSlices(factor, [new Float64Array(factor.shape[0]), factorRidges[axis]], "sum"),
    })),
  ]);
  const centre = pack([zeros(ridge.shape), ...origin.factors]);
  const penalised = (point: Tensor, { value, core, factors }: TuckerGradient): Evaluation =>
    withRidge({ value, gradient: pack([core, ...factors]) }, point, ridges, centre);
  const point = pack(parts);
  return {
    start: { point, ...penalised(point, first) },
    energy: meanWeight * sum(energies[0]),
    modelAt,
    evaluate: async (at) => penalised(at, await observations.gradient(modelAt(at), loss)),
    largestMove: (step) =>
      Math.max(
        ...unpack(step, parts)
          .slice(1)
          .map((move, axis) => largestRowMove(move, energies[axis], sizeOf(shape))),
      ),
    precondition(gradient) {
      const direction = scale(gradient, 1);
      takeOffSpan(direction);
      entryProducts(direction.data, direction.data, scalings.data);
      takeOffSpan(direction);
      return direction;
    },
  };
}
