// `clean` with no settings, on data like a user's. It shows what a backend does for a whole job, of which it runs only a part.
import { type Backend, type CleanOptions, clean, damage, type NdArray } from "@lowrank/core";
import { median } from "../timing.js";
import { identityOf, type Row, type Settings, spreadOf } from "./measure.js";

const SENSORS = 8;
/** A backend that took so many times as long as the best is not tried on larger data. */
const HOPELESS = 10;

type Job = { readonly array: NdArray } & Pick<CleanOptions, "schema">;

/** Waves of many lengths, so that no low rank is exact. */
const rough = (x: number, y: number): number =>
  [1, 2.3, 5.1, 11.7, 24.9].reduce((total, rate) => total + Math.sin(rate * x + 2 * Math.sin(rate * y + x)) / rate, 3);

function damaged(shape: number[], valueAt: (cell: number) => number, observed: number): NdArray {
  const data = Float64Array.from({ length: shape[0] * shape[1] }, (_, cell) => valueAt(cell));
  return { data: damage(data, { observed, noise: 0.01 }), shape };
}

const JOBS: Record<string, (size: number) => Job> = {
  "clean, a sensor table": (size) => ({
    array: damaged(
      [Math.ceil(size / SENSORS), SENSORS],
      (cell) => rough(Math.floor(cell / SENSORS) / 40, (cell % SENSORS) / 5),
      0.8,
    ),
    schema: { kind: "series" },
  }),
  "clean, a picture"(size) {
    const side = Math.ceil(Math.sqrt(size));
    const array = damaged([side, side], (cell) => rough(Math.floor(cell / side) / 30, (cell % side) / 30), 0.4);
    return { array, schema: { kind: "picture" } };
  },
};

export async function* measureWholeJobs(all: readonly Backend[], settings: Settings): AsyncGenerator<Row> {
  for (const [family, make] of Object.entries(JOBS).filter(([name]) => name.includes(settings.family ?? ""))) {
    let backends = all;
    for (const size of settings.sizes) {
      const [{ array, schema }, medians] = [make(size), [] as number[]];
      for (const backend of backends) {
        // The first run is not timed, as it compiles.
        const { iterations } = (await clean(array, { backend, schema })).summary;
        const times: number[] = [];
        while (times.length < settings.repeats) times.push((await clean(array, { backend, schema })).summary.seconds);
        const seconds = median(times);
        medians.push(seconds);
        const figures = { iterations, seconds, spread: spreadOf(times), secondsPerIteration: seconds / iterations };
        yield { family, size, ...identityOf(backend), ...figures, peakBytes: null, disagreement: null };
      }
      backends = backends.filter((_, n) => medians[n] < HOPELESS * Math.min(...medians));
    }
  }
}
