import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { background, clean, damage, plantedTucker, Random, toDense } from "@lowrank/core";
import { helper, loop, parallelLoop } from "@lowrank/core/loops";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { nativeBackend, nativeLoops } from "../src/index.js";
import { TRANSLATOR } from "../src/loops/library.js";

const folder = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

async function inMode(mode, work, threads = 2) {
  vi.stubEnv("LOWRANK_LOOPS", mode);
  const stop = await nativeLoops({ threads });
  try {
    return await work();
  } finally {
    stop();
  }
}

/** Fewer numbers would stay in JavaScript. */
const LENGTH = 200;
const ramp = Float64Array.from({ length: LENGTH }, (_, n) => n / 3);

test("the digest of the translator is that of its files", () => {
  const hash = createHash("sha256");
  for (const name of ["engine-math", "layout", "operations", "prelude", "translate", "writer"])
    hash.update(readFileSync(new URL(`../src/loops/${name}.ts`, import.meta.url), "utf8").replaceAll("\r", ""));
  expect(TRANSLATOR).toBe(hash.digest("hex").slice(0, 16));
});

const arithmetic = (a, b) => {
  const out = new Float64Array(24 * a.length);
  for (let n = 0; n < a.length; n++) {
    const [x, y] = [a[n], b[n]];
    out.set([x + y, x - y, x * y + x, x / y, x % (y || 1), x ** 2, Math.abs(x) ** 0.3, x | y], 24 * n);
    out.set(
      [x >>> 3, x << y, Math.min(x, y), Math.max(x, y), Math.round(x), Math.floor(x), Math.sign(x), x || y],
      24 * n + 8,
    );
    out.set(
      [Math.log(x), Math.exp(y), Math.log1p(y), Math.sqrt(x), Math.fround(x), +(x < y), (x / y) | 0, 134217729 * x],
      24 * n + 16,
    );
  }
  return out;
};

test.each([
  [
    Float64Array,
    fc.oneof(
      fc.double(),
      fc.integer({ min: -9, max: 9 }).map((half) => half / 2),
    ),
  ],
  [Float32Array, fc.float()],
  [Int32Array, fc.integer()],
  [Uint8Array, fc.nat(255)],
])("arithmetic on a %o gives what JavaScript gives", (Type, number) =>
  inMode("checked", () => {
    const numbers = fc.array(number, { minLength: LENGTH, maxLength: LENGTH }).map((all) => Type.from(all));
    const compiled = loop(arithmetic);
    // Whole numbers have no zero with a sign.
    const plain = (values) => [...values].map((value) => (Type.name.startsWith("Float") ? value : value + 0));
    fc.assert(
      fc.property(numbers, numbers, (a, b) => void expect(plain(compiled(a, b))).toEqual(plain(arithmetic(a, b)))),
      { seed: 1, numRuns: 20 },
    );
  }),
);

test("a sort gives what JavaScript's does", () =>
  inMode("checked", () => {
    const sort = loop((values) => values.sort());
    const numbers = fc
      .array(fc.oneof(fc.double(), fc.nat(3)), { minLength: LENGTH })
      .map((all) => Float64Array.from(all));
    fc.assert(
      fc.property(numbers, (values) => void expect([...sort(values.slice())]).toEqual([...values.toSorted()])),
      { seed: 1 },
    );
  }));

const WEIGHTS = [3, 0.5];
const weighed = helper(
  (value, n) => value * WEIGHTS[n % WEIGHTS.length],
  () => [WEIGHTS],
);
const structured = ({ lists, limit }, mode, extra = 2) => {
  let [total, longest] = [0, lists[0].values];
  for (const { values, shift } of lists) {
    if (values.length > longest.length) longest = values;
    for (let n = 0; ; n++) {
      if (n === values.length || values[n] > limit) break;
      if (n % 3 === 0) continue;
      total += mode === "weighed" ? weighed(values[n], n) : shift;
    }
  }
  return { total, tail: longest.subarray(-extra), copies: [longest.map((value, n) => value + n), longest.slice(1, 3)] };
};

test.each(["weighed", "plain"])("records, lists, texts and new arrays pass both ways (%s)", (mode) =>
  inMode("checked", () => {
    const given = { lists: [ramp.subarray(5), ramp].map((values, shift) => ({ values, shift })), limit: 20.5 };
    const result = loop(structured, () => [weighed])(given, mode);
    expect(result).toEqual(structured(given, mode));
    expect(result.tail.buffer).toBe(ramp.buffer);
  }),
);

