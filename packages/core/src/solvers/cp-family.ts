import { pseudoInverse } from "../arrays/decompositions.js";
import type { Random } from "../arrays/random.js";
import { range } from "../arrays/shape.js";
import { sum } from "../arrays/statistics.js";
import { joinSlices, multiply, rowProducts, scale, scaleSlices, takeSlices, zeros } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import { type CpModel, cp, gramsOf, hadamard, rankOfCp, unitColumns } from "../models/cp.js";
import { type Family, shortening } from "./family.js";

/** Rounds of the higher-order power method for a new component. */
const POWER_ROUNDS = 2;

export const emptyCp = (shape: Shape): CpModel => cp(shape.map((length) => zeros([length, 0])));

/**
 * Adds components that the misfit holds, by the higher-order power method (De Lathauwer, De Moor and Vandewalle 2000).
 * A component with one column of zeros leaves the model as it is, and that column's gradient is the power step.
 * `stepsOf` gives the gradient by each factor, divided by minus the loss's curvature.
 */
export async function withMoreComponents(
  model: CpModel,
  count: number,
  stepsOf: (model: CpModel) => Promise<readonly Tensor[]>,
  { random, isNonNegative = false }: { random: Random; isNonNegative?: boolean },
): Promise<CpModel> {
  const [rank, order] = [rankOfCp(model), model.factors.length];
  const joinedWith = (more: readonly Tensor[]): CpModel =>
    cp(model.factors.map((factor, axis) => joinSlices(factor, more[axis], 1)));
  let added = model.factors.map(({ shape: [length] }) => {
    const { data, shape } = random.normalTensor([length, count]);
    return { data: isNonNegative ? data.map((value) => value ** 4) : data, shape };
  });
  for (const axis of range(POWER_ROUNDS * order).map((turn) => turn % order)) {
    const probe = added.map(unitColumns).with(axis, zeros(added[axis].shape));
    const { data, shape } = takeSlices((await stepsOf(joinedWith(probe)))[axis], 1, rank, rank + count);
    // An entry that began at zero could leave the whole component there.
    added = probe.with(axis, { data: isNonNegative ? data.map((v) => Math.max(v, -0.01 * v)) : data, shape });
  }
  // They may all have found the same pattern.
  return joinedWith(added.with(-1, scale(added[order - 1], 1 / count)));
}

/** CP models. A factor's gradient is scaled by the inverse Gram matrix of the others' Khatri-Rao product. */
export function cpFamily(shape: Shape, rank: number): Family<CpModel> {
  const restGrams = (grams: readonly Tensor[]): Tensor[] =>
    grams.map((_, axis) => hadamard(grams.toSpliced(axis, 1), rank));
  return {
    kind: "cp",
    step: Math.min(0.5, 1.5 / shape.length),
    partShapes: shape.map((length) => [length, rank]),
    parts: ({ factors }) => [...factors],
    withParts: (_model, parts) => cp(parts),
    gradient: (source, model, loss, tally) => source.cp(model, loss, tally),
    precondition({ factors }, gradient) {
      const grams = gramsOf(factors);
      const direction = restGrams(grams).map((rest, axis) => multiply(gradient[axis], pseudoInverse(rest)));
      return { direction, norm: Math.sqrt(sum(hadamard(grams, rank).data)) };
    },
    project({ factors }, radius) {
      const rests = restGrams(gramsOf(factors));
      const energies = factors.map((factor, axis) => rowProducts(factor, multiply(factor, rests[axis])));
      return cp(factors.map((factor, axis) => scaleSlices(factor, 0, shortening(energies[axis], radius))));
    },
    async start(source, { loss, gain, random }) {
      const stepsOf = async (probe: CpModel): Promise<Tensor[]> =>
        (await source.cp(probe, loss)).parts.map((part) => scale(part, -1 / gain));
      let model = emptyCp(shape);
      while (rankOfCp(model) < rank) model = await withMoreComponents(model, 1, stepsOf, { random });
      return model;
    },
  };
}
