import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { relativeError } from "@lowrank/conformance";
import type { Backend, Progress } from "@lowrank/core";
import { type Chunks, cleanDataset, encodeAnomalies, encodeEvents, readDataset } from "@lowrank/io";
import { renderReport } from "@lowrank/report";
import { makeExample } from "./examples.js";
import { optionsOf } from "./flags.js";
import type { Job, Reply } from "./messages.js";
import { preview } from "./preview.js";

const BACKENDS = {
  wasm: wasmBackend,
  js: jsBackend,
  webgpu: async (): Promise<Backend> => (await import("@lowrank/backend-webgpu")).webgpuBackend(),
};

const reply = (message: Reply): void => postMessage(message);

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

// Each chunk is copied as it comes, since a writer may reuse its buffer.
const toFile = (name: string, chunks: Chunks): File =>
  new File(
    Array.from(chunks, (chunk) => chunk.slice()),
    name,
  );

async function work({ source, flags, backend: backendName }: Job): Promise<void> {
  const { file, truth } = source instanceof File ? { file: source, truth: undefined } : await makeExample(source);
  const asked = optionsOf(flags);
  const dataset = await readDataset(file.name, await bytesOf(file), asked);
  const { axes, timeAt } = dataset;
  const isDense = dataset.kind === "dense";
  const message = `${file.name}: ${dataset.format}, ${dataset.shape.join(" x ")}.`;
  reply({ kind: "read", message, picture: isDense ? preview(dataset.array) : undefined });
  if (!backendName) return;

  const review =
    flags.events instanceof File ? { name: flags.events.name, bytes: await bytesOf(flags.events) } : undefined;
  const backend = await BACKENDS[backendName]();
  try {
    const onProgress = (progress: Progress): void => reply({ kind: "progress", progress });
    const result = await cleanDataset(dataset, { ...asked, backend, review, onProgress });
    const { cleaned, summary } = result;
    const { notes, warnings } = summary;
    const report = renderReport(isDense ? dataset.array : dataset.list, result, {
      title: file.name,
      axes,
      notes,
      warnings,
    });
    const files = await Promise.all(
      dataset.files("cleaned").map(async ({ name, encode }) => toFile(name, await encode(cleaned))),
    );
    files.push(
      toFile("events.csv", encodeEvents(result.events, timeAt)),
      toFile("anomalies.csv", encodeAnomalies(dataset, result.anomalies)),
      new File([report], "report.html"),
    );
    const error = truth && Number((100 * relativeError(result.lowrank.data, truth.data)).toPrecision(2));
    const accuracy = error === undefined ? "" : ` The model is ${error}% off the undamaged example.`;
    const done = `Cleaned in ${summary.seconds.toFixed(1)} s on ${backend.name} (${backend.device}).${accuracy}`;
    reply({ kind: "cleaned", message: done, picture: isDense ? preview(cleaned) : undefined, report, files });
  } finally {
    await backend.dispose();
  }
}

self.onmessage = ({ data }: MessageEvent<Job>) =>
  work(data).catch(({ message }: Error) => reply({ kind: "failed", message }));
