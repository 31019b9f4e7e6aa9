import { jsBackend } from "@lowrank/backend-js";
import { conformanceChecks } from "@lowrank/conformance";
import { formula, InputError, Random } from "@lowrank/core";
import * as tf from "@tensorflow/tfjs-core";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { describeUnless } from "../../../test/support/needs.js";
import { webgpuLack } from "../../../test/support/webgpu.js";
import { webgpuBackend } from "../src/node.js";

/** A backend on the real adapter, with its device in reach and the sizes of its buffers on record. */
async function watchedBackend(options = {}) {
  const watched = { sizes: [], held: new Set() };
  const dawn = (await import("webgpu")).create([]);
  const requestAdapter = async () => {
    const adapter = await dawn.requestAdapter();
    const requestDevice = async (descriptor) => {
      const device = await adapter.requestDevice(descriptor);
      const createBuffer = device.createBuffer.bind(device);
      device.createBuffer = (request) => {
        const buffer = createBuffer(request);
        const destroy = buffer.destroy.bind(buffer);
        buffer.destroy = () => watched.held.delete(buffer) && destroy();
        watched.sizes.push(request.size);
        watched.held.add(buffer);
        return buffer;
      };
      return Object.assign(watched, { device }).device;
    };
    return { limits: adapter.limits, info: adapter.info, requestDevice };
  };
  return Object.assign(watched, { backend: await webgpuBackend({ ...options, gpu: { requestAdapter } }) });
}

const double = formula.multiply(formula.input(0), 2);

describeUnless(webgpuLack, "WebGPU in Node", () => {
  describe("conformance", () => {
    let backend;
    beforeAll(async () => {
      backend = await webgpuBackend();
    });
    afterAll(() => backend.dispose());
    test.each(conformanceChecks)("$name", (check) => check.run(backend));
  });

  describe("with arrays past the buffer limit", () => {
    const maxBufferBytes = 4 * 9001;
    let watched;
    beforeAll(async () => {
      watched = await watchedBackend({ maxBufferBytes });
    });
    afterAll(() => watched.backend.dispose());
    test.each(conformanceChecks.filter(({ name }) => !/^recovers|same bits/.test(name)))("$name", async (check) => {
      await check.run(watched.backend);
      expect(watched.sizes.filter((size) => size > maxBufferBytes)).toEqual([]);
    });
  });

  test("selects within rows that span blocks, and across more rows than one block can count", async () => {
    const [backend, reference] = [await webgpuBackend({ maxBufferBytes: 1024 }), jsBackend({ precision: 32 })];
    onTestFinished(() => backend.dispose());
    const sizes = [fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 600 }), fc.nat()];
    const property = fc.asyncProperty(...sizes, async (rows, columns, seed) => {
      const random = new Random(seed);
      const values = Float32Array.from({ length: rows * columns }, () => random.normal() * 10 ** random.integer(9));
      const select = (on) => on.download(on.kthLargest(on.upload(values), columns, 1 + (seed % columns)));
      expect(await select(backend)).toEqual(await select(reference));
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  test("holds no more GPU memory after 1,000 operations than after 100", async () => {
    const { backend, sizes } = await watchedBackend();
    onTestFinished(() => backend.dispose());
    const input = backend.upload(new Float32Array(1000));
    const repeat = async (count) => {
      for (let n = 0; n < count; n++) {
        const result = backend.map(double, [input], []);
        await backend.download(result);
        backend.free(result);
      }
      return sizes.length;
    };
    expect(await repeat(100)).toBe(await repeat(900));
  });

  test("gives its memory back between jobs of different sizes", async () => {
    const { backend, held } = await watchedBackend();
    onTestFinished(() => backend.dispose());
    for (const length of [400_000, 400_100, 400_200]) {
      const input = backend.upload(new Float32Array(length).fill(1));
      const [result, unread] = [backend.map(double, [input], []), backend.map(double, [input], [])];
      expect((await backend.download(result)).at(-1)).toBe(2);
      for (const buffer of [backend.map(double, [unread], []), input, result, unread]) backend.free(buffer);
      expect([...held].reduce((bytes, { size }) => bytes + size, 0)).toBeLessThan(4 * length);
    }
  });

  test("reports a lost device", async () => {
    const { backend, device } = await watchedBackend();
    onTestFinished(() => backend.dispose());
    const result = backend.map(double, [backend.upload(Float32Array.of(1, 2))], []);
    device.destroy();
    await expect(backend.download(result)).rejects.toThrow(/device was lost/);
    await device.lost;
    expect(() => backend.map(double, [result], [])).toThrow(/device was lost/);
  });

  test("reports a command that the device refused, instead of its zeros", async () => {
    const { backend, device } = await watchedBackend();
    onTestFinished(() => backend.dispose());
    const tooMany = Array(device.limits.maxStorageBuffersPerShaderStage).fill(backend.upload(Float32Array.of(1)));
    await expect(backend.download(backend.map(double, tooMany, []))).rejects.toThrow(/WebGPU failed/);
  });

  test("leaves TensorFlow.js and the navigator as they were", async () => {
    const state = () => [tf.getBackend(), tf.findBackendFactory("webgpu"), globalThis.navigator];
    const before = state();
    await (await webgpuBackend()).dispose();
    expect(state()).toEqual(before);
  });
});

test("says what to install when there is no adapter", async () => {
  const starting = webgpuBackend({ gpu: { requestAdapter: async () => null } });
  await expect(starting).rejects.toThrow(InputError);
  await expect(starting).rejects.toThrow(/no adapter; install/);
});
