import { type Launch, MOST_PARAMETERS, type Processor, type Program } from "@lowrank/kernels";
import { NativeHeap } from "./heap.js";
import { compileLoops } from "./loops/index.js";
import { render } from "./render.js";
import { startThreads } from "./threads.js";

/** Vectors are as wide as the processor's unless `width` gives their bytes. The compiler can build any from its own. */
export async function nativeProcessor(threads: number, width?: number): Promise<Processor> {
  const pool = await startThreads(threads);
  const { koffi, compiler, library, run } = pool;
  const stopThreads = compileLoops(pool);
  const vectorBytes: number = width ?? library.func("int vector_bytes()")();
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
      run(task, tasks, args, numbers);
    };
  }

  async function stop(): Promise<void> {
    stopThreads();
    heap.free();
  }

  return { name: "native", instructions: `${8 * vectorBytes}-bit vectors`, vectorBytes, threads, heap, compile, stop };
}
