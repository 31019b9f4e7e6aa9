import type { WasmHeap } from "./heap.js";
import type { Platform } from "./platform.js";
import { CONTROL, SPINS } from "./worker.js";

export interface LoadedKernel {
  /** Where workers find the module's bytes. */
  readonly address: number;
  readonly bytes: number;
  readonly run: (task: number, thread: number) => void;
}

/**
 * Runs the tasks of one job at a time. The calling thread works too, and each thread claims the next free task,
 * so a job never waits for a worker to start.
 */
export class Pool {
  private readonly control: Int32Array;
  private readonly workers: { terminate(): unknown }[] = [];
  /** A page's main thread may not block. */
  private readonly maySleep = !("document" in globalThis);

  constructor(
    private readonly heap: WasmHeap,
    { startWorker }: Platform,
    readonly threads: number,
  ) {
    this.control = new Int32Array(heap.memory.buffer, 0, 64);
    for (let thread = 1; startWorker && thread < threads; thread++) this.workers.push(startWorker(heap.memory, thread));
  }

  load(bytes: Uint8Array<ArrayBuffer>): LoadedKernel {
    const { memory } = this.heap;
    const address = this.heap.allocateForGood(bytes.length);
    new Uint8Array(memory.buffer, address).set(bytes);
    const imports = { env: { memory }, math: { exp: Math.exp, log: Math.log } };
    const { run } = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;
    return { address, bytes: bytes.length, run: run as LoadedKernel["run"] };
  }

  run(kernel: LoadedKernel, tasks: number): void {
    if (tasks === 1 || this.threads === 1) {
      for (let task = 0; task < tasks; task++) kernel.run(task, 0);
      return;
    }
    const { control } = this;
    control[CONTROL.kernel] = kernel.address;
    control[CONTROL.kernelBytes] = kernel.bytes;
    Atomics.store(control, CONTROL.unfinished, tasks);
    Atomics.store(control, CONTROL.unclaimed, tasks);
    Atomics.notify(control, CONTROL.unclaimed, tasks - 1);
    for (let unclaimed = tasks; unclaimed > 0; unclaimed = Atomics.load(control, CONTROL.unclaimed)) {
      if (Atomics.compareExchange(control, CONTROL.unclaimed, unclaimed, unclaimed - 1) !== unclaimed) continue;
      kernel.run(unclaimed - 1, 0);
      Atomics.sub(control, CONTROL.unfinished, 1);
    }
    for (let idle = 0, unfinished = 1; unfinished > 0; idle++) {
      unfinished = Atomics.load(control, CONTROL.unfinished);
      if (unfinished > 0 && idle > SPINS && this.maySleep) Atomics.wait(control, CONTROL.unfinished, unfinished);
    }
    if (Atomics.exchange(control, CONTROL.failed, 0)) throw new Error("A WebAssembly worker failed in a kernel");
  }

  async stop(): Promise<void> {
    if (this.workers.length === 0) return;
    Atomics.store(this.control, CONTROL.stop, 1);
    Atomics.store(this.control, CONTROL.unclaimed, -1);
    Atomics.notify(this.control, CONTROL.unclaimed);
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
