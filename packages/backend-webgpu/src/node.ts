// The entry point in Node, where WebGPU comes from the `webgpu` package (Dawn).
import { type Backend, InputError } from "@lowrank/core";
import type { WebGpuBackendOptions } from "./options.js";
import { start } from "./start.js";

async function loadDawn(): Promise<GPU> {
  const { create, globals } = await import("webgpu").catch((error: Error) => {
    const cause = `the package webgpu cannot be loaded (${error.message.split("\n")[0]})`;
    throw new InputError(`${cause}; run npm install webgpu`, { cause: error });
  });
  // TensorFlow.js expects GPUBuffer and its kin to be globals, as they are in a browser.
  for (const [name, value] of Object.entries(globals)) if (!(name in globalThis)) Reflect.set(globalThis, name, value);
  return create([]);
}

export async function webgpuBackend(options: WebGpuBackendOptions = {}): Promise<Backend> {
  const gpu = (options.gpu as GPU | undefined) ?? (await loadDawn());
  return start(gpu, "install the GPU's driver (on Linux, its Vulkan driver and libvulkan1)", options);
}
