import type { Command } from "commander";
import { startBackend } from "./backends.js";

const LONG_RUN_MS = 15_000;

/** What to tell someone who waited long for the default backend, if the native one starts on this machine. */
export async function nativeHint(command: Command, milliseconds: number): Promise<string | undefined> {
  const { quiet, json, mpi } = command.opts();
  if (milliseconds < LONG_RUN_MS || quiet || json || mpi || command.getOptionValueSource("backend") !== "default")
    return;
  const backend = await startBackend({ backend: "native", threads: 1 }).catch(() => undefined);
  await backend?.dispose();
  return backend && "This machine can run --backend native, which is usually faster on long jobs.";
}
