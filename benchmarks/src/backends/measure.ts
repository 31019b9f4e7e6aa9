import { jsBackend } from "@lowrank/backend-js";
import { algorithmFamilies, type PlantedProblem, relativeError } from "@lowrank/conformance";
import { type Backend, type DeviceBuffer, type TubalModel, type TuckerModel, toDense } from "@lowrank/core";
import { median } from "../timing.js";

const TARGET_ERROR = 1e-3;
const MOST_ITERATIONS = 300;
/** Backends are compared early, since at convergence even a poor one agrees. */
const AGREEMENT_ITERATIONS = 3;

export interface Settings {
  /** Numbers in each problem's largest array. */
  readonly sizes: readonly number[];
  readonly repeats: number;
  /** Only the families whose names contain this. */
  readonly family?: string;
}

export interface Row {
  readonly family: string;
  readonly size: number;
  readonly backend: string;
  readonly device: string;
  readonly software: boolean;
  /** Null, like `seconds`, if the target error was not reached. */
  readonly iterations: number | null;
  readonly seconds: number | null;
  /** The shortest and the longest of the runs, of which `seconds` is the median. */
  readonly spread: readonly [number, number];
  readonly secondsPerIteration: number;
  /** The most bytes held at once in the buffers that the algorithm asked for. Null, like the next, for a whole job. */
  readonly peakBytes: number | null;
  /** The relative distance from the reference backend's model. */
  readonly disagreement: number | null;
}

export const identityOf = ({ name, precision, device }: Backend): Pick<Row, "backend" | "device" | "software"> => ({
  backend: `${name} ${precision}`,
  device,
  software: device.includes("(software)"),
});

export const spreadOf = (times: readonly number[]): Row["spread"] => [Math.min(...times), Math.max(...times)];

const reference = jsBackend();

async function cellsOf(model: TuckerModel | TubalModel): Promise<Float64Array> {
  return (await toDense(model, { backend: reference })).data;
}

/** The same backend, with a count of the numbers that it holds. */
function metered(backend: Backend): { backend: Backend; peakBytes: () => number } {
  const held = new Set<DeviceBuffer>();
  let [numbers, peak] = [0, 0];
  const record = (result: unknown): void => {
    if (typeof result !== "object" || result === null) return;
    if ("length" in result) {
      held.add(result as DeviceBuffer);
      numbers += result.length as number;
      peak = Math.max(peak, numbers);
    } else Object.values(result).forEach(record);
  };
  const proxy = new Proxy(backend, {
    get(_, name) {
      const member = Reflect.get(backend, name);
      if (typeof member !== "function") return member;
      return (...operands: DeviceBuffer[]): unknown => {
        if (name === "free" && held.delete(operands[0])) numbers -= operands[0].length;
        const result = member.apply(backend, operands);
        record(result);
        return result;
      };
    },
  });
  return { backend: proxy, peakBytes: () => (peak * backend.precision) / 8 };
}

/** Untimed, so it also warms the backend up: finds how many iterations reach the target. */
async function rehearse({ truth, solve }: PlantedProblem, on: Backend): Promise<Pick<Row, "iterations" | "peakBytes">> {
  const { backend, peakBytes } = metered(on);
  const enough = new AbortController();
  let iterations: number | null = null;
  await solve({
    backend,
    iterations: MOST_ITERATIONS,
    signal: enough.signal,
    async onIteration({ model }, iteration) {
      if (!(relativeError(await cellsOf(model), truth.data) <= TARGET_ERROR)) return;
      iterations ??= iteration;
      enough.abort();
    },
  });
  return { iterations, peakBytes: peakBytes() };
}

async function time({ solve }: PlantedProblem, backend: Backend, iterations: number): Promise<[number, number]> {
  const ends: number[] = [];
  const start = performance.now();
  // At least two, so that an iteration can be timed apart from the start.
  const onIteration = (): void => void ends.push(performance.now());
  await solve({ backend, iterations: Math.max(2, iterations), tolerance: 0, onIteration });
  const last = ends.length - 1;
  return [(ends[Math.min(iterations - 1, last)] - start) / 1000, (ends[last] - ends[0]) / last / 1000];
}

/** Yields a row for each family, size and backend, as it is measured. */
export async function* measure(backends: readonly Backend[], settings: Settings): AsyncGenerator<Row> {
  for (const { name, plant } of algorithmFamilies.filter(({ name }) => name.includes(settings.family ?? ""))) {
    for (const size of settings.sizes) {
      const problem = await plant(size, reference);
      const early = async (backend: Backend): Promise<Float64Array> =>
        cellsOf((await problem.solve({ backend, iterations: AGREEMENT_ITERATIONS })).model);
      const expected = await early(reference);
      for (const backend of backends) {
        const { iterations, peakBytes } = await rehearse(problem, backend);
        const runs: [number, number][] = [];
        for (let n = 0; n < settings.repeats; n++) runs.push(await time(problem, backend, iterations ?? 10));
        yield {
          family: name,
          size,
          ...identityOf(backend),
          iterations,
          seconds: iterations === null ? null : median(runs.map(([total]) => total)),
          spread: spreadOf(runs.map(([total]) => total)),
          secondsPerIteration: median(runs.map(([, each]) => each)),
          peakBytes,
          disagreement: relativeError(await early(backend), expected),
        };
      }
    }
  }
}
