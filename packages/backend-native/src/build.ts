// Runs the C compiler: at once, or in a process of its own that the job does not wait for.
import type * as ChildProcess from "node:child_process";
import * as crypto from "node:crypto";
import * as fs from "node:fs";
import { createRequire } from "node:module";
import { constants, setPriority } from "node:os";
import { join } from "node:path";

export interface Build {
  /** The compiler and its flags. */
  readonly command: readonly string[];
  readonly source: string;
  readonly path: string;
}

/** It takes a hundredth of a short job to load, and most jobs find all in the cache. */
const childProcess = (): typeof ChildProcess => createRequire(import.meta.url)("node:child_process");

type Modules = [typeof ChildProcess, typeof crypto, typeof fs];

/**
 * Returns the compiler's complaint, if it has one. Other processes may be building the same library, so it gets its name
 * only when it is whole. This function also runs from its text alone, so it is given all that it uses.
 */
function buildWith([processes, hashes, files]: Modules, { command, source, path }: Build): string | undefined {
  const draft = path.replace(/\w+\.\w+$/, `${hashes.randomUUID()}-$&`);
  try {
    const words = [...command.slice(1), "-o", draft, "-x", "c", "-", "-lm"];
    const options = { input: source, encoding: "utf8", windowsHide: true } as const;
    const { status, stderr, error } = processes.spawnSync(command[0], words, options);
    if (status !== 0) return stderr || error?.message || "it gave no reason";
    files.writeFileSync(`${path}.sha256`, hashes.createHash("sha256").update(files.readFileSync(draft)).digest("hex"));
    files.renameSync(draft, path);
    return undefined;
  } finally {
    files.rmSync(draft, { force: true });
  }
}

export const build = (job: Build): string | undefined => buildWith([childProcess(), crypto, fs], job);

const BUILDER = `
const modules = ["child_process", "crypto", "fs"].map(require), [, , fs] = modules, [, list] = process.argv;
try {
  for (const job of JSON.parse(fs.readFileSync(list))) (${buildWith})(modules, job);
} finally {
  fs.rmSync(list, { force: true });
}`;

/** A list that is older belongs to a builder that was killed. */
const STALE_MILLISECONDS = 120_000;

/**
 * Builds for later runs, in a process of the lowest priority that ends with its list. There is one at a time for a
 * folder, so `jobsOf` is not asked while another is at work. If it fails, a later run tries again.
 */
export function buildLater(folder: string, jobsOf: () => readonly Build[]): void {
  const list = join(folder, "building.json");
  try {
    if (Date.now() - (fs.statSync(list, { throwIfNoEntry: false })?.mtimeMs ?? Date.now()) > STALE_MILLISECONDS)
      fs.rmSync(list);
    fs.writeFileSync(list, "[]", { flag: "wx" });
    fs.writeFileSync(list, JSON.stringify(jobsOf()));
    const options = { cwd: folder, detached: true, stdio: "ignore", windowsHide: true } as const;
    const builder = childProcess()
      .spawn(process.execPath, ["--input-type=commonjs", "-e", BUILDER, list], options)
      .on("error", () => {});
    builder.unref();
    if (builder.pid) setPriority(builder.pid, constants.priority.PRIORITY_LOW);
  } catch {
    // Another builder, a full disk, or a limit on processes.
  }
}
