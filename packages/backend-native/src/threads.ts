import { InputError } from "@lowrank/core";
import { Compiler, type Koffi, type Library } from "./compiler.js";
import { POOL_SOURCE } from "./pool.js";

/** The compiler, and the threads that run what it builds. */
export interface Threads {
  readonly count: number;
  readonly koffi: Koffi;
  readonly compiler: Compiler;
  /** That of the pool. */
  readonly library: Library;
  readonly run: (task: unknown, tasks: number, args: Float64Array, parameters: Float64Array) => void;
  stop(): void;
}

export async function startThreads(count: number): Promise<Threads> {
  if (!/64|s390x/.test(process.arch)) throw new InputError("the native backend needs a 64-bit Node");
  const koffi = await import("koffi").catch(() => {
    throw new InputError(
      "compiled kernels are called through the package koffi, which is not installed; run npm install koffi",
    );
  });
  const compiler = new Compiler(koffi);
  const library = compiler.load(POOL_SOURCE);
  const run = library.func("void run(void *, void *, int, double *, double *)");
  let pool = library.func("void *start(int)")(count);
  if (!pool) throw new Error("There is no memory for the threads");
  return {
    count,
    koffi,
    compiler,
    library,
    run: (task, tasks, args, parameters) => run(pool, task, tasks, args, parameters),
    stop() {
      if (pool) library.func("void stop(void *)")(pool);
      pool = undefined;
    },
  };
}
