import { runLoopsBy } from "@lowrank/core/loops";
import type { Threads } from "../threads.js";
import { LoopLibrary } from "./library.js";
import { loopRunner } from "./runner.js";

/** About what compiling a loop takes, in milliseconds. */
const COMPILING = 80;

/**
 * Runs the host's loops on these threads, until the returned function ends both. `LOWRANK_LOOPS` may be `off`, `wait` to
 * compile for later runs before it ends, or `checked` to compile each at once with every index checked, and throw
 * where one cannot be compiled.
 */
export function compileLoops(threads: Threads, mode = process.env.LOWRANK_LOOPS): () => void {
  if (mode === "off") return threads.stop;
  const library = new LoopLibrary(threads, mode === "checked");
  const undo = runLoopsBy(loopRunner(threads, library, mode === "checked" ? 0 : COMPILING));
  return () => {
    undo();
    threads.stop();
    library.compileRest(mode === "wait");
  };
}
