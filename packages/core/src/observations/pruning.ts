// Gradient pruning (Cai, Li and Xia, Algorithm 1). For the squared loss on a matrix it is the top-fraction operator of
// robust PCA. A cell is active if its derivative is among the largest of every slice that it lies in.
import { range } from "../arrays/shape.js";
import { sortCells } from "../arrays/sorting.js";
import { selectInPlace } from "../arrays/statistics.js";
import type { Cells, Tensor } from "../arrays/types.js";
import { type Expression, formula } from "../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { zeroAtHoles } from "../backend/sweep.js";
import type { Loss } from "../losses/loss.js";
import type { TuckerModel } from "../models/tucker.js";
import { CoordinateObservations } from "./coordinates.js";
import { DenseObservations } from "./dense.js";
import { listUnfoldings } from "./list-unfoldings.js";
import { type CellSource, expandedSource, linearLoss, type Source } from "./source.js";

export interface Pruning {
  /** The share of each slice's observed cells that may be active. */
  readonly share: number;
  /** How far from zero the sparse part may move a prediction. With no limit, it cancels an active cell's derivative. */
  readonly limit?: number;
}

const { abs, input, less, max, min, parameter, select } = formula;
const magnitude = abs(input(0));
const larger = max(input(0), input(1));
const constant = parameter(0);
/** Input 3 on active cells and input 2 on the others, given the derivative and the threshold. */
const choose = select(less(magnitude, input(1)), input(2), input(3));
const zeroIfActive = select(less(magnitude, input(1)), input(2), 0);
/** The derivative nearest to zero between two ends. A convex loss's derivative only rises. */
const nearestZero = max(input(0), min(input(1), 0));

/** How many cells of a slice along each axis may be active. */
const quotas = ({ shape, count }: Source, share: number): number[] =>
  shape.map((length) => Math.floor((share * count) / length));

/** The loss and its derivative once the sparse part has moved each cell whose derivative reaches its threshold. */
async function prune(
  scope: Scope,
  cells: readonly [estimate: DeviceArray, observed: DeviceArray],
  loss: Loss,
  limit: number,
  thresholdsOf: (magnitudes: DeviceArray) => DeviceArray | Promise<DeviceArray>,
): Promise<{ value: number; derivative: DeviceArray }> {
  const at = (expression: Expression, estimate: DeviceArray): DeviceArray =>
    scope.map(zeroAtHoles(expression), [estimate, cells[1]], loss.parameters);
  const raw = at(loss.derivative, cells[0]);
  const judged = [raw, await thresholdsOf(scope.map(magnitude, [raw]))];
  const value = await scope.sum(zeroIfActive, [...judged, at(loss.value, cells[0])]);
  if (!Number.isFinite(limit)) return { value, derivative: scope.map(zeroIfActive, [...judged, raw]) };
  const ends = [-limit, limit].map((end) => at(loss.derivative, scope.map(constant, [raw], [end])));
  return { value, derivative: scope.map(choose, [...judged, raw, scope.map(nearestZero, ends)]) };
}

function denseThresholds(scope: Scope, magnitudes: DeviceArray, quota: readonly number[]): DeviceArray {
  return quota
    .map((k, axis) => scope.fillSlices(scope.kthLargest(magnitudes, axis, k), magnitudes.shape, axis))
    .reduce((first, second) => scope.map(larger, [first, second]));
}

/** For each listed cell, the largest over its slices of the slice's k-th largest magnitude. */
function listThresholds(cells: Cells, quota: readonly number[]): (magnitudes: Float64Array) => Float64Array {
  const orders = range(quota.length).map((axis) => sortCells(cells, [axis]));
  return (magnitudes) => {
    const thresholds = new Float64Array(magnitudes.length);
    orders.forEach((order, axis) => {
      const sorted = new Float64Array(order.length);
      for (let n = 0; n < order.length; n++) sorted[n] = magnitudes[order[n]];
      const slices = cells.indices[axis];
      for (let start = 0, end = 0; start < order.length; start = end) {
        while (end < order.length && slices[order[end]] === slices[order[start]]) end++;
        const position = end - start - quota[axis];
        const threshold = position < 0 ? 0 : selectInPlace(sorted.subarray(start, end), position);
        for (let n = start; n < end; n++) thresholds[order[n]] = Math.max(thresholds[order[n]], threshold);
      }
    });
    return thresholds;
  };
}

/** The positions of the active cells, in a dense array of values or in those of a list. */
export function activeCells(
  source: Source,
  list: Cells | undefined,
  estimate: Tensor,
  values: Tensor,
  loss: Loss,
  share: number,
): Promise<number[]> {
  return withScope(source.backend, async (scope) => {
    const quota = quotas(source, share);
    if (quota.includes(0)) return [];
    const operands = [scope.upload(estimate), scope.upload(values)];
    const sizes = scope.map(abs(zeroAtHoles(loss.derivative)), operands, loss.parameters);
    const { data } = await scope.download(sizes);
    const thresholds = list
      ? listThresholds(list, quota)(data)
      : (await scope.download(denseThresholds(scope, sizes, quota))).data;
    const active: number[] = [];
    for (let n = 0; n < data.length; n++) if (data[n] > 0 && data[n] >= thresholds[n]) active.push(n);
    return active;
  });
}

/** The same cells, with the best sparse part for each model added to it. Lists serve the Tucker model only. */
export function pruned(source: CellSource, { share, limit = Number.POSITIVE_INFINITY }: Pruning): Source {
  const { backend, shape, count, tucker: cells } = source;
  const quota = quotas(source, share);
  if (quota.includes(0)) return source;
  if (cells instanceof DenseObservations) {
    return expandedSource(source, (scope, estimate, loss) =>
      prune(scope, [estimate, cells.array], loss, limit, (magnitudes) => denseThresholds(scope, magnitudes, quota)),
    );
  }
  const thresholdsOf = listThresholds(cells.list, quota);
  const evaluate = (model: TuckerModel, loss: Loss): Promise<{ value: number; values: Float64Array }> =>
    withScope(backend, async (scope) => {
      const upload = (data: Float64Array): DeviceArray => scope.upload({ data, shape: [count] });
      const { value, derivative } = await prune(
        scope,
        [upload(await cells.predict(model)), upload(cells.list.values)],
        loss,
        limit,
        async (magnitudes) => upload(thresholdsOf((await scope.download(magnitudes)).data)),
      );
      return { value, values: (await scope.download(derivative)).data };
    });
  return {
    ...source,
    tucker: {
      shape,
      count,
      gradient: (model, loss) =>
        withScope(backend, async (scope) => {
          const { value, values } = await evaluate(model, loss);
          return {
            ...(await new CoordinateObservations(scope, { ...cells.list, values }).gradient(model, linearLoss)),
            value,
          };
        }),
      unfoldings: async (_scope, model, loss) =>
        listUnfoldings({ ...cells.list, values: (await evaluate(model, loss)).values }),
    },
  };
}
