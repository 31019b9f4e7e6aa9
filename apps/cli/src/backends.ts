import { wasmBackend } from "@lowrank/backend-wasm";
import { type Backend, InputError, type Precision } from "@lowrank/core";

export const BACKEND_NAMES = ["wasm", "js", "webgpu", "cuda", "native"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export interface BackendFlags {
  readonly backend: BackendName;
  readonly threads?: number;
  readonly precision?: Precision;
}

const WEBGPU_PACKAGES = "webgpu @tensorflow/tfjs-core @tensorflow/tfjs-backend-webgpu";

async function startWebGpu(): Promise<Backend> {
  try {
    return await (await import("@lowrank/backend-webgpu")).webgpuBackend();
  } catch (error) {
    const { code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    if (!code?.endsWith("MODULE_NOT_FOUND")) throw error;
    throw new InputError(`the packages for WebGPU are not installed; run npm install ${WEBGPU_PACKAGES}`);
  }
}

/** Starts the backend that was asked for, or says what it lacks. All but the default load only on request. */
export async function startBackend({ backend, threads, precision }: BackendFlags): Promise<Backend> {
  if (backend === "wasm") return wasmBackend({ threads, precision });
  if (backend === "native") return (await import("@lowrank/backend-native")).nativeBackend({ threads, precision });
  if (backend === "js") return (await import("@lowrank/backend-js")).jsBackend({ precision });
  if (precision === 64) {
    throw new InputError(`${backend} computes in 32 bits only; leave out --precision 64, or use --backend wasm`);
  }
  return backend === "webgpu" ? startWebGpu() : (await import("@lowrank/backend-cuda")).cudaBackend();
}
