// Decides whether `clean` holds its input whole or works in blocks. The code for blocks is loaded only if it does.

import { stat } from "node:fs/promises";
import { type Backend, InputError, type Shape, sizeOf } from "@lowrank/core";
import type { Dataset } from "@lowrank/io";
import type { Job } from "../job.js";
import { withBackend } from "../with-backend.js";
import type { LargeFlags } from "./flags.js";
import { availableMemory, bytesToClean, bytesToHold, FIXED_BYTES, MOST_CELLS_HELD } from "./memory.js";
import type { BlockInput } from "./results.js";
import type { Crew } from "./run.js";

/** A WebAssembly memory has to hold the array in float64 three times. */
const MOST_BACKEND_CELLS = 2 ** 32 / 32;

type RouteFlags = Partial<LargeFlags>;

/** `bytes` are what the run would take. */
function fitsInMemory(cells: number, bytes: number, { memory }: RouteFlags): boolean {
  if (cells <= MOST_CELLS_HELD) return memory === undefined || bytes <= memory;
  return cells <= MOST_BACKEND_CELLS && bytes <= (memory ?? availableMemory());
}

/** What rules blocks out, if anything does. */
function obstacle(shape: Shape, { method = "auto", model, at, draws }: RouteFlags): string | undefined {
  if (shape.filter((length) => length > 1).length < 2) return "a single series";
  if (method !== "auto") return `--method ${method}`;
  if (model === "tubal") return "--model tubal";
  if (draws) return "--draws";
  return at === undefined ? undefined : "--at";
}

/** `isOnDisk`: the array has not been read yet, so blocks would save holding it at all. */
function needsBlocks(shape: Shape, flags: RouteFlags, isOnDisk: boolean): boolean {
  const [cells, reason] = [sizeOf(shape), obstacle(shape, flags)];
  // Blocks cannot save Node's own memory, so under a small limit that counts for only half of it.
  const fixed = Math.min(FIXED_BYTES, (flags.memory ?? 0) / 2);
  const fits = fitsInMemory(cells, reason ? bytesToHold(cells) : fixed + bytesToClean(cells), flags);
  if (reason && (flags.mpi || (!fits && flags.memory !== undefined)))
    throw new InputError(
      `${reason} needs the whole array in one process's memory; leave that out, or ${flags.mpi ? "--mpi" : "--memory"}`,
    );
  return !reason && (flags.mpi || !fits || (isOnDisk && cells > MOST_CELLS_HELD));
}

/** The input, if it is to be cleaned in blocks and its format can be read that way. */
export async function openOnDisk(path: string, flags: RouteFlags): Promise<BlockInput | undefined> {
  // The reader says what is wrong with a path.
  const { size } = await stat(path).catch(() => ({ size: 0 }));
  const isSmall = path.endsWith(".npy") && size < MOST_CELLS_HELD && !flags.mpi && flags.memory === undefined;
  if (isSmall || flags.mask !== undefined) return undefined;
  const array = await (await import("@lowrank/io/blocks")).openLargeArray(path, flags);
  return array && needsBlocks(array.shape, flags, true) ? { path, array } : undefined;
}

async function held(path: string, dataset: Dataset): Promise<BlockInput> {
  if (dataset.kind !== "dense") throw new InputError("a list of cells is cleaned by one process; leave out --mpi");
  return { path, dataset, array: (await import("@lowrank/io/blocks")).heldArray(dataset) };
}

async function run(job: Job, input: BlockInput, flags: LargeFlags, backend: Backend, team?: Crew): Promise<void> {
  await (await import("./run.js")).runBlocks(job, input, flags, backend, team);
}

/** Cleans a file in blocks, without reading it whole if its format allows. False if it is better held in memory. */
export async function cleanFromDisk(job: Job, flags: LargeFlags, team?: Crew): Promise<boolean> {
  const input = (await openOnDisk(job.input, flags)) ?? (team && (await held(job.input, await job.field.read())));
  if (!input) return false;
  needsBlocks(input.array.shape, flags, false);
  await withBackend(
    flags,
    async () => input,
    ({ array }) => sizeOf(array.shape),
    (backend) => run(job, input, flags, backend, team),
  );
  return true;
}

/** For a dataset that was read whole, but leaves no room for a fit in memory: what cleans it in blocks. */
export function spilling(
  job: Job,
  dataset: Dataset,
  flags: LargeFlags,
): ((backend: Backend) => Promise<void>) | undefined {
  if (dataset.kind !== "dense" || !needsBlocks(dataset.array.shape, flags, false)) return undefined;
  return async (backend) => run(job, await held(job.input, dataset), flags, backend);
}
