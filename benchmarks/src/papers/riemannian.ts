import {
  type CoordinateList,
  damage,
  permute,
  plantedTucker,
  prgd,
  rgd,
  type Tensor,
  toDense,
  tuckerCompletion,
} from "@lowrank/core";
import {
  type Experiment,
  errorOf,
  type Goal,
  inTurn,
  type Lab,
  listOf,
  middle,
  middleTrace,
  outcome,
  overSeeds,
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

/** The constant steps that the authors' scripts use at oversampling 10. */
const AUTHORS = [{ damping: 5e-4, step: 0.818 }, { step: 0.0574 }];
const TARGET = 1e-4;

async function problem(
  lab: Lab,
  rank: number,
  oversampling: number,
  seed = 0,
): Promise<{ truth: Tensor; list: CoordinateList }> {
  const truth = await toDense(plantedTucker({ shape: [SIZE, SIZE, SIZE], rank, core: "uniform", seed }), lab);
  const observed = (oversampling * (rank ** 3 + 3 * rank * (SIZE - rank))) / SIZE ** 3;
  return { truth, list: listOf({ ...truth, data: damage(truth.data, { observed, seed }) }) };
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

/** Runs of PRGD and a rival on five tensors, as the median iterations of each and the ratios between them. */
function compared(pairs: readonly (readonly Trace[])[], rival: number): { ours: string; ratio: number } {
  const ratios = pairs.map((runs) => runs[rival].needed / runs[0].needed);
  const [own, other] = [0, rival].map((n) => outcome(middleTrace(pairs.map((runs) => runs[n]))));
  const each = ratios.map((ratio) =>
    Number.isNaN(ratio)
      ? "neither arrives"
      : ratio === 0
        ? "PRGD fails"
        : Number.isFinite(ratio)
          ? short(ratio)
          : "the rival fails",
  );
  return {
    ours: `Iterations: PRGD ${own}, ${CONTENDERS[rival].label} ${other}. Ratios ${each.join(", ")}`,
    ratio: middle(ratios.map((ratio) => ratio || 0)),
  };
}

export const preconditioned: Experiment = async (lab) => {
  const published = await overSeeds(async (seed) => {
    const { truth, list } = await problem(lab, 5, 10, seed);
    return inTurn([0, 1], (n) =>
      trace(lab.backend, { truth, target: TARGET, iterations: 1500 }, (options) =>
        CONTENDERS[n].method(list, { ...options, rank: 5, ...AUTHORS[n] }),
      ),
    );
  });
  const { ours, ratio } = compared(published, 1);
  lab.report({
    setting: "100³, rank 5, oversampling 10, to 1e-4, at the authors' steps",
    paper: "About 10 times faster than RGD",
    ours,
    holds: ratio >= 7,
  });

  for (const oversampling of [10, 15, 20]) {
    const tuned = await overSeeds(async (seed) => {
      const { truth, list } = await problem(lab, 5, oversampling, seed);
      return inTurn(CONTENDERS, (each) => atBestStep(lab, list, { truth, target: TARGET, iterations: 600 }, each));
    });
    const setting = `Oversampling ${oversampling}, each at its best step for each tensor`;
    const [plain, scaled] = [compared(tuned, 1), compared(tuned, 2)];
    lab.report({ setting, paper: "About 10 times faster than RGD", ours: plain.ours, holds: plain.ratio >= 7 });
    lab.report({
      setting: "The same",
      paper: "3 to 4 times faster than ScaledGD",
      ours: scaled.ours,
      holds: scaled.ratio >= 3,
    });
    const curves = CONTENDERS.map(({ label }, n) => ({
      ...middleTrace(tuned.map((runs) => runs[n])),
      label,
      dashed: n > 0,
    }));
    lab.draw(
      `prgd-oversampling-${oversampling}`,
      convergencePlot(`Completion at oversampling ${oversampling}`, curves),
    );
  }
};

export const preconditionedPhases: Experiment = async (lab) => {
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
};

export const preconditionedOnVideo: Experiment = async (lab) => {
  for (const rank of [25, 35]) {
    const claim = {
      setting: `Akiyo at half the paper's size, colours joined to frames, 10% of its pixels, rank ${rank}, default steps`,
      paper: "PRGD has the best PSNR, stopping at a change of 1e-2",
    };
    await onRealData(lab, claim, async (folder) => {
      const { data: pixels, shape } = permute(await akiyo(folder), [1, 2, 3, 0]);
      const truth = { data: Float64Array.from(pixels), shape: [shape[0], shape[1], shape[2] * shape[3]] };
      const data = { ...truth, data: damage(truth.data, { observed: 0.1 }) };
      const size = Math.sqrt(truth.data.reduce((sum, value) => sum + value * value, 0) / truth.data.length);
      const decibels = await inTurn(CONTENDERS, async ({ method }) => {
        const fit = await method(data, { backend: lab.backend, rank, tolerance: 1e-2, iterations: 100 });
        return -20 * Math.log10(size * (await errorOf(lab, fit, truth)));
      });
      return {
        ours: `PSNR: ${decibels.map((value, n) => `${CONTENDERS[n].label} ${value.toFixed(1)} dB`).join(", ")}`,
        holds: decibels[0] === Math.max(...decibels),
      };
    });
  }
};
