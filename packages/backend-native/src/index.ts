import { availableParallelism } from "node:os";
import type { Backend, Precision } from "@lowrank/core";
import { kernelBackend, settleOptions } from "@lowrank/kernels";
import { compileLoops } from "./loops/index.js";
import { nativeProcessor } from "./processor.js";
import { startThreads } from "./threads.js";

export interface NativeBackendOptions {
  /** One per core by default, up to 16. Results do not depend on it. */
  readonly threads?: number;
  /** 64 by default. */
  readonly precision?: Precision;
}

/**
 * The default backend's kernels as C, which the system's compiler builds for this processor on first use and the
 * user's cache keeps. Rejects with an `InputError` that says what is missing if they cannot be built.
 */
export async function nativeBackend(options: NativeBackendOptions = {}): Promise<Backend> {
  const { threads, precision } = settleOptions(options, availableParallelism());
  return kernelBackend(await nativeProcessor(threads), precision);
}

/**
 * While a native backend lives, the host's own loops are compiled too. This does only that, as for writing the results
 * after the backend's memory has been freed. It lasts until the returned function is called.
 */
export async function nativeLoops({ threads }: Pick<NativeBackendOptions, "threads"> = {}): Promise<() => void> {
  return compileLoops(await startThreads(settleOptions({ threads }, availableParallelism()).threads));
}
