// Small jobs of the usual kinds, run once so that a user's first job need not compile what they do.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { saveSample } from "./samples.js";

/** Each list runs in turn, beside the other. They share few loops, so few are compiled twice. */
const LANES = [
  ["record.csv", "counts.npz"],
  ["array.npz", "matrix.npz", "scene.npz", "named.npz", "clip.npz"],
];

/** Fills the user's cache with the native backend's kernels and loops. Returns false where that backend cannot start. */
async function compileNative(folder) {
  const env = { ...process.env, LOWRANK_LOOPS: process.env.LOWRANK_LOOPS ?? "wait" };
  const inTurn = async (names) => {
    for (const name of names)
      await promisify(execFile)(
        process.execPath,
        ["bin/lowrank.js", ...(await saveSample(folder, name)), "--backend", "native"],
        { env },
      );
  };
  return (await Promise.allSettled(LANES.map(inTurn))).every(({ status }) => status === "fulfilled");
}

/** V8 compiles a function when it first runs, so the jobs that `main` runs decide which of its code is stored. */
export async function warmUp(main) {
  const folder = mkdtempSync(join(tmpdir(), "lowrank-"));
  const run = async (name, ...flags) => {
    if ((await main([...(await saveSample(folder, name)), ...flags])) !== 0)
      throw new Error(`The bundled command cannot clean ${name}`);
  };
  try {
    for (const name of ["array.npz", "table.csv"]) await run(name);
    if (await compileNative(folder))
      for (const name of ["record.csv", "counts.npz", "scene.npz"]) await run(name, "--backend", "native");
  } finally {
    rmSync(folder, { recursive: true });
  }
}
