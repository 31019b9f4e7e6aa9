// Fits of the CP model: the default one, by damped Gauss-Newton steps, and the scaled methods.
import type { Sample } from "../arrays/grid.js";
import { Random } from "../arrays/random.js";
import { drawSample } from "../arrays/sample.js";
import { range, sizeOf } from "../arrays/shape.js";
import { clamp, DEVIATION_PER_MEDIAN, mean, sum } from "../arrays/statistics.js";
import { multiply } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import { type Expression, formula } from "../backend/expression.js";
import { withScope } from "../backend/scope.js";
import { huberWeight, skippingLoss } from "../losses/huber.js";
import type { Loss } from "../losses/loss.js";
import type { LossName } from "../losses/names.js";
import { rate } from "../losses/poisson.js";
import {
  type CpModel,
  cancellingPairs,
  componentsAt,
  cp,
  cpAt,
  energiesOf,
  gramsOf,
  hadamard,
  pickComponents,
  rankOfCp,
  weakestFirst,
  weightsOf,
  withoutComponent,
} from "../models/cp.js";
import { DenseObservations } from "../observations/dense.js";
import { cellSource } from "../observations/source.js";
import { flatten, unflatten } from "../solvers/cp-curvature.js";
import { type CpObjective, cpDescent } from "../solvers/cp-descent.js";
import { cpFamily, emptyCp, withMoreComponents } from "../solvers/cp-family.js";
import { drive, type Fit, type Iterate, type StoppingOptions } from "../solvers/driver.js";
import type { Family } from "../solvers/family.js";
import { START_QUANTILE, scaledGd, scaledSmOnCells, softThresholdGd } from "./algorithms.js";
import { cpRank } from "./checks.js";
import { roughTucker } from "./hooi.js";
import type {
  FitMethod,
  MethodOptions,
  ObservedCells,
  RobustPcaOptions,
  ScaledGdOptions,
  ScaledSmOptions,
} from "./options.js";
import { type CellProblem, chosenLoss, gridOf, onCells, stoppingOf, typicalSize } from "./setup.js";

export interface CpOptions extends Pick<MethodOptions<CpModel>, "backend" | "seed">, StoppingOptions<CpModel> {
  readonly loss: LossName;
  readonly nonNegative?: boolean;
}

/** The Huber threshold in noise levels. The l1 loss is the limit of a small one. */
const THRESHOLD = { huber: 2, l1: 0.05 };
/** Misfits beyond so many thresholds, and beyond a typical value, have no pull. Else a component would settle on them. */
const REACH = 10;
/** The threshold follows the misfits once they have fallen to this share. */
const WORTH_FOLLOWING = 0.7;
/** No slice's weight is below this share of the mean, so that an empty slice does not divide by zero. */
const LEAST_WEIGHT = 1e-6;
const GROWTH = 1.5;
/** The fit between two growths only has to clear the misfit of the components that it has. */
const STAGE = { iterations: 4, tolerance: 1e-3 };
const ON_CORE = { iterations: 25, lossTolerance: 1e-3 };
const DETOUR = { iterations: 30, tolerance: 1e-6 };
/** On noisy data the loss settles long before the model's last digits do. */
const LOSS_TOLERANCE = 1e-5;
/** A component in the misfit with this share of the weakest one's energy may outgrow it once both are fitted. */
const RIVAL = 0.1;
const RUN_OFF = 2;
const CLEAR_GAIN = 1e-3;
const ONE = formula.constant(1);

/** Misfits are counted in bins of a quarter octave, down from the data's typical size. */
const BINS = { perOctave: 4, count: 200 };

/**
 * The median misfit on the cells that a component covers, for the component where it is largest, and at most `size`.
 * The plain median would take a component that covers few cells, as a spectrum's peak does, for outliers.
 */
