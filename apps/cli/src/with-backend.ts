import type { Backend } from "@lowrank/core";
import type { Dataset } from "@lowrank/io";
import { type BackendFlags, startBackend } from "./backends.js";

export const cellsIn = (dataset: Dataset): number =>
  (dataset.kind === "dense" ? dataset.array.data : dataset.list.values).length;

/** Runs a job on a backend, and frees that. One that was named starts while `prepare` reads the input, whose size `auto` needs. */
export async function withBackend<Input, Result>(
  flags: BackendFlags,
  prepare: () => Promise<Input>,
  cellsOf: (input: Input) => number,
  job: (backend: Backend, input: Input) => Promise<Result>,
): Promise<Result> {
  const [named, prepared] = await Promise.allSettled([
    flags.backend === "auto" ? undefined : startBackend(flags),
    prepare(),
  ]);
  if (named.status === "rejected") throw named.reason;
  let backend = named.value;
  try {
    if (prepared.status === "rejected") throw prepared.reason;
    backend ??= await startBackend(flags, cellsOf(prepared.value));
    return await job(backend, prepared.value);
  } finally {
    await backend?.dispose();
  }
}

/** Keeps the host's loops compiled for the work that follows a job on the native backend. */
export async function withLoops({ threads }: BackendFlags, backend: string, work: () => Promise<void>): Promise<void> {
  const stop =
    backend === "native" ? await (await import("@lowrank/backend-native")).nativeLoops({ threads }) : undefined;
  try {
    await work();
  } finally {
    stop?.();
  }
}
