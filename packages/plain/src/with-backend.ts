import { wasmBackend } from "@lowrank/backend-wasm";
import type { Backend } from "@lowrank/core";

/** Threads take longer to start than so few cells take to clean. */
const FEW_CELLS = 20_000;

/** Runs a job on the caller's backend, or else on one that is started for it and freed after it. */
export async function withBackend<Options extends { readonly backend?: Backend }, Result>(
  options: Options,
  cells: number,
  job: (options: Options & { readonly backend: Backend }) => Promise<Result>,
): Promise<Result> {
  const backend = options.backend ?? (await wasmBackend(cells < FEW_CELLS ? { threads: 1 } : {}));
  try {
    return await job({ ...options, backend });
  } finally {
    if (!options.backend) await backend.dispose();
  }
}
