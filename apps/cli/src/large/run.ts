import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Backend, type BlockSink, cleanBlocks, InputError, shareOf, type Team } from "@lowrank/core";
import { withDataset } from "@lowrank/io";
import { appendRun, BlockFiles, type BlockOutput } from "@lowrank/io/blocks";
import type { BackendName } from "../backends.js";
import { pickFit } from "../flags.js";
import type { Job } from "../job.js";
import { optionsOf } from "../options.js";
import { counted, printLines, printWarnings, withProgress } from "../terminal.js";
import { sayWhatIsNew } from "../verdict.js";
import type { Checkpoint } from "./checkpoint.js";
import type { LargeFlags } from "./flags.js";
import { availableMemory } from "./memory.js";
import { type BlockInput, type BlockOutcome, resultFiles } from "./results.js";
import { startWork, workFolder } from "./work-folder.js";

export type Crew = Team & { readonly sizeHere: number };

const ALONE: Crew = { size: 1, index: 0, sizeHere: 1, sum: () => {} };
const BLOCK_OUTPUTS: readonly BlockOutput[] = ["cleaned", "lowrank", "sparse", "status", "flags", "lower", "upper"];
/** Node, the backend's threads and the sample of cells. */
const FIXED_BYTES = 2 ** 27;
const WORKING_BYTES = 2 ** 26;
/** A run should stay within three times its input plus 150 MB, and takes this much more than that with no block kept. */
const EXCESS_BYTES = 90e6;

/** Bytes for blocks. Unless told otherwise: up to twice this process's share of the input, if the machine can spare it. */
function blockMemory({ memory }: LargeFlags, inputBytes: number, { size, sizeHere }: Crew): number {
  if (memory !== undefined) return Math.max(memory / 2, memory - FIXED_BYTES);
  const share = inputBytes / size;
  return WORKING_BYTES + Math.max(0, Math.min(2 * share, 3 * share - EXCESS_BYTES, availableMemory() / 2 / sizeHere));
}

async function explained<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== "ENOSPC" && code !== "EDQUOT") throw error;
    throw new Error(`the disk that holds ${folder} is full; free some space, then run again with --resume`);
  }
}

/** Cleans in blocks. Each process writes its own rows; the first one also writes the small files, and does the talking. */
export function runBlocks(
  job: Job,
  input: BlockInput,
  flags: LargeFlags,
  backend: Backend,
  team: Crew = ALONE,
): Promise<void> {
  const { path, array, dataset } = input;
  const { folder } = job;
  const work = workFolder(folder);
  const leads = team.index === 0;
  const talk = leads && !flags.quiet && !flags.json;
  const waitForAll = async (): Promise<void> => team.sum(new Float64Array(1));
  const hasReport = flags.write.includes("report");
  const outputs = BLOCK_OUTPUTS.filter((name) => flags.write.includes(name) || (name === "cleaned" && hasReport));
  // A dataset has its holes marked already.
  const files = new BlockFiles(array, work, outputs, dataset ? {} : flags);
  const runs = Array.from({ length: team.size }, (_, index) => join(work, `anomalies-${index}`));
  let outcome: BlockOutcome;
  const planned = resultFiles(input, { files, runs }, flags.write, () => outcome);
  const sink: BlockSink = (block) => {
    files.write(block);
    if (hasReport || flags.write.includes("anomalies")) appendRun(runs[team.index], block.anomalies);
  };

  return explained(folder, async () => {
    let journal: Checkpoint | undefined;
    if (leads) {
      await job.check(planned.map(({ name }) => name));
      // Backends round differently, and `auto` may take another on another machine.
      journal = startWork(work, path, { ...flags, backend: backend.name as BackendName }, files);
    }
    await waitForAll();
    const processes = team.size > 1 ? ` on ${team.size} processes` : "";
    if (talk)
      printLines([
        `Reading ${path} in blocks${processes}: ${array.format}, ${array.shape.join(" x ")}.`,
        ...array.notes,
      ]);
    if (leads) printWarnings(dataset?.warnings ?? []);
    try {
      await files.open(shareOf(array.shape, team));
      const memory = blockMemory(flags, files.inputBytes, team);
      const options = { ...(await optionsOf(flags, backend)), ...pickFit(flags) };
      const result = await withProgress(flags.quiet || !leads, (onProgress) =>
        withDataset(dataset ?? array, array.shape, options, (all) =>
          cleanBlocks(files, sink, { ...all, memory, team, journal, onProgress }),
        ),
      );
      if (!leads) {
        files.flush();
        files.close();
      }
      await waitForAll();
      if (!leads) return;
      sayWhatIsNew(result.summary, dataset ?? array, talk);
      outcome = { result, commandLine: flags.commandLine, fieldFolder: job.fieldFolder };
      if (talk && journal?.replayed) printLines([`Resumed after ${counted(journal.replayed, "saved step")}.`]);
      await job.deliver({ files: planned, summary: result.summary, cleaned: () => files.openResult("cleaned") });
    } catch (error) {
      // Bad input would fail again, so there is nothing to resume.
      if (leads && error instanceof InputError && !flags.resume) rmSync(work, { recursive: true, force: true });
      throw error;
    } finally {
      files.close();
      journal?.close();
    }
    rmSync(work, { recursive: true, force: true, maxRetries: 3 });
  });
}
