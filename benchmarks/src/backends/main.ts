import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { cudaBackend } from "@lowrank/backend-cuda";
import { jsBackend } from "@lowrank/backend-js";
import { nativeBackend } from "@lowrank/backend-native";
import { tfjsBackend } from "@lowrank/backend-tfjs";
import { wasmBackend } from "@lowrank/backend-wasm";
import { webgpuBackend } from "@lowrank/backend-webgpu";
import type { Backend } from "@lowrank/core";
import "@tensorflow/tfjs-backend-cpu";
import * as tf from "@tensorflow/tfjs-core";
import { build } from "esbuild";
import { measure, type Row } from "./measure.js";
import { advice, chart, page, tableLine } from "./present.js";
import { readSettings, startAvailable } from "./setup.js";
import { measureWholeJobs } from "./whole-jobs.js";

const STARTERS: Record<string, () => Backend | Promise<Backend>> = {
  js: jsBackend,
  wasm: wasmBackend,
  wasm32: () => wasmBackend({ precision: 32 }),
  native: nativeBackend,
  native32: () => nativeBackend({ precision: 32 }),
  tfjs: () => tfjsBackend(tf, { backend: "cpu" }),
  webgpu: webgpuBackend,
  cuda: cudaBackend,
};

const HELP = `Times each family of algorithms, and clean on a table and a picture, on each backend that starts here.

  npm run bench -- [flags]

  --sizes 4000,32000,256000  the cells of each problem, from 4000
  --repeats 3                timed runs of each, after one that is not
  --family WORD              only the rows whose name has this, such as Tucker or clean
  --backends LIST            some of ${Object.keys(STARTERS).join()}
  --out results/backends     where backends.json, backends.html and browser.html go

Its columns:

  size      the numbers in the problem's largest array
  ms        the median time until the model is within 0.001 of the planted truth, or clean is done
  spread    the shortest and the longest of those runs
  ms each   the time of an iteration
  peak MB   the most memory that the algorithm's buffers held at once
  vs js     the relative distance from the js backend's model after three iterations

Hankel completion runs on the host whatever the backend, so its rows differ only by noise.`;

async function browserPage(): Promise<string> {
  const entryPoints = [fileURLToPath(new URL("browser.js", import.meta.url))];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: "esm", minify: true, write: false });
  return page(`<script type="module">${outputFiles[0].text}</script>`);
}

const text = { type: "string" } as const;
const { values } = parseArgs({
  options: { sizes: text, repeats: text, family: text, backends: text, out: text, help: { type: "boolean" } },
});
if (values.help) {
  console.log(HELP);
  process.exit(0);
}
const { out = "results/backends", backends: names = Object.keys(STARTERS).join() } = values;
const settings = readSettings({ sizes: values.sizes, repeats: values.repeats, family: values.family });
const chosen = names.split(",").map((name) => {
  if (!Object.hasOwn(STARTERS, name)) throw new Error(`no backend ${name}; give some of ${Object.keys(STARTERS)}`);
  return [name, STARTERS[name]];
});
mkdirSync(out, { recursive: true });
writeFileSync(join(out, "browser.html"), await browserPage());

tf.enableProdMode();
const { backends, missing } = await startAvailable(Object.fromEntries(chosen));
console.log([...missing, tableLine()].join("\n"));
const rows: Row[] = [];
for (const measured of [measure, measureWholeJobs])
  for await (const row of measured(backends, settings)) {
    rows.push(row);
    console.log(tableLine(row));
  }
for (const backend of backends) await backend.dispose();
writeFileSync(join(out, "backends.json"), `${JSON.stringify(rows, null, 2)}\n`);
writeFileSync(join(out, "backends.html"), page(chart(rows)));
console.log(`Wrote backends.json and backends.html to ${out}. Open browser.html there to measure a browser.`);
console.log(advice(rows));
