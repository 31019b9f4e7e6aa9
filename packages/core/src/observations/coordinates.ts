import { sum } from "../arrays/statistics.js";
import type { CoordinateList, Shape } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { type Expression, formula } from "../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import type { TuckerModel } from "../models/tucker.js";
import { type CellBatch, predictBatches, sampledProduct, uploadCells, uploadTucker } from "./cell-batch.js";
import { listUnfoldings } from "./list-unfoldings.js";
import type { Observations, TuckerGradient, Unfoldings } from "./observations.js";

const plus = formula.add(formula.input(0), formula.input(1));

/** A list of observed cells, none of them NaN. Time and memory follow the list and the factors, not the shape. */
export class CoordinateObservations implements Observations {
  readonly backend: Backend;
  readonly shape: Shape;
  readonly count: number;
  private readonly batches: readonly (CellBatch & { readonly observed: DeviceArray })[];

  /** The observations last as long as the scope. */
  constructor(
    scope: Scope,
    readonly list: CoordinateList,
  ) {
    this.backend = scope.backend;
    this.shape = list.shape;
    this.count = list.values.length;
    this.batches = uploadCells(scope, list).map((batch) => {
      const data = list.values.subarray(batch.start, batch.start + batch.count);
      return { ...batch, observed: scope.upload({ data, shape: [batch.count] }) };
    });
  }

  /** The model's value at each listed cell. */
  predict(model: TuckerModel): Promise<Float64Array> {
    return predictBatches(this.backend, model, this.batches);
  }

  gradient(model: TuckerModel, loss: Loss, tally?: Expression): Promise<TuckerGradient> {
    return withScope(this.backend, async (outer) => {
      const uploaded = uploadTucker(outer, model);
      let totals: DeviceArray[] = [];
      for (const batch of this.batches) {
        await withScope(this.backend, async (scope) => {
          const product = sampledProduct(scope, uploaded, batch);
          const atCells = (expression: Expression): DeviceArray =>
            scope.map(expression, [product.values, batch.observed], loss.parameters);
          const { core, factors } = product.pullBack(atCells(loss.derivative));
          const value = scope.sumSlices({ ...atCells(loss.value), shape: [1, batch.count] }, 0);
          const terms = tally && atCells(tally);
          const tallies = terms
            ? this.shape.map((length, axis) => scope.scatter(terms, batch.indices[axis], length))
            : [];
          const previous = totals;
          totals = [value, core, ...factors, ...tallies].map((part, n) =>
            previous[n] ? outer.map(plus, [previous[n], part]) : outer.adopt(part, scope),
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
    const predicted = await this.predict(model);
    const { data: values } = await withScope(this.backend, (scope) => {
      const cells = [predicted, this.list.values].map((data) => scope.upload({ data, shape: [this.count] }));
      return scope.download(scope.map(loss.derivative, cells, loss.parameters));
    });
    return listUnfoldings({ ...this.list, values });
  }
}
