import { createHash } from "node:crypto";
import { hostname } from "node:os";
import { InputError, type Team } from "@lowrank/core";
import { loadLibrary } from "./library.js";

export interface MpiTeam extends Team {
  /** How many of the processes run on this machine, this one included. */
  readonly sizeHere: number;
  /** Ends MPI in this process. Every process has to call it before it exits. */
  finish(): void;
  /** Stops all processes at once, with this exit code. */
  abort(code: number): void;
}

/** MPI_THREAD_FUNNELED: there are other threads, but only this one calls MPI. */
const FUNNELED = 1;
/** MPI counts in 32 bits. */
const LONGEST_MESSAGE = 2 ** 24;

/** Joins the processes that `mpirun` or `srun` started. Without a launcher, the team is this process alone. */
export async function mpiTeam(): Promise<MpiTeam> {
  const { name, handles, bind } = await loadLibrary();
  const { world, double, sum: plus } = handles;
  bind("MPI_Init_thread", "void *, void *, int, int *")(null, null, FUNNELED, new Int32Array(1));
  const [size, index] = ["MPI_Comm_size", "MPI_Comm_rank"].map((query) => {
    const answer = new Int32Array(1);
    bind(query, "HANDLE, int *")(world, answer);
    return answer[0];
  });
  const launched = Number(process.env.OMPI_COMM_WORLD_SIZE ?? process.env.PMI_SIZE ?? size);
  if (launched !== size) {
    throw new InputError(
      `${launched} processes were started, but ${name} sees ${size}; set LOWRANK_MPI_LIBRARY to the library of your mpirun`,
    );
  }

  const reduce = bind("MPI_Reduce", "double *, double *, int, HANDLE, HANDLE, int, HANDLE");
  const broadcast = bind("MPI_Bcast", "double *, int, HANDLE, int, HANDLE");
  // MPI_Allreduce may round differently in each process, and they would then take different decisions.
  const sum = (values: Float64Array): void => {
    for (let first = 0; first < values.length; first += LONGEST_MESSAGE) {
      const part = values.subarray(first, first + LONGEST_MESSAGE);
      reduce(index === 0 ? part.slice() : part, index === 0 ? part : null, part.length, double, plus, 0, world);
      broadcast(part, part.length, double, 0, world);
    }
  };

  const machines = new Float64Array(size);
  machines[index] = createHash("sha256").update(hostname()).digest().readUIntLE(0, 6);
  sum(machines);
  return {
    size,
    index,
    sum,
    sizeHere: machines.filter((machine) => machine === machines[index]).length,
    finish: () => bind("MPI_Finalize", "")(),
    abort: (code) => bind("MPI_Abort", "HANDLE, int")(world, code),
  };
}
