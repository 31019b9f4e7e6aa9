import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { describeInBrowser, serve } from "./support/browser.js";
import { ROOT, scratchFolder } from "./support/scratch.js";

const PAGE_SCRIPT = `
  import { wasmBackend } from "./packages/backend-wasm/dist/index.js";
  import { webgpuBackend } from "./packages/backend-webgpu/dist/index.js";
  import { conformanceChecks } from "./packages/conformance/dist/index.js";

  async function run(name) {
    const backend = await (name === "wasm" ? wasmBackend({ threads: 2 }) : webgpuBackend());
    const failures = [];
    for (const check of conformanceChecks) {
      await check.run(backend).catch((error) => failures.push(check.name + ": " + error.message));
    }
    await backend.dispose();
    return { device: backend.device, checks: conformanceChecks.length, failures };
  }
  globalThis.run = run;
  onmessage = async ({ data }) => postMessage(await run(data));
`;

const site = scratchFolder();

describeInBrowser("conformance in Chromium", (open) => {
  beforeAll(async () => {
    const stdin = { contents: PAGE_SCRIPT, resolveDir: ROOT };
    await build({ stdin, bundle: true, format: "esm", outfile: join(site, "run.js"), logLevel: "error" });
    writeFileSync(join(site, "index.html"), '<!doctype html><script type="module" src="run.js"></script>');
  });

  const inPage = (name) => globalThis.run(name);
  const inWorker = (name) =>
    new Promise((resolve) => {
      const worker = new Worker("run.js", { type: "module" });
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(name);
    });

  test.each([
    ["wasm", "in a page", false, inPage, /1 thread/],
    ["wasm", "in a worker of an isolated page", true, inWorker, /2 threads/],
    ["webgpu", "in a page", false, inPage, /\w/],
  ])("%s %s", { timeout: 240_000 }, async (name, _where, isolated, run, device) => {
    const page = await open(await serve(site, { isolated }));
    const result = await page.evaluate(run, name);
    expect(result.failures).toEqual([]);
    expect(result.checks).toBeGreaterThan(20);
    expect(result.device).toMatch(device);
  });
});
