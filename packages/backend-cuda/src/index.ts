import util from "node:util";
import { tfjsBackend } from "@lowrank/backend-tfjs";
import { type Backend, InputError } from "@lowrank/core";

type TensorFlow = Parameters<typeof tfjsBackend>[0];

// In a variable, so that neither the compiler nor a bundler needs the package.
const BINDING: string = "@tensorflow/tfjs-node-gpu";

async function loadBinding(): Promise<TensorFlow> {
  // The binding calls this in nearly every operation, and Node 23 removed it.
  if (!Reflect.has(util, "isNullOrUndefined"))
    Reflect.set(util, "isNullOrUndefined", (value: unknown) => value == null);
  // TensorFlow reads this once, as it loads. 2 keeps its errors and drops its notes.
  process.env.TF_CPP_MIN_LOG_LEVEL ??= "2";
  // From Ampere on, products would be rounded to the 10 bits of TF32, which hides an exact rank.
  process.env.NVIDIA_TF32_OVERRIDE ??= "0";
  try {
    return (await import(BINDING)).default;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem =
      code === "ERR_MODULE_NOT_FOUND"
        ? `the package ${BINDING} is not installed; run npm install ${BINDING}`
        : `${BINDING} cannot load (${message.split("\n")[0].trim()}); run npm rebuild ${BINDING}`;
    throw new InputError(problem, { cause: error });
  }
}

/** A float32 backend on an NVIDIA GPU. Rejects with an `InputError` that says what is missing if there is none. */
export async function cudaBackend(): Promise<Backend> {
  const tf = await loadBinding();
  // Without CUDA's libraries, TensorFlow would quietly use the CPU.
  if (!(tf.findBackend("tensorflow") as { isUsingGpuDevice?: boolean } | null)?.isUsingGpuDevice) {
    throw new InputError("TensorFlow finds no CUDA device; install the NVIDIA driver, CUDA 11.2 and cuDNN 8.1");
  }
  return tfjsBackend(tf, { backend: "tensorflow", name: "cuda", device: "NVIDIA GPU" });
}
