import type { Backend } from "@lowrank/core";
import { type BackendFlags, startBackend } from "./backends.js";

/** Starts the backend, whose workers load while `prepare` reads the input, then runs the job and frees the backend. */
export async function withBackend<Input, Result>(
  flags: BackendFlags,
  prepare: () => Promise<Input>,
  job: (backend: Backend, input: Input) => Promise<Result>,
): Promise<Result> {
  const [started, prepared] = await Promise.allSettled([startBackend(flags), prepare()]);
  if (started.status === "rejected") throw started.reason;
  try {
    if (prepared.status === "rejected") throw prepared.reason;
    return await job(started.value, prepared.value);
  } finally {
    await started.value.dispose();
  }
}
