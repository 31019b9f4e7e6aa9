import { accessSync, constants, mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";

function usersFolder({ LOWRANK_CACHE, XDG_CACHE_HOME, LOCALAPPDATA }: NodeJS.ProcessEnv): string {
  if (LOWRANK_CACHE) return resolve(LOWRANK_CACHE);
  const usual = process.platform === "darwin" ? join(homedir(), "Library", "Caches") : join(homedir(), ".cache");
  return resolve(XDG_CACHE_HOME || LOCALAPPDATA || usual, "lowrank");
}

/** What lies in the folder is run, so nobody else may be able to write there. */
function isPrivate(folder: string): boolean {
  const { uid, mode } = statSync(folder);
  return !process.getuid || (uid === process.getuid() && (mode & 0o022) === 0);
}

let temporary: string | undefined;

export const isLasting = (folder: string): boolean => folder !== temporary;

/** Where compiled kernels are kept: in the user's cache, or failing that in a folder that lasts as long as the process. */
export function cacheFolder(): string {
  try {
    const folder = join(usersFolder(process.env), "kernels");
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    if (isPrivate(folder)) return folder;
  } catch {
    // No home, or one that is read-only, as in many containers.
  }
  if (!temporary) {
    const folder = mkdtempSync(join(tmpdir(), "lowrank-kernels-"));
    // Windows cannot remove a library that is loaded.
    if (process.platform !== "win32") process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
    temporary = folder;
  }
  return temporary;
}
