import {
  damage,
  gaussianMeasurements,
  plantedMatrix,
  plantedTucker,
  quadraticMeasurements,
  quadraticSampling,
  robustMatrixSensing,
  robustTuckerRegression,
  type Tensor,
  toDense,
} from "@lowrank/core";
import { compareConditions } from "./conditioning.js";
import { type Experiment, inTurn, type Lab, outcome, outcomes, short, type Trace, times, trace } from "./experiment.js";
import { convergencePlot } from "./plots.js";

export const CORRUPTION = 0.2;

/** The measurements with outliers of up to ten times the largest of them, and the loss at the truth. */
export function corrupted<Measured extends { values: Float64Array }>(
  clean: Measured,
  seed = 0,
): { data: Measured; optimalLoss: number } {
  const magnitudes = clean.values.map(Math.abs);
  const outlierSize = (10 * Math.max(...magnitudes) * magnitudes.length) / magnitudes.reduce((a, b) => a + b);
  const values = damage(clean.values, { corruption: CORRUPTION, outlierSize, seed });
  return {
    data: { ...clean, values },
    optimalLoss: values.reduce((sum, value, n) => sum + Math.abs(value - clean.values[n]), 0),
  };
}

type Geometric = { stepLength: number; decay: number };

async function bothStepRules(
  lab: Lab,
  name: string,
  title: string,
  setting: string,
  geometric: Geometric,
  run: (condition: number, steps?: Geometric) => Promise<Trace>,
): Promise<void> {
  const conditions = [1, 20];
  const polyak = await inTurn(conditions, (condition) => run(condition));
  const decaying = await run(10, geometric);
  lab.report({
    setting: `${title}: ${setting}, 20% outliers`,
    paper: "Error 1e-12 within 1,000 iterations, at any condition number",
    ours: `Iterations with Polyak's steps at κ = 1, 20: ${outcomes(polyak)}; with ${geometric.stepLength} · ${geometric.decay}ᵗ at κ = 10: ${Number.isFinite(decaying.needed) ? decaying.needed : `stuck at ${short(decaying.error)}`}`,
    holds: [...polyak, decaying].every(({ needed }) => needed <= 1000),
  });
  const curves = polyak.map((each, n) => ({ ...each, label: `Polyak, κ = ${conditions[n]}` }));
  lab.draw(name, convergencePlot(title, [...curves, { ...decaying, label: "geometric, κ = 10" }]));
}

const GOAL = { target: 1e-12, iterations: 1000 };

/** Here the paper's singular values run from 1 up to the condition number. */
const truthOf = async (lab: Lab, rank: number, condition: number, semidefinite: boolean): Promise<Tensor> =>
  times(await toDense(plantedMatrix({ shape: [100, 100], rank, condition, semidefinite }), lab), condition);

export const quadratic: Experiment = async (lab) => {
  const run = async (condition: number, steps?: Partial<Geometric>): Promise<Trace> => {
    const truth = await truthOf(lab, 5, condition, true);
    const { data, optimalLoss } = corrupted(quadraticMeasurements(truth, { count: 4000 }));
    return trace(lab.backend, { ...GOAL, truth }, (options) =>
      quadraticSampling(data, { ...options, rank: 5, corruption: CORRUPTION, ...(steps ?? { optimalLoss }) }),
    );
  };
  await bothStepRules(
    lab,
    "quadratic-sampling",
    "Quadratic sampling",
    "100², rank 5, 4,000 measurements",
    { stepLength: 5, decay: 0.92 },
    run,
  );
  const untuned = await run(10, {});
  lab.report({
    setting: "The same at κ = 10 with our default geometric steps",
    paper: "A wide range of geometric steps works",
    ours: `Iterations: ${outcome(untuned)}`,
    holds: untuned.needed <= 1000,
  });
};

export const robustSensing: Experiment = (lab) =>
  bothStepRules(
    lab,
    "robust-matrix-sensing",
    "Robust matrix sensing",
    "100², rank 10, 8,000 measurements",
    { stepLength: 5, decay: 0.91 },
    async (condition, steps) => {
      const truth = await truthOf(lab, 10, condition, false);
      const { data, optimalLoss } = corrupted(gaussianMeasurements(truth, { count: 8000 }));
      return trace(lab.backend, { ...GOAL, truth }, (options) =>
        robustMatrixSensing(data, { ...options, rank: 10, corruption: CORRUPTION, ...(steps ?? { optimalLoss }) }),
      );
    },
  );

export const tuckerScaledSm: Experiment = (lab) =>
  compareConditions(lab, {
    name: "robust-tucker-regression",
    title: "Robust Tucker regression",
    setting: "30³, rank 3, 5,000 measurements, 20% outliers, Polyak's steps",
    target: 1e-6,
    conditions: [1, 10],
    baseline: false,
    async run(condition) {
      const truth = await toDense(plantedTucker({ shape: [30, 30, 30], rank: 3, condition, core: "cyclic" }), lab);
      const { data, optimalLoss } = corrupted(gaussianMeasurements(truth, { count: 5000 }));
      return trace(lab.backend, { truth, target: 1e-6, iterations: 200 }, (options) =>
        robustTuckerRegression(data, { ...options, rank: 3, corruption: CORRUPTION, optimalLoss }),
      );
    },
  });