function typicalMisfit(model: CpModel, sample: Sample, size: number): number {
  const [rank, terms] = [rankOfCp(model), componentsAt(model, sample)];
  const masses = range(rank).map(() => new Float64Array(BINS.count));
  for (let n = 0; n < sample.values.length; n++) {
    let misfit = -sample.values[n];
    for (let r = 0; r < rank; r++) misfit += terms[n * rank + r];
    const bin = clamp(Math.round(-BINS.perOctave * Math.log2(Math.abs(misfit) / size)), 0, BINS.count - 1);
    for (let r = 0; r < rank; r++) masses[r][bin] += Math.abs(terms[n * rank + r]);
  }
  const medianBin = (bins: Float64Array): number => {
    let [rest, bin] = [sum(bins) / 2, 0];
    while (bin < BINS.count && rest >= bins[bin]) rest -= bins[bin++];
    return bin;
  };
  return size * 2 ** (-Math.min(...masses.map(medianBin)) / BINS.perOctave);
}

/** Weights whose product at a cell has these sums over the slices, if anything of that form has. */
function sliceWeightsOf(tallies: readonly Float64Array[], factor: number, shape: Shape): Float64Array[] {
  const overall = ((factor * sum(tallies[0])) / sizeOf(shape)) ** (1 / shape.length);
  return tallies.map((along) => {
    const typical = mean(along);
    return along.map((total) => overall * Math.max(LEAST_WEIGHT, total / typical));
  });
}

const positivePart = ({ data, shape }: Tensor): Tensor => ({ data: data.map((value) => Math.max(0, value)), shape });

/** Grows and refines CP models of some observed cells. */
export interface CpFitter {
  grow(model: CpModel, count: number): Promise<CpModel>;
  /** `lossTolerance` is a share of the loss that the noise makes, without the outliers'. */
  refine(model: CpModel, stopping: StoppingOptions<CpModel>): Promise<Fit<CpModel>>;
  /** Whether a model is far larger at the holes than at the observed cells. */
  hasRunOff(model: CpModel): boolean;
  /** Whether a model has a clearly lower loss than its rival, on the rival's terms. */
  beats(model: CpModel, rival: CpModel): Promise<boolean>;
}

export function cpFitter({ source, cells }: Omit<CellProblem<CpModel>, "family">, options: CpOptions): CpFitter {
  const { loss: name, nonNegative: isNonNegative = false, seed, signal } = options;
  const random = new Random(seed);
  const isRobust = name === "huber" || name === "l1";
  const smooth = chosenLoss(source, { loss: isRobust ? "squared" : name });
  const sample = isRobust || source.gain < 1 ? drawSample(gridOf(cells), source.count, "few", random) : undefined;
  const size = typicalSize(source, START_QUANTILE);
  const rounding = source.backend.precision === 32 ? 1e-6 : 1e-13;
  const thresholdAt = (model: CpModel, share = THRESHOLD.huber): number =>
    Math.max(
      rounding * size,
      (sample && isRobust && share * DEVIATION_PER_MEDIAN * typicalMisfit(model, sample, size)) || 0,
    );
  const lossAt = (threshold: number): Loss =>
    isRobust ? skippingLoss(threshold, Math.max(REACH * threshold, size)) : smooth.loss;
  // Where the second derivative is the same everywhere, only the holes make the slices differ, and once is enough.
  const [curvature, factor]: [Expression, number] = isRobust
    ? [huberWeight, 1]
    : name === "poisson"
      ? [rate, 1]
      : [ONE, smooth.curvature];
  let constantWeights: Float64Array[] | undefined;
  const evaluate = async (model: CpModel, loss: Loss): ReturnType<CpObjective["evaluate"]> => {
    const { value, parts, tallies = [] } = await source.cp(model, loss, constantWeights ? undefined : curvature);
    const sliceWeights = constantWeights ?? sliceWeightsOf(tallies, factor, source.shape);
    if (curvature === ONE) constantWeights = sliceWeights;
    return { value, gradient: flatten(parts), sliceWeights };
  };
  const noiseLoss = (value: number, threshold: number): number =>
    Math.min(
      Math.abs(value),
      isRobust ? (source.count * (threshold / THRESHOLD.huber) ** 2) / 2 : Number.POSITIVE_INFINITY,
    );
  return {
    hasRunOff(model) {
      if (!sample || source.gain === 1) return false;
      const overall = sum(hadamard(gramsOf(model.factors), rankOfCp(model)).data) / sizeOf(source.shape);
      return overall > RUN_OFF ** 2 * mean(cpAt(model, sample).map((value) => value ** 2));
    },
    async beats(model, rival) {
      const threshold = thresholdAt(rival);
      const [own, other] = [await evaluate(model, lossAt(threshold)), await evaluate(rival, lossAt(threshold))];
      return other.value - own.value > CLEAR_GAIN * noiseLoss(other.value, threshold);
    },
    grow(model, count) {
      const loss = lossAt(rankOfCp(model) > 0 ? thresholdAt(model) : size);
      const stepsOf = async (probe: CpModel): Promise<Tensor[]> => {
        const { gradient, sliceWeights } = await evaluate(probe, loss);
        // Whatever a count is, a rate of 1 would be moved far beyond it.
        const gain = Math.max(
          sliceWeights.reduce((product, along) => product * mean(along), 1),
          name === "poisson" && rankOfCp(model) === 0 ? source.gain * smooth.curvature : 0,
        );
        return unflatten(
          gradient.map((slope) => -slope / gain),
          probe.factors,
        );
      };
      return withMoreComponents(model, count, stepsOf, { random, isNonNegative });
    },
    async refine(given, { lossTolerance = 0, ...stopping }) {
      const start = isNonNegative ? cp(given.factors.map(positivePart)) : given;
      let threshold = thresholdAt(start);
      const objective: CpObjective = {
        evaluate: (model) => evaluate(model, lossAt(threshold)),
        adapt(model) {
          const next = Math.max(threshold / 4, thresholdAt(model, THRESHOLD[name === "l1" ? name : "huber"]));
          const follows = isRobust && next < WORTH_FOLLOWING * threshold;
          if (follows) threshold = next;
          return follows;
        },
        negligible: (value) => lossTolerance * noiseLoss(value, threshold),
        isNonNegative,
        rounding,
      };
      const fit = await drive(cpDescent(objective, start), start, { ...stopping, signal });
      signal?.throwIfAborted();
      return fit;
    },
  };
}

