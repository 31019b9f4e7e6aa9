import { jsBackend } from "@lowrank/backend-js";
import { type WasmBackendOptions, wasmBackend } from "@lowrank/backend-wasm";
import type { Backend } from "@lowrank/core";

export interface AutoBackendOptions extends WasmBackendOptions {
  /** The size of the job. Without it, the job counts as large. */
  readonly cells?: number;
  /** Starts the native backend. A bundler does not see the default, so a bundled program that wants it gives its own. */
  readonly native?: (options: WasmBackendOptions) => Promise<Backend>;
}

/** Threads take longer to start than fewer cells take to clean. */
const THREADS_FROM_CELLS = 20_000;
/** From so many cells on, wider vectors repay loading and compiling the native kernels. */
export const NATIVE_FROM_CELLS = 50_000;

/** A name in a variable keeps bundlers from following it into Node's own modules and a compiled addon. */
const NATIVE_PACKAGE = "@lowrank/backend-native";

async function installedNative(options: WasmBackendOptions): Promise<Backend> {
  if (!globalThis.process?.versions?.node) throw new Error("The native backend needs Node");
  const loaded: typeof import("@lowrank/backend-native") = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ NATIVE_PACKAGE
  );
  return loaded.nativeBackend(options);
}

/** `native` for a large job where that starts, else `wasm`, else `js`. It goes by the job and the machine, never by a clock. */
export async function autoBackend(options: AutoBackendOptions = {}): Promise<Backend> {
  const { cells = Number.POSITIVE_INFINITY, native = installedNative, precision } = options;
  const { threads = cells < THREADS_FROM_CELLS ? 1 : undefined } = options;
  const started = cells >= NATIVE_FROM_CELLS && (await native({ threads, precision }).catch(() => undefined));
  // A mistake in the options is wasm's to name, so only an engine without it falls back further.
  return (
    started || (typeof WebAssembly === "undefined" ? jsBackend({ precision }) : wasmBackend({ threads, precision }))
  );
}
