import type { Contents } from "@lowrank/io";
import { openContents, openMask } from "@lowrank/io/node";
import type { ReadFlags } from "./flags.js";

export async function openInput(path: string, flags: ReadFlags): Promise<Contents> {
  return openContents(path, { ...flags, mask: flags.mask === undefined ? undefined : await openMask(flags.mask) });
}
