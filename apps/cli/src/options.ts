import type { Backend } from "@lowrank/core";
import type { DatasetOptions } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import type { TaskFlags } from "./job.js";
import { INTERVAL_COVERAGE, INTERVAL_OUTPUTS } from "./outputs.js";

/** What the flags ask of any task. */
export async function optionsOf(flags: TaskFlags, backend: Backend): Promise<DatasetOptions> {
  const { schema, seed, sensitivity, notMissing, maxGap, events, write, draws } = flags;
  return {
    backend,
    schema,
    seed,
    sensitivity,
    notMissing,
    maxGap,
    draws,
    coverage: write.some((name) => INTERVAL_OUTPUTS.includes(name)) ? INTERVAL_COVERAGE : undefined,
    review: events === undefined ? undefined : { name: events, bytes: await readBytes(events) },
    reading: { ...flags, mask: undefined },
  };
}
