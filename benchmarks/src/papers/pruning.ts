import { damage, plantedTucker, Random, rgd, rgdPruning, type Tensor, type TuckerModel, toDense } from "@lowrank/core";
import { type Experiment, inTurn, relativeError, short, type Trace, times, trace } from "./experiment.js";
import { convergencePlot } from "./plots.js";

const SETTINGS = { rank: 2, step: 0.3 };

export const pruning: Experiment = async (lab) => {
  const unit = plantedTucker({ shape: [100, 100, 100], rank: 2, condition: 3 });
  const model = { ...unit, core: times(unit.core, 3) };
  const truth = await toDense(model, lab);
  const size = Math.sqrt(10 / truth.data.length);
  const goal = { truth, target: 0, iterations: 40 };
  const random = new Random(1);
  // The paper assumes a warm start, and does not say how far off it is.
  const shaken = ({ data, shape }: Tensor): Tensor => ({
    shape,
    data: data.map((value) => value + 0.03 * random.normal()),
  });
  const start: TuckerModel = { ...model, factors: model.factors.map(shaken) };
  const startError = relativeError((await toDense(start, lab)).data, truth.data);

  const levels = [1e-4, 1e-3, 1e-2];
  const floors = await inTurn(levels, (level) => {
    const data = {
      ...truth,
      data: truth.data.map(
        (value) => value + level * random.normal() + (random.uniform() < 0.02 ? random.normal() : 0),
      ),
    };
    return trace(lab.backend, goal, (options) =>
      rgdPruning(data, { ...options, ...SETTINGS, corruption: 0.02, margin: 2 }),
    );
  });
  // Least squares on the 596 free parameters, told where the outliers are, would leave this error per unit of noise.
  const oracle = Math.sqrt(596 / 10);
  lab.report({
    setting: `RGD with pruning: 100³, rank 2, α = 0.02, γ = 2, step 0.3, noise ${levels.map(short).join(", ")}`,
    paper: "Linear convergence to a floor set by the noise",
    ours: `Errors after 40 iterations ${floors.map(({ error }) => short(error)).join(", ")}; least squares without outliers would leave ${levels.map((level) => short(oracle * level)).join(", ")}`,
    holds: floors.every(({ error }, n) => error < 3 * oracle * levels[n]),
  });
  lab.draw(
    "pruning-noise",
    convergencePlot(
      "RGD with pruning",
      floors.map((each, n) => ({ ...each, label: `noise ${short(levels[n])}` })),
    ),
  );

  const underHeavyTails = async (scale: number): Promise<[plain: Trace, pruned: Trace]> => {
    const data = { ...truth, data: damage(truth.data, { noise: scale / size, degreesOfFreedom: 2.2 }) };
    return [
      await trace(lab.backend, goal, (options) => rgd(data, { ...options, ...SETTINGS, start })),
      await trace(lab.backend, goal, (options) =>
        rgdPruning(data, { ...options, ...SETTINGS, start, corruption: 0.01 }),
      ),
    ];
  };
  const [plain, pruned] = await underHeavyTails(0.1);
  lab.report({
    setting: `The same under Student's t with 2.2 degrees of freedom and deviation 0.33, α = 0.01, from an error of ${short(startError)}`,
    paper: "Pruning converges to a far smaller error than plain RGD, whose result is of no use",
    ours: `Error ${short(pruned.error)} with pruning, ${short(plain.error)} without`,
    holds: plain.error > 5 * pruned.error,
  });

  const [milderPlain, milderPruned] = await underHeavyTails(0.02);
  lab.report({
    setting: "The same at a fifth of that noise",
    paper: "Not run",
    ours: `Error ${short(milderPruned.error)} with pruning, ${short(milderPlain.error)} without`,
    holds: undefined,
  });
  const curves = [
    { ...pruned, label: "pruned, 0.33" },
    { ...plain, label: "plain, 0.33", dashed: true },
    { ...milderPruned, label: "pruned, 0.066" },
    { ...milderPlain, label: "plain, 0.066", dashed: true },
  ];
  lab.draw("pruning-heavy-tails", convergencePlot("Heavy-tailed noise, by its deviation", curves));
};
