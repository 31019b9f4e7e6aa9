// From a caller's data and options to the pieces that a method is composed of.
import type { GridValues } from "../arrays/grid.js";
import { Random } from "../arrays/random.js";
import { mean, quantile } from "../arrays/statistics.js";
import type { Shape } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { withScope } from "../backend/scope.js";
import { InputError } from "../errors.js";
import { logisticLoss, probitLoss } from "../losses/binary.js";
import { squaredLoss } from "../losses/huber.js";
import type { Loss } from "../losses/loss.js";
import { checkRange, hasLink } from "../losses/names.js";
import { logCountLoss, poissonLoss } from "../losses/poisson.js";
import { tubeTransform } from "../models/transforms.js";
import type { TubalModel } from "../models/tubal.js";
import { type TuckerModel, zeroTucker } from "../models/tucker.js";
import { type Measurements, measurementSource } from "../observations/measurements.js";
import { type CellSource, cellSource, type Source } from "../observations/source.js";
import type { StoppingOptions } from "../solvers/driver.js";
import type { Family } from "../solvers/family.js";
import type { GradientOf } from "../solvers/objectives.js";
import { randomStart } from "../solvers/random-start.js";
import type { StartOptions } from "../solvers/spectral-start.js";
import { tubalFamily } from "../solvers/tubal-family.js";
import { matrixFamily, tuckerFamily } from "../solvers/tucker-family.js";
import { checkAxes, checkCells, checkMeasurements, checkOptions, inWords, singleRank, tuckerRank } from "./checks.js";
import type { AxesOptions, LossOptions, MethodOptions, ObservedCells, TransformOptions } from "./options.js";

type Rank = Pick<MethodOptions<unknown>, "rank">;

export function matrixModels(shape: Shape, { rank }: Rank): Family<TuckerModel> {
  checkAxes(shape, 2, "A matrix method");
  return matrixFamily(shape, singleRank(shape, rank));
}

export function tuckerModels(shape: Shape, { rank, updatedAxes }: Rank & AxesOptions): Family<TuckerModel> {
  if (updatedAxes?.some((axis) => shape[axis] === undefined)) {
    throw new InputError(`updatedAxes is [${updatedAxes}]; the axes are numbered from 0 to ${shape.length - 1}`);
  }
  return tuckerFamily(shape, tuckerRank(shape, rank), updatedAxes && [...new Set(updatedAxes)]);
}

export function tubalModels(shape: Shape, { rank, transform }: Rank & TransformOptions): Family<TubalModel> {
  checkAxes(shape, 3, "The tubal model");
  return tubalFamily(shape, singleRank(shape, rank), tubeTransform(shape[2], transform));
}

/** What was observed, and the models to fit to it. */
export interface Problem<Model, Seen extends Source = Source> {
  readonly source: Seen;
  readonly family: Family<Model>;
}

/** The same for observed cells, with those as the caller gave them. */
export interface CellProblem<Model> extends Problem<Model, CellSource> {
  readonly cells: ObservedCells;
}

export const gradientOf =
  <Model>({ source, family }: Problem<Model>): GradientOf<Model> =>
  (model, loss, tally) =>
    family.gradient(source, model, loss, tally);

/** A public method on observed cells, from a kind of model and an algorithm. */
export const onCells =
  <Model, Options extends Rank & { backend: Backend }, Result>(
    models: (shape: Shape, options: NoInfer<Options>) => Family<Model>,
    algorithm: (problem: CellProblem<Model>, options: Options) => Promise<Result>,
  ) =>
  async (data: ObservedCells, options: Options): Promise<Result> => {
    checkOptions(options);
    checkCells(data);
    const family = models(data.shape, options);
    return withScope(options.backend, (scope) =>
      algorithm({ source: cellSource(scope, data), family, cells: data }, options),
    );
  };

/** A public method on linear measurements, from a kind of model and an algorithm. */
export const onMeasurements =
  <Model, Options extends Rank & { backend: Backend }, Result>(
    models: (shape: Shape, options: NoInfer<Options>) => Family<Model>,
    algorithm: (problem: Problem<Model>, options: Options) => Promise<Result>,
  ) =>
  async (data: Measurements, options: Options): Promise<Result> => {
    checkOptions(options);
    checkMeasurements(data);
    const family = models(data.shape, options);
    return withScope(options.backend, async (scope) =>
      algorithm({ source: await measurementSource(scope, data), family }, options),
    );
  };

