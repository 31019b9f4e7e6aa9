import { type Backend, InputError } from "@lowrank/core";
import type { WebGpuBackendOptions } from "./options.js";
import { start } from "./start.js";

export type { WebGpuBackendOptions };

/** A float32 backend on the GPU. Rejects with an `InputError` that says what is missing if there is none. */
export async function webgpuBackend(options: WebGpuBackendOptions = {}): Promise<Backend> {
  const gpu = (options.gpu as GPU | undefined) ?? globalThis.navigator?.gpu;
  if (!gpu) throw new InputError("this browser has no WebGPU; use a current one, on a page served over HTTPS");
  return start(gpu, "turn on hardware acceleration in the browser", options);
}
