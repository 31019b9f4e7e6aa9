import { autoBackend } from "@lowrank/backend-auto";
import type { Backend } from "@lowrank/core";

/** Runs a job on the caller's backend, or else on one that is started for it and freed after it. */
export async function withBackend<Options extends { readonly backend?: Backend }, Result>(
  options: Options,
  cells: number,
  job: (options: Options & { readonly backend: Backend }) => Promise<Result>,
): Promise<Result> {
  const backend = options.backend ?? (await autoBackend({ cells }));
  try {
    return await job({ ...options, backend });
  } finally {
    if (!options.backend) await backend.dispose();
  }
}
