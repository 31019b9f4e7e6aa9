import { damage, hosvd, plantedTucker, Random, toDense, tuckerCompletion, tuckerRobustPca } from "@lowrank/core";
import { compareConditions } from "./conditioning.js";
import { type Experiment, inTurn, outcomes, relativeError, short, type Trace, trace } from "./experiment.js";
import { convergencePlot, phaseDiagram } from "./plots.js";
import { akiyo, mnistTwos, onRealData } from "./real-data.js";

const SHAPE = [100, 100, 100];

export const tuckerScaledGd: Experiment = (lab) =>
  compareConditions(lab, {
    name: "tucker-completion",
    title: "Tucker completion",
    setting: "100³, rank 5, 10% observed, step 0.3",
    target: 1e-8,
    conditions: [1, 2, 5, 10],
    baseline: true,
    async run(condition, scaling) {
      const truth = await toDense(plantedTucker({ shape: SHAPE, rank: 5, condition, core: "cyclic" }), lab);
      const data = { ...truth, data: damage(truth.data, { observed: 0.1 }) };
      return trace(lab.backend, { truth, target: 1e-8, iterations: 150 }, (options) =>
        tuckerCompletion(data, { ...options, rank: 5, step: 0.3, ...scaling }),
      );
    },
  });

export const tuckerRobust: Experiment = async (lab) => {
  const run = async (rank: number, corruption: number, condition: number): Promise<Trace> => {
    const truth = await toDense(plantedTucker({ shape: SHAPE, rank, condition }), lab);
    const data = { ...truth, data: damage(truth.data, { corruption }) };
    return trace(lab.backend, { truth, target: 1e-6, iterations: 200 }, (options) =>
      tuckerRobustPca(data, { ...options, rank, step: 0.4, decay: 0.93 }),
    );
  };
  const conditions = [1, 5, 10];
  const traces = await inTurn(conditions, (condition) => run(10, 0.2, condition));
  lab.report({
    setting: "Tucker robust PCA: 100³, rank 10, 20% corrupted, step 0.4, decay 0.93, thresholds from the data",
    paper: "Error 1e-6 within 200 iterations, with four settings tuned per tensor",
    ours: `Iterations at κ = ${conditions.join(", ")}: ${outcomes(traces)}`,
    holds: traces.every(({ needed }) => needed <= 200),
  });
  lab.draw(
    "tucker-robust-pca",
    convergencePlot(
      "Tucker robust PCA",
      traces.map((each, n) => ({ ...each, label: `κ = ${conditions[n]}` })),
    ),
  );

  const [ranks, shares] = [
    [2, 5, 10, 20, 30],
    [0.2, 0.4, 0.6, 0.8, 0.9],
  ];
  const errors = await inTurn(shares, (share) => inTurn(ranks, async (rank) => (await run(rank, share, 5)).error));
  const borne = ranks.map((_, column) => Math.max(0, ...shares.filter((_, row) => errors[row][column] < 1e-4)));
  lab.report({
    setting: "The same over rank and corruption at κ = 5, one trial a cell",
    paper: "The corruption that can be borne falls as the rank grows (ranks to 80)",
    ours: `Largest share with an error below 1e-4 at rank ${ranks.join(", ")}: ${borne.join(", ")}`,
    holds: borne[0] > borne[ranks.length - 1],
  });
  lab.draw(
    "tucker-robust-pca-phases",
    phaseDiagram(
      "Tucker robust PCA: error within 200 iterations",
      { name: "rank", values: ranks },
      { name: "corrupted share", values: shares },
      errors,
    ),
  );
};

export const tuckerOnImages: Experiment = async (lab) => {
  const { backend } = lab;
  const digits = {
    setting: "MNIST twos (1,032; the paper has 5,958) at rank (5, 28, 28), 70% salt and pepper",
    paper: "The digits return, judged by eye",
  };
  await onRealData(lab, digits, async (folder) => {
    const twos = await mnistTwos(folder);
    const random = new Random(1);
    const data = {
      ...twos,
      data: twos.data.map((value) => (random.uniform() < 0.7 ? +(random.uniform() < 0.5) : value)),
    };
    const rank = [5, 28, 28];
    const { model } = await tuckerRobustPca(data, { backend, rank, updatedAxes: [0], decay: 0.95, iterations: 200 });
    const models = [model, await hosvd(data, { backend, rank }), await hosvd(twos, { backend, rank })];
    const [robust, plain, best] = await inTurn(models, async (each) =>
      relativeError((await toDense(each, lab)).data, twos.data),
    );
    const noisy = relativeError(data.data, twos.data);
    return {
      ours: `Error against the clean digits ${short(robust)}; the input has ${short(noisy)}, its HOSVD ${short(plain)}, and the clean digits' own HOSVD ${short(best)}`,
      holds: undefined,
    };
  });

  const video = {
    setting: "Updating the frame axis alone: Akiyo (the paper has VIRAT), rank 1 in time and full elsewhere",
    paper: "An iteration is 4.6 to 5 times faster",
  };
  await onRealData(lab, video, async (folder) => {
    const truth = await akiyo(folder);
    const [all, one] = await inTurn([undefined, [0]], (updatedAxes) =>
      trace(backend, { truth, target: 0, iterations: 11 }, (options) =>
        tuckerRobustPca(truth, { ...options, rank: truth.shape.with(0, 1), step: 0.2, decay: 0.9, updatedAxes }),
      ),
    );
    const ratio = all.seconds / one.seconds;
    return {
      ours: `${short(ratio)} times faster (${short(100 * one.seconds)} ms against ${short(100 * all.seconds)} ms)`,
      holds: ratio >= 4.6,
    };
  });
};
