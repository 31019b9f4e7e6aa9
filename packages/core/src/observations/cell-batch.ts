import { sizeOf } from "../arrays/shape.js";
import type { Cells } from "../arrays/types.js";
import type { Backend, DeviceIndices } from "../backend/backend.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import type { TuckerModel } from "../models/tucker.js";

/** Cells per batch. It bounds the temporary arrays, which hold a partly contracted core for each cell. */
const BATCH_SIZE = 8192;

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
  return Array.from({ length: Math.ceil(total / BATCH_SIZE) }, (_, batch) => {
    const start = batch * BATCH_SIZE;
    const count = Math.min(BATCH_SIZE, total - start);
    const indices = cells.indices.map((along) => scope.uploadIndices(along.subarray(start, start + count)));
    return { start, count, indices };
  });
}

export interface SampledProduct {
  readonly values: DeviceArray;
  /** The adjoint: the gradient by the model's parts, given the derivative by each value. */
  pullBack(derivative: DeviceArray): DeviceTucker;
}

/** The model at a batch of cells: the core is contracted with each cell's row of one factor after another. */
export function sampledProduct(scope: Scope, model: DeviceTucker, { count, indices }: CellBatch): SampledProduct {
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

/** The model's value at each cell of the batches. */
export function predictBatches(
  backend: Backend,
  model: TuckerModel,
  batches: readonly CellBatch[],
): Promise<Float64Array> {
  return withScope(backend, async (outer) => {
    const uploaded = uploadTucker(outer, model);
    const values = new Float64Array(batches.reduce((total, { count }) => total + count, 0));
    for (const batch of batches) {
      const { data } = await withScope(backend, (scope) =>
        scope.download(sampledProduct(scope, uploaded, batch).values),
      );
      values.set(data, batch.start);
    }
    return values;
  });
}

/** The model's value at each listed cell, without forming the array. */
export function predictCells(backend: Backend, model: TuckerModel, cells: Cells): Promise<Float64Array> {
  return withScope(backend, (scope) => predictBatches(backend, model, uploadCells(scope, cells)));
}
