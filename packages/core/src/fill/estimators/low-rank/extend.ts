// New slices for a saved low-rank model: all of it stays fixed but their own rows of one factor.

import { type Sample, thinSample } from "../../../arrays/grid.js";
import { multiples } from "../../../arrays/loops.js";
import { sizeOf } from "../../../arrays/shape.js";
import { add, zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Backend } from "../../../backend/backend.js";
import { withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";
import { shapeOfTubal } from "../../../models/tubal.js";
import { principalAxes } from "../../../models/tucker.js";
import type { Gradient } from "../../../observations/observations.js";
import { cellSource, type Source } from "../../../observations/source.js";
import type { Run } from "../../../run/run.js";
import type { Evaluation } from "../../../solvers/quasi-newton.js";
import { type Problem, revealed } from "../../holdout/problem.js";
import type { Fit } from "../estimator.js";
import { lossAt } from "./criteria.js";
import { estimateOf, expectedValues, type LowRankModel, learnedOf, predictHeldOut } from "./expand.js";
import { EXACT, judge, refit } from "./fit.js";
import { observedCells } from "./observe.js";
import { type Chart, largestRowMove, times, type WeightedLoss, withRidge } from "./space.js";
import { balanced, singularValues } from "./tubal-space.js";

/** Among so few cells, one outlier sways the median misfit. */
const FEW_CELLS = 30;

/** The one factor that is free. Its rows run along its second-last axis. */
interface FreeFactor {
  readonly zero: Tensor;
  /** For each column: the energy of the slice that a 1 there makes, and the variance that old rows had there. */
  readonly energies: Float64Array;
  readonly spreads: Float64Array;
  of(model: LowRankModel): Tensor;
  modelWith(factor: Tensor): LowRankModel;
  gradient(source: Source, factor: Tensor, loss: WeightedLoss, withTally: boolean): Promise<Gradient>;
}

function freeFactor(saved: LowRankModel, axis: number, length: number): FreeFactor {
  if (saved.kind === "tucker") {
    const { model, spectra } = principalAxes(saved);
    const [oldLength, rank] = model.factors[axis].shape;
    const modelWith = (factor: Tensor): typeof model => ({ ...model, factors: model.factors.with(axis, factor) });
    return {
      zero: zeros([length, rank]),
      energies: spectra[axis].map((value) => value ** 2),
      spreads: spectra[axis].map(() => 1 / oldLength),
      of: (fitted) => (fitted as typeof model).factors[axis],
      modelWith,
      async gradient(source, factor, loss, withTally) {
        const { factors, ...sums } = await source.tucker.gradient(
          modelWith(factor),
          loss,
          withTally ? loss.weight : undefined,
        );
        return { ...sums, parts: factors };
      },
    };
  }
  const [model, side] = [balanced(saved), axis === 0 ? "left" : "right"] as const;
  const [[slices, , rank], values] = [model.left.shape, singularValues(model).data];
  const modelWith = (factor: Tensor): typeof model => ({ ...model, [side]: factor });
  return {
    zero: zeros([slices, length, rank]),
    energies: values,
    spreads: values.map((value) => value / shapeOfTubal(model)[axis] + 1e-30),
    of: (fitted) => (fitted as typeof model)[side],
    modelWith,
    gradient: (source, factor, loss, withTally) =>
      source.tubal(modelWith(factor), loss, withTally ? loss.weight : undefined),
  };
}

/** Gives each entry of the free factor its ridge and its inverse curvature, and returns the chart's energy. */
const setCurvatures = loop(
  (
    ridge: Float64Array,
    scaling: Float64Array,
    weights: Float64Array,
    energies: Float64Array,
    spreads: Float64Array,
    rank: number,
    variance: number,
  ): number => {
    let energy = 1e-100;
    for (let entry = 0, first = 0; entry < ridge.length; first += rank)
      for (const weight of weights)
        for (let column = first; column < first + rank; column++, entry++) {
          const curvature = weight * energies[column];
          ridge[entry] = variance / spreads[column];
          scaling[entry] = 1 / (curvature + ridge[entry]);
          energy += curvature * spreads[column];
        }
    return energy;
  },
);

async function factorChart(
  source: Source,
  free: FreeFactor,
  axis: number,
  point: Tensor,
  loss: WeightedLoss,
): Promise<Chart<LowRankModel>> {
  const first = await free.gradient(source, point, loss, true);
  const tallies = (first.tallies as readonly Float64Array[])[axis];
  const [ridge, scaling] = [zeros(point.shape), zeros(point.shape)];
  const weights = multiples(tallies.slice(), tallies, tallies.length / sizeOf(source.shape));
  const energy = setCurvatures(
    ridge.data,
    scaling.data,
    weights,
    free.energies,
    free.spreads,
    point.shape[point.shape.length - 1],
    loss.variance,
  );
  const penalised = (at: Tensor, { value, parts }: Gradient): Evaluation =>
    withRidge({ value, gradient: parts[axis] }, at, ridge);
  return {
    start: { point, ...penalised(point, first) },
    energy,
    modelAt: free.modelWith,
    evaluate: async (at) => penalised(at, await free.gradient(source, at, loss, false)),
    largestMove: (step) => largestRowMove(step, free.energies, sizeOf(source.shape)),
    precondition: (gradient) => times(gradient, scaling),
  };
}

/** Fits the rows of one factor to a grid, by the `judged` cells. `noise` is a level that the fit must not undercut. */
export function fitSlices(
  run: Run,
  backend: Backend,
  { grid, loss }: Pick<Problem, "grid" | "loss">,
  judged: Sample,
  { saved, axis, noise, start }: { saved: LowRankModel; axis: number; noise: number; start?: LowRankModel },
): ReturnType<typeof refit<LowRankModel>> {
  const free = freeFactor(saved, axis, grid.shape[axis]);
  return withScope(backend, async (scope) => {
    const source = cellSource(scope, observedCells(grid));
    const space = {
      predict: async (model: LowRankModel) => new Float64Array(await expectedValues(backend, model, "huber", judged)),
      chart: (model: LowRankModel, at: WeightedLoss) => factorChart(source, free, axis, free.of(model), at),
    };
    const contest = { space, loss, precision: backend.precision, observed: judged.values };
    return refit(run, contest, await judge(contest, start ?? free.modelWith(free.zero)), {
      leastGain: 1.01,
      target: backend.precision === 64 ? 1e-11 : EXACT[32],
      leastNoise: noise < 1e-4 ? 0 : noise,
      knownNoise: judged.values.length < FEW_CELLS ? noise / 2 : undefined,
    });
  });
}

/** Exact steps start from about the largest scaled values, and gain a digit in two or three. */
const EXACT_STEPS = { firstLevel: 2, most: 60 };

/**
 * Solves the rows of one factor where the rest of the model is exact. No cells are needed to judge by: in ScaledGD the
 * error that is left is below the last step, so the threshold follows that. Undefined if it does not fall to `target`.
 */
export function solveExactly(
  run: Run,
  backend: Backend,
  grid: Problem["grid"],
  { saved, axis, target }: { saved: LowRankModel; axis: number; target: number },
): Promise<LowRankModel | undefined> {
  const free = freeFactor(saved, axis, grid.shape[axis]);
  return withScope(backend, async (scope) => {
    const source = cellSource(scope, observedCells(grid));
    let [point, level] = [free.zero, EXACT_STEPS.firstLevel];
    for (let count = 0; count < EXACT_STEPS.most && level > target; count++) {
      const chart = await factorChart(source, free, axis, point, lossAt("huber", level, true));
      const step = chart.precondition(chart.start.gradient);
      [point, level] = [add(point, step, -1), chart.largestMove(step)];
      await run.step(level);
    }
    return level <= target ? free.modelWith(point) : undefined;
  });
}

/** `noise` is the saved model's own noise level. */
export async function extendLowRank(
  run: Run,
  problem: Problem,
  saved: LowRankModel,
  axis: number,
  noise: number,
): Promise<Fit> {
  const { backend } = run;
  const judged = thinSample(problem.sample("many"), 4000);
  const fit = (start: LowRankModel | undefined, seen: Problem): ReturnType<typeof fitSlices> =>
    fitSlices(run, backend, seen, judged, { saved, axis, noise, start });
  const { model } = await fit(undefined, problem);
  return {
    name: "low-rank",
    learned: learnedOf(model),
    heldOut: await predictHeldOut(backend, model, problem),
    async finish() {
      const whole = revealed(problem);
      const final = await fit(model, whole);
      return estimateOf(backend, final.model, whole, final.stopReason);
    },
  };
}
