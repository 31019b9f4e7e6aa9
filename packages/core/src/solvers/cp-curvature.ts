// The Gauss-Newton matrix of a CP model is known by its factors' Gram matrices, so a product with it never touches the
// data (Sorber, Van Barel and De Lathauwer, "Optimization-based algorithms for tensor decompositions", 2013).
// Its diagonal blocks are ScaledGD's scaling. The others are what carries a step across a swamp.
import { pseudoInverse } from "../arrays/decompositions.js";
import { addScaled, entryProducts, innerProduct } from "../arrays/loops.js";
import { joined } from "../arrays/permute.js";
import { range } from "../arrays/shape.js";
import { add, addProduct, crossProduct, identity, scaleSlices, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import { type CpModel, columnNorms, gramsOf, hadamard, rankOfCp, unitColumns } from "../models/cp.js";

/** Conjugate gradients stop at this share of the first residual, or after so many steps. */
const SOLVE = { residual: 1e-3, steps: 25 };

/** All factors' entries as one vector. */
export const flatten = (parts: readonly Tensor[]): Float64Array => joined(parts.map(({ data }) => data));

/** The reverse, as views. */
export function unflatten(vector: Float64Array, like: readonly Tensor[]): Tensor[] {
  let end = 0;
  return like.map(({ data, shape }) => {
    end += data.length;
    return { data: vector.subarray(end - data.length, end), shape };
  });
}

type Operator = (vector: Float64Array) => Float64Array;

function conjugateGradients(matrix: Operator, precondition: Operator, target: Float64Array): Float64Array {
  const [solution, residual] = [new Float64Array(target.length), target.slice()];
  const direction = precondition(residual);
  const first = innerProduct(residual, direction);
  for (let step = 0, energy = first; step < SOLVE.steps && energy > SOLVE.residual ** 2 * first; step++) {
    const image = matrix(direction);
    const length = energy / innerProduct(direction, image);
    addScaled(solution, solution, direction, length);
    const scaled = precondition(addScaled(residual, residual, image, -length));
    const next = innerProduct(residual, scaled);
    addScaled(direction, scaled, direction, next / energy);
    energy = next;
  }
  return solution;
}

export interface Curvature {
  /** Solves (JᵀWJ + damping · its diagonal) · step = gradient for the entries where `isFree` is 1. The others get 0. */
  solve(gradient: Float64Array, damping: number, isFree: Float64Array): Float64Array;
  /** The norm of the array that the model stands for, in the same metric. */
  readonly norm: number;
}

/**
 * The curvature at a model of a loss whose second derivative at a cell is the product of its slices' weights. It works
 * on columns of length 1, so that components of any size are damped alike.
 */
export function cpCurvature(model: CpModel, sliceWeights: readonly Float64Array[]): Curvature {
  const [rank, axes] = [rankOfCp(model), range(model.factors.length)];
  const roots = sliceWeights.map((weights) => weights.map(Math.sqrt));
  const factors = model.factors.map((factor, axis) => scaleSlices(factor, 0, roots[axis]));
  const [norms, units] = [factors.map(columnNorms), factors.map(unitColumns)];
  const grams = gramsOf(units);
  const without = (...left: number[]): Tensor =>
    hadamard(
      grams.filter((_, axis) => !left.includes(axis)),
      rank,
    );
  const blocks = axes.map((axis) => axes.map((other) => without(axis, other)));
  const sizeWithout = (axis: number, r: number): number =>
    norms.reduce((product, lengths, other) => (other === axis ? product : product * lengths[r]), 1);
  const inverseScales = joined(
    factors.map(({ data }, axis) => {
      const sizes = range(rank).map((r) => sizeWithout(axis, r));
      return data.map((_, n) => roots[axis][Math.floor(n / rank)] * sizes[n % rank]).map((size) => size && 1 / size);
    }),
  );
  const weights = { data: norms[0].map((length, r) => length * sizeWithout(0, r)), shape: [rank, 1] };
  return {
    norm: Math.sqrt(Math.abs(innerProduct(weights.data, crossProduct(without(), weights).data))),
    solve(gradient, damping, isFree) {
      const diagonal = axes.map((axis) => add(blocks[axis][axis], identity(rank), damping));
      const inverses = diagonal.map((block) => pseudoInverse(block));
      const blockwise = (vector: Float64Array, matrices: readonly Tensor[]): Float64Array => {
        const image = new Float64Array(vector.length);
        const parts = unflatten(vector, units);
        for (const [axis, total] of unflatten(image, units).entries()) addProduct(total, parts[axis], matrices[axis]);
        return image;
      };
      const free = (vector: Float64Array): Float64Array => entryProducts(vector, vector, isFree);
      const times: Operator = (vector) => {
        const image = blockwise(vector, diagonal);
        const overlaps = unflatten(vector, units).map((part, axis) => crossProduct(part, units[axis]).data);
        for (const [axis, total] of unflatten(image, units).entries()) {
          const mix = zeros([rank, rank]);
          for (const other of axes.filter((some) => some !== axis))
            for (let n = 0; n < rank * rank; n++) mix.data[n] += blocks[axis][other].data[n] * overlaps[other][n];
          // Length can pass between a component's columns without changing it. Such moves get a curvature of 1.
          for (let n = 0; n < rank * rank; n += rank + 1)
            for (const overlap of overlaps) mix.data[n] += (overlaps[axis][n] - overlap[n]) / axes.length;
          addProduct(total, units[axis], mix);
        }
        return free(image);
      };
      const target = free(entryProducts(new Float64Array(gradient.length), gradient, inverseScales));
      const step = conjugateGradients(times, (vector) => free(blockwise(vector, inverses)), target);
      return entryProducts(step, step, inverseScales);
    },
  };
}
