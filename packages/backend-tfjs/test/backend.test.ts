import { conformanceChecks } from "@lowrank/conformance";
import { formula, InputError, permute, sweep } from "@lowrank/core";
import { MathBackendCPU } from "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { tfjsBackend } from "../src/index.js";

// Silences the advice that TensorFlow.js prints.
tf.env().set("IS_TEST", true);

test("chooses no backend for an application that has not chosen one", async () => {
  const backend = await tfjsBackend(tf, { backend: "cpu" });
  backend.upload(Float32Array.of(1));
  await backend.dispose();
  expect(tf.getBackend()).toBeUndefined();
});

test.each(conformanceChecks)("$name", async (check) => {
  const before = tf.memory().numTensors;
  await check.run(await tfjsBackend(tf, { backend: "cpu" }));
  expect(tf.memory().numTensors).toBe(before);
});

test("merges axes without changing a permutation", async () => {
  const backend = await tfjsBackend(tf);
  const cases = fc
    .array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 7 })
    .chain((shape) =>
      fc.tuple(fc.constant(shape), fc.shuffledSubarray([...shape.keys()], { minLength: shape.length })),
    );
  const property = fc.asyncProperty(cases, async ([shape, order]) => {
    const data = Float32Array.from({ length: shape.reduce((a, b) => a * b) }, (_, n) => n);
    const permuted = await backend.download(backend.permute(backend.upload(data), shape, order));
    expect(permuted).toEqual(permute({ data, shape }, order).data);
  });
  await fc.assert(property, { seed: 1 });
  await backend.dispose();
});

test("keeps to its own backend, and leaks nothing in 1,000 sweeps", async () => {
  tf.registerBackend("application", () => new MathBackendCPU());
  await tf.setBackend("application");
  const [own, before] = [tf.tensor1d([1, 2]), tf.memory().numTensors];
  const backend = await tfjsBackend(tf, { backend: "cpu" });
  const [observed, left, right] = [4, 2, 2].map((length) => backend.upload(new Float32Array(length).fill(2)));
  const misfit = formula.subtract(formula.input(0), formula.input(1));
  const formulas = { value: formula.abs(misfit), derivative: misfit };
  const held = tf.findBackend("cpu").numDataIds();
  for (let n = 0; n < 1000; n++) {
    const result = sweep(backend, { observed, left, right, rows: 2, columns: 2, rank: 1, formulas, parameters: [] });
    expect(await backend.download(result.leftGradient)).toEqual(Float32Array.of(8, 8));
    for (const buffer of Object.values(result)) backend.free(buffer);
  }
  expect(tf.findBackend("cpu").numDataIds()).toBe(held);
  await backend.dispose();
  expect([tf.getBackend(), tf.backend().numDataIds(), tf.memory().numTensors]).toEqual(["application", 1, before]);
  expect(own.arraySync()).toEqual([1, 2]);
});

test("refuses a backend that is unknown or cannot start", async () => {
  tf.registerBackend("broken", () => Promise.reject(new Error("no device")), -1);
  await expect(tfjsBackend(tf, { backend: "absent" })).rejects.toThrow(InputError);
  await expect(tfjsBackend(tf, { backend: "broken" })).rejects.toThrow(/cannot start/);
  expect(tf.getBackend()).toBe("application");
});
