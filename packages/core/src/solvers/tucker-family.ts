import { pseudoInverse, svd } from "../arrays/decompositions.js";
import { range } from "../arrays/shape.js";
import {
  crossProduct,
  dot,
  identity,
  modeProduct,
  multiply,
  rowProducts,
  scaleSlices,
  sliceProducts,
  zeros,
} from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import { orthonormalise, type TuckerModel, tucker } from "../models/tucker.js";
import { type Family, shortening } from "./family.js";
import { spectralStart } from "./spectral-start.js";

/** The tensor times a matrix along each axis that has one. */
export const modeProducts = (tensor: Tensor, matrices: readonly (Tensor | undefined)[]): Tensor =>
  matrices.reduce<Tensor>((partial, matrix, axis) => (matrix ? modeProduct(partial, axis, matrix) : partial), tensor);

/** The Gram matrix of all but one factor of a model, from its core and its factors' Gram matrices (none: identity). */
export const restGram = (core: Tensor, grams: readonly (Tensor | undefined)[], axis: number): Tensor =>
  sliceProducts(modeProducts(core, grams.with(axis, undefined)), core, axis);

/** Tucker models. The factors of axes that are not updated must be orthonormal. */
export function tuckerFamily(
  shape: Shape,
  rank: readonly number[],
  updated = range(shape.length),
): Family<TuckerModel> {
  const gramsOf = ({ factors }: TuckerModel): (Tensor | undefined)[] =>
    factors.map((factor, axis) => (updated.includes(axis) ? crossProduct(factor, factor) : undefined));
  return {
    kind: "tucker",
    step: Math.min(0.5, 1.2 / (updated.length + 1)),
    partShapes: [...shape.map((length, axis) => [length, rank[axis]]), rank],
    parts: ({ core, factors }) => [...factors, core],
    withParts: (_model, parts) => tucker(parts[shape.length], parts.slice(0, -1)),
    async gradient(source, model, loss, tally) {
      const { core, factors, ...sums } = await source.tucker.gradient(model, loss, tally);
      return { ...sums, parts: [...factors, core] };
    },
    precondition(model, gradient) {
      const grams = gramsOf(model);
      const rests = grams.map((gram, axis) => gram && restGram(model.core, grams, axis));
      const factors = rests.map((rest, axis) =>
        rest ? multiply(gradient[axis], pseudoInverse(rest)) : zeros(gradient[axis].shape),
      );
      const core = modeProducts(
        gradient[shape.length],
        grams.map((gram) => gram && pseudoInverse(gram)),
      );
      // Any updated axis gives the squared norm. With none, all factors are orthonormal, and the core has it.
      const energy = dot(grams.findLast(Boolean) ?? model.core, rests.findLast(Boolean) ?? model.core);
      return { direction: [...factors, core], norm: Math.sqrt(energy) };
    },
    project(model, radius) {
      const grams = gramsOf(model);
      const factors = model.factors.map((factor, axis) => {
        if (!grams[axis]) return factor;
        const energies = rowProducts(factor, multiply(factor, restGram(model.core, grams, axis)));
        return scaleSlices(factor, 0, shortening(energies, radius));
      });
      return tucker(model.core, factors);
    },
    start: (source, options) => spectralStart(source, rank, options),
    adopt: updated.length < shape.length ? orthonormalise : undefined,
  };
}

/** A matrix as L·Rᵀ with L = U·√Σ and R = V·√Σ, from a model with orthonormal factors. */
function balanced({ core, factors }: TuckerModel): TuckerModel {
  const { left, values, right } = svd(core);
  const roots = values.map(Math.sqrt);
  return tucker(
    identity(values.length),
    [left, right].map((turn, axis) => scaleSlices(multiply(factors[axis], turn), 1, roots)),
  );
}

/** Matrices L·Rᵀ: Tucker models of two axes whose core is the identity and stays so. */
export function matrixFamily(shape: Shape, rank: number): Family<TuckerModel> {
  const general = tuckerFamily(shape, [rank, rank]);
  return {
    ...general,
    step: 0.5,
    partShapes: general.partShapes.slice(0, 2),
    parts: ({ factors }) => [...factors],
    withParts: (model, parts) => tucker(model?.core ?? identity(rank), parts),
    precondition(model, gradient) {
      const { direction, norm } = general.precondition(model, [...gradient.slice(0, 2), model.core]);
      return { direction: direction.slice(0, 2), norm };
    },
    async gradient(source, model, loss, tally) {
      const gradient = await general.gradient(source, model, loss, tally);
      return { ...gradient, parts: gradient.parts.slice(0, 2) };
    },
    start: async (source, options) => balanced(await general.start(source, options)),
  };
}

/** Positive semidefinite matrices L·Lᵀ: matrices whose two factors are one. Gradients must be symmetric. */
export function semidefiniteFamily(length: number, rank: number): Family<TuckerModel> {
  const matrices = matrixFamily([length, length], rank);
  return { ...matrices, withParts: (model, [factor]) => matrices.withParts(model, [factor, factor]) };
}
