import { autoBackend } from "@lowrank/backend-auto";
import { type WasmBackendOptions, wasmBackend } from "@lowrank/backend-wasm";
import { type Backend, InputError, type Precision } from "@lowrank/core";

export const BACKEND_NAMES = ["wasm", "js", "webgpu", "cuda", "native"] as const;
export type BackendName = (typeof BACKEND_NAMES)[number];

export interface BackendFlags {
  readonly backend: BackendName | "auto";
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

const native = async (options: WasmBackendOptions): Promise<Backend> =>
  (await import("@lowrank/backend-native")).nativeBackend(options);

/** Starts the backend that was asked for, or says what it lacks. `cells` is the size of the job. */
export async function startBackend({ backend, threads, precision }: BackendFlags, cells?: number): Promise<Backend> {
  if (backend === "auto") return autoBackend({ cells, threads, precision, native });
  if (backend === "wasm") return wasmBackend({ threads, precision });
  if (backend === "native") return native({ threads, precision });
  if (backend === "js") return (await import("@lowrank/backend-js")).jsBackend({ precision });
  if (precision === 64) {
    throw new InputError(`${backend} computes in 32 bits only; leave out --precision 64, or use --backend wasm`);
  }
  return backend === "webgpu" ? startWebGpu() : (await import("@lowrank/backend-cuda")).cudaBackend();
}
