import { InputError } from "@lowrank/core";
import { type Launch, MOST_PARAMETERS, type Processor, type Program } from "@lowrank/kernels";
import { Compiler } from "./compiler.js";
import { NativeHeap } from "./heap.js";
import { POOL_SOURCE } from "./pool.js";
import { render } from "./render.js";

/** Vectors are as wide as the processor's unless `width` gives their bytes. The compiler can build any from its own. */
export async function nativeProcessor(threads: number, width?: number): Promise<Processor> {
  if (!/64|s390x/.test(process.arch)) throw new InputError("the native backend needs a 64-bit Node");
  const koffi = await import("koffi").catch(() => {
    throw new InputError(
      "compiled kernels are called through the package koffi, which is not installed; run npm install koffi",
    );
  });
  const compiler = new Compiler(koffi);
  const library = compiler.load(POOL_SOURCE);
  const vectorBytes: number = width ?? library.func("int vector_bytes()")();
  const run = library.func("void run(void *, void *, int, double *, double *)");
  let pool = library.func("void *start(int)")(threads);
  if (!pool) throw new Error("There is no memory for the threads");
  const heap = new NativeHeap(
    koffi,
    library.func("void *take_region(uint64_t)"),
    library.func("void give_region(void *)"),
  );
  const numbers = new Float64Array(MOST_PARAMETERS);
  // A formula that is built anew for each call is still looked up once.
  const tasksBySource = new Map<string, unknown>();

  function compile(program: Program): Launch {
    const source = render(program);
    const task = tasksBySource.get(source) ?? compiler.load(source).symbol("task");
    tasksBySource.set(source, task);
    return (tasks, args, parameters) => {
      heap.checkAlive();
      numbers.set(parameters);
      run(pool, task, tasks, args, numbers);
    };
  }

  async function stop(): Promise<void> {
    if (pool) library.func("void stop(void *)")(pool);
    pool = undefined;
    heap.free();
  }

  return { name: "native", instructions: `${8 * vectorBytes}-bit vectors`, vectorBytes, threads, heap, compile, stop };
}
