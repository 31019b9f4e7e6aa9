import { closeSync, constants, openSync, renameSync, rmSync, write, writeSync } from "node:fs";
import { access, lstat, mkdir, mkdtemp, readdir, realpath, rename, stat } from "node:fs/promises";
import { basename, dirname, join, resolve, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { InputError } from "@lowrank/core";
import type { Chunks } from "@lowrank/io";

export interface ResultName {
  readonly name: string;
  /** Set for a result that is a folder, such as a Zarr store. It is replaced as a whole. */
  readonly isFolder?: boolean;
}

type Content = Chunks | string | { readonly finishedAt: string } | { readonly saveAs: (path: string) => Promise<void> };

export interface ResultFile extends ResultName {
  /** What it holds, where on the same disk it lies finished, or what makes it. */
  readonly content: () => Content | Promise<Content>;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const OPEN_FILES = 4;
const writeAside = promisify(write);
const absent = (): undefined => undefined;

/** `readings-lowrank` for `data/readings.csv.gz`. */
export function defaultFolder(input: string): string {
  return `${basename(resolve(input)).replace(/(?<=.)\.[^.]+(\.gz)?$/i, "")}-lowrank`;
}

async function checkWritable(folder: string): Promise<void> {
  for (let path = resolve(folder); ; path = dirname(path)) {
    const status = await stat(path).catch(absent);
    if (!status && path !== dirname(path)) continue;
    if (!status?.isDirectory()) throw new InputError(`${path} is not a folder; give another --out`);
    return access(path, constants.W_OK).catch(() => {
      throw new InputError(`${path} cannot be written to; give another --out`);
    });
  }
}

/** The real path of something that may not exist yet. */
async function realPathOf(path: string): Promise<string> {
  const whole = resolve(path);
  return (await realpath(whole).catch(absent)) ?? join(await realPathOf(dirname(whole)), basename(whole));
}

/** A folder that is replaced must hold no input, and one that is copied must not hold its own copy. */
async function checkApart(result: string, inputs: readonly string[]): Promise<void> {
  const [own, ...others] = await Promise.all([result, ...inputs].map(async (path) => (await realPathOf(path)) + sep));
  if (others.some((other) => other.startsWith(own)))
    throw new InputError(`${result} is the input or holds it, and that is never replaced; give another --out`);
  if (others.some((other) => own.startsWith(other)))
    throw new InputError(`${result} would lie inside the input; give another --out`);
}

/** Refuses, before any work is done, results that could not be written or that would replace something. */
export async function checkFolder(
  folder: string,
  results: readonly ResultName[],
  { inputs, force }: { inputs: readonly string[]; force?: boolean },
): Promise<void> {
  await checkWritable(folder);
  const sources = await Promise.all(inputs.map((input) => stat(input, { bigint: true }).catch(absent)));
  const isInput = async (path: string): Promise<boolean> => {
    const target = await stat(path, { bigint: true }).catch(absent);
    return sources.some((source) => source && source.ino === target?.ino && source.dev === target.dev);
  };
  const existing: string[] = [];
  for (const { name, isFolder } of results) {
    const path = join(folder, name);
    if (isFolder) await checkApart(path, inputs);
    if (dirname(name) !== ".") await checkWritable(dirname(path));
    const status = await lstat(path).catch(absent);
    if (!status) continue;
    if ((await isInput(path)) || (dirname(name) !== "." && (await isInput(dirname(path))))) {
      throw new InputError(`${path} is the input, which is never replaced; give another --out`);
    }
    if (status.isDirectory() && !isFolder) throw new InputError(`${path} is a folder; move it or give another --out`);
    existing.push(path);
  }
  if (existing.length > 0 && !force) {
    throw new InputError(
      `${existing[0]} exists already; add --force to replace earlier results, or give another --out`,
    );
  }
}

/** Files are made in order. While one is made, the system writes the last few. */
async function stage(staging: string, files: readonly ResultFile[]): Promise<void> {
  const writes: Promise<void>[] = [];
  try {
    for (const [index, file] of files.entries()) {
      await writes.at(-OPEN_FILES);
      const [path, content] = [join(staging, `${index}`), await file.content()];
      if (typeof content === "object" && "saveAs" in content) {
        await content.saveAs(path);
        continue;
      }
      const writing =
        typeof content === "object" && "finishedAt" in content
          ? rename(content.finishedAt, path)
          : writeChunks(path, content);
      // A failure is thrown where the write is awaited.
      writing.catch(absent);
      writes.push(writing);
    }
    await Promise.all(writes);
  } finally {
    await Promise.allSettled(writes);
  }
}

/** Handing a smaller chunk to another thread takes longer than writing it. */
const LARGE_CHUNK = 2 ** 22;

/** `writeFile` would come back to this thread after every 512 kB, and wait while it is busy. */
async function writeChunks(path: string, content: Chunks | string): Promise<void> {
  const file = openSync(path, "w");
  try {
    let unheard = 0;
    for (const chunk of typeof content === "string" ? [Buffer.from(content)] : content) {
      for (let at = 0; at < chunk.length; ) {
        const length = Math.min(2 ** 30, chunk.length - at);
        at +=
          length < LARGE_CHUNK
            ? writeSync(file, chunk, at, length)
            : (await writeAside(file, chunk, at, length)).bytesWritten;
      }
      unheard += chunk.length;
      if (unheard < LARGE_CHUNK) continue;
      // Only the event loop hears Ctrl-C.
      await setImmediate();
      unheard = 0;
    }
  } finally {
    closeSync(file);
  }
}

function isRunning(id: number): boolean {
  try {
    return id !== process.pid && process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** A run that was killed outright could not remove its staging folder. */
async function clearLeftovers(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const match = /^\.partial-(?:([1-9]\d*)-)?[a-zA-Z\d]{6}$/.exec(name);
    if (match && !(match[1] && isRunning(Number(match[1]))))
      rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** Writes every file aside and only then moves them in, so that a failure or Ctrl-C leaves no part of a file. */
export async function writeFolder(folder: string, files: readonly ResultFile[]): Promise<void> {
  await mkdir(folder, { recursive: true });
  await clearLeftovers(folder);
  const staging = await mkdtemp(join(folder, `.partial-${process.pid}-`));
  let moving = false;
  const discard = (): void => {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
  };
  // Until now a signal ended the process at once, which a handler could not do in the middle of a computation.
  const interrupt = (signal: NodeJS.Signals): void => {
    if (moving) return;
    discard();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    await stage(staging, files);
    // A signal that came meanwhile is heard now.
    await setImmediate();
    moving = true;
    // The summary marks a finished run and moves in last, so after a kill no earlier one may vouch for these files.
    if (files.at(-1)?.name === "summary.json") rmSync(join(folder, "summary.json"), { force: true });
    for (const [index, { name, isFolder }] of files.entries()) {
      // A folder cannot be renamed over another, so the earlier one leaves with the staging folder.
      if (isFolder && (await lstat(join(folder, name)).catch(absent)))
        renameSync(join(folder, name), join(staging, `earlier-${index}`));
      if (dirname(name) !== ".") await mkdir(join(folder, dirname(name)), { recursive: true });
      renameSync(join(staging, `${index}`), join(folder, name));
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
    throw new Error(`the disk that holds ${folder} is full; free some space, or ask for fewer files with --write`);
  } finally {
    discard();
  }
}
