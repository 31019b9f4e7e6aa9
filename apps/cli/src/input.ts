import type { Dataset } from "@lowrank/io";
import { openDataset, openMask } from "@lowrank/io/node";
import type { ReadFlags } from "./flags.js";

export async function readInput(path: string, flags: ReadFlags): Promise<Dataset> {
  return openDataset(path, { ...flags, mask: flags.mask === undefined ? undefined : await openMask(flags.mask) });
}
