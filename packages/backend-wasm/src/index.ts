import type { Backend, Precision } from "@lowrank/core";
import { kernelBackend, type Launch, MOST_ARGUMENTS, type Program, settleOptions } from "@lowrank/kernels";
import { WasmHeap } from "./heap.js";
import { detectPlatform } from "./platform.js";
import { type LoadedKernel, Pool } from "./pool.js";
import { ARGUMENTS_ADDRESS, hasFusedMultiplyAdd, PARAMETERS_ADDRESS, render, VECTOR_BYTES } from "./render.js";

export interface WasmBackendOptions {
  /** One per core by default, up to 16. Always 1 where threads cannot share memory. Results do not depend on it. */
  readonly threads?: number;
  /** 64 by default. */
  readonly precision?: Precision;
}

/** The default backend: SIMD kernels, generated on first use, on threads that share one memory of up to 4 GB. */
export async function wasmBackend({ threads, precision }: WasmBackendOptions = {}): Promise<Backend> {
  const platform = detectPlatform();
  const settled = settleOptions({ threads, precision }, platform.cores);
  // Growing unshared memory detaches its buffer, after which V8 checks every typed array in the program more slowly.
  const shared = platform.startWorker !== undefined;
  const count = shared ? settled.threads : 1;
  const heap = new WasmHeap(shared);
  const pool = new Pool(heap, platform, count);
  const fused = hasFusedMultiplyAdd();
  // A formula that is built anew for each call still compiles once.
  const loadedByCode = new Map<string, LoadedKernel>();

  function compile(program: Program): Launch {
    const bytes = render(program, { fused, shared });
    const code = new TextDecoder("latin1").decode(bytes);
    const loaded = loadedByCode.get(code) ?? pool.load(bytes);
    loadedByCode.set(code, loaded);
    const Floats = program.vectors.bytes === 8 ? Float64Array : Float32Array;
    return (tasks, args, parameters) => {
      const { buffer } = heap.memory;
      new Uint32Array(buffer, ARGUMENTS_ADDRESS, MOST_ARGUMENTS).set(args);
      if (parameters.length > 0) new Floats(buffer, PARAMETERS_ADDRESS, parameters.length).set(parameters);
      pool.run(loaded, tasks);
    };
  }

  const stop = (): Promise<void> => pool.stop();
  return kernelBackend(
    { name: "wasm", instructions: "SIMD", vectorBytes: VECTOR_BYTES, threads: count, heap, compile, stop },
    settled.precision,
  );
}
