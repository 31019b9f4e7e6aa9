import { pseudoInverse } from "../arrays/decompositions.js";
import { mapMatrices } from "../arrays/stacks.js";
import { crossProduct, dot, multiply, rowProducts, scale, scaleSlices } from "../arrays/tensor.js";
import type { Shape } from "../arrays/types.js";
import { frozenAtZero } from "../losses/start.js";
import type { TubeTransform } from "../models/transforms.js";
import { leadingTubal, type TubalFactors, type TubalModel, tubal } from "../models/tubal.js";
import { type Family, shortening } from "./family.js";

/** Tubal models. After the transform, each slice is a matrix with its own preconditioner. */
export function tubalFamily(shape: Shape, rank: number, transform: TubeTransform): Family<TubalModel> {
  return {
    kind: "tubal",
    step: 0.5,
    partShapes: [0, 1].map((axis) => [shape[2], shape[axis], rank]),
    parts: ({ left, right }) => [left, right],
    withParts: (_model, [left, right]) => tubal(left, right, transform),
    gradient: (source, model, loss, tally) => source.tubal(model, loss, tally),
    precondition({ left, right }, gradient) {
      let energy = 0;
      const direction = mapMatrices(transform.real, [left, right, ...gradient], (matrices, isComplex) => {
        const grams = matrices.slice(0, 2).map((factor) => crossProduct(factor, factor));
        energy += dot(grams[0], grams[1]) / (isComplex ? 2 : 1);
        return matrices.slice(2).map((part, side) => multiply(part, pseudoInverse(grams[1 - side])));
      });
      return { direction, norm: Math.sqrt(energy) };
    },
    project({ left, right }, radius) {
      const energies = [0, 1].map((axis) => new Float64Array(shape[axis]));
      mapMatrices(transform.real, [left, right], (factors) => {
        factors.forEach((factor, side) => {
          const rows = rowProducts(factor, multiply(factor, crossProduct(factors[1 - side], factors[1 - side])));
          // The lower half of a real form repeats the energies of the upper half.
          for (let row = 0; row < shape[side]; row++) energies[side][row] += rows[row];
        });
        return [];
      });
      const [shortLeft, shortRight] = [left, right].map((factor, side) =>
        scaleSlices(factor, 1, shortening(energies[side], radius)),
      );
      return tubal(shortLeft, shortRight, transform);
    },
    start(source, { loss, gain, random, passes }) {
      const frozen = frozenAtZero(loss);
      const products = async (probe: TubalModel): Promise<TubalFactors> => {
        const [left, right] = (await source.tubal(probe, frozen)).parts.map((part) => scale(part, -1 / gain));
        return { left, right };
      };
      return leadingTubal(products, { shape, rank, transform, random, passes });
    },
  };
}
