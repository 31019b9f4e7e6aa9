// A spectral start sees a weak direction through the noise that holes and outliers make of the strong ones, and may
// spend a rank on one slice instead. Fitting the strong directions first takes that noise away.
import { Random } from "../arrays/random.js";
import { sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import { add, joinSlices, takeSlices } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import { withScope } from "../backend/scope.js";
import { huberLoss } from "../losses/huber.js";
import type { Loss } from "../losses/loss.js";
import { orthonormalise, type TuckerModel, tucker } from "../models/tucker.js";
import type { Source } from "../observations/source.js";
import { descend } from "./descent.js";
import { leadingDirections } from "./directions.js";
import { fixedLoss, type GradientOf, medianMisfit } from "./objectives.js";
import { scaledMethod } from "./scaled.js";
import { spectralStart } from "./spectral-start.js";
import { constantStep } from "./steps.js";
import { tuckerFamily } from "./tucker-family.js";

/** The rank grows by this factor at each stage. With so many cells for each number of the model, the noise is slight and it can double. */
const GROWTH = { usual: 1.4, ample: 2, cellsPerNumber: 300 };
const STAGE = { iterations: 15, tolerance: 1e-4 };
/** A new direction need only be rough, since the stage that follows turns it. */
const STAGE_PASSES = 3;
/** Each stage's Huber threshold, in median misfits. */
const THRESHOLD = 3;

/** The model at a higher rank: new directions from the misfit, and a gradient step for the core. */
function grown(
  source: Source,
  given: TuckerModel,
  rank: readonly number[],
  loss: Loss,
  random: Random,
): Promise<TuckerModel> {
  return withScope(source.backend, async (scope) => {
    const model = orthonormalise(given);
    const unfoldings = await source.tucker.unfoldings(scope, model, loss);
    const factors: Tensor[] = [];
    for (const [axis, avoid] of model.factors.entries()) {
      const [length, count] = [avoid.shape[0], rank[axis] - avoid.shape[1]];
      const options = { axis, length, count, random, avoid, deleteDiagonal: true, passes: STAGE_PASSES };
      factors.push(count > 0 ? joinSlices(avoid, (await leadingDirections(unfoldings, options)).vectors, 1) : avoid);
    }
    const core = rank.reduce((partial, count, axis) => takeSlices(partial, axis, 0, count), model.core);
    const gradient = await source.tucker.gradient(tucker(core, factors), loss);
    return tucker(add(core, gradient.core, -1 / source.gain), factors);
  });
}

/** A start of the given rank, grown from rank 1 with a few ScaledGD steps on the Huber loss at each stage. */
export async function growStart(
  source: Source,
  rank: readonly number[],
  { threshold, seed, signal }: { threshold: number; seed?: number; signal?: AbortSignal },
): Promise<TuckerModel> {
  const random = new Random(seed);
  const upTo = (size: number): number[] => rank.map((count) => Math.min(count, size));
  const numbers = sizeOf(rank) + sum(rank.map((count, axis) => count * source.shape[axis]));
  const growth = source.count >= GROWTH.cellsPerNumber * numbers ? GROWTH.ample : GROWTH.usual;
  let loss = huberLoss(threshold);
  let model = await spectralStart(source, upTo(1), { loss, gain: source.gain, random, deleteDiagonal: true });
  for (let size = 1; size < Math.max(...rank); ) {
    const family = tuckerFamily(source.shape, upTo(size));
    const gradient: GradientOf<TuckerModel> = (...request) => family.gradient(source, ...request);
    const steps = constantStep(undefined, family.step, source.gain);
    ({ model } = await descend(scaledMethod(family, fixedLoss(gradient, loss), {}), steps, model, {
      ...STAGE,
      signal,
    }));
    loss = huberLoss(THRESHOLD * (await medianMisfit(gradient, model, loss.parameters[0])));
    size = Math.max(size + 1, Math.floor(growth * size));
    model = await grown(source, model, upTo(size), loss, random);
  }
  return model;
}
