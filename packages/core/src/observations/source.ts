import { range, sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { CoordinateList, NdArray, Shape } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { type Expression, formula } from "../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { zeroAtHoles } from "../backend/sweep.js";
import { type Loss, observation, prediction } from "../losses/loss.js";
import type { AnyModel } from "../models/any-model.js";
import { expandCp } from "../models/cp.js";
import { expandTubal, pullBackTubal } from "../models/tubal.js";
import { expandTucker } from "../models/tucker.js";
import { CoordinateObservations } from "./coordinates.js";
import { type CpGradient, denseCpGradient, listedCpGradient } from "./cp.js";
import { DenseObservations, denseUnfoldings } from "./dense.js";
import type { Gradient, Observations, TubalGradient } from "./observations.js";
import { listedTubes } from "./tubes.js";

/** Data of any kind, as each kind of model sees it. */
export interface Source {
  readonly backend: Backend;
  readonly shape: Shape;
  /** How many numbers were observed. */
  readonly count: number;
  /** The share of an array's energy that observing it keeps: for cells, the share that is observed. */
  readonly gain: number;
  /** Some of the observed numbers, from which thresholds are derived. */
  readonly sample: Float64Array;
  readonly tucker: Observations;
  readonly tubal: TubalGradient;
  readonly cp: CpGradient;
}

/** A loss at a dense estimate, and its derivative by each cell. */
export type DenseLoss = (
  scope: Scope,
  estimate: DeviceArray,
  loss: Loss,
  tally?: Expression,
) => Promise<Omit<Gradient, "parts"> & { readonly derivative: DeviceArray }>;

/** The inner product with the observations. Its gradient pulls them back to a model's parts. */
export const linearLoss: Loss = {
  value: formula.multiply(prediction, observation),
  derivative: observation,
  parameters: [],
};

/** The source for a loss that needs the whole estimate: expand the model, evaluate, pull the derivative back. */
export function expandedSource(facts: Omit<Source, AnyModel["kind"]>, evaluate: DenseLoss): Source {
  const { backend, shape, count } = facts;
  return {
    ...facts,
    tucker: {
      shape,
      count,
      gradient: (model, loss, tally) =>
        withScope(backend, async (scope) => {
          const { derivative, ...sums } = await evaluate(scope, expandTucker(scope, model), loss, tally);
          return { ...(await new DenseObservations(backend, derivative, count).gradient(model, linearLoss)), ...sums };
        }),
      unfoldings: async (scope, model, loss) =>
        denseUnfoldings(backend, (await evaluate(scope, expandTucker(scope, model), loss)).derivative),
    },
    tubal: (model, loss, tally) =>
      withScope(backend, async (scope) => {
        const { derivative, ...sums } = await evaluate(scope, expandTubal(scope, model), loss, tally);
        const { left, right } = await pullBackTubal(scope, model, derivative);
        return { ...sums, parts: [left, right] };
      }),
    cp: (model, loss, tally) =>
      withScope(backend, async (scope) => {
        const { derivative, ...sums } = await evaluate(scope, expandCp(scope, model), loss, tally);
        const pullBack = denseCpGradient(new DenseObservations(backend, derivative, count));
        return { ...(await pullBack(model, linearLoss)), ...sums };
      }),
  };
}

/** The loss of each cell of an estimate against the same cell of `observed`, which has NaN at its holes. */
export const cellwiseLoss =
  (observed: DeviceArray): DenseLoss =>
  async (scope, estimate, loss, tally) => {
    const atCells = (expression: Expression): DeviceArray =>
      scope.map(zeroAtHoles(expression), [estimate, observed], loss.parameters);
    const sliceSums = async (expression: Expression, axes: number): Promise<Float64Array[]> => {
      const terms = atCells(expression);
      const sums = await Promise.all(range(axes).map((axis) => scope.download(scope.sumSlices(terms, axis))));
      scope.free(terms);
      return sums.map(({ data }) => data);
    };
    const [values] = await sliceSums(loss.value, 1);
    const tallies = tally && (await sliceSums(tally, observed.shape.length));
    return { value: sum(values), tallies, derivative: atCells(loss.derivative) };
  };

const SAMPLE_SIZE = 50_000;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** About `size` of the values that are not NaN, of which there are `count`, at places that follow no period. */
export function sampleOf(values: ArrayLike<number>, count: number, size = SAMPLE_SIZE): Float64Array {
  const draws = Math.ceil((values.length * size) / count);
  const sample = new Float64Array(Math.min(draws, values.length));
  let taken = 0;
  for (let n = 0; n < sample.length; n++) {
    const turns = n * GOLDEN_RATIO;
    const value = values[draws < values.length ? Math.floor((turns - Math.floor(turns)) * values.length) : n];
    if (!Number.isNaN(value)) sample[taken++] = value;
  }
  return sample.subarray(0, taken);
}

/** Observed cells of an array. */
export interface CellSource extends Source {
  readonly tucker: DenseObservations | CoordinateObservations;
}

/** The observations last as long as the scope. */
export function observeCells(scope: Scope, data: NdArray | CoordinateList): CellSource["tucker"] {
  return "values" in data ? new CoordinateObservations(scope, data) : DenseObservations.upload(scope, data);
}

/** A dense array with NaN at its holes, or a list of cells. The source lasts as long as the scope. */
export function cellSource(scope: Scope, data: NdArray | CoordinateList): CellSource {
  const tucker = observeCells(scope, data);
  const { backend, shape, count } = tucker;
  const sample = sampleOf("values" in data ? data.values : data.data, count);
  const facts = { backend, shape, count, gain: count / sizeOf(shape), sample };
  return tucker instanceof DenseObservations
    ? { ...expandedSource(facts, cellwiseLoss(tucker.array)), tucker, cp: denseCpGradient(tucker) }
    : { ...facts, tucker, tubal: listedTubes(scope, tucker.list), cp: listedCpGradient(tucker) };
}
