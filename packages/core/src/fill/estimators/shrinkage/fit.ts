// Real data has no exact rank. Here every direction of every axis is kept, and shrunk by how weak it is.
// The array is filled and its patterns are relearned in turn, while held-out cells steer the weights.

import type { Sample } from "../../../arrays/grid.js";
import { sizeOf } from "../../../arrays/shape.js";
import { mean, median, sum } from "../../../arrays/statistics.js";
import type { FloatArray, NdArray, Shape, Tensor } from "../../../arrays/types.js";
import { formula } from "../../../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { loop } from "../../../loops/index.js";
import { absoluteErrors } from "../../../noise/misfits.js";
import { fitNoise, type NoiseModel, noiseAt } from "../../../noise/noise-model.js";
import type { Run } from "../../../run/run.js";
import type { Solver } from "../../../solvers/driver.js";
import type { StopReason } from "../../../solvers/progress.js";
import { balanceKinds } from "../../holdout/compare.js";
import type { Holdout } from "../../holdout/hidden-cells.js";
import { LONGEST_FULL_AXIS, learnPatterns } from "./axis-terms.js";
import { Filling } from "./filling.js";
import type { MeanPicture } from "./mean-picture.js";
import { Precision } from "./precision.js";
import { type Tuned, WeightTuner } from "./tuner.js";

export interface ShrinkageModel extends Tuned {
  /** It models the square roots of the scaled values. */
  readonly onRoots: boolean;
  /** It models the differences from this. */
  readonly mean?: MeanPicture;
  /** For each axis, what `learnPatterns` returns, if the axis has patterns. */
  readonly patterns: readonly (Tensor | undefined)[];
}

export interface ShrinkageState {
  readonly model: ShrinkageModel;
  /** The variance of a filled cell's error. */
  readonly variance: number;
  readonly expected: FloatArray;
  readonly filled?: FloatArray;
}

export interface ShrinkageData {
  readonly array: NdArray<FloatArray>;
  /** Observed cells, from which the noise is estimated, and how finely each is resolved. */
  readonly sample: Sample;
  readonly resolution: Float64Array;
  /** Most holes lie in long gaps, so the hold-out takes whole stretches. */
  readonly hidesGaps: boolean;
  /** The first fill is a smooth one, and already close. */
  readonly startsLined?: boolean;
}

type RoundState = Pick<ShrinkageState, "model" | "variance">;

/** The most rounds of tuning, the rounds on all cells, and the steps per fill. Large arrays get fewer. */
function effortFor({ array: { shape }, hidesGaps, startsLined }: ShrinkageData): {
  tuning: number;
  final: number;
  steps: number;
} {
  const multiplications = sizeOf(shape) * sum(shape.map((length) => (length > LONGEST_FULL_AXIS ? 150 : length + 20)));
  // Scattered holes go on gaining. Long gaps may drift, once no held-out cell keeps watch.
  if (multiplications < 4e7) return { tuning: 40, final: hidesGaps ? 5 : 14, steps: 8 };
  // A round on all cells costs half of one that tunes, and from a close start the weights need few.
  if (startsLined) return multiplications < 3e8 ? { tuning: 8, final: 7, steps: 4 } : { tuning: 5, final: 3, steps: 4 };
  if (multiplications < 3e8) return { tuning: 24, final: 3, steps: 4 };
  return multiplications < 2e9 ? { tuning: 12, final: 2, steps: 4 } : { tuning: 8, final: 2, steps: 3 };
}

/** The rounds at which the noise is estimated anew: often while the fill still changes much. */
const NOISE_ROUNDS = [1, 2, 4, 7, 11, 16, 22, 30];
const PARDON_ROUNDS = [1, 3, 6, 10, 15];
/** A step of the weights that raises the held-out error by this factor has overshot, and is taken back. */
const SETBACK = 1.05;
/** The patterns are learned this far ahead along the fill's last move, which shortens the slow tail of EM. */
const LOOK_AHEAD = 0.5;
/** A slice's Gram entry gets the fills' variance times (its share of free cells + FLOOR), times SHARE. */
const VARIANCE = { share: 0.6, floor: 0.2 };
const ahead = formula.add(
  formula.input(0),
  formula.multiply(
    formula.multiply(LOOK_AHEAD, formula.input(2)),
    formula.subtract(formula.input(0), formula.input(1)),
  ),
);

