/// <reference lib="dom" />
// The benchmark in a page. Its address may set ?sizes=4000,32000&repeats=3&family=Tucker.
import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { webgpuBackend } from "@lowrank/backend-webgpu";
import { measure, type Row } from "./measure.js";
import { chart } from "./present.js";
import { readSettings, startAvailable } from "./setup.js";

const [status, results] = ["p", "div"].map((tag) => document.body.appendChild(document.createElement(tag)));
status.role = "status";
status.textContent = "Measuring…";
const settings = readSettings(Object.fromEntries(new URLSearchParams(location.search)));
const { backends, missing } = await startAvailable({
  js: jsBackend,
  wasm: wasmBackend,
  wasm32: () => wasmBackend({ precision: 32 }),
  webgpu: webgpuBackend,
});
const rows: Row[] = [];
for await (const row of measure(backends, settings)) {
  rows.push(row);
  results.innerHTML = chart(rows);
}
const json = Object.assign(document.createElement("a"), { download: "backends.json", textContent: "Save as JSON" });
json.href = URL.createObjectURL(new Blob([JSON.stringify(rows, null, 2)]));
status.replaceChildren(["Done.", ...missing, ""].join(" "), json);
