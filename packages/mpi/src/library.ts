// Finds an MPI library, and hides how the two families differ: MPICH's handles are numbers, Open MPI's are addresses.
import { InputError } from "@lowrank/core";

/** MPICH's names also serve the libraries that share its binary interface, such as Intel MPI and Microsoft MPI. */
const MPICH = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib", "msmpi.dll", "impi.dll"];
const OPEN_MPI = ["libmpi.so.40", "libmpi.40.dylib"];
/** Homebrew's folders, which the system does not search: on Apple's processors, on Intel's, and on Linux. */
const HOMEBREW = ["/opt/homebrew", "/usr/local", "/home/linuxbrew/.linuxbrew"];
/** From MPICH's mpi.h. */
const MPICH_HANDLES = { world: 0x44000000, double: 0x4c00080b, sum: 0x58000003 };
const OPEN_MPI_SYMBOLS = { world: "ompi_mpi_comm_world", double: "ompi_mpi_double", sum: "ompi_mpi_op_sum" };

export interface MpiLibrary {
  readonly name: string;
  readonly handles: Record<keyof typeof MPICH_HANDLES, unknown>;
  /** Binds a function by its C parameters, in which `HANDLE` is this library's type of handle. It throws if it fails. */
  bind(name: string, parameters: string): (...args: unknown[]) => void;
}

function libraryNames({ OMPI_COMM_WORLD_SIZE, PMI_SIZE, PMIX_RANK }: NodeJS.ProcessEnv, platform: string): string[] {
  const both = PMIX_RANK && !PMI_SIZE ? [...OPEN_MPI, ...MPICH] : [...MPICH, ...OPEN_MPI];
  const extension = { darwin: ".dylib", win32: ".dll" }[platform] ?? ".so";
  return (OMPI_COMM_WORLD_SIZE ? OPEN_MPI : both).filter((name) => name.includes(extension));
}

/** What to try, in order. Open MPI 5's launcher says where its own library is, which matters if there are two. */
export function candidates(environment: NodeJS.ProcessEnv, platform: string): string[] {
  const { LOWRANK_MPI_LIBRARY, OMPI_LIBDIR_LOC, HOMEBREW_PREFIX } = environment;
  if (LOWRANK_MPI_LIBRARY) return [LOWRANK_MPI_LIBRARY];
  const names = libraryNames(environment, platform);
  if (platform === "win32") return names;
  const within = (folder?: string): string[] => (folder ? names.map((name) => `${folder}/${name}`) : []);
  const brewed = (HOMEBREW_PREFIX ? [HOMEBREW_PREFIX] : HOMEBREW).flatMap((prefix) => within(`${prefix}/lib`));
  return [...within(OMPI_LIBDIR_LOC), ...names, ...brewed];
}

function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The library that belongs to the launcher of this process. */
export async function loadLibrary(): Promise<MpiLibrary> {
  const { default: koffi } = await import("koffi").catch(() => {
    throw new InputError("MPI is called through the package koffi, which is not installed; run npm install koffi");
  });
  // UCX, which both families may use, patches the system's allocator while Node's other threads are calling it. That is
  // known to crash threaded programs, and only speeds up messages far larger than ours.
  process.env.UCX_MEM_EVENTS ??= "no";
  // Open MPI 5 patches it too, and the patches outlive the library: the process would crash as it ends.
  process.env.OMPI_MCA_memory ??= "^patcher";
  for (const name of candidates(process.env, process.platform)) {
    // Open MPI's plugins look its symbols up globally.
    const library = attempt(() => koffi.load(name, { global: true }));
    if (!library) continue;
    const symbols = attempt(() =>
      Object.fromEntries(Object.entries(OPEN_MPI_SYMBOLS).map(([key, symbol]) => [key, library.symbol(symbol)])),
    );
    return {
      name,
      handles: (symbols as MpiLibrary["handles"] | undefined) ?? MPICH_HANDLES,
      bind(symbol, parameters) {
        const call = library.func(`int ${symbol}(${parameters.replaceAll("HANDLE", symbols ? "void *" : "int")})`);
        return (...args) => {
          const code = call(...args);
          if (code !== 0) throw new Error(`${symbol} failed with code ${code}`);
        };
      },
    };
  }
  const sought = process.env.LOWRANK_MPI_LIBRARY || libraryNames(process.env, process.platform).join(", ");
  throw new InputError(
    `no MPI library was found (${sought}); install MPICH or Open MPI (apt install mpich, or openmpi-bin), or set LOWRANK_MPI_LIBRARY to its path`,
  );
}