/** Grown from rank 1, so that a weak component is looked for once the strong ones are out of the misfit. */
async function grownCp(
  fitter: CpFitter,
  shape: Shape,
  rank: number,
  options: Pick<CpOptions, "onIteration">,
): Promise<CpModel> {
  let model = emptyCp(shape);
  for (let size = 1; ; size = Math.min(rank, Math.max(size + 1, Math.floor(GROWTH * size)))) {
    // A non-negative component can fall to zero, and then gets another try.
    const weights = weightsOf(model);
    const alive = range(weights.length).filter((r) => weights[r] > 0);
    model = await fitter.grow(pickComponents(model, alive), size - alive.length);
    if (size === rank) return model;
    ({ model } = await fitter.refine(model, { ...STAGE, onIteration: options.onIteration }));
  }
}

/** The better of a fit and the one from another start. The caller hears of that one's iterations only if it is better. */
async function challenged(
  fitter: CpFitter,
  fit: Fit<CpModel>,
  start: CpModel,
  stopping: StoppingOptions<CpModel>,
): Promise<Fit<CpModel>> {
  const iterates: Iterate<CpModel>[] = [];
  const rival = await fitter.refine(start, { ...stopping, onIteration: (iterate) => void iterates.push(iterate) });
  if (!(await fitter.beats(rival.model, fit.model))) return fit;
  for (const [n, iterate] of iterates.entries()) await stopping.onIteration?.(iterate, fit.iterations + n + 1);
  return { ...rival, iterations: fit.iterations + rival.iterations };
}

/**
 * A start that may leave a local minimum, if there is a sign of one. The misfit may hold a component that is stronger
 * than one of the model's. The model may have run off where nothing is observed. Or it may lie in a swamp, out of which
 * a spare component often leads.
 */
