import { damage, hosvd, plantedTucker, Random, toDense, tuckerCompletion, tuckerRobustPca } from "@lowrank/core";
import { compareConditions } from "./conditioning.js";
import {
  type Experiment,
  errorOf,
  inTurn,
  listOf,
  middle,
  outcomes,
  overSeeds,
  relativeError,
  short,
  type Trace,
  trace,
} from "./experiment.js";
import { convergencePlot, phaseDiagram } from "./plots.js";
import { akiyo, mnist, onRealData } from "./real-data.js";

const SHAPE = [100, 100, 100];

export const tuckerScaledGd: Experiment = async (lab) => {
  for (const randomStart of [false, true]) {
    await compareConditions(lab, {
      name: randomStart ? "tucker-completion-random" : "tucker-completion",
      title: randomStart ? "Tucker completion from a random start" : "Tucker completion",
      setting: "100³, rank 5, 10% observed, step 0.3",
      target: 1e-8,
      conditions: randomStart ? [1, 10] : [1, 2, 5, 10],
      baseline: true,
      isShort: true,
      async run(condition, scaling, seed) {
        const truth = await toDense(plantedTucker({ shape: SHAPE, rank: 5, condition, core: "cyclic", seed }), lab);
        const data = { ...truth, data: damage(truth.data, { observed: 0.1, seed }) };
        return trace(lab.backend, { truth, target: 1e-8, iterations: 150 }, (options) =>
          tuckerCompletion(data, { ...options, rank: 5, step: 0.3, randomStart, seed, ...scaling }),
        );
      },
    });
  }
};

export const tuckerPhases: Experiment = async (lab) => {
  const [sizes, samples] = [
    [40, 60, 80],
    [5, 10, 20, 30],
  ];
  const errors = await inTurn(sizes, (size) =>
    inTurn(samples, (scaled) =>
      overSeeds(async (seed) => {
        const { factors } = plantedTucker({ shape: [size, size, size], rank: 5, seed });
        const truth = await toDense({ kind: "tucker", core: new Random(seed).normalTensor([5, 5, 5]), factors }, lab);
        const list = listOf({ ...truth, data: damage(truth.data, { observed: scaled / size ** 1.5, seed }) });
        const options = { backend: lab.backend, rank: 5, step: 0.3, iterations: 200, tolerance: 1e-6 };
        return errorOf(lab, await tuckerCompletion(list, options), truth);
      }),
    ),
  );
  const successes = errors.map((row) => row.map((trials) => trials.filter((error) => error <= 1e-3).length));
  lab.report({
    setting: `Tucker completion at rank 5 with a normal core, from ${samples.join(", ")} times n^1.5 cells, five seeds`,
    paper: "Recovery sets in at a moderate multiple of n^1.5, whatever n",
    ours: `Errors below 1e-3 ${successes.map((row, n) => `at n = ${sizes[n]}: ${row.join(", ")}`).join("; ")}`,
    holds: successes.every((row) => row[0] <= 1 && row[samples.length - 1] >= 4),
  });
  const [across, up] = [
    { name: "observed cells over n^1.5", values: samples },
    { name: "n", values: sizes },
  ];
  const medians = errors.map((row) => row.map(middle));
  lab.draw("tucker-completion-phases", phaseDiagram("Tucker completion: median error", across, up, medians));
};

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

const PIXELS = 28 * 28;
/** The paper swaps 500 of its 5,958 images. */
const SWAPPED_SHARE = 500 / 5958;

export const tuckerOnDigits: Experiment = async (lab) => {
  const { backend } = lab;
  const scenarios = [
    { name: "70% salt and pepper", speckled: 0.7, swapped: 0 },
    { name: "8% of the images swapped for any digit", speckled: 0, swapped: SWAPPED_SHARE },
    { name: "50% salt and pepper, and 8% swapped", speckled: 0.5, swapped: SWAPPED_SHARE },
  ];
  for (const { name, speckled, swapped } of scenarios) {
    const claim = {
      setting: `MNIST twos (1,032; the paper has 5,958) at rank (5, 28, 28), ${name}`,
      paper: "The twos return, judged by eye",
    };
    await onRealData(lab, claim, async (folder) => {
      const { all, twos } = await mnist(folder);
      const random = new Random(1);
      const mixed = twos.data.slice();
      for (let image = 0; image < twos.shape[0] && swapped > 0; image++) {
        const other = PIXELS * random.integer(all.shape[0]);
        if (random.uniform() < swapped) mixed.set(all.data.subarray(other, other + PIXELS), PIXELS * image);
      }
      const data = {
        ...twos,
        data: mixed.map((value) => (random.uniform() < speckled ? +(random.uniform() < 0.5) : value)),
      };
      const rank = [5, 28, 28];
      const { model } = await tuckerRobustPca(data, { backend, rank, updatedAxes: [0], decay: 0.95, iterations: 200 });
      const models = [model, await hosvd(data, { backend, rank }), await hosvd(twos, { backend, rank })];
      const [robust, plain, best] = await inTurn(models, (each) => errorOf(lab, { model: each }, twos));
      const noisy = relativeError(data.data, twos.data);
      return {
        ours: `Error against the clean twos ${short(robust)}; the input has ${short(noisy)}, its HOSVD ${short(plain)}, and the clean twos' own HOSVD ${short(best)}`,
        holds: undefined,
      };
    });
  }
};

export const tuckerOnVideo: Experiment = async (lab) => {
  const { backend } = lab;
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
