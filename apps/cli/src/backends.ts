import type { Backend } from "@lowrank/core";
import { jsBackend, wasmBackend } from "./pending.js";

export const BACKEND_NAMES = ["wasm", "js"] as const;

export interface BackendFlags {
  readonly backend: (typeof BACKEND_NAMES)[number];
  readonly threads?: number;
  readonly precision?: 32 | 64;
}

export async function startBackend({ backend, threads, precision }: BackendFlags): Promise<Backend> {
  return backend === "js" ? jsBackend({ precision }) : wasmBackend({ threads, precision });
}
