import { range, sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import { type Expression, formula } from "../backend/expression.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { sweep, zeroAtHoles } from "../backend/sweep.js";
import type { Loss } from "../losses/loss.js";
import { expandTucker, type TuckerModel } from "../models/tucker.js";
import type { Observations, TuckerGradient, Unfoldings } from "./observations.js";

const square = formula.multiply(formula.input(0), formula.input(0));

/** An array on a backend, with NaN at its holes. */
export class DenseObservations implements Observations {
  readonly shape: Shape;

  constructor(
    readonly backend: Backend,
    readonly array: DeviceArray,
    readonly count: number,
  ) {
    this.shape = array.shape;
  }

  /** The observations last as long as the scope. */
  static upload(scope: Scope, array: NdArray): DenseObservations {
    const { data } = array;
    let count = 0;
    for (let cell = 0; cell < data.length; cell++) if (!Number.isNaN(data[cell])) count++;
    return new DenseObservations(scope.backend, scope.upload(array), count);
  }

  /** One sweep with the model as (first factor) · (the rest), then the chain rule through the rest. */
  gradient(model: TuckerModel, loss: Loss, tally?: Expression): Promise<TuckerGradient> {
    return withScope(this.backend, async (scope) => {
      const [rows, ...others] = this.shape;
      const axes = range(this.shape.length).slice(1);
      const factors = model.factors.map((factor) => scope.upload(factor));
      const partials = [scope.upload(model.core)];
      for (const axis of axes) partials.push(scope.modeProduct(partials[axis - 1], axis, factors[axis]));
      const rest = partials[axes.length];

      const swept = sweep(this.backend, {
        observed: this.array.buffer,
        left: factors[0].buffer,
        right: rest.buffer,
        rows,
        columns: sizeOf(others),
        rank: model.core.shape[0],
        formulas: { value: loss.value, derivative: loss.derivative, tally },
        parameters: loss.parameters,
      });
      const rowValues = scope.own(swept.rowValues, [rows]);
      const gradients = [scope.own(swept.leftGradient, factors[0].shape)];
      let gradient = scope.own(swept.rightGradient, rest.shape);
      const tallies: DeviceArray[] = [];
      if (swept.tally) {
        const columns = scope.own(swept.tally.columns, others);
        tallies.push(scope.own(swept.tally.rows, [rows]), ...axes.map((axis) => scope.sumSlices(columns, axis - 1)));
      }
      for (const axis of axes.toReversed()) {
        gradients[axis] = scope.sliceProducts(gradient, partials[axis - 1], axis);
        gradient = scope.modeProduct(gradient, axis, factors[axis], { transpose: true });
      }

      const download = (arrays: DeviceArray[]): Promise<Tensor[]> => Promise.all(arrays.map((a) => scope.download(a)));
      const [[values, core], factorGradients, sliceTallies] = await Promise.all(
        [[rowValues, gradient], gradients, tallies].map(download),
      );
      return {
        value: sum(values.data),
        core,
        factors: factorGradients,
        tallies: tally && sliceTallies.map(({ data }) => data),
      };
    });
  }

  /** The loss's derivative at each cell of a dense estimate, with 0 at holes. */
  derivative(scope: Scope, estimate: DeviceArray, loss: Loss): DeviceArray {
    return scope.map(zeroAtHoles(loss.derivative), [estimate, this.array], loss.parameters);
  }

  /** The same for a model. */
  derivativeAt(scope: Scope, model: TuckerModel, loss: Loss): DeviceArray {
    const estimate = expandTucker(scope, model);
    const derivative = this.derivative(scope, estimate, loss);
    scope.free(estimate);
    return derivative;
  }

  async unfoldings(scope: Scope, model: TuckerModel, loss: Loss): Promise<Unfoldings> {
    return denseUnfoldings(scope.backend, this.derivativeAt(scope, model, loss));
  }
}

/** The unfoldings of an array that has no holes. */
export function denseUnfoldings(backend: Backend, array: DeviceArray): Unfoldings {
  return {
    gramTimes: (axis, probe) =>
      withScope(backend, (scope) => {
        const projected = scope.modeProduct(array, axis, scope.upload(probe), { transpose: true });
        return scope.download(scope.sliceProducts(array, projected, axis));
      }),
    gramDiagonal: (axis) =>
      withScope(
        backend,
        async (scope) => (await scope.download(scope.sumSlices(scope.map(square, [array]), axis))).data,
      ),
  };
}
