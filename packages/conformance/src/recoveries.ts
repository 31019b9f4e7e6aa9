import { type Backend, clean, damage, decompose, plantedTucker, type Tensor, toDense } from "@lowrank/core";
import { type Check, check } from "./harness.js";
import { algorithmFamilies, relativeError } from "./problems.js";

const SIZE = 4000;

function expectRecovery({ precision }: Backend, found: ArrayLike<number>, truth: Tensor, stopReason: string): void {
  const error = relativeError(found, truth.data);
  const allowed = precision === 64 ? 1e-7 : 1e-4;
  if (!(error <= allowed) || stopReason !== "converged") {
    throw new Error(`stopped as ${stopReason} with an error of ${error}; ${allowed} is allowed`);
  }
}

/** Whole algorithms, at their default tolerance, which must follow the backend's precision. */
export const recoveryChecks: readonly Check[] = [
  ...algorithmFamilies.map(({ name, plant }) =>
    check(`recovers by ${name}`, async ({ backend }) => {
      const { truth, solve } = await plant(SIZE, backend);
      const { model, stopReason } = await solve({ backend });
      expectRecovery(backend, (await toDense(model, { backend })).data, truth, stopReason);
    }),
  ),

  check("recovers a CP model", async ({ backend }) => {
    const truth = await toDense(plantedTucker({ shape: [16, 16, 16], rank: 2, condition: 2 }), { backend });
    const given = { ...truth, data: damage(truth.data, { observed: 0.8, corruption: 0.02, outlierSize: 20 }) };
    const { lowrank, summary } = await decompose(given, { backend, model: "cp", rank: 2 });
    expectRecovery(backend, lowrank.data, truth, summary.stopReason);
  }),

  check("recovers with no settings, in units whose squares overflow float32", async ({ backend }) => {
    const { data, shape } = await toDense(plantedTucker({ shape: [16, 16, 16], rank: 2 }), { backend });
    const truth = { data: data.map((value) => value * 1e30), shape };
    const given = { data: damage(truth.data, { observed: 0.8, corruption: 0.02, outlierSize: 20 }), shape };
    const { lowrank, summary } = await clean(given, { backend });
    expectRecovery(backend, lowrank.data, truth, summary.stopReason);
  }),
];
