// The worker: it takes one job at a time.
import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { type Backend, InputError, type Progress } from "@lowrank/core";
import type { Job, Reply } from "../messages.js";
import { cleanAll } from "./cleaning.js";
import { decomposeAll } from "./decomposing.js";
import { type Reading, read } from "./reading.js";

const BACKENDS = {
  wasm: wasmBackend,
  js: jsBackend,
  webgpu: async (): Promise<Backend> => (await import("@lowrank/backend-webgpu")).webgpuBackend(),
};

const TASKS = { clean: cleanAll, decompose: decomposeAll };

const reply = (message: Reply): void => postMessage(message);

function describe({ name, sheets }: Reading): string {
  const [{ dataset, fault = "" }] = sheets;
  if (sheets.length > 1) return `${name}: ${sheets.length} sheets or variables, each taken by itself.`;
  return dataset ? `${name}: ${dataset.format}, ${dataset.shape.join(" x ")}.` : fault;
}

async function work(job: Job): Promise<void> {
  const reading = await read(job);
  const sheets = reading.sheets.map(({ dataset: _, ...sheet }) => sheet);
  reply({ kind: "read", message: describe(reading), sheets });
  if (!job.task) return;
  // A sheet that cannot be read is left as it came, but a correction that cannot be followed stops all.
  const faulty = sheets.find(({ name, fault }) => fault && (sheets.length === 1 || job.corrections.get(name)?.schema));
  if (faulty) throw new InputError(faulty.fault);

  const backend = await BACKENDS[job.backend]();
  try {
    const onProgress = (progress: Progress): void => reply({ kind: "progress", progress });
    const start = performance.now();
    const { message, result } = await TASKS[job.task](reading, job, { backend, onProgress });
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    reply({ kind: "done", message: `${message} It took ${seconds} s on ${backend.name} (${backend.device}).`, result });
  } finally {
    await backend.dispose();
  }
}

self.onmessage = ({ data }: MessageEvent<Job>) =>
  work(data).catch(({ message }: Error) => reply({ kind: "failed", message }));
