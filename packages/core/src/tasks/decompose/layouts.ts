// Each model's parts as users get them, and what is amiss with them.
import { tubalOperands } from "../../methods/t-product.js";
import type { AnyModel, ModelOf } from "../../models/any-model.js";
import { cancellingPairs, cp, weighted } from "../../models/cp.js";
import { principalAxes } from "../../models/tucker.js";
import type { Run } from "../../run/run.js";
import type { Decomposition } from "./types.js";

type Parts = Pick<Decomposition, "factors" | "core" | "weights">;
type Layout<Model> = (model: Model, run: Run) => Parts | Promise<Parts>;

/** A component that is so much smaller than the largest is nothing. */
const VANISHED = 1e-9;

const LAYOUTS: { readonly [Name in AnyModel["kind"]]: Layout<ModelOf<Name>> } = {
  tucker(model) {
    const { core, factors } = principalAxes(model).model;
    return { core, factors };
  },
  tubal: async (model, { backend }) => ({ factors: await tubalOperands(backend, model) }),
  cp(model, run) {
    const { weights, factors } = weighted(model);
    const [worst] = cancellingPairs(cp(factors)).sort((a, b) => a.cosine - b.cosine);
    if (worst) {
      run.warn(
        "cancelling-components",
        `Components ${worst.pair.map((r) => r + 1).join(" and ")} of ${weights.length} nearly cancel each other (their cosine is ` +
          `${worst.cosine.toFixed(3)}), so neither means anything by itself. Lower the rank, or make the factors non-negative.`,
      );
    }
    const vanished = weights.filter((weight) => weight <= VANISHED * weights[0]).length;
    if (vanished > 0)
      run.warn("empty-components", `${vanished} of the ${weights.length} components are empty. Lower the rank.`);
    return { weights: { data: weights, shape: [weights.length] }, factors };
  },
};

export const partsOf = async (model: AnyModel, run: Run): Promise<Parts> =>
  (LAYOUTS[model.kind] as Layout<AnyModel>)(model, run);
