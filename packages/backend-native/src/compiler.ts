// Turns C into a loaded library, through the user's cache.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { cpus } from "node:os";
import { basename, delimiter, join, sep } from "node:path";
import { InputError } from "@lowrank/core";
import { type Build, build, buildLater } from "./build.js";
import { cacheFolder, isLasting } from "./cache.js";

export type Koffi = typeof import("koffi");
export type Library = ReturnType<Koffi["load"]>;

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
  readonly folder = cacheFolder();
  /** All but the source that decides what a library holds. */
  private readonly setting: string;

  constructor(private readonly koffi: Koffi) {
    const { size, mtimeMs } = statSync(this.command[0]);
    this.setting = JSON.stringify([this.command, size, mtimeMs, FLAGS, process.platform, describeProcessor()]);
  }

  /** A short name for a text, under this compiler. */
  digest(text: string): string {
    return createHash("sha256").update(this.setting).update(text).digest("hex").slice(0, 32);
  }

  /** `recipe` is the source, or else says all that the source is made of. */
  load(recipe: string, source = recipe, flags: readonly string[] = []): Library {
    return this.stored(recipe) ?? this.build(recipe, this.job(recipe, source, flags));
  }

  /** A library that is cut or damaged would crash the process, so it must first match the checksum beside it. */
  stored(recipe: string): Library | undefined {
    const path = this.pathOf(recipe);
    try {
      if (!loaded.has(path) && readFileSync(`${path}.sha256`, "utf8") === checksumOf(path))
        loaded.set(path, this.koffi.load(path));
    } catch {
      // It has to be built.
    }
    return loaded.get(path);
  }

  /** Has sources built for later runs, each with its recipe. */
  storeLater(sourcesOf: () => [recipe: string, source: string][], flags: readonly string[]): void {
    if (isLasting(this.folder))
      buildLater(this.folder, () => sourcesOf().map(([recipe, source]) => this.job(recipe, source, flags)));
  }

  private pathOf(recipe: string): string {
    return this.folder + sep + this.digest(recipe) + (WINDOWS ? ".dll" : ".so");
  }

  private job(recipe: string, source: string, flags: readonly string[]): Build {
    const [program, ...extra] = this.command;
    return { command: [program, ...FLAGS, ...flags, ...extra], source, path: this.pathOf(recipe) };
  }

  private build(recipe: string, job: Build): Library {
    let complaint: string | undefined;
    try {
      complaint = build(job);
      if (complaint === undefined) loaded.set(job.path, this.koffi.load(job.path));
    } catch (cause) {
      // On Windows, a library that another process has loaded cannot be replaced.
      if (!this.stored(recipe))
        throw new InputError(
          `a compiled kernel cannot be loaded (${(cause as Error).message}); set LOWRANK_CACHE to a folder from which programs may run`,
          { cause },
        );
    }
    if (complaint === undefined) return loaded.get(job.path) as Library;
    const lines = complaint.trim().split("\n");
    throw new InputError(
      `${job.command[0]} cannot compile the kernels (${lines.find((line) => /error/.test(line)) ?? lines[0]}); set CC to a working gcc or clang`,
    );
  }
}
