// The benchmark across backends, in a worker so that the page stays alive.
import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { measure, type Row, type Settings } from "../../../../benchmarks/src/backends/measure.js";
import { chart } from "../../../../benchmarks/src/backends/present.js";
import { startAvailable } from "../../../../benchmarks/src/backends/setup.js";

async function run(settings: Settings): Promise<string> {
  const { backends, missing } = await startAvailable({
    js: jsBackend,
    wasm: wasmBackend,
    wasm32: () => wasmBackend({ precision: 32 }),
    webgpu: async () => (await import("@lowrank/backend-webgpu")).webgpuBackend(),
  });
  const rows: Row[] = [];
  for await (const row of measure(backends, settings)) {
    rows.push(row);
    postMessage({ table: chart(rows) });
  }
  return ["Done.", ...missing].join(" ");
}

self.onmessage = async ({ data }: MessageEvent<Settings>) =>
  postMessage({ end: await run(data).catch(({ message }: Error) => message) });
