import { bufferChecks } from "./buffers.js";
import type { Check } from "./harness.js";
import { listChecks } from "./lists.js";
import { pointwiseChecks } from "./pointwise.js";
import { productChecks } from "./products.js";
import { recoveryChecks } from "./recoveries.js";
import { sliceChecks } from "./slices.js";
import { sweepChecks } from "./sweeps.js";

export type { Check } from "./harness.js";
export { type AlgorithmFamily, algorithmFamilies, type PlantedProblem, relativeError } from "./problems.js";

/** What every backend must pass. The checks need no test runner, so they run in a browser too. */
export const conformanceChecks: readonly Check[] = [
  ...bufferChecks,
  ...productChecks,
  ...pointwiseChecks,
  ...sliceChecks,
  ...sweepChecks,
  ...listChecks,
  ...recoveryChecks,
];
