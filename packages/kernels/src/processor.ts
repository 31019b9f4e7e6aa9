import { InputError, type Precision } from "@lowrank/core";
import type { Heap } from "./heap.js";
import type { Program } from "./language/program.js";

export const MOST_ARGUMENTS = 64;
export const MOST_PARAMETERS = 64;
const MOST_DEFAULT_THREADS = 16;
const MOST_THREADS = 256;

/** Runs a kernel's tasks to their end, on these whole-number arguments and parameters of its formulas. */
export type Launch = (tasks: number, args: Float64Array, parameters: readonly number[]) => void;

/** What runs kernels: memory, threads and a compiler. */
export interface Processor {
  readonly name: string;
  /** Its vector instructions, in a word. */
  readonly instructions: string;
  readonly vectorBytes: number;
  readonly threads: number;
  readonly heap: Heap;
  compile(program: Program): Launch;
  stop(): Promise<void>;
}

interface ProcessorOptions {
  readonly threads?: number;
  readonly precision?: Precision;
}

/** The options, checked and with their defaults. */
export function settleOptions(options: ProcessorOptions, cores: number): Required<ProcessorOptions> {
  const { threads = Math.min(cores, MOST_DEFAULT_THREADS), precision = 64 } = options;
  if (!(Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) {
    throw new InputError(`The number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
  if (precision !== 32 && precision !== 64) throw new InputError(`The precision must be 32 or 64, not ${precision}`);
  return { threads, precision };
}