/** With far fewer fibres than slices, an axis's patterns would only be the data's own noise. */
export const hasPatterns = (shape: Shape, axis: number): boolean =>
  shape[axis] > 1 && shape[axis] ** 2 <= 4 * sizeOf(shape);

/** Tuning takes smooth data towards a strong interaction, and believes its edges. So that starts part of the way there. */
const FIRST = { rough: { interaction: 1, clip: 5 }, smooth: { interaction: 10, clip: 15 } };

export function initialModel(
  shape: Shape,
  smoothed: readonly boolean[],
  onRoots: boolean,
  isSmooth: boolean,
): ShrinkageModel {
  const terms = (axis: number, size: number): Float64Array =>
    Float64Array.of(
      Number(hasPatterns(shape, axis)),
      size,
      ...[0.1, 0.03].map((weight) => (smoothed[axis] ? weight : 0)),
    );
  const together = shape
    .map((_, axis) => terms(axis, hasPatterns(shape, axis) ? 0.02 : 0.2))
    .map((weights) => weights.map((weight) => weight / sum(weights)));
  const { interaction, clip } = isSmooth ? FIRST.smooth : FIRST.rough;
  const weights = { alone: shape.map((_, axis) => terms(axis, 0)), together, interaction };
  return { onRoots, patterns: shape.map(() => undefined), weights, clip };
}

/** Relearns the patterns of some axes from the filled array. */
export async function relearn(
  run: Run,
  scope: Scope,
  source: DeviceArray,
  free: DeviceArray,
  { model, variance }: RoundState,
  axes: readonly number[] = [...source.shape.keys()],
): Promise<ShrinkageModel> {
  const { shape } = source;
  const patterns = [...model.patterns];
  for (const axis of axes.filter((some) => hasPatterns(shape, some))) {
    const { data: freeCells } = await scope.download(scope.sumSlices(free, axis));
    const variances = freeCells.map(
      (cells) => VARIANCE.share * variance * ((cells * shape[axis]) / sizeOf(shape) + VARIANCE.floor),
    );
    patterns[axis] = await learnPatterns(scope, source, axis, variances, patterns[axis], run.random);
  }
  return { ...model, patterns };
}

/** The held-out errors that are not outliers, and their balanced gradient by the predictions. */
function judgeFill(
  holdout: Holdout,
  predicted: Float64Array,
  noise: NoiseModel,
): { usual: Float64Array; shares: Float64Array; slopes: Float64Array } {
  const errors = absoluteErrors(predicted, holdout.values);
  const levels = noiseAt(holdout, noise, predicted);
  const usual = withoutOutliers(errors, levels, noise.threshold);
  const shares = balanceKinds(holdout, usual);
  return { usual, shares, slopes: slopesOf(predicted, holdout.values, errors, shares) };
}

const withoutOutliers = loop(
  (errors: Float64Array, levels: Float64Array, threshold: number): Float64Array => {
    const cap = 1.5 * threshold * Math.max(1, median(errors.map((error, n) => error / levels[n])));
    return errors.map((error, n) => (error < cap * levels[n] ? error : 0));
  },
  () => [median],
);

const slopesOf = loop(
  (predicted: Float64Array, observed: Float64Array, errors: Float64Array, shares: Float64Array): Float64Array => {
    const softness = median(errors) + 1e-12;
    return predicted.map(
      (value, n) => (errors.length * shares[n] * (value - observed[n])) / Math.max(errors[n], softness),
    );
  },
  () => [median],
);

