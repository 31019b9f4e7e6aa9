import { writeSync } from "node:fs";
import { availableParallelism, cpus, hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@lowrank/core";
import { type MpiTeam, mpiTeam } from "@lowrank/mpi";
import { printable } from "../terminal.js";

/** Bad input fails in every process. The others wait this long for the first to say so, and to stop them. */
const PATIENCE_MS = 3000;
/** A launcher may drop what it has not passed on yet when the job is aborted. */
const LAST_WORDS_MS = 200;

/** Runs a job in every process, with its share of this machine's cores. If one fails, all stop with its message. */
export async function withMpi(job: (team: MpiTeam, threads: number) => Promise<void>): Promise<void> {
  const team = await mpiTeam();
  try {
    await job(team, Math.max(1, Math.min(availableParallelism(), Math.floor(cpus().length / team.sizeHere))));
  } catch (error) {
    if (team.size === 1) {
      team.finish();
      throw error;
    }
    if (team.index > 0) await sleep(PATIENCE_MS);
    const who = team.index > 0 ? `process ${team.index} on ${hostname()}: ` : "";
    writeSync(2, `lowrank: ${who}${printable(error instanceof Error ? error.message : String(error))}\n`);
    await sleep(LAST_WORDS_MS);
    team.abort(error instanceof InputError ? 2 : 1);
    throw error;
  }
  team.finish();
}
