import { type Backend, InputError, type Precision } from "@lowrank/core";
import { WasmBackend } from "./backend.js";
import { Heap } from "./runtime/heap.js";
import { Machine } from "./runtime/machine.js";
import { detectPlatform } from "./runtime/platform.js";
import { Pool } from "./runtime/pool.js";

export interface WasmBackendOptions {
  /** One per core by default, up to 16. Always 1 where threads cannot share memory. Results do not depend on it. */
  readonly threads?: number;
  /** 64 by default. */
  readonly precision?: Precision;
}

const MOST_DEFAULT_THREADS = 16;
const MOST_THREADS = 256;

/** The default backend: SIMD kernels, generated on first use, on threads that share one memory of up to 4 GB. */
export async function wasmBackend({ threads, precision = 64 }: WasmBackendOptions = {}): Promise<Backend> {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw new InputError(`The number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
  if (precision !== 32 && precision !== 64) throw new InputError(`The precision must be 32 or 64, not ${precision}`);
  const platform = detectPlatform();
  const count = platform.startWorker ? (threads ?? Math.min(platform.cores, MOST_DEFAULT_THREADS)) : 1;
  // Growing unshared memory detaches its buffer, after which V8 checks every typed array in the program more slowly.
  const heap = new Heap(platform.startWorker !== undefined);
  const pool = new Pool(heap, platform, count);
  const single = new WasmBackend(new Machine(32, heap, pool));
  return precision === 32 ? single : new WasmBackend(new Machine(64, heap, pool), single);
}
