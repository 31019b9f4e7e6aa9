import { type Backend, InputError } from "@lowrank/core";
import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import { engine } from "@tensorflow/tfjs-core";
import { WebGpuBackend } from "./backend.js";
import { Device } from "./device.js";
import type { WebGpuBackendOptions } from "./options.js";

/** TensorFlow.js numbers threads with signed 32-bit integers. */
const MAX_BUFFER_BYTES = 2 ** 30;
const MIN_BUFFER_BYTES = 1024;

function describe({ vendor, architecture, description, isFallbackAdapter }: GPUAdapterInfo): string {
  const name = [vendor, architecture].join(" ").trim() || description || "unnamed GPU";
  const isSoftware = isFallbackAdapter || /swiftshader|llvmpipe|software|warp\b/i.test(`${name} ${description}`);
  return isSoftware ? `${name} (software)` : name;
}

/** A TensorFlow.js backend of our own, which the application's TensorFlow.js never sees. */
async function createRuntime(gpu: GPU, device: GPUDevice, info: GPUAdapterInfo): Promise<WebGPUBackend> {
  const { registryFactory } = engine();
  const wasRegistered = "webgpu" in registryFactory;
  const { WebGPUBackend } = await import("@tensorflow/tfjs-backend-webgpu");
  // In a browser that import also makes WebGPU the application's default, which the application did not ask for.
  if (!wasRegistered && registryFactory.webgpu) registryFactory.webgpu.priority = -1;

  // The constructor insists on navigator.gpu, which Node lacks.
  const navigator = Object.getOwnPropertyDescriptor(globalThis, "navigator");
  Object.defineProperty(globalThis, "navigator", { value: { gpu }, configurable: true });
  try {
    return new WebGPUBackend(device, info);
  } finally {
    if (navigator) Object.defineProperty(globalThis, "navigator", navigator);
    else Reflect.deleteProperty(globalThis, "navigator");
  }
}

export async function start(gpu: GPU, remedy: string, { maxBufferBytes }: WebGpuBackendOptions): Promise<Backend> {
  if (maxBufferBytes !== undefined && !(maxBufferBytes >= MIN_BUFFER_BYTES)) {
    throw new InputError(`maxBufferBytes is ${maxBufferBytes}; give at least ${MIN_BUFFER_BYTES}`);
  }
  const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new InputError(`WebGPU finds no adapter; ${remedy}`);
  const { maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage } = adapter.limits;
  const device = await adapter.requestDevice({
    requiredLimits: { maxBufferSize, maxStorageBufferBindingSize, maxStorageBuffersPerShaderStage },
  });
  const bytes = Math.min(maxBufferBytes ?? Infinity, maxBufferSize, maxStorageBufferBindingSize, MAX_BUFFER_BYTES);
  const runtime = await createRuntime(gpu, device, adapter.info);
  return new WebGpuBackend(new Device(runtime, Math.floor(bytes / 4), gpu), describe(adapter.info));
}
