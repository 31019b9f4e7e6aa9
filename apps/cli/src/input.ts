import type { Contents } from "@lowrank/io";
import { openContents, openMask, openRecord } from "@lowrank/io/node";
import type { ReadFlags } from "./flags.js";

export async function openInput(path: string, flags: ReadFlags): Promise<Contents> {
  const options = { ...flags, mask: flags.mask === undefined ? undefined : await openMask(flags.mask) };
  return flags.furtherInputs?.length
    ? openRecord([path, ...flags.furtherInputs], options)
    : openContents(path, options);
}
