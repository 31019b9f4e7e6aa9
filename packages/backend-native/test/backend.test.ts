import { chmodSync, cpSync, mkdirSync, readdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { conformanceChecks } from "@lowrank/conformance";
import { InputError, Random } from "@lowrank/core";
import { kernelBackend } from "@lowrank/kernels";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { nativeBackend } from "../src/index.js";
import { nativeProcessor } from "../src/processor.js";

const folder = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

describe("native at 64 bits", async () => {
  const backend = await nativeBackend({ threads: 2 });
  afterAll(() => backend.dispose());
  test.each(conformanceChecks)("$name", (check) => check.run(backend));
});

test("holds an array of more than 2 GB", async () => {
  const { heap, stop } = await nativeProcessor(1);
  const length = 2 ** 28 + 64;
  // Only the pages that are touched take memory.
  const address = heap.allocate(8 * length);
  heap.view(Float64Array, address, length)[length - 1] = 7;
  expect(heap.view(Float64Array, address + 8 * (length - 1), 1)[0]).toBe(7);
  await stop();
});

// Compiling takes most of the time, so other precisions and other processors' widths get only the kernels with tiles.
describe.each([
  { precision: 32, width: undefined },
  { precision: 64, width: 32 },
  { precision: 32, width: 16 },
])("native at $precision bits, with vectors of $width bytes", async ({ precision, width }) => {
  const backend = kernelBackend(await nativeProcessor(3, width), precision);
  afterAll(() => backend.dispose());
  test.each(conformanceChecks.filter(({ name }) => /^(product|sweep)/.test(name)))("$name", (check) =>
    check.run(backend),
  );
});

async function largeProduct(threads) {
  const backend = await nativeBackend({ threads });
  const matrix = backend.upload(new Random(1).normalTensor([300, 3000]).data);
  const shape = { batch: 1, rows: 300, inner: 3000, columns: 300, transposeRight: true };
  const result = await backend.download(backend.product(matrix, matrix, shape));
  await backend.dispose();
  return Buffer.from(result.buffer);
}

test("the result does not depend on the number of threads", async () => {
  expect((await largeProduct(1)).equals(await largeProduct(4))).toBe(true);
});

test("a disposed backend throws, and leaves freed memory alone", async () => {
  const backend = await nativeBackend();
  const buffer = backend.upload(Float64Array.of(1));
  await backend.dispose();
  await expect(backend.download(buffer)).rejects.toThrow(/disposed/);
  expect(() => backend.upload(Float64Array.of(1))).toThrow(/disposed/);
});

test.each([
  ["PATH", folder, /no C compiler was found; .*install/],
  ["CC", "false", /cannot compile the kernels/],
])("says what is missing when %s is %s", async (name, value, message) => {
  vi.stubEnv("CC", "");
  vi.stubEnv(name, value);
  const error = await nativeBackend().catch((thrown) => thrown);
  expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
});

test("keeps what it builds in the user's cache, and builds a damaged file again", async () => {
  const [first, second] = ["first", "second"].map((name) => join(folder, name));
  vi.stubEnv("LOWRANK_CACHE", first);
  await (await nativeBackend()).dispose();
  const [name, checksum, ...others] = readdirSync(join(first, "kernels")).sort();
  expect([name, checksum, others]).toEqual([expect.stringMatching(/^[0-9a-f]{32}\./), `${name}.sha256`, []]);
  // With a sound header and the rest cut off, loading it would end the process.
  cpSync(first, second, { recursive: true });
  chmodSync(join(second, "kernels"), 0o700);
  truncateSync(join(second, "kernels", name), 2000);
  vi.stubEnv("LOWRANK_CACHE", second);
  await (await nativeBackend()).dispose();
});

test("does not use a cache that others can write to", async () => {
  const kernels = join(folder, "open", "kernels");
  mkdirSync(kernels, { recursive: true });
  chmodSync(kernels, 0o777);
  vi.stubEnv("LOWRANK_CACHE", join(folder, "open"));
  await (await nativeBackend()).dispose();
  expect(readdirSync(kernels)).toEqual([]);
});