test("every task runs once, on any number of threads", async () => {
  const count = parallelLoop((task, counts) => {
    counts[task] += task;
  });
  for (const threads of [1, 3]) {
    const counts = new Int32Array(1000);
    await inMode("checked", () => count(counts.length, counts), threads);
    expect([...counts]).toEqual([...counts.keys()]);
  }
});

test("an index from the data is checked, and what cannot be compiled stays in JavaScript", async () => {
  const lookUp = loop((values, places) => values[places[0]]);
  const sorted = loop((values) => values.toSorted()[1]);
  await inMode("wait", () => [lookUp(ramp, Int32Array.of(3)), sorted(ramp)]);
  await inMode("wait", () => {
    expect(() => lookUp(ramp, Int32Array.of(LENGTH))).toThrow(/out of range/);
    expect(sorted(ramp)).toBe(1 / 3);
  });
  await expect(inMode("checked", () => sorted(ramp))).rejects.toThrow(/cannot be compiled with the property toSorted/);
});

test("a new loop runs in JavaScript, and is compiled for later runs, also after the cache was damaged", async () => {
  const [cache, kernels] = [join(folder, "later"), join(folder, "later", "kernels")];
  vi.stubEnv("LOWRANK_CACHE", cache);
  // Only C refuses to read past the end.
  const beyond = loop((values, place) => values[place + 0.5 - 0.5]);
  const libraries = () => readdirSync(kernels).filter((name) => /^\w+\.(so|dll)$/.test(name));
  const runOnce = async () => {
    await inMode("", () => expect(beyond(ramp, LENGTH)).toBeUndefined());
    await vi.waitFor(() => expect(existsSync(join(kernels, "building.json"))).toBe(false), 100_000);
  };
  await inMode("", () => {});
  const [pool] = libraries();
  await runOnce();
  for (const name of libraries()) if (name !== pool) truncateSync(join(kernels, name), 2000);
  await runOnce();
  await inMode("", () => expect(() => beyond(ramp, LENGTH)).toThrow(/out of range/));
});

function sensors(steps, count) {
  const random = new Random(3);
  let weather = 0;
  const data = Float64Array.from({ length: steps * count }, (_, cell) => {
    const [step, sensor] = [Math.floor(cell / count), cell % count];
    if (sensor === 0) weather = 0.9 * weather + random.normal();
    const fault = cell % 997 === 0 ? 40 : 15 * +(sensor === 1 && step > 300 && step < 340);
    const value = 30 + sensor + weather + 4 * Math.sin((step * Math.PI) / 12) + 0.2 * random.normal() + fault;
    return random.uniform() < 0.1 || (step + 50 * sensor) % 400 < 12 ? Number.NaN : value;
  });
  return { data, shape: [steps, count] };
}

const JOBS = {
  "a sensor table": (backend) =>
    clean(sensors(900, 6), { backend, coverage: 0.9, axes: [{ kind: "time", periods: [24] }, {}] }),
  "an exact tensor": async (backend) => {
    const { data, shape } = await toDense(plantedTucker({ shape: [20, 21, 22], rank: 2 }), { backend });
    return clean({ data: damage(data, { observed: 0.8, corruption: 0.05 }), shape }, { backend });
  },
  "a video": (backend) => {
    const data = Uint8Array.from({ length: 20 * 30 * 30 }, (_, n) =>
      Math.abs((n % 30) - n / 900) < 2 ? 250 : (n % 900) % 97,
    );
    return background({ data, shape: [20, 30, 30] }, { backend });
  },
};

test.each(Object.keys(JOBS))("%s gets the same result with every loop compiled and checked", async (name) => {
  const resultIn = async (mode) => {
    vi.stubEnv("LOWRANK_LOOPS", mode);
    const backend = await nativeBackend({ threads: 2 });
    try {
      const { cleaned, lowrank, lower, anomalies, events, summary } = await JOBS[name](backend);
      return { cleaned, lowrank, lower, anomalies, events, summary: { ...summary, seconds: 0 } };
    } finally {
      await backend.dispose();
    }
  };
  const plain = await resultIn("off");
  expect(plain.events.length).toBeGreaterThan(0);
  expect(await resultIn("checked")).toEqual(plain);
});
