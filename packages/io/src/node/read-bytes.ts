import { open } from "node:fs/promises";
import { InputError } from "@lowrank/core";
import { naming } from "../faults.js";
import { checkBytes } from "../limits.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file; check the path",
  ENOTDIR: "there is no such file; check the path",
  ENAMETOOLONG: "there is no such file; check the path",
  ELOOP: "its links run in a circle; check the path",
  EACCES: "permission to read it is denied; change its permissions",
  EPERM: "permission to read it is denied; change its permissions",
  EISDIR: "it is a folder; name a file",
  EBUSY: "another program has locked it; close it there",
};

/** Turns the system's refusals into input errors. */
export function rethrowAsInput(error: unknown): never {
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
  throw reason ? new InputError(reason) : error;
}

async function readWhole(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const status = await file.stat();
    if (!status.isFile()) return new Uint8Array(await file.readFile());
    checkBytes(status.size);
    // readFile stops at 2 GB.
    const bytes = new Uint8Array(status.size);
    for (let at = 0; at < bytes.length; ) {
      const { bytesRead } = await file.read(bytes, at, Math.min(2 ** 30, bytes.length - at), at);
      if (bytesRead === 0) return bytes.subarray(0, at);
      at += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/** A whole file. One that is absent, unreadable or too large raises an `InputError` that names it. */
export function readBytes(path: string): Promise<Uint8Array> {
  return naming(path, () => readWhole(path).catch(rethrowAsInput));
}
