import { InvalidArgumentError, Option } from "commander";
import type { FitFlags } from "../flags.js";
import type { TaskFlags } from "../job.js";

export interface LargeFlags extends TaskFlags, FitFlags {
  readonly at?: string;
  /** In bytes. */
  readonly memory?: number;
  readonly mpi?: boolean;
  readonly resume?: boolean;
}

function parseMemory(text: string): number {
  const [, amount, unit] = /^(\d+\.?\d*)\s*([KMGT])(i?B)?$/i.exec(text.trim()) ?? [];
  if (!(Number(amount) > 0)) throw new InvalidArgumentError("Give a size with its unit, such as 512M or 2G");
  return Number(amount) * 1024 ** (1 + "KMGT".indexOf(unit.toUpperCase()));
}

export function largeFlags(): Option[] {
  return [
    new Option("--memory <size>", "use about this much per process, such as 2G, and stream the rest").argParser(
      parseMemory,
    ),
    new Option("--mpi", "share the rows between the processes that mpirun started"),
    new Option("--resume", "continue an interrupted run from its checkpoint"),
  ].map((option) => option.helpGroup("Large data:"));
}
