// Runs core's loops as C. That gives the same bits as JavaScript, so a loop need not wait for the compiler.

import type { LoopRunner } from "@lowrank/core/loops";
import { MOST_ARGUMENTS } from "@lowrank/kernels";
import type { Koffi } from "../compiler.js";
import type { Threads } from "../threads.js";
import { engineAddresses } from "./engine-math.js";
import { ARRAY_NAMES, layoutOf, Packet, Path, type TypedArray } from "./layout.js";
import type { LoopLibrary, Variant } from "./library.js";
import { ARENA_BYTES, FAILURE } from "./prelude.js";

/** Room for a loop's arguments, and for its result. */
const MOST_WORDS = 1024;

interface Call {
  readonly packet: Packet;
  /** C has only its address, which would not keep it alive. */
  readonly arenas: Uint8Array;
  failure?: unknown;
}

/** The call in progress. C asks it for the arrays that are returned. */
let current: Call | undefined;
let allocator: number | undefined;

function allocatorOf(koffi: Koffi): number {
  const allocate = (type: number, length: number): number => {
    const call = current as Call;
    try {
      // An empty array has no address, and 0 says that there is no memory.
      return call.packet.hold(new globalThis[ARRAY_NAMES[type]](length) as TypedArray) || 1;
    } catch (error) {
      call.failure = error;
      return 0;
    }
  };
  allocator ??= Number(
    koffi.address(koffi.register(allocate, koffi.pointer(koffi.proto("int64_t", ["int64_t", "int64_t"])))),
  );
  return allocator;
}

/** A loop that the cache lacks runs in JavaScript, until it has taken `patience` milliseconds there. */
export function loopRunner({ koffi, run, count }: Threads, library: LoopLibrary, patience: number): LoopRunner {
  const [args, words] = [new Float64Array(MOST_ARGUMENTS), new Float64Array(MOST_WORDS)];
  const addressOf = (array: TypedArray): number => Number(koffi.address(array));

  const arenas = new Uint8Array(count * ARENA_BYTES);
  args.set([allocatorOf(koffi), addressOf(arenas), ...engineAddresses(koffi)]);
  const variants = new Path<Variant>();
  /** The loops that another calls will be part of its C, so they need none of their own. */
  let isInside = false;

  function inJavaScript(variant: Variant, tasks: number, given: unknown[]): { result: unknown } {
    const { body, isParallel } = variant.source as { body: (...all: unknown[]) => unknown; isParallel?: boolean };
    const started = performance.now();
    let result: unknown;
    isInside = true;
    try {
      if (isParallel) for (let task = 0; task < tasks; task++) body(task, ...given);
      else result = body(...given);
    } finally {
      isInside = false;
    }
    variant.spent += performance.now() - started;
    return { result };
  }

  return (source, tasks, given) => {
    if (isInside) return undefined;
    const packet = new Packet(addressOf);
    const row: number[] = [FAILURE.none];
    let path = variants.step(source);
    for (let n = 0; n < given.length; n++) path = packet.add(given[n], row, path, false);
    if (!packet.isWhole || row.length > MOST_WORDS) return undefined;
    path.end ??= library.variantOf(
      source,
      given.map((value) => layoutOf(value)),
    );
    const variant = path.end;
    if (!variant.compiled && !variant.isRefused && variant.spent >= patience) library.compile([variant]);
    const { compiled } = variant;
    if (!compiled) return inJavaScript(variant, tasks, given);
    for (let n = 0; n < row.length; n++) words[n] = row[n];
    const call: Call = { packet, arenas };
    current = call;
    run(compiled.task, tasks, args, words);
    current = undefined;
    if (words[0] === FAILURE.memory) throw call.failure ?? new RangeError("Array buffer allocation failed");
    if (words[0] === FAILURE.index)
      throw new RangeError(`An index or a whole number is out of range in this loop: ${source.body}`);
    let at = 1;
    return { result: packet.read(compiled.result, () => words[at++]) };
  };
}
