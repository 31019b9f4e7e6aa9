// Unfinished files live in a hidden folder among the results, so that a finished one only has to be renamed.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmSync, statfsSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@lowrank/core";
import type { BlockFiles } from "@lowrank/io/blocks";
import { printWarnings } from "../terminal.js";
import { VERSION } from "../version.js";
import { Checkpoint, type RunIdentity } from "./checkpoint.js";
import type { LargeFlags } from "./flags.js";

const CHECKPOINT = "checkpoint";
/** A checkpoint may grow as large as the input, or to this size. */
const CHECKPOINT_BYTES = 2 ** 28;
/** The other flags may change between a run and its resumption, as they do not change the fit. */
const DECIDING_FLAGS = [
  ...["rank", "loss", "tolerance", "iterations", "sensitivity", "seed", "backend", "precision"],
  ...["schema", "notMissing", "carry", "maxGap"],
  ...["missing", "variable", "absent", "index", "value", "header", "separator", "decimal", "dates", "encoding"],
] as (keyof LargeFlags)[];

export const workFolder = (folder: string): string => join(folder, ".unfinished");

/** The sizes and times of change of a file, or of all that a folder holds. */
function stampOf(path: string): string {
  const inside = statSync(path).isDirectory() ? (readdirSync(path, { recursive: true }) as string[]).sort() : [""];
  const hash = createHash("sha256");
  for (const name of inside) {
    const { size, mtimeNs } = statSync(name ? join(path, name) : path, { bigint: true });
    hash.update(`${name} ${size} ${mtimeNs}\n`);
  }
  return hash.digest("hex");
}

function identify(input: string, flags: LargeFlags): RunIdentity {
  return {
    "the release of lowrank": VERSION,
    "the input": stampOf(input),
    "--mask": flags.mask && stampOf(flags.mask),
    "--events": flags.events && stampOf(flags.events),
    ...Object.fromEntries(DECIDING_FLAGS.map((name) => [`--${name}`, flags[name]])),
  };
}

export function checkDiskSpace(folder: string, bytes: number): void {
  const { bavail, bsize } = statfsSync(folder);
  if (bytes <= bavail * bsize) return;
  const [needed, free] = [bytes, bavail * bsize].map((size) => `${(size / 1e9).toPrecision(3)} GB`);
  throw new InputError(
    `the results need ${needed} of disk space, and ${free} is free there; free some, give another --out, or ask for fewer files with --write`,
  );
}

/** Opens the checkpoint, clears away what else an earlier run left, and makes empty files for this one. */
export function startWork(work: string, input: string, flags: LargeFlags, files: BlockFiles): Checkpoint {
  const path = join(work, CHECKPOINT);
  const exists = existsSync(path);
  if (exists !== Boolean(flags.resume)) {
    const message = exists
      ? "An interrupted run is started over, as --resume was not given."
      : "There is no checkpoint to resume from, so the run starts at the beginning.";
    printWarnings([{ code: "restarted", message }]);
  }
  mkdirSync(work, { recursive: true });
  const checkpoint = new Checkpoint(path, identify(input, flags), {
    resume: exists && flags.resume,
    mostBytes: Math.max(CHECKPOINT_BYTES, files.inputBytes),
  });
  for (const name of readdirSync(work)) if (name !== CHECKPOINT) rmSync(join(work, name), { recursive: true });
  try {
    checkDiskSpace(work, files.diskBytes);
  } catch (error) {
    if (!exists) rmSync(work, { recursive: true });
    throw error;
  }
  files.create();
  return checkpoint;
}
