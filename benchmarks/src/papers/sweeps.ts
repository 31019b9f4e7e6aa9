// The papers' sweeps over the step size, the decay and the noise, on smaller problems than theirs.
import {
  damage,
  type Fit,
  gaussianMeasurements,
  matrixCompletion,
  plantedMatrix,
  plantedTubal,
  plantedTucker,
  prgd,
  robustMatrixSensing,
  type Tensor,
  toDense,
  tubalCompletion,
  tuckerCompletion,
  tuckerRobustPca,
} from "@lowrank/core";
import { plainGradient } from "./baselines.js";
import {
  type Experiment,
  errorOf,
  inTurn,
  type Lab,
  type Model,
  medianError,
  medianTrace,
  outcomes,
  short,
  times,
  trace,
} from "./experiment.js";
import { convergencePlot, phaseDiagram } from "./plots.js";
import { CORRUPTION, corrupted } from "./subgradient.js";

type Settings = { backend: Lab["backend"]; step?: number; iterations: number } & Partial<typeof plainGradient>;

interface Completion {
  readonly title: string;
  readonly observed: number;
  readonly step?: number;
  plant(seed: number): Model;
  fit(data: Tensor, settings: Settings): Promise<Fit<Model>>;
}

const SCALED: readonly Completion[] = [
  {
    title: "Matrix completion: 400², rank 4, κ = 10, 20% observed",
    observed: 0.2,
    step: 0.5,
    plant: (seed) => plantedMatrix({ shape: [400, 400], rank: 4, condition: 10, seed }),
    fit: (data, settings) => matrixCompletion(data, { ...settings, rank: 4 }),
  },
  {
    title: "Tucker completion: 50³, rank 3, κ = 10, 20% observed",
    observed: 0.2,
    step: 0.3,
    plant: (seed) => plantedTucker({ shape: [50, 50, 50], rank: 3, condition: 10, core: "cyclic", seed }),
    fit: (data, settings) => tuckerCompletion(data, { ...settings, rank: 3 }),
  },
  {
    title: "t-SVD completion, DCT: 60 × 60 × 10, rank 3, κ = 10, 40% observed",
    observed: 0.4,
    step: 0.5,
    plant: (seed) => plantedTubal({ shape: [60, 60, 10], rank: 3, condition: 10, transform: "dct", seed }),
    fit: (data, settings) => tubalCompletion(data, { ...settings, rank: 3, transform: "dct" }),
  },
];

const PRECONDITIONED: Completion = {
  title: "PRGD: 40³, rank 3, 15% observed",
  observed: 0.15,
  plant: (seed) => plantedTucker({ shape: [40, 40, 40], rank: 3, condition: 3, seed }),
  fit: (data, settings) => prgd(data, { ...settings, rank: 3 }),
};

function completionError(
  lab: Lab,
  { plant, fit, observed }: Completion,
  settings: Omit<Settings, "backend">,
  noise = 0,
): Promise<number> {
  return medianError(async (seed) => {
    const truth = await toDense(plant(seed), lab);
    const data = { ...truth, data: damage(truth.data, { observed, noise, seed }) };
    const result = await fit(data, { backend: lab.backend, ...settings });
    return result.stopReason === "diverged" ? Number.POSITIVE_INFINITY : errorOf(lab, result, truth);
  });
}

const listed = (errors: readonly number[]): string =>
  errors.map((error) => (Number.isFinite(error) ? short(error) : "diverged")).join(", ");

export const stepSweep: Experiment = async (lab) => {
  const steps = [0.1, 0.3, 0.5, 0.7, 0.9];
  for (const task of SCALED) {
    const [scaled, plain] = await inTurn([{}, plainGradient], (scaling) =>
      inTurn(steps, (step) => completionError(lab, task, { step, iterations: 80, ...scaling })),
    );
    lab.report({
      setting: `${task.title}, 80 iterations at steps ${steps.join(", ")}`,
      paper: "ScaledGD beats plain descent at its best step, over a range of steps",
      ours: `Errors ${listed(scaled)}; plain ${listed(plain)}`,
      holds: scaled.filter((error) => error < Math.min(...plain)).length >= 2,
    });
  }
};

