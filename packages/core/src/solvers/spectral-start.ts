import type { Random } from "../arrays/random.js";
import { identity, scale, zeros } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import { withScope } from "../backend/scope.js";
import type { Loss } from "../losses/loss.js";
import { type TuckerModel, tucker, zeroTucker } from "../models/tucker.js";
import type { Source } from "../observations/source.js";
import { leadingDirections } from "./directions.js";

/** A spectral start approximates −D / gain, where D is a loss's derivative at zero: for the squared loss, the data. */
export interface StartOptions {
  readonly loss: Loss;
  readonly gain: number;
  readonly random: Random;
  /** Leaves out the diagonal of each unfolding's Gram matrix, which holes inflate. */
  readonly deleteDiagonal?: boolean;
  /** Passes over the data for each axis. More are more accurate. */
  readonly passes?: number;
}

/** The truncated higher-order SVD. An axis of full rank gets the identity as its factor. */
export function spectralStart(
  { backend, shape, tucker: observations }: Pick<Source, "backend" | "shape" | "tucker">,
  rank: readonly number[],
  { loss, gain, random, deleteDiagonal, passes = 6 }: StartOptions,
): Promise<TuckerModel> {
  return withScope(backend, async (scope) => {
    const unfoldings = await observations.unfoldings(scope, zeroTucker(shape), loss);
    const factors: Tensor[] = [];
    for (const [axis, length] of shape.entries()) {
      const options = { axis, length, count: rank[axis], random, deleteDiagonal, passes };
      factors.push(rank[axis] === length ? identity(length) : (await leadingDirections(unfoldings, options)).vectors);
    }
    const { core } = await observations.gradient(tucker(zeros(rank), factors), loss);
    return tucker(scale(core, -1 / gain), factors);
  });
}
