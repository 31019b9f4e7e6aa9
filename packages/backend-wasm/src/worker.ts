/** The 32-bit words at the start of memory through which threads share a job. */
export const CONTROL = { unclaimed: 0, unfinished: 16, kernel: 32, kernelBytes: 33, failed: 34, stop: 35 } as const;

/** Polls before a thread sleeps: some tens of microseconds, as the next job usually follows at once. */
export const SPINS = 20_000;

/**
 * The body of `function (memory, thread)` that a worker runs. It is text, so that it needs no file of its own and
 * survives any bundler. A job cannot end while one of its tasks is claimed, so it is safe to read after a claim.
 */
export const WORKER_BODY = `
const control = new Int32Array(memory.buffer, 0, 64);
const kernels = new Map();
for (let idle = 0; !Atomics.load(control, ${CONTROL.stop}); ) {
  const unclaimed = Atomics.load(control, ${CONTROL.unclaimed});
  if (unclaimed <= 0) {
    if (++idle > ${SPINS}) Atomics.wait(control, ${CONTROL.unclaimed}, 0);
  } else if (Atomics.compareExchange(control, ${CONTROL.unclaimed}, unclaimed, unclaimed - 1) === unclaimed) {
    idle = 0;
    try {
      const address = control[${CONTROL.kernel}] >>> 0;
      if (!kernels.has(address)) {
        // Growing by nothing brings this thread's view of the memory up to date.
        memory.grow(0);
        const bytes = new Uint8Array(memory.buffer, address, control[${CONTROL.kernelBytes}]).slice();
        const imports = { env: { memory }, math: Math };
        kernels.set(address, new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports.run);
      }
      kernels.get(address)(unclaimed - 1, thread);
    } catch {
      Atomics.store(control, ${CONTROL.failed}, 1);
    }
    if (Atomics.sub(control, ${CONTROL.unfinished}, 1) === 1) Atomics.notify(control, ${CONTROL.unfinished});
  }
}`;
