// The loss of a CP model on observed cells, and its gradient by each factor.
import { range } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import { transpose, zeros } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import type { Expression } from "../backend/expression.js";
import { type DeviceArray, withScope } from "../backend/scope.js";
import { sweep } from "../backend/sweep.js";
import type { Loss } from "../losses/loss.js";
import { asMatrices, type CpModel, cpAt, pullBackKhatriRao, rankOfCp, rowAxes } from "../models/cp.js";
import type { CoordinateObservations } from "./coordinates.js";
import type { DenseObservations } from "./dense.js";
import type { Gradient } from "./observations.js";

export type CpGradient = (model: CpModel, loss: Loss, tally?: Expression) => Promise<Gradient>;

/** One sweep with the model as a product of two Khatri-Rao products, then the chain rule through each. */
export const denseCpGradient =
  ({ backend, array, shape }: DenseObservations): CpGradient =>
  (model, { value, derivative, parameters }, tally) =>
    withScope(backend, async (scope) => {
      const count = rowAxes(shape);
      const [left, right] = asMatrices(model).map((matrix) => scope.upload(matrix));
      const [rows, rank, columns] = [...left.shape, right.shape[1]];
      const operands = { observed: array.buffer, left: left.buffer, right: right.buffer, rows, columns, rank };
      const swept = sweep(backend, { ...operands, formulas: { value, derivative, tally }, parameters });
      const sliceSums = (sums: DeviceArray["buffer"], axes: Shape): DeviceArray[] => {
        const owned = scope.own(sums, axes);
        return range(axes.length).map((axis) => scope.sumSlices(owned, axis));
      };
      const results = [
        scope.own(swept.rowValues, [rows]),
        scope.own(swept.leftGradient, left.shape),
        scope.own(swept.rightGradient, right.shape),
        ...(swept.tally ? sliceSums(swept.tally.rows, shape.slice(0, count)) : []),
        ...(swept.tally ? sliceSums(swept.tally.columns, shape.slice(count)) : []),
      ];
      const [values, byLeft, byRight, ...tallies] = await Promise.all(results.map((part) => scope.download(part)));
      return {
        value: sum(values.data),
        parts: [
          ...pullBackKhatriRao(model.factors.slice(0, count), byLeft),
          ...pullBackKhatriRao(model.factors.slice(count), transpose(byRight)),
        ],
        tallies: tally && tallies.map(({ data }) => data),
      };
    });

/** The gradient by one factor, given the derivative by each listed cell. */
function pullBackCells(model: CpModel, indices: readonly Int32Array[], slopes: Float64Array, axis: number): Tensor {
  const [rank, gradient] = [rankOfCp(model), zeros(model.factors[axis].shape)];
  const terms = new Float64Array(rank);
  for (let n = 0; n < slopes.length; n++) {
    for (let r = 0; r < rank; r++) terms[r] = slopes[n];
    for (let other = 0; other < indices.length; other++) {
      const { data } = model.factors[other];
      if (other !== axis) for (let r = 0, at = indices[other][n] * rank; r < rank; r++) terms[r] *= data[at + r];
    }
    for (let r = 0, at = indices[axis][n] * rank; r < rank; r++) gradient.data[at + r] += terms[r];
  }
  return gradient;
}

/** The same at listed cells, in time that follows the list times the rank. The backend evaluates only the loss. */
export const listedCpGradient =
  ({ backend, list }: CoordinateObservations): CpGradient =>
  (model, loss, tally) =>
    withScope(backend, async (scope) => {
      const { shape, indices } = list;
      const cells = [cpAt(model, list), list.values].map((data) => scope.upload({ data, shape: [data.length] }));
      const [values, slopes, terms] = await Promise.all(
        [loss.value, loss.derivative, ...(tally ? [tally] : [])].map(
          async (formula) => (await scope.download(scope.map(formula, cells, loss.parameters))).data,
        ),
      );
      const sliceSums = (length: number, axis: number): Float64Array => {
        const sums = new Float64Array(length);
        for (let n = 0; n < terms.length; n++) sums[indices[axis][n]] += terms[n];
        return sums;
      };
      return {
        value: sum(values),
        parts: shape.map((_, axis) => pullBackCells(model, indices, slopes, axis)),
        tallies: tally && shape.map(sliceSums),
      };
    });
