import {
  type CoordinateList,
  damage,
  type Fit,
  plantedTucker,
  prgd,
  rgd,
  type Tensor,
  type TuckerModel,
  toDense,
  tuckerCompletion,
} from "@lowrank/core";
import {
  type Experiment,
  type Goal,
  inTurn,
  type Lab,
  outcome,
  relativeError,
  short,
  type Trace,
  trace,
} from "./experiment.js";
import { convergencePlot, phaseDiagram } from "./plots.js";
import { akiyo, onRealData } from "./real-data.js";

const SIZE = 100;
/** The paper's step α is this step times √damping, over the share observed. Largest first, so that slow runs stop early. */
const CONTENDERS = [
  {
    label: "PRGD",
    method: prgd,
    grid: [1e-3, 1e-4].flatMap((damping) => [1.4, 1, 0.7, 0.5].map((step) => ({ damping, step }))),
  },
  { label: "RGD", method: rgd, grid: [0.4, 0.2, 0.14, 0.1, 0.07, 0.05].map((step) => ({ step })) },
  { label: "ScaledGD", method: tuckerCompletion, grid: [0.4, 0.3, 0.2, 0.14, 0.1, 0.05].map((step) => ({ step })) },
];

async function problem(lab: Lab, rank: number, oversampling: number): Promise<{ truth: Tensor; list: CoordinateList }> {
  const truth = await toDense(plantedTucker({ shape: [SIZE, SIZE, SIZE], rank, core: "uniform" }), lab);
  const data = damage(truth.data, { observed: (oversampling * (rank ** 3 + 3 * rank * (SIZE - rank))) / SIZE ** 3 });
  const cells = [...data.keys()].filter((cell) => !Number.isNaN(data[cell]));
  const indices = [SIZE * SIZE, SIZE, 1].map((stride) =>
    Int32Array.from(cells, (cell) => Math.floor(cell / stride) % SIZE),
  );
  return { truth, list: { shape: truth.shape, indices, values: Float64Array.from(cells, (cell) => data[cell]) } };
}

/** The fastest run over a contender's grid of constant steps. */
async function atBestStep(
  lab: Lab,
  list: CoordinateList,
  goal: Goal,
  { method, grid }: (typeof CONTENDERS)[number],
): Promise<Trace> {
  let best: Trace | undefined;
  for (const settings of grid) {
    const iterations = Math.min(goal.iterations, best?.needed ?? goal.iterations);
    const run = await trace(lab.backend, { ...goal, iterations }, (options) =>
      method(list, { ...options, rank: 5, ...settings }),
    );
    if (
      !best ||
      run.needed < best.needed ||
      (run.needed === best.needed && !(run.error > best.error) && run.error >= 0)
    )
      best = run;
  }
  return best as Trace;
}

export const preconditioned: Experiment = async (lab) => {
  for (const oversampling of [10, 15, 20]) {
    const { truth, list } = await problem(lab, 5, oversampling);
    const runs = await inTurn(CONTENDERS, (contender) =>
      atBestStep(lab, list, { truth, target: 1e-4, iterations: 600 }, contender),
    );
    const [fastest, ...others] = runs;
    const ratios = others.map(
      ({ seconds, needed }) => `${Number.isFinite(needed) ? "" : "over "}${short(seconds / fastest.seconds)}`,
    );
    lab.report({
      setting: `PRGD: 100³, rank 5, oversampling ${oversampling}, to 1e-4, each at its best constant step`,
      paper: "About 10 times faster than RGD, 3 to 4 times faster than ScaledGD",
      ours: `Iterations: ${runs.map((run, n) => `${CONTENDERS[n].label} ${outcome(run)}`).join(", ")}. In CPU time, ${ratios.join(" and ")} times faster`,
      holds:
        Number.isFinite(fastest.needed) &&
        others[0].needed >= 7 * fastest.needed &&
        others[1].needed >= 3 * fastest.needed,
    });
    const curves = runs.map((run, n) => ({ ...run, label: CONTENDERS[n].label, dashed: n > 0 }));
    lab.draw(
      `prgd-oversampling-${oversampling}`,
      convergencePlot(`Completion at oversampling ${oversampling}`, curves),
    );
  }

  const [ratios, ranks] = [
    [3, 5, 7, 10, 15],
    [3, 5, 7],
  ];
  const errors = await inTurn(ranks, (rank) =>
    inTurn(ratios, async (oversampling) => {
      const { truth, list } = await problem(lab, rank, oversampling);
      return (
        await trace(lab.backend, { truth, target: 1e-6, iterations: 200 }, (options) =>
          prgd(list, { ...options, rank }),
        )
      ).error;
    }),
  );
  lab.draw(
    "prgd-phases",
    phaseDiagram(
      "PRGD at its defaults: error within 200 iterations",
      { name: "oversampling", values: ratios },
      { name: "rank", values: ranks },
      errors,
    ),
  );

  const claim = {
    setting: "Akiyo in grey from 10% of its pixels, rank (4, 30, 30), 60 iterations at default steps",
    paper: "PRGD fills other clips at least as well as RGD and ScaledGD",
  };
  await onRealData(lab, claim, async (folder) => {
    const { data: colours, shape } = await akiyo(folder);
    const grey = new Float64Array(colours.length / 3).map(
      (_, n) => (colours[3 * n] + colours[3 * n + 1] + colours[3 * n + 2]) / 3,
    );
    const data = { shape: shape.slice(0, 3), data: damage(grey, { observed: 0.1 }) };
    const size = Math.sqrt(grey.reduce((sum, value) => sum + value * value, 0) / grey.length);
    const decibels = await inTurn(CONTENDERS, async ({ method }) => {
      const { model }: Fit<TuckerModel> = await method(data, {
        backend: lab.backend,
        rank: [4, 30, 30],
        iterations: 60,
      });
      return -20 * Math.log10(size * relativeError((await toDense(model, lab)).data, grey));
    });
    return {
      ours: `PSNR: ${decibels.map((value, n) => `${CONTENDERS[n].label} ${value.toFixed(1)} dB`).join(", ")}`,
      holds: decibels[0] >= Math.max(...decibels) - 0.1,
    };
  });
};
