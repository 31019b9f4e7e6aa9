// Loops over typed arrays on the host. Each is an ordinary function and runs as one. But while the native backend is
// at work it is compiled to C from its own text, which spares the engine's warm-up, and gains vectors and threads.
// A frozen record or list is handed over faster. The manual's page on architecture lists what such a function may contain.

export { trusted } from "./trusted.js";

/** Lists all that a function takes from its module: constants, scratch arrays and other functions. */
type Uses = () => readonly unknown[];

export interface LoopSource {
  readonly body: (...args: never[]) => unknown;
  readonly uses?: Uses;
  /** Its first argument is the number of a task. */
  readonly isParallel?: boolean;
}

/** Runs a loop's tasks and gives the result, unless it cannot compile the loop for these arguments. */
export type LoopRunner = (source: LoopSource, tasks: number, args: unknown[]) => { result: unknown } | undefined;

/** Over fewer numbers, a call out of the engine takes longer than the loop. */
const FEW_NUMBERS = 200;

const sources = new WeakMap<object, LoopSource>();
const runners: LoopRunner[] = [];

export const sourceOf = (loop: LoopSource["body"]): LoopSource => sources.get(loop) ?? { body: loop };

/** Hands all loops to a runner, until the returned function is called. */
export function runLoopsBy(runner: LoopRunner): () => void {
  runners.unshift(runner);
  return () => void runners.splice(0, Infinity, ...runners.filter((other) => other !== runner));
}

/** A record counts as large, and so does a list of records or arrays. */
function isWorthCalling(args: readonly unknown[]): boolean {
  for (let n = 0; n < args.length; n++) {
    const value = args[n] as ArrayLike<unknown>;
    if (typeof value !== "object") continue;
    if (!(value.length < FEW_NUMBERS) || (Array.isArray(value) && typeof value[0] === "object")) return true;
  }
  return false;
}

/** A function that loops may call, and that itself takes something from its module. */
export function helper<Body extends LoopSource["body"]>(body: Body, uses: Uses): Body {
  sources.set(body, { body, uses });
  return body;
}

export function loop<Args extends unknown[], Result>(body: (...args: Args) => Result, uses?: Uses): typeof body {
  const source = { body, uses } as LoopSource;
  const call = (...args: Args): Result => {
    const done = runners.length > 0 && isWorthCalling(args) ? runners[0](source, 1, args) : undefined;
    return done ? (done.result as Result) : body(...args);
  };
  sources.set(call, source);
  return call;
}

/** A loop that is cut into tasks, which may run in any order or at once. So none may touch what another writes. */
export function parallelLoop<Args extends unknown[]>(
  body: (task: number, ...args: Args) => void,
  uses?: Uses,
): (tasks: number, ...args: Args) => void {
  const source = { body, uses, isParallel: true } as LoopSource;
  return (tasks, ...args) => {
    if (tasks > 0 && runners.length > 0 && isWorthCalling(args) && runners[0](source, tasks, args)) return;
    for (let task = 0; task < tasks; task++) body(task, ...args);
  };
}