export const noiseSweep: Experiment = async (lab) => {
  const levels = [40, 60, 80];
  for (const task of [...SCALED, PRECONDITIONED]) {
    const errors = await inTurn(levels, (decibels) =>
      completionError(lab, task, { step: task.step, iterations: 120 }, 10 ** (-decibels / 20)),
    );
    lab.report({
      setting: `${task.title}, noise at ${levels.join(", ")} dB`,
      paper: "The error floor follows the noise",
      ours: `Errors ${listed(errors)}`,
      holds: errors.every((error, n) => error < 2 * 10 ** (-levels[n] / 20)),
    });
  }
};

async function thresholdDecay(lab: Lab): Promise<void> {
  const decays = [0.6, 0.7, 0.8, 0.85, 0.9, 0.95];
  const traces = await inTurn(decays, (decay) =>
    medianTrace(async (seed) => {
      const truth = await toDense(plantedTucker({ shape: [50, 50, 50], rank: 5, condition: 5, seed }), lab);
      const data = { ...truth, data: damage(truth.data, { corruption: 0.2, seed }) };
      return trace(lab.backend, { truth, target: 1e-6, iterations: 300 }, (options) =>
        tuckerRobustPca(data, { ...options, rank: 5, step: 0.4, decay }),
      );
    }),
  );
  const needed = traces.map((each) => each.needed).filter(Number.isFinite);
  lab.report({
    setting: `Tucker robust PCA: 50³, rank 5, κ = 5, 20% corrupted, at decays ${decays.join(", ")}`,
    paper: "Recovery unless the decay is too small; the smaller, the faster",
    ours: `Iterations to 1e-6: ${outcomes(traces)}`,
    holds: needed.length >= 2 && needed.every((count, n) => n === 0 || count > needed[n - 1]),
  });
  const curves = traces.map((each, n) => ({ ...each, label: `decay ${decays[n]}` }));
  lab.draw("tucker-robust-pca-decay", convergencePlot("Tucker robust PCA, by the threshold's decay", curves));
}

async function stepDecay(lab: Lab): Promise<void> {
  const [lengths, decays] = [
    [1, 5, 25],
    [0.7, 0.8, 0.91, 0.95],
  ];
  const errors = await inTurn(decays, (decay) =>
    inTurn(lengths, (stepLength) =>
      medianError(async (seed) => {
        const truth = times(await toDense(plantedMatrix({ shape: [30, 30], rank: 3, condition: 10, seed }), lab), 10);
        const { data } = corrupted(gaussianMeasurements(truth, { count: 720, seed }), seed);
        const settings = { rank: 3, corruption: CORRUPTION, stepLength, decay, tolerance: 1e-9 };
        return errorOf(lab, await robustMatrixSensing(data, { backend: lab.backend, ...settings }), truth);
      }),
    ),
  );
  const recovered = errors.map((row) => row.filter((error) => error < 1e-6).length);
  lab.report({
    setting: `Robust matrix sensing: 30², rank 3, κ = 10, 20% outliers, first steps ${lengths.join(", ")}`,
    paper: "Recovery over a wide range, unless the decay is too small or the first step too large",
    ours: `First steps that reach 1e-6 at decays ${decays.join(", ")}: ${recovered.join(", ")} of ${lengths.length}`,
    holds: recovered[0] < recovered[decays.length - 1] && recovered[decays.length - 1] >= 2,
  });
  const axes = [
    { name: "first step", values: lengths },
    { name: "decay", values: decays },
  ];
  lab.draw("scaled-sm-steps", phaseDiagram("ScaledSM with geometric steps: final error", axes[0], axes[1], errors));
}

export const decaySweep: Experiment = async (lab) => {
  await thresholdDecay(lab);
  await stepDecay(lab);
};
