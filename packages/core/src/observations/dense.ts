import { addScaled } from "../arrays/loops.js";
import { range, rowBlocks, sizeOf } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import type { NdArray, Shape, Tensor } from "../arrays/types.js";
import type { Backend } from "../backend/backend.js";
import type { Expression } from "../backend/expression.js";
import { SQUARE } from "../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../backend/scope.js";
import { sweep, zeroAtHoles } from "../backend/sweep.js";
import type { Loss } from "../losses/loss.js";
import { expandTucker, type TuckerModel } from "../models/tucker.js";
import type { Observations, TuckerGradient, Unfoldings } from "./observations.js";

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
    return scope.update(zeroAtHoles(loss.derivative), [expandTucker(scope, model), this.array], loss.parameters);
  }

  async unfoldings(scope: Scope, model: TuckerModel, loss: Loss): Promise<Unfoldings> {
    return denseUnfoldings(scope.backend, this.derivativeAt(scope, model, loss));
  }
}

/** The sum of squares of each slice along each axis. The squares are formed for a few rows at a time. */
async function sliceSquares(backend: Backend, array: DeviceArray): Promise<Float64Array[]> {
  const { shape } = array;
  const totals = shape.map((length) => new Float64Array(length));
  for (const [start, end] of rowBlocks(shape)) {
    await withScope(backend, async (scope) => {
      const rows = scope.uploadIndices(new Int32Array(end - start).map((_, n) => start + n));
      const squares = scope.update(SQUARE, [scope.gather(array, rows)]);
      const rest = {
        ...scope.sumSlices({ ...squares, shape: [end - start, sizeOf(shape.slice(1))] }, 1),
        shape: shape.slice(1),
      };
      const sums = [
        scope.sumSlices(squares, 0),
        ...range(rest.shape.length).map((axis) => scope.sumSlices(rest, axis)),
      ];
      const [own, ...others] = await Promise.all(sums.map((part) => scope.download(part)));
      totals[0].set(own.data, start);
      for (const [n, { data }] of others.entries()) addScaled(totals[n + 1], totals[n + 1], data, 1);
    });
  }
  return totals;
}

/** The unfoldings of an array that has no holes. */
export function denseUnfoldings(backend: Backend, array: DeviceArray): Unfoldings {
  let diagonals: Promise<Float64Array[]> | undefined;
  return {
    gramTimes: (axis, probe) =>
      withScope(backend, (scope) => {
        const projected = scope.modeProduct(array, axis, scope.upload(probe), { transpose: true });
        return scope.download(scope.sliceProducts(array, projected, axis));
      }),
    async gramDiagonal(axis) {
      diagonals ??= sliceSquares(backend, array);
      return (await diagonals)[axis];
    },
  };
}
