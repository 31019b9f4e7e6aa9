import { reordered, sortCells } from "../arrays/sorting.js";
import { sum } from "../arrays/statistics.js";
import type { CoordinateList, Shape } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import type { Expression } from "../backend/expression.js";
import { SUM } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import type { TuckerModel } from "../models/tucker.js";
import { type CellBatch, predictBatch, sweepBatch, uploadCells, uploadTucker } from "./cell-batch.js";
import { type FibreCache, listUnfoldings } from "./list-unfoldings.js";
import type { Observations, TuckerGradient, Unfoldings } from "./observations.js";

function isRising(indices: Int32Array): boolean {
  for (let n = 1; n < indices.length; n++) if (indices[n] < indices[n - 1]) return false;
  return true;
}

/** A list of observed cells, none of them NaN. Time and memory follow the list and the factors, not the shape. */
export class CoordinateObservations implements Observations {
  readonly backend: Backend;
  readonly shape: Shape;
  readonly count: number;
  /** Which listed cell each one on the backend is, if their orders differ. */
  private readonly order?: Int32Array;
  private readonly fibres: FibreCache = [];
  private readonly batches: readonly (CellBatch & { readonly observed: DeviceArray })[];

  /** The observations last as long as the scope. */
  constructor(
    scope: Scope,
    readonly list: CoordinateList,
  ) {
    this.backend = scope.backend;
    this.shape = list.shape;
    this.count = list.values.length;
    // Cells with the same first index share most of the work, so they are kept together.
    this.order = isRising(list.indices[0]) ? undefined : sortCells(list, [0]);
    const { order } = this;
    const sorted = order ? { ...list, indices: list.indices.map((along) => reordered(along, order)) } : list;
    this.batches = uploadCells(scope, sorted).map((batch) => {
      const end = batch.start + batch.count;
      const data = order
        ? reordered(list.values, order.subarray(batch.start, end))
        : list.values.subarray(batch.start, end);
      return { ...batch, observed: scope.upload({ data, shape: [batch.count] }) };
    });
  }

  /** The model's value at each listed cell. */
  predict(model: TuckerModel): Promise<Float64Array> {
    return this.evaluate(model);
  }

  gradient(model: TuckerModel, loss: Loss, tally?: Expression): Promise<TuckerGradient> {
    return withScope(this.backend, async (outer) => {
      const uploaded = uploadTucker(outer, model);
      let totals: DeviceArray[] = [];
      for (const batch of this.batches) {
        await withScope(this.backend, async (scope) => {
          const previous = totals;
          totals = sweepBatch(scope, uploaded, batch, loss, tally).map((part, n) =>
            previous[n] ? outer.map(SUM, [previous[n], part]) : outer.adopt(part, scope),
          );
          outer.free(...previous);
        });
      }
      const [value, core, ...rest] = await Promise.all(totals.map((total) => outer.download(total)));
      const order = this.shape.length;
      const tallies = tally && rest.slice(order).map(({ data }) => data);
      return { value: sum(value.data), core, factors: rest.slice(0, order), tallies };
    });
  }

  async unfoldings(_scope: Scope, model: TuckerModel, loss: Loss): Promise<Unfoldings> {
    return listUnfoldings({ ...this.list, values: await this.evaluate(model, loss) }, this.fibres);
  }

  /** At each listed cell: the model's value, or the derivative of a loss. */
  private evaluate(model: TuckerModel, loss?: Loss): Promise<Float64Array> {
    return withScope(this.backend, async (outer) => {
      const [uploaded, values, { order }] = [uploadTucker(outer, model), new Float64Array(this.count), this];
      for (const batch of this.batches) {
        const part = await withScope(this.backend, (scope) => {
          const predicted = predictBatch(scope, uploaded, batch);
          const result = loss ? scope.map(loss.derivative, [predicted, batch.observed], loss.parameters) : predicted;
          return this.backend.download(result.buffer);
        });
        if (order) for (let n = 0; n < part.length; n++) values[order[batch.start + n]] = part[n];
        else values.set(part, batch.start);
      }
      return values;
    });
  }
}
