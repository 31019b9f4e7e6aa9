import { sizeOf } from "../arrays/shape.js";
import type { Cells } from "../arrays/types.js";
import type { Backend, DeviceIndices, ListRequest } from "../backend/backend.js";
import type { Expression } from "../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import type { TuckerModel } from "../models/tucker.js";

/** Cells per batch. It bounds the temporary arrays, which hold a partly contracted core for each cell. */
const BATCH_SIZE = 8192;
/** A backend's fused operations hold nothing per cell, so their batches only have to bound a download. */
const FUSED_BATCH_SIZE = 2 ** 20;
const MOST_FUSED_AXES = 8;

const isFused = ({ predictList, sweepList }: Backend, order: number): boolean =>
  predictList !== undefined && sweepList !== undefined && order <= MOST_FUSED_AXES;

export interface DeviceTucker {
  readonly core: DeviceArray;
  readonly factors: readonly DeviceArray[];
}

export function uploadTucker(scope: Scope, { core, factors }: TuckerModel): DeviceTucker {
  return { core: scope.upload(core), factors: factors.map((factor) => scope.upload(factor)) };
}

/** A run of listed cells with their indices on a backend. */
export interface CellBatch {
  readonly start: number;
  readonly count: number;
  readonly indices: readonly DeviceIndices[];
}

export function uploadCells(scope: Scope, cells: Cells): CellBatch[] {
  const total = cells.indices[0].length;
  const size = isFused(scope.backend, cells.shape.length) ? FUSED_BATCH_SIZE : BATCH_SIZE;
  return Array.from({ length: Math.ceil(total / size) }, (_, batch) => {
    const start = batch * size;
    const count = Math.min(size, total - start);
    const indices = cells.indices.map((along) => scope.uploadIndices(along.subarray(start, start + count)));
    return { start, count, indices };
  });
}

interface SampledProduct {
  readonly values: DeviceArray;
  /** The adjoint: the gradient by the model's parts, given the derivative by each value. */
  pullBack(derivative: DeviceArray): DeviceTucker;
}

/** The model at a batch of cells: the core is contracted with each cell's row of one factor after another. */
function sampledProduct(scope: Scope, model: DeviceTucker, { count, indices }: CellBatch): SampledProduct {
  const rank = model.core.shape;
  const remaining = rank.map((_, axis) => sizeOf(rank.slice(axis + 1)));
  const perCell = ({ buffer }: DeviceArray, ...shape: number[]): DeviceArray => ({ buffer, shape: [count, ...shape] });
  const rows = model.factors.map((factor, axis) => scope.gather(factor, indices[axis]));
  const core = { buffer: model.core.buffer, shape: [rank[0], remaining[0]] };
  const partials = [scope.multiply(rows[0], core)];
  const before = (axis: number): DeviceArray => perCell(partials[axis - 1], rank[axis], remaining[axis]);
  for (let axis = 1; axis < rank.length; axis++) {
    partials.push(scope.multiply(perCell(rows[axis], 1, rank[axis]), before(axis)));
  }
  return {
    values: perCell(partials[rank.length - 1]),
    pullBack(derivative) {
      const factors: DeviceArray[] = [];
      const scatter = (rowGradients: DeviceArray, axis: number): DeviceArray =>
        scope.scatter(perCell(rowGradients, rank[axis]), indices[axis], model.factors[axis].shape[0]);
      let gradient = derivative;
      for (let axis = rank.length - 1; axis > 0; axis--) {
        const after = perCell(gradient, 1, remaining[axis]);
        factors[axis] = scatter(scope.multiply(after, before(axis), { transposeRight: true }), axis);
        gradient = scope.multiply(perCell(rows[axis], rank[axis], 1), after);
      }
      gradient = perCell(gradient, remaining[0]);
      factors[0] = scatter(scope.multiply(gradient, core, { transposeRight: true }), 0);
      return {
        core: { buffer: scope.multiply(rows[0], gradient, { transposeLeft: true }).buffer, shape: rank },
        factors,
      };
    },
  };
}

function listRequest({ core, factors }: DeviceTucker, { indices }: CellBatch): ListRequest {
  const [shape, buffers] = [factors.map((factor) => factor.shape[0]), factors.map((factor) => factor.buffer)];
  return { shape, rank: core.shape, core: core.buffer, factors: buffers, indices };
}

export function predictBatch(scope: Scope, model: DeviceTucker, batch: CellBatch): DeviceArray {
  const { backend } = scope;
  return backend.predictList && isFused(backend, batch.indices.length)
    ? scope.own(backend.predictList(listRequest(model, batch)), [batch.count])
    : sampledProduct(scope, model, batch).values;
}

/** One batch's loss in one or more terms, its gradient by the core and by each factor, then any tally for each axis. */
export function sweepBatch(
  scope: Scope,
  model: DeviceTucker,
  batch: CellBatch & { readonly observed: DeviceArray },
  { value, derivative, parameters }: Loss,
  tally?: Expression,
): DeviceArray[] {
  const { backend } = scope;
  const request = listRequest(model, batch);
  if (backend.sweepList && isFused(backend, batch.indices.length)) {
    const formulas = { value, derivative, tally };
    const swept = backend.sweepList({ ...request, observed: batch.observed.buffer, formulas, parameters });
    return [
      scope.own(swept.rowValues, [request.shape[0]]),
      scope.own(swept.core, request.rank),
      ...swept.factors.map((gradient, axis) => scope.own(gradient, model.factors[axis].shape)),
      ...(swept.tallies ?? []).map((sums) => scope.own(sums, [sums.length])),
    ];
  }
  const product = sampledProduct(scope, model, batch);
  const atCells = (expression: Expression): DeviceArray =>
    scope.map(expression, [product.values, batch.observed], parameters);
  const { core, factors } = product.pullBack(atCells(derivative));
  const total = scope.sumSlices({ ...atCells(value), shape: [1, batch.count] }, 0);
  const terms = tally && atCells(tally);
  const tallies = terms ? request.shape.map((length, axis) => scope.scatter(terms, batch.indices[axis], length)) : [];
  return [total, core, ...factors, ...tallies];
}

/** The model's value at each listed cell, without forming the array. */
export function predictCells(backend: Backend, model: TuckerModel, cells: Cells): Promise<Float64Array> {
  return withScope(backend, async (outer) => {
    const [uploaded, values] = [uploadTucker(outer, model), new Float64Array(cells.indices[0].length)];
    for (const batch of uploadCells(outer, cells)) {
      const part = await withScope(backend, (scope) => backend.download(predictBatch(scope, uploaded, batch).buffer));
      values.set(part, batch.start);
    }
    return values;
  });
}
