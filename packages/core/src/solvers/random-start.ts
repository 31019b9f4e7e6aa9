import type { Random } from "../arrays/random.js";
import { scale } from "../arrays/tensor.js";
import type { Family } from "./family.js";

/** Normal factors with columns of about unit length, and a model of the given norm (Tong, section 4.4). */
export function randomStart<Model>(family: Family<Model>, norm: number, random: Random): Model {
  const parts = family.partShapes.map((shape) => scale(random.normalTensor(shape), shape[shape.length - 2] ** -0.5));
  const modelOf = (factor: number): Model => {
    // A core takes the whole size. Without one, the two factors share it.
    const factors = parts.length > 2 ? parts.map(() => 1).with(-1, factor) : parts.map(() => Math.sqrt(factor));
    const model = family.withParts(
      undefined,
      parts.map((part, n) => scale(part, factors[n])),
    );
    return family.adopt?.(model) ?? model;
  };
  return modelOf(norm / family.precondition(modelOf(1), parts).norm);
}
