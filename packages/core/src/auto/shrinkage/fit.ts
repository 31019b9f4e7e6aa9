// Real data has no exact rank. Here every direction of every axis is kept, and shrunk by how weak it is.
// The array is filled and its patterns are relearned in turn, while held-out cells steer the weights.
import { sizeOf } from "../../arrays/shape.js";
import { mean, median, sum } from "../../arrays/statistics.js";
import type { FloatArray, NdArray, Shape, Tensor } from "../../arrays/types.js";
import { formula } from "../../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../../backend/scope.js";
import type { Solver } from "../../solvers/driver.js";
import { absoluteErrors } from "../errors.js";
import type { Sample } from "../grid.js";
import { balanceKinds, type Holdout } from "../holdout.js";
import { fitNoise, type NoiseModel, noiseAt } from "../noise.js";
import type { Session } from "../session.js";
import { addScaled, learnPatterns, product } from "./axis-terms.js";
import { Filling } from "./filling.js";
import { Precision, type Weights } from "./precision.js";
import { WeightTuner } from "./tuner.js";

export interface ShrinkageModel {
  readonly kind: "shrinkage";
  /** For each axis, what `learnPatterns` returns, if the axis has patterns. */
  readonly patterns: readonly (Tensor | undefined)[];
  readonly weights: Weights;
  /** Misfits count in full up to this many noise levels. */
  readonly clip: number;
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
}

const TUNING_ROUNDS = 20;
const FINAL_ROUNDS = 4;
const STEPS_PER_ROUND = 5;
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
const hasPatterns = (shape: Shape, axis: number): boolean => shape[axis] > 1 && shape[axis] ** 2 <= 4 * sizeOf(shape);

export function initialModel(shape: Shape, ordered: readonly boolean[]): ShrinkageModel {
  const terms = (axis: number, size: number): Float64Array =>
    Float64Array.of(
      Number(hasPatterns(shape, axis)),
      size,
      ...[0.1, 0.03].map((weight) => (ordered[axis] ? weight : 0)),
    );
  const together = shape
    .map((_, axis) => terms(axis, hasPatterns(shape, axis) ? 0.02 : 0.2))
    .map((weights) => weights.map((weight) => weight / sum(weights)));
  const weights = { alone: shape.map((_, axis) => terms(axis, 0)), together, interaction: 1 };
  return { kind: "shrinkage", patterns: shape.map(() => undefined), weights, clip: 5 };
}

/** One round after another. With a hold-out, whose cells are holes in the data, the weights are tuned too. */
async function* rounds(
  session: Session,
  outer: Scope,
  filling: Filling,
  data: ShrinkageData,
  start: Pick<ShrinkageState, "model" | "variance">,
  holdout?: Holdout,
): Solver<Pick<ShrinkageState, "model" | "variance">> {
  const { shape } = filling;
  const { sample, resolution } = data;
  const sampled = outer.uploadIndices(new Int32Array(sample.positions));
  const heldOut = holdout && { ...holdout, at: outer.uploadIndices(new Int32Array(holdout.positions)) };
  const count = holdout ? TUNING_ROUNDS : FINAL_ROUNDS;
  const tuner = new WeightTuner(count);
  let { model, variance } = start;
  let previous: DeviceArray | undefined;
  let noise: NoiseModel | undefined;

  for (let round = 0; round < count; round++) {
    await withScope(outer.backend, async (scope) => {
      if (!noise || round < 4 || round % 3 === 0) {
        noise = fitNoise({
          ...sample,
          observed: sample.values,
          expected: await scope.pick(filling.expected, sampled),
          resolution,
        });
      }
      filling.anchor({ ...noise, clip: model.clip });
      const source =
        previous && round > 1 ? scope.map(ahead, [filling.filled, previous, filling.free]) : filling.filled;
      if (previous) outer.free(previous);
      previous = outer.map(formula.input(0), [filling.filled]);
      const patterns: (Tensor | undefined)[] = [];
      for (const [axis, length] of shape.entries()) {
        const free = (await scope.download(scope.sumSlices(filling.free, axis))).data;
        const variances = free.map(
          (cells) => VARIANCE.share * variance * ((cells * length) / sizeOf(shape) + VARIANCE.floor),
        );
        patterns.push(
          hasPatterns(shape, axis)
            ? await learnPatterns(scope, source, axis, variances, model.patterns[axis], session.random)
            : undefined,
        );
      }
      scope.free(source);
      model = { ...model, patterns };
      const precision = new Precision(scope, shape, patterns, model.weights);
      await filling.fill(precision, STEPS_PER_ROUND);
      if (!heldOut) return;

      // The held-out error changes with a weight by −⟨λ, ∂Q · filled⟩, where Q·λ is its gradient by the fill.
      const predicted = await scope.pick(filling.filled, heldOut.at);
      const errors = absoluteErrors(predicted, heldOut.values);
      const levels = noiseAt(heldOut, noise, predicted);
      const typical = median(errors.map((error, n) => error / levels[n]));
      const cap = 1.5 * noise.threshold * Math.max(1, typical);
      const usual = errors.map((error, n) => (error < cap * levels[n] ? error : 0));
      variance = (Math.PI / 2) * mean(usual) ** 2;
      if (round === 0 || round === count - 1) return;
      const [shares, softness] = [balanceKinds(heldOut, usual), median(errors) + 1e-12];
      const slopes = predicted.map(
        (value, n) => (errors.length * shares[n] * (value - heldOut.values[n])) / Math.max(errors[n], softness),
      );
      const load = {
        buffer: scope.scatter(scope.upload({ data: slopes, shape: [slopes.length] }), heldOut.at, sizeOf(shape)).buffer,
        shape,
      };
      const adjoint = await precision.solve(
        scope,
        scope.map(addScaled, [load, load], [-1]),
        filling.free,
        STEPS_PER_ROUND - 1,
        load,
      );
      const byClip = await scope.sum(product, [await precision.times(scope, adjoint), filling.byClip]);
      model = { ...model, ...tuner.step(model, await precision.sensitivities(adjoint, filling.filled), byClip, round) };
    });
    yield { model: { model, variance }, loss: Math.sqrt(variance), change: 1 };
  }
  return "converged";
}

/** Undefined if the fit diverged. */
export function fitShrinkage(
  session: Session,
  data: ShrinkageData,
  start: ShrinkageState,
  holdout?: Holdout,
): Promise<(ShrinkageState & { filled: FloatArray }) | undefined> {
  const backend = session.fastBackend;
  return withScope(backend, async (scope) => {
    const filling = new Filling(scope, data.array, start);
    const { model, stopReason } = await session.drive(rounds(session, scope, filling, data, start, holdout), start, {
      tolerance: 0,
    });
    if (stopReason === "diverged") return undefined;
    return {
      ...model,
      expected: await backend.download(filling.expected.buffer),
      filled: await backend.download(filling.filled.buffer),
    };
  });
}
