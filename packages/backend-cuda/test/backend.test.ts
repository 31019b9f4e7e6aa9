// The binding is not installed in the workspace. A stand-in module checks what this package decides; on a machine with
// a GPU, `lowrank backends cuda --check` checks the rest.
import { MathBackendCPU } from "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { expect, onTestFinished, test, vi } from "vitest";
import { cudaBackend } from "../src/index.js";

const BINDING = "@tensorflow/tfjs-node-gpu";

// Silences the advice that TensorFlow.js prints.
tf.env().set("IS_TEST", true);

function installStandIn(isUsingGpuDevice) {
  tf.registerBackend("tensorflow", () => Object.assign(new MathBackendCPU(), { isUsingGpuDevice }));
  for (const kernel of tf.getKernelsForBackend("cpu")) tf.registerKernel({ ...kernel, backendName: "tensorflow" });
  vi.doMock(BINDING, () => ({ default: tf }));
  onTestFinished(() => tf.removeBackend("tensorflow"));
}

test("refuses to run on the CPU", async () => {
  installStandIn(false);
  await expect(cudaBackend()).rejects.toThrow(/no CUDA device; install/);
});

test("turns TF32 off before the binding loads", async () => {
  vi.stubEnv("NVIDIA_TF32_OVERRIDE", undefined);
  let atLoading: string | undefined;
  vi.doMock(BINDING, () => {
    atLoading = process.env.NVIDIA_TF32_OVERRIDE;
    return { default: tf };
  });
  await expect(cudaBackend()).rejects.toThrow(/no CUDA device/);
  expect(atLoading).toBe("0");
});

test("starts on TensorFlow's own backend when that has a GPU", async () => {
  installStandIn(true);
  const backend = await cudaBackend();
  backend.upload(Float32Array.of(1));
  expect([backend.name, backend.precision, tf.findBackend("tensorflow").numDataIds()]).toEqual(["cuda", 32, 1]);
  await backend.dispose();
});