async function wayOut(
  fitter: CpFitter,
  { model, iterations }: Fit<CpModel>,
  shape: Shape,
): Promise<CpModel | undefined> {
  if (fitter.hasRunOff(model)) return grownCp(fitter, shape, rankOfCp(model), {});
  const grown = await fitter.grow(model, 1);
  const [weakest] = weakestFirst(grown);
  if (weakest < rankOfCp(model)) return withoutComponent(grown, weakest);
  const isSwamp = cancellingPairs(model).length > 0 || iterations > DETOUR.iterations;
  const energies = energiesOf(grown);
  const isRival = energies[weakest] > RIVAL * Math.min(...energies.subarray(0, -1));
  if (!isSwamp && !isRival) return undefined;
  const { model: spare } = await fitter.refine(grown, DETOUR);
  return withoutComponent(spare, weakestFirst(spare)[0]);
}

/** A compressed start keeps so many directions beyond the rank, and pays if the array is so many times its core. */
const COMPRESSION = { spare: 2, leastFactor: 20 };

/**
 * For least squares without holes, a start from the CP model of a small Tucker core (Bro and Andersson 1998), on which growing costs
 * next to nothing. Undefined where it does not apply.
 */
async function compressedStart(
  { source }: CellProblem<CpModel>,
  rank: number,
  options: CpOptions,
): Promise<CpModel | undefined> {
  const { tucker: cells, shape, gain, backend } = source;
  const small = shape.map((length) => Math.min(length, rank + COMPRESSION.spare));
  const pays = sizeOf(shape) >= COMPRESSION.leastFactor * sizeOf(small) && gain === 1;
  if (!(pays && cells instanceof DenseObservations && options.loss === "squared" && !options.nonNegative))
    return undefined;
  return withScope(backend, async (scope) => {
    const { core, factors } = await roughTucker(scope, cells.array, small, options.seed);
    const fitter = cpFitter({ source: cellSource(scope, core), cells: core }, options);
    const { model } = await fitter.refine(await grownCp(fitter, small, rank, {}), ON_CORE);
    return cp(factors.map((factor, axis) => multiply(factor, model.factors[axis])));
  });
}

const cpModels = (shape: Shape, { rank }: Pick<MethodOptions<CpModel>, "rank">): Family<CpModel> =>
  cpFamily(shape, cpRank(shape, rank));

type RankedOptions = CpOptions & Pick<MethodOptions<CpModel>, "rank" | "start">;

/** The default fit at a given rank, under any loss. */
export const fitCp: FitMethod<ObservedCells, RankedOptions, CpModel> = onCells(
  cpModels,
  async (problem: CellProblem<CpModel>, options: RankedOptions) => {
    const [fitter, { shape }] = [cpFitter(problem, options), problem.source];
    const rank = cpRank(shape, options.rank);
    const start =
      options.start ?? (await compressedStart(problem, rank, options)) ?? (await grownCp(fitter, shape, rank, options));
    const lossTolerance = options.tolerance === undefined ? LOSS_TOLERANCE : undefined;
    const stopping = { lossTolerance, ...stoppingOf(options) };
    let fit = await fitter.refine(start, stopping);
    // A caller who limits the iterations wants one descent.
    for (let tries = 0; tries <= rank && (fit.stopReason === "converged" || !options.iterations); tries++) {
      const [before, other] = [fit, await wayOut(fitter, fit, shape)];
      if (other) fit = await challenged(fitter, fit, other, stopping);
      if (fit === before && !fitter.hasRunOff(fit.model)) break;
    }
    return fit;
  },
);

/** A start for the scaled methods, which cannot part components that are much alike. */
export const cpStart = async (data: ObservedCells, options: RankedOptions): Promise<CpModel> =>
  (
    await fitCp(data, {
      ...options,
      loss: options.loss === "l1" ? "huber" : options.loss,
      tolerance: 1e-4,
      iterations: 50,
    })
  ).model;

export const cpCompletion: FitMethod<ObservedCells, ScaledGdOptions<CpModel>, CpModel> = onCells(cpModels, scaledGd);

export const cpRobustPca: FitMethod<ObservedCells, RobustPcaOptions<CpModel>, CpModel> = onCells(
  cpModels,
  softThresholdGd,
);

export const robustCpCompletion: FitMethod<ObservedCells, ScaledSmOptions<CpModel>, CpModel> = onCells(
  cpModels,
  scaledSmOnCells,
);
