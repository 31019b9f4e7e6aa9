import {
  type DamageOptions,
  damage,
  plantedTubal,
  type Tensor,
  toDense,
  tubalCompletion,
  tubalRobustPca,
} from "@lowrank/core";
import { compareConditions } from "./conditioning.js";
import { type Experiment, inTurn, type Lab, short, trace } from "./experiment.js";
import { convergencePlot } from "./plots.js";

type Transform = "dft" | "dct";

const SETTINGS = { rank: 10, step: 0.5 };
const THRESHOLDS = { startThreshold: 0.5, threshold: 0.5, decay: 0.95 };

async function problem(
  lab: Lab,
  transform: Transform,
  condition: number,
  harm: DamageOptions,
): Promise<{ truth: Tensor; data: Tensor }> {
  const truth = await toDense(plantedTubal({ shape: [100, 100, 100], rank: 10, condition, transform }), lab);
  return { truth, data: { ...truth, data: damage(truth.data, harm) } };
}

export const tubalWithHoles =
  (transform: Transform): Experiment =>
  (lab) =>
    compareConditions(lab, {
      name: `tubal-completion-${transform}`,
      title: `t-SVD completion, ${transform.toUpperCase()}`,
      setting: "100³, rank 10, 40% observed, step 0.5",
      target: 1e-4,
      conditions: [1, 20],
      // Under the DCT the stored factors have the paper's scale, which the plain method's step depends on.
      baseline: transform === "dct",
      async run(condition, scaling) {
        const { truth, data } = await problem(lab, transform, condition, { observed: 0.4 });
        return trace(lab.backend, { truth, target: 1e-4, iterations: 150 }, (options) =>
          tubalCompletion(data, { ...options, ...SETTINGS, ...scaling, transform }),
        );
      },
    });

export const tubalWithOutliers =
  (transform: Transform): Experiment =>
  (lab) =>
    compareConditions(lab, {
      name: `tubal-robust-pca-${transform}`,
      title: `t-SVD robust PCA, ${transform.toUpperCase()}`,
      setting: "100³, rank 10, 10% corrupted, step 0.5, thresholds 0.5, decay 0.95",
      target: 1e-4,
      conditions: [1, 20],
      baseline: false,
      async run(condition) {
        const { truth, data } = await problem(lab, transform, condition, { corruption: 0.1 });
        return trace(lab.backend, { truth, target: 1e-4, iterations: 350 }, (options) =>
          tubalRobustPca(data, { ...options, ...SETTINGS, ...THRESHOLDS, transform }),
        );
      },
    });

export const tubalWithNoise: Experiment = async (lab) => {
  const levels = [40, 60, 80];
  const floors = await inTurn(levels, async (decibels) => {
    const { truth, data } = await problem(lab, "dft", 10, { observed: 0.4, noise: 10 ** (-decibels / 20) });
    return trace(lab.backend, { truth, target: 0, iterations: 1.5 * decibels }, (options) =>
      tubalCompletion(data, { ...options, ...SETTINGS }),
    );
  });
  lab.report({
    setting: "t-SVD completion, DFT, κ = 10, with noise at 40, 60, 80 dB",
    paper: "The error floor follows the noise",
    ours: `Errors ${floors.map(({ error }) => short(error)).join(", ")}`,
    holds: floors.every(({ error }, n) => error < 2 * 10 ** (-levels[n] / 20)),
  });
  lab.draw(
    "tubal-noise",
    convergencePlot(
      "t-SVD completion with noise",
      floors.map((each, n) => ({ ...each, label: `${levels[n]} dB` })),
    ),
  );
};
