// What the papers compare with. Neither belongs in the library.
import type { NdArray, StoppingOptions, Tensor, TuckerModel } from "@lowrank/core";
import { Matrix, solve } from "ml-matrix";

/**
 * Plain gradient descent is a scaled method without its scaling. The papers divide its step by the largest singular
 * value, which is 1 in all their problems.
 */
export const plainGradient = { preconditioner: (gradient: readonly Tensor[]): readonly Tensor[] => gradient };

/** For each slice of a matrix with holes along an axis, the least-squares row given the other factor. */
function bestFactor({ data, shape }: NdArray, axis: number, other: Tensor): Tensor {
  const [count, rank] = other.shape;
  const [stride, otherStride] = axis === 0 ? [shape[1], 1] : [1, shape[1]];
  const factor = new Float64Array(shape[axis] * rank);
  for (let slice = 0; slice < shape[axis]; slice++) {
    const [gram, sums] = [new Float64Array(rank * rank), new Float64Array(rank)];
    for (let cell = 0; cell < count; cell++) {
      const value = data[slice * stride + cell * otherStride];
      if (Number.isNaN(value)) continue;
      for (let i = 0, at = cell * rank; i < rank; i++) {
        sums[i] += value * other.data[at + i];
        for (let j = 0; j < rank; j++) gram[i * rank + j] += other.data[at + i] * other.data[at + j];
      }
    }
    factor.set(solve(Matrix.from1DArray(rank, rank, gram), Matrix.columnVector(sums)).to1DArray(), slice * rank);
  }
  return { data: factor, shape: [shape[axis], rank] };
}

/** Matrix completion by solving for one factor and then the other, from a start whose core is the identity. */
export async function alternatingMinimization(
  matrix: NdArray,
  start: TuckerModel,
  { iterations = 50, signal, onIteration }: StoppingOptions<TuckerModel>,
): Promise<TuckerModel> {
  let model = start;
  for (let iteration = 1; iteration <= iterations && !signal?.aborted; iteration++) {
    const left = bestFactor(matrix, 0, model.factors[1]);
    model = { ...model, factors: [left, bestFactor(matrix, 1, left)] };
    await onIteration?.({ model, loss: Number.NaN, change: Number.NaN }, iteration);
  }
  return model;
}
