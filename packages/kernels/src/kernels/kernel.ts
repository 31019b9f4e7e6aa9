import type { Expression, SweepFormulas } from "@lowrank/core";
import { type Int, minus, quotient, remainder, smaller, times } from "../language/integers.js";
import type { Program, Variable } from "../language/program.js";

/** The source of a kernel: the names of its whole-number arguments, and what writes its code. */
export interface Kernel<Name extends string = string> {
  readonly names: readonly Name[];
  write(p: Program, args: Record<Name, Int>): void;
}

export const kernel = <const Name extends string>(
  names: readonly Name[],
  write: Kernel<Name>["write"],
): Kernel<Name> => ({
  names,
  write,
});

/** Work below this many multiplications or cells is not worth waking another thread for. */
const SMALLEST_TASK = 60_000;
const MOST_TASKS = 32;

/** How many tasks to cut a job into. It ignores the number of threads, so that results do too. */
export const taskCount = (work: number): number => Math.max(1, Math.min(MOST_TASKS, Math.floor(work / SMALLEST_TASK)));

export interface Split {
  readonly size: number;
  readonly count: number;
}

/** Cuts a length into at most `parts` blocks, whose size is a multiple of `unit`. */
export function split(length: number, parts: number, unit = 1): Split {
  const size = Math.max(1, Math.ceil(length / Math.max(1, Math.floor(parts)) / unit)) * unit;
  return { size, count: Math.ceil(length / size) };
}

export interface Block {
  readonly index: Variable;
  readonly first: Variable;
  readonly count: Variable;
}

/** This task's block along each dimension of a grid of tasks. A dimension is its length and its block size. */
export function blocksOfTask(p: Program, ...dimensions: (readonly [length: Int, size: Int])[]): Block[] {
  const rest = p.int(p.task);
  return dimensions.map(([length, size]) => {
    const blocks = p.int(quotient(minus(length, minus(1, size)), size));
    const index = p.int(remainder(rest, blocks));
    p.set(rest, quotient(rest, blocks));
    const first = p.int(times(index, size));
    return { index, first, count: p.int(smaller(size, minus(length, first))) };
  });
}

/** Keeps the kernels of one kind, each for its formulas and a name for whatever else it is written for. */
export class KernelsByFormulas<Name extends string> {
  private readonly byDerivative = new WeakMap<Expression, [SweepFormulas, string, Kernel<Name>][]>();

  get(formulas: SweepFormulas, name: string, make: () => Kernel<Name>): Kernel<Name> {
    const known = this.byDerivative.get(formulas.derivative) ?? [];
    this.byDerivative.set(formulas.derivative, known);
    const found = known.find(
      ([{ value, tally }, other]) => other === name && value === formulas.value && tally === formulas.tally,
    );
    return (found ?? known[known.push([formulas, name, make()]) - 1])[2];
  }
}