/** A loss, the size of its second derivative, and what the spectral start looks at if not the loss itself. */
export function chosenLoss(
  { sample }: Pick<Source, "sample">,
  { loss = "squared" }: LossOptions,
): { loss: Loss; curvature: number; forStart?: { loss: Loss; curvature: number } } {
  if (typeof loss === "object") {
    checkOptions(loss);
    return { loss: { ...loss, parameters: loss.parameters ?? [] }, curvature: loss.curvature ?? 1 };
  }
  if (loss === "squared") return { loss: squaredLoss(), curvature: 1 };
  if (!hasLink(loss)) {
    throw new InputError(
      `The loss "${loss}" does not fit this method; use "squared", "logistic", "probit", "poisson" or formulas`,
    );
  }
  checkRange(loss, sample);
  if (loss === "logistic") return { loss: logisticLoss(), curvature: 0.25 };
  if (loss === "probit") return { loss: probitLoss(), curvature: 1 };
  // The rate has no bound, so the mean count stands in, and the default step shrinks where that is too little.
  const curvature = mean(sample.filter(Number.isFinite)) || 1;
  return { loss: poissonLoss(), curvature, forStart: { loss: logCountLoss(), curvature: 1 } };
}

/** A smooth loss, by what its steps are divided, and the options of its start. */
export function smoothLoss(
  source: Source,
  options: LossOptions,
): { loss: Loss; gain: number; forStart: Pick<StartOptions, "loss" | "gain"> } {
  const { loss, curvature, forStart = { loss, curvature } } = chosenLoss(source, options);
  return {
    loss,
    gain: source.gain * curvature,
    forStart: { loss: forStart.loss, gain: source.gain * forStart.curvature },
  };
}

/** A quantile of the observed magnitudes. It is never zero, even if most of them are. */
export function typicalSize({ sample }: Pick<Source, "sample">, share: number): number {
  const magnitudes = sample.map(Math.abs);
  return quantile(magnitudes, share) || mean(magnitudes.filter((magnitude) => magnitude > 0)) || 1;
}

/** A caller's start, once it is known to belong to the family. */
export function givenStart<Model>(family: Family<Model>, start: Model): Model {
  if ((start as { kind?: string }).kind !== family.kind) {
    throw new InputError(`The start is not a ${family.kind} model; give one that a method of this kind returned`);
  }
  const [given, needed] = [family.parts(start).map((part) => part?.shape ?? []), family.partShapes].map((shapes) =>
    shapes.map(inWords).join(", "),
  );
  if (given !== needed) throw new InputError(`The start has parts of ${given}; this shape and rank need ${needed}`);
  return family.adopt?.(start) ?? start;
}

/** The caller's start, or else the random or the spectral start for a loss. */
export async function startOf<Model>(
  { source, family }: Problem<Model>,
  options: Pick<MethodOptions<Model>, "start" | "randomStart" | "seed">,
  spectral: Omit<StartOptions, "random">,
): Promise<Model> {
  if (options.start) return givenStart(family, options.start);
  const random = new Random(options.seed);
  if (!options.randomStart) return family.start(source, { ...spectral, random });
  // At zero, the squared loss is half the energy of what was observed.
  const { value } = await source.tucker.gradient(zeroTucker(source.shape), spectral.loss);
  return randomStart(family, Math.sqrt((2 * Math.abs(value)) / spectral.gain) || 1, random);
}

/** The caller's stopping rules, with a tolerance that the backend's precision can reach. */
export const stoppingOf = <Model>(options: StoppingOptions<Model> & { backend?: Backend }): StoppingOptions<Model> => ({
  ...options,
  tolerance: options.tolerance ?? (options.backend?.precision === 32 ? 1e-6 : 1e-10),
});

/** An array or a list, as the cells of a grid. */
export const gridOf = (cells: ObservedCells): GridValues =>
  "values" in cells ? cells : { shape: cells.shape, values: cells.data };
