import {
  damage,
  gaussianMeasurements,
  hankelCompletion,
  matrixCompletion,
  matrixRobustPca,
  matrixSensing,
  plantedMatrix,
  plantedSignal,
  Random,
  selectInPlace,
  type Tensor,
  toDense,
} from "@lowrank/core";
import { alternatingMinimization } from "./baselines.js";
import { compareConditions } from "./conditioning.js";
import { type Experiment, outcome, short, trace } from "./experiment.js";

const [SIZE, RANK] = [1000, 10];
const COMMON = { target: 1e-8, conditions: [1, 5, 10, 20], baseline: true };
const SETTINGS = { rank: RANK, step: 0.5 };

/** Normal numbers, of which only those among the largest tenth of both their row and their column are kept. */
function largestTenth(): Float64Array {
  const { data } = new Random(1).normalTensor([SIZE, SIZE]);
  const [rows, columns] = [
    [SIZE, 1],
    [1, SIZE],
  ].map(([stride, step]) =>
    Array.from({ length: SIZE }, (_, line) =>
      selectInPlace(
        Float64Array.from({ length: SIZE }, (_, n) => Math.abs(data[line * stride + n * step])),
        0.9 * SIZE,
      ),
    ),
  );
  return data.map((value, n) =>
    Math.abs(value) >= Math.max(rows[Math.floor(n / SIZE)], columns[n % SIZE]) ? value : 0,
  );
}

export const matrixScaledGd: Experiment = async (lab) => {
  const { backend } = lab;
  const truthOf = (condition: number, seed = 0): Promise<Tensor> =>
    toDense(plantedMatrix({ shape: [SIZE, SIZE], rank: RANK, condition, seed }), lab);
  const goal = (truth: Tensor, iterations = 100) => ({ truth, target: COMMON.target, iterations });
  const withHoles = (truth: Tensor, seed = 0): Tensor => ({
    ...truth,
    data: damage(truth.data, { observed: 0.2, seed }),
  });

  await compareConditions(lab, {
    ...COMMON,
    name: "matrix-completion",
    title: "Matrix completion",
    setting: "1000², rank 10, 20% observed, step 0.5",
    isShort: true,
    async run(condition, scaling, seed) {
      const truth = await truthOf(condition, seed);
      return trace(backend, goal(truth, 150), (options) =>
        matrixCompletion(withHoles(truth, seed), { ...options, ...SETTINGS, ...scaling }),
      );
    },
  });

  const truth = await truthOf(20);
  const data = withHoles(truth);
  const { model: start } = await matrixCompletion(data, { backend, rank: RANK, iterations: 0 });
  const scaled = await trace(backend, goal(truth, 150), (options) =>
    matrixCompletion(data, { ...options, ...SETTINGS }),
  );
  const alternating = await trace(backend, goal(truth), (options) => alternatingMinimization(data, start, options));
  lab.report({
    setting: "The same at κ = 20, against alternating minimisation in plain JavaScript",
    paper: "Alternating takes fewer iterations, and each costs more",
    ours: `${outcome(alternating)} iterations in ${short(alternating.seconds)} s, against ${outcome(scaled)} in ${short(scaled.seconds)} s`,
    holds:
      alternating.needed < scaled.needed && alternating.seconds / alternating.needed > scaled.seconds / scaled.needed,
  });

  const outliers = largestTenth();
  await compareConditions(lab, {
    ...COMMON,
    name: "matrix-robust-pca",
    title: "Matrix robust PCA",
    setting: "1000², rank 10, corruption 0.1, step 0.5",
    async run(condition, scaling) {
      const truth = await truthOf(condition);
      const data = { ...truth, data: truth.data.map((value, n) => value + outliers[n]) };
      return trace(backend, goal(truth), (options) =>
        matrixRobustPca(data, { ...options, ...SETTINGS, ...scaling, corruption: 0.1 }),
      );
    },
  });

  await compareConditions(lab, {
    ...COMMON,
    name: "hankel-completion",
    title: "Hankel completion",
    setting: "1000², rank 10, 20% observed, step 0.5",
    isShort: true,
    run(condition, scaling, seed) {
      const { real, imaginary } = plantedSignal({ rows: SIZE, rank: RANK, condition, seed });
      const cells = new Float64Array(2 * SIZE * SIZE).map(
        (_, n) => (n % 2 ? imaginary : real)[Math.floor(n / 2 / SIZE) + ((n >> 1) % SIZE)],
      );
      const signal = { real: damage(real, { observed: 0.2, seed }), imaginary };
      return trace(backend, goal({ data: cells, shape: [SIZE, SIZE, 2] }, 150), (options) =>
        hankelCompletion(signal, { ...options, ...SETTINGS, ...scaling }),
      );
    },
  });
};

export const sensing: Experiment = async (lab) => {
  await compareConditions(lab, {
    ...COMMON,
    conditions: [1, 20],
    name: "matrix-sensing",
    title: "Matrix sensing",
    setting: "100² (the paper has 200²), rank 10, 5,000 measurements, step 0.5",
    async run(condition, scaling) {
      const truth = await toDense(plantedMatrix({ shape: [100, 100], rank: RANK, condition }), lab);
      const measured = gaussianMeasurements(truth, { count: 5 * 100 * RANK });
      return trace(lab.backend, { truth, target: COMMON.target, iterations: 200 }, (options) =>
        matrixSensing(measured, { ...options, ...SETTINGS, ...scaling }),
      );
    },
  });
};
