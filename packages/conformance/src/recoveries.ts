import { toDense } from "@lowrank/core";
import { type Check, check } from "./harness.js";
import { algorithmFamilies, relativeError } from "./problems.js";

const SIZE = 4000;

/** Whole algorithms, at their default tolerance, which must follow the backend's precision. */
export const recoveryChecks: readonly Check[] = algorithmFamilies.map(({ name, plant }) =>
  check(`recovers by ${name}`, async ({ backend }) => {
    const { truth, solve } = await plant(SIZE, backend);
    const { model, stopReason, iterations } = await solve({ backend });
    const error = relativeError((await toDense(model, { backend })).data, truth.data);
    const allowed = backend.precision === 64 ? 1e-7 : 1e-4;
    if (!(error <= allowed) || stopReason !== "converged") {
      throw new Error(`${stopReason} after ${iterations} iterations with an error of ${error}; ${allowed} is allowed`);
    }
  }),
);
