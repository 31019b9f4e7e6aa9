// New slices for a saved shrinkage model: its patterns along the other axes stay fixed.

import { constantSlices } from "../../../arrays/slices.js";
import { quantile, sum } from "../../../arrays/statistics.js";
import type { FloatArray } from "../../../arrays/types.js";
import { withScope } from "../../../backend/scope.js";
import { type NoiseModel, typicalLevel } from "../../../noise/noise-model.js";
import type { Run } from "../../../run/run.js";
import type { Solver } from "../../../solvers/driver.js";
import { heldOutOf, type Problem, revealed } from "../../holdout/problem.js";
import type { Fit } from "../estimator.js";
import { Filling, type Trust } from "./filling.js";
import { hasPatterns, relearn, type ShrinkageModel } from "./fit.js";
import { Precision, type Weights } from "./precision.js";
import { conversionsOf, noiseOfRoots } from "./roots.js";
import { learnedOf } from "./stored.js";

const STEPS_PER_ROUND = 12;
/** An outlier makes its neighbours look wrong too, so the threshold comes down in steps and the worst go first. */
const THRESHOLD_FACTORS = [32, 16, 8, 4, 2, 1.4, 1, 1];
/** Before there is a fill to compare with, values this many times larger than most are set aside. */
const GROSS = 30;

/** From this round on, the fill is good enough to learn how the new slices resemble each other. */
const LEARNING_ROUND = 3;

/** The saved weights, less those terms of the new axis that do not apply. */
function weightsFor({ weights }: ShrinkageModel, axis: number, isPatterned: boolean, isSmoothed: boolean): Weights {
  const applies = [isPatterned, true, isSmoothed, isSmoothed];
  const [alone, together] = [weights.alone, weights.together].map((part) =>
    part[axis].map((weight, term) => (applies[term] ? weight : 0)),
  );
  // What is left out acts as a plain weight.
  together[1] += 1 - sum(together);
  return { ...weights, alone: weights.alone.with(axis, alone), together: weights.together.with(axis, together) };
}

export async function extendShrinkage(
  run: Run,
  problem: Problem,
  saved: ShrinkageModel,
  axis: number,
  savedNoise: NoiseModel,
): Promise<Fit> {
  const noise = saved.onRoots ? noiseOfRoots(savedNoise) : savedNoise;
  const backend = run.fastBackend;
  const { grid, smoothed } = problem;
  const { shape } = grid;
  const [forward, back] = conversionsOf(saved.onRoots, saved.mean, shape);
  const [plain, patterned] = [false, true].map((isPatterned) => weightsFor(saved, axis, isPatterned, smoothed[axis]));
  const start: ShrinkageModel = { ...saved, patterns: saved.patterns.with(axis, undefined), weights: plain };
  const mayLearn = saved.patterns[axis] !== undefined && hasPatterns(shape, axis);
  const variance = 2 * typicalLevel(noise) ** 2;
  const gross = GROSS * Math.max(1, quantile(problem.sample("many").values.map(Math.abs), 0.9));
  const trusts: Trust[] = [
    { levels: constantSlices(shape, 1), growth: 0, threshold: gross, clip: gross },
    ...THRESHOLD_FACTORS.map((factor) => ({
      ...noise,
      threshold: factor * noise.threshold,
      clip: factor * Math.max(saved.clip, noise.threshold),
    })),
  ];
  const fill = ({ grid: { values } }: Problem): Promise<FloatArray> =>
    withScope(backend, async (scope) => {
      const filling = new Filling(
        scope,
        { data: forward(values), shape },
        { expected: new Float32Array(grid.values.length) },
      );
      async function* rounds(): Solver<ShrinkageModel> {
        let model = start;
        for (const [round, trust] of trusts.entries()) {
          filling.anchor(trust);
          await withScope(backend, async (inner) => {
            if (mayLearn && round >= LEARNING_ROUND) {
              const learned = { model: { ...model, weights: patterned }, variance };
              model = await relearn(run, inner, filling.filled, filling.free, learned, [axis]);
            }
            // The first fill starts from nothing.
            const steps = (round === 0 ? 5 : 1) * STEPS_PER_ROUND;
            await filling.fill(new Precision(inner, shape, model.patterns, model.weights), steps);
          });
          yield { model, loss: trusts.length - round, change: 1 };
        }
        return "converged";
      }
      await run.drive(rounds(), start);
      return back(await backend.download(filling.expected.buffer));
    });
  return {
    name: "shrinkage",
    learned: learnedOf(start),
    heldOut: heldOutOf(problem, await fill(problem)),
    async finish() {
      return { learned: learnedOf(start), stopReason: "converged", expected: await fill(revealed(problem)) };
    },
  };
}
