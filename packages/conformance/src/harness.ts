import { type Backend, type DeviceBuffer, type DeviceIndices, Random } from "@lowrank/core";

export interface Check {
  readonly name: string;
  /** Rejects with what went wrong. */
  run(backend: Backend): Promise<void>;
}

/** What a check works with. Every buffer made through it is freed when the check ends. */
export class Bench {
  readonly random = new Random(1);
  private readonly made: (DeviceBuffer | DeviceIndices)[] = [];

  constructor(readonly backend: Backend) {}

  /** Normal numbers that float32 holds exactly, so that every backend starts from the same ones. */
  numbers(count: number): Float64Array {
    return Float64Array.from({ length: count }, () => Math.fround(this.random.normal()));
  }

  upload(values: ArrayLike<number>): DeviceBuffer {
    return this.keep(this.backend.upload(Float64Array.from(values)));
  }

  keep<Made extends DeviceBuffer | DeviceIndices>(made: Made): Made {
    this.made.push(made);
    return made;
  }

  /** Compares to the backend's precision. `terms` is how many numbers were added to make each one. */
  async expect(what: string, buffer: DeviceBuffer, expected: ArrayLike<number>, terms = 1): Promise<void> {
    const actual = await this.backend.download(this.keep(buffer));
    if (actual.length !== expected.length || buffer.length !== expected.length) {
      throw new Error(`${what}: ${actual.length} numbers, not ${expected.length}`);
    }
    const rounding = this.backend.precision === 64 ? 1e-14 : 5e-6;
    for (let n = 0; n < actual.length; n++) {
      const same = actual[n] === expected[n] || (Number.isNaN(actual[n]) && Number.isNaN(expected[n]));
      const allowed = rounding * (Math.abs(expected[n]) + terms);
      if (!same && !(Number.isFinite(allowed) && Math.abs(actual[n] - expected[n]) <= allowed)) {
        throw new Error(`${what}: number ${n} is ${actual[n]}, not ${expected[n]}`);
      }
    }
  }

  freeAll(): void {
    for (const made of new Set(this.made)) this.backend.free(made);
  }
}

/** A check that also fails if the backend holds more buffers after it than before. */
export function check(name: string, body: (bench: Bench) => Promise<void>): Check {
  return {
    name,
    async run(backend) {
      const before = backend.liveBuffers;
      const bench = new Bench(backend);
      try {
        await body(bench);
      } finally {
        bench.freeAll();
      }
      if (backend.liveBuffers !== before) throw new Error(`${backend.liveBuffers - before} buffers leaked`);
    },
  };
}

/** The values of a function at 0, 1, … count − 1. */
export const tabulate = (count: number, at: (n: number) => number): Float64Array =>
  Float64Array.from({ length: count }, (_, n) => at(n));

export function sumOver(count: number, term: (n: number) => number): number {
  let sum = 0;
  for (let n = 0; n < count; n++) sum += term(n);
  return sum;
}
