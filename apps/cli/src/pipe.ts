// `-` as the input: a table comes on standard input, and the cleaned one leaves on standard output.
import { createReadStream, createWriteStream, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@lowrank/core";
import type { TaskFlags } from "./job.js";

/** Runs a job on a file that holds standard input, in a folder that it may use. */
async function withStandardInput(job: (path: string, scratch: string) => Promise<void>): Promise<void> {
  if (process.stdin.isTTY) throw new InputError("- reads standard input, and nothing is piped to it; give a file");
  const scratch = mkdtempSync(join(tmpdir(), "lowrank-"));
  const path = join(scratch, "stdin.csv");
  try {
    await pipeline(process.stdin, createWriteStream(path));
    await job(path, scratch);
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.message.replaceAll(path, "standard input")) : error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Other results are written only if `--out` names a folder for them. */
export function throughPipe<Flags extends TaskFlags>(
  flags: Flags,
  run: (input: string, flags: Flags) => Promise<void>,
): Promise<void> {
  if (flags.json)
    throw new InputError(
      "with - the cleaned table goes to standard output, so leave out --json; --out keeps summary.json",
    );
  return withStandardInput(async (path, scratch) => {
    const out = flags.out ?? join(scratch, "results");
    const others = flags.out === undefined ? [] : flags.write.filter((name) => name !== "cleaned");
    await run(path, { ...flags, out, write: ["cleaned", ...others], quiet: true });
    const cleaned = join(out, "cleaned.csv");
    if (!existsSync(cleaned))
      throw new InputError("standard input holds no table of text; give other formats as a file");
    await pipeline(createReadStream(cleaned), process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  });
}
