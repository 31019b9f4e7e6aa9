// Runs the C compiler: at once, or in a process of its own that the job does not wait for.
import * as childProcess from "node:child_process";
import * as crypto from "node:crypto";
import * as fs from "node:fs";
import { constants, setPriority } from "node:os";

export interface Build {
  /** The compiler and its flags. */
  readonly command: readonly string[];
  readonly source: string;
  readonly path: string;
}

type Modules = [typeof childProcess, typeof crypto, typeof fs];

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

export const build = (job: Build): string | undefined => buildWith([childProcess, crypto, fs], job);

const BUILDER = `
const modules = ["child_process", "crypto", "fs"].map(require), [, , fs] = modules;
const jobs = JSON.parse(fs.readFileSync(process.argv[1]));
fs.rmSync(process.argv[1]);
for (const job of jobs) if (!fs.existsSync(job.path) || job.isDamaged) (${buildWith})(modules, job);`;

/** For later runs. The process has the lowest priority, and ends with its list. If it fails, they build for themselves. */
export function buildLater(jobs: readonly Build[]): void {
  try {
    const list = `${jobs[0].path}.${crypto.randomUUID()}.json`;
    fs.writeFileSync(list, JSON.stringify(jobs.map((job) => ({ ...job, isDamaged: fs.existsSync(job.path) }))));
    const options = { detached: true, stdio: "ignore", windowsHide: true } as const;
    const builder = childProcess.spawn(process.execPath, ["-e", BUILDER, list], options).on("error", () => {});
    builder.unref();
    if (builder.pid) setPriority(builder.pid, constants.priority.PRIORITY_LOW);
  } catch {
    // A full disk, or a limit on processes.
  }
}
