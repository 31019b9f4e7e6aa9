// Turns C into a loaded library, through the user's cache.
import { spawnSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { basename, delimiter, join } from "node:path";
import { InputError } from "@lowrank/core";
import { cacheFolder } from "./cache.js";

export type Koffi = typeof import("koffi");
type Library = ReturnType<Koffi["load"]>;

const WINDOWS = process.platform === "win32";
const FLAGS = [
  process.arch === "x64" ? "-march=native" : "-mcpu=native",
  ...["-std=gnu11", "-O2", "-ffp-contract=fast", "-fno-math-errno", "-fno-strict-aliasing"],
  ...["-shared", "-pthread", WINDOWS ? "-static" : "-fPIC"],
];
const HOW_TO_INSTALL: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "run xcode-select --install",
  win32: "install MinGW-w64's gcc",
};

function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return (basename(name) === name ? folders.map((folder) => join(folder, name)) : [name])
    .flatMap((path) => (WINDOWS ? [`${path}.exe`, path] : [path]))
    .find((path) => existsSync(path) && statSync(path).isFile());
}

/** The compiler's path, and any flags that `CC` gives after it. */
function findCompiler(): string[] {
  const chosen = process.env.CC?.trim() ?? "";
  const [name, ...flags] = findProgram(chosen) ? [chosen] : chosen.split(/\s+/);
  const path = (name ? [name] : ["cc", "gcc", "clang"]).map(findProgram).find(Boolean);
  if (path) return [path, ...flags];
  if (name) throw new InputError(`the C compiler that CC names, ${name}, was not found`);
  const advice = HOW_TO_INSTALL[process.platform] ?? "install gcc or clang (apt install gcc libc6-dev)";
  throw new InputError(`no C compiler was found; ${advice}, or set CC to its path`);
}

/** The nodes of a cluster share a home folder, but not always their instructions. */
function describeProcessor(): string {
  const lines = existsSync("/proc/cpuinfo") ? readFileSync("/proc/cpuinfo", "latin1").split("\n\n")[0] : "";
  return lines.match(/^(model name|flags|Features|CPU part|cpu|isa)\s*:.*/gm)?.join() ?? cpus()[0]?.model;
}

const checksumOf = (path: string): string => createHash("sha256").update(readFileSync(path)).digest("hex");

/** A library stays loaded until the process ends, so backends share it. */
const loaded = new Map<string, Library>();

export class Compiler {
  private readonly command = findCompiler();
  private readonly folder = cacheFolder();
  /** All but the source that decides what a library holds. */
  private readonly setting: string;

  constructor(private readonly koffi: Koffi) {
    const { size, mtimeMs } = statSync(this.command[0]);
    this.setting = JSON.stringify([this.command, size, mtimeMs, FLAGS, process.platform, describeProcessor()]);
  }

  load(source: string): Library {
    const name = createHash("sha256").update(this.setting).update(source).digest("hex").slice(0, 32);
    const path = join(this.folder, name + (WINDOWS ? ".dll" : ".so"));
    const library = loaded.get(path) ?? this.loadStored(path) ?? this.build(source, path);
    loaded.set(path, library);
    return library;
  }

  /** A library that is cut or damaged would crash the process, so it must first match the checksum beside it. */
  private loadStored(path: string): Library | undefined {
    try {
      return readFileSync(`${path}.sha256`, "utf8") === checksumOf(path) ? this.koffi.load(path) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Other processes may be building the same library, so it gets its name only when it is whole. */
  private build(source: string, path: string): Library {
    const [program, ...extra] = this.command;
    const draft = join(this.folder, `${randomUUID()}-${basename(path)}`);
    try {
      const words = [...FLAGS, ...extra, "-o", draft, "-x", "c", "-", "-lm"];
      const { status, stderr, error } = spawnSync(program, words, { input: source, encoding: "utf8" });
      if (status !== 0) {
        const lines = (stderr || error?.message || "it gave no reason").trim().split("\n");
        throw new InputError(
          `${program} cannot compile the kernels (${lines.find((line) => /error/.test(line)) ?? lines[0]}); set CC to a working gcc or clang`,
        );
      }
      try {
        writeFileSync(`${path}.sha256`, checksumOf(draft));
        renameSync(draft, path);
        return this.koffi.load(path);
      } catch (cause) {
        const stored = this.loadStored(path);
        if (stored) return stored;
        throw new InputError(
          `a compiled kernel cannot be loaded (${(cause as Error).message}); set LOWRANK_CACHE to a folder from which programs may run`,
          { cause },
        );
      }
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