/** One round after another. With a hold-out, whose cells are holes in the data, the weights are tuned too. */
async function* rounds(
  run: Run,
  outer: Scope,
  filling: Filling,
  data: ShrinkageData,
  start: RoundState,
  holdout?: Holdout,
): Solver<RoundState> {
  const { shape } = filling;
  const { sample, resolution } = data;
  const [sampled, heldOut] = [sample, holdout ?? sample].map(({ positions }) =>
    outer.uploadIndices(new Int32Array(positions)),
  );
  const { tuning, final, steps } = effortFor(data);
  // Weights that were tuned without an odd stretch would spread it over the holes, so such a stretch is pardoned last.
  const pardons = holdout ? PARDON_ROUNDS.filter((round) => 2 * round < tuning) : [data.hidesGaps ? final - 1 : 0];
  const tuner = new WeightTuner();
  let { model, variance } = start;
  let previous = outer.map(formula.input(0), [filling.filled]);
  let noise: NoiseModel | undefined;
  let history: { errors: Float64Array; score: number } | undefined;
  let beforeStep: ShrinkageModel | undefined;

  for (let round = 0, count = holdout ? tuning : final; round < count; round++) {
    await withScope(outer.backend, async (scope) => {
      if (!noise || (holdout && NOISE_ROUNDS.includes(round))) {
        noise = fitNoise({
          ...sample,
          observed: sample.values,
          expected: await scope.pick(filling.expected, sampled),
          resolution,
        });
      }
      filling.anchor({ ...noise, clip: model.clip });
      const source = round > 1 ? scope.map(ahead, [filling.filled, previous, filling.free]) : filling.filled;
      outer.free(previous);
      previous = outer.map(formula.input(0), [filling.filled]);
      model = await relearn(run, scope, source, filling.free, { model, variance });
      scope.free(source);
      const precision = new Precision(scope, shape, model.patterns, model.weights);
      const formerExpected = beforeStep && scope.map(formula.input(0), [filling.expected]);
      await filling.fill(precision, steps);
      if (pardons.includes(round)) await filling.pardon(precision, noise, steps);
      if (!holdout) return;

      const predicted = await scope.pick(filling.filled, heldOut);
      const { usual, shares, slopes } = judgeFill(holdout, predicted, noise);
      // Which cells count as outliers changes, so rounds are compared in a chain, each on the latest choice.
      const errors = absoluteErrors(predicted, holdout.values);
      const earlier =
        history?.errors.reduce((total, error, n) => total + (usual[n] > 0 ? shares[n] * error : 0), 0) ?? 1;
      if (beforeStep && formerExpected && earlier * SETBACK < 1) {
        filling.restore(previous, formerExpected);
        [model, beforeStep] = [beforeStep, undefined];
        tuner.slowDown();
        return;
      }
      if (formerExpected) scope.free(formerExpected);
      variance = (Math.PI / 2) * mean(usual) ** 2;
      history = { errors, score: (history?.score ?? 1) / earlier };
      if (!tuner.isWorthContinuing(history.score)) count = 0;
      if ((round === 0 && !data.startsLined) || round >= count - 1) return;

      // The held-out error changes with a weight by −⟨λ, ∂Q · filled⟩, where Q · λ is its gradient by the fill.
      const { buffer } = scope.scatter(scope.upload({ data: slopes, shape: [slopes.length] }), heldOut, sizeOf(shape));
      const [adjoint, pull] = await precision.solve(scope, { load: { buffer, shape } }, filling.free, steps - 1);
      const clip = await scope.dot(pull, filling.byClip);
      scope.free(pull, { buffer, shape });
      const gains = { weights: await precision.sensitivities(adjoint, filling.filled), clip };
      [beforeStep, model] = [model, { ...model, ...tuner.step(model, gains) }];
    });
    yield { model: { model, variance }, loss: Math.sqrt(variance), change: 1 };
  }
  return "converged";
}

/** Undefined if the fit diverged. */
export function fitShrinkage(
  run: Run,
  data: ShrinkageData,
  start: ShrinkageState,
  holdout?: Holdout,
): Promise<(ShrinkageState & { filled: FloatArray; stopReason: StopReason }) | undefined> {
  const backend = run.fastBackend;
  return withScope(backend, async (scope) => {
    const filling = new Filling(scope, data.array, start);
    const { model, stopReason } = await run.drive(rounds(run, scope, filling, data, start, holdout), start, {
      tolerance: 0,
    });
    if (stopReason === "diverged") return undefined;
    return {
      ...model,
      stopReason,
      expected: await backend.download(filling.expected.buffer),
      filled: await backend.download(filling.filled.buffer),
    };
  });
}
