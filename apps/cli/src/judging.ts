import type { FlagOptions } from "@lowrank/core";
import { type Dataset, readReview } from "@lowrank/io";
import { readBytes } from "@lowrank/io/node";
import type { JudgeFlags, ReadFlags } from "./flags.js";

/** What the file and the flags tell the judge. */
export async function judgeOptions(dataset: Dataset, flags: JudgeFlags & ReadFlags): Promise<FlagOptions> {
  const { axes, leaveEmpty } = dataset;
  const { sensitivity, notMissing, maxGap, events: path } = flags;
  const { shape } = dataset.kind === "dense" ? dataset.array : dataset.list;
  const events =
    path === undefined ? undefined : await readReview(path, await readBytes(path), shape, axes, dataset.timeAt);
  return { axes, leaveEmpty, sensitivity, notMissing, maxGap, events };
}
