import { conformanceChecks } from "@lowrank/conformance";
import { Random } from "@lowrank/core";
import fc from "fast-check";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { WasmHeap } from "../src/heap.js";
import { wasmBackend } from "../src/index.js";

describe.each([
  { precision: 64, threads: 1 },
  { precision: 64, threads: 3 },
  { precision: 32, threads: 2 },
])("wasm at $precision bits on $threads threads", async (options) => {
  const backend = await wasmBackend(options);
  afterAll(() => backend.dispose());
  test.each(conformanceChecks)("$name", (check) => check.run(backend));
});

afterEach(() => vi.unstubAllGlobals());

async function largeProduct(backend) {
  const { data } = new Random(1).normalTensor([300, 3000]);
  const matrix = backend.upload(data);
  const shape = { batch: 1, rows: 300, inner: 3000, columns: 300, transposeRight: true };
  const result = await backend.download(backend.product(matrix, matrix, shape));
  await backend.dispose();
  return Buffer.from(result.buffer);
}

test("the result does not depend on the number of threads", async () => {
  const alone = await largeProduct(await wasmBackend({ threads: 1 }));
  expect(alone.equals(await largeProduct(await wasmBackend({ threads: 4 })))).toBe(true);
});

test("it falls back to one thread without shared memory", async () => {
  const expected = await largeProduct(await wasmBackend());
  vi.stubGlobal("SharedArrayBuffer", undefined);
  const backend = await wasmBackend({ threads: 4 });
  expect(backend.device).toContain("1 thread");
  expect(expected.equals(await largeProduct(backend))).toBe(true);
});

test("a bad number of threads is refused", async () => {
  await expect(wasmBackend({ threads: 0 })).rejects.toThrow(/whole number from 1/);
});

test("heap blocks never overlap, and freeing them all leaves one gap", () => {
  const steps = fc.array(fc.tuple(fc.integer({ min: 0, max: 5000 }), fc.boolean()), { maxLength: 60 });
  const property = fc.property(steps, (list) => {
    const heap = new WasmHeap(false);
    const lowest = heap.allocate(1);
    heap.release(lowest);
    const live = [];
    for (const [size, release] of list) {
      if (release && live.length > 0) heap.release(live.splice(size % live.length, 1)[0].start);
      const start = heap.allocate(size);
      expect(live.every((other) => other.start + other.size <= start || start + size <= other.start)).toBe(true);
      live.push({ start, size });
    }
    for (const { start } of live) heap.release(start);
    expect(heap.allocate(1_000_000)).toBe(lowest);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a lasting block does not keep freed buffers from joining up", () => {
  const heap = new WasmHeap(false);
  const first = heap.allocate(1e6);
  const lasting = [heap.allocateForGood(5000), heap.allocateForGood(5000)];
  heap.release(first);
  expect(heap.allocate(2e6)).toBe(first);
  expect(lasting[1] - lasting[0]).toBeGreaterThanOrEqual(5000);
  expect(heap.allocateForGood(2e6)).toBeGreaterThanOrEqual(first + 2e6);
});
