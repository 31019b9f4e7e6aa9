import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { describeInBrowser } from "../../test/support/browser.js";
import { ROOT, scratchFolder } from "../../test/support/scratch.js";

const out = scratchFolder();

beforeAll(() => {
  const flags = [
    "--sizes",
    "4000",
    "--repeats",
    "1",
    "--family",
    "tubal",
    "--backends",
    "js,wasm32,tfjs",
    "--out",
    out,
  ];
  execFileSync(process.execPath, [join(ROOT, "benchmarks/dist/backends/main.js"), ...flags]);
});

test("measures each backend against the reference", () => {
  const [js, wasm, tfjs] = JSON.parse(readFileSync(join(out, "backends.json"), "utf8"));
  expect([js.backend, wasm.backend, tfjs.backend]).toEqual(["js 64", "wasm 32", "tfjs 32"]);
  expect(js.disagreement).toBe(0);
  expect(js.peakBytes).toBeGreaterThan(4000 * 8);
  for (const { disagreement, iterations, seconds } of [wasm, tfjs]) {
    expect(disagreement).toBeGreaterThan(0);
    expect(disagreement).toBeLessThan(1e-4);
    expect(iterations).toBe(js.iterations);
    expect(seconds).toBeGreaterThan(0);
  }
  expect(readFileSync(join(out, "backends.html"), "utf8")).toContain("tubal completion");
});

describeInBrowser("the benchmark as a page", (open) => {
  test("measures the browser's backends", async () => {
    const page = await open(`${pathToFileURL(join(out, "browser.html"))}?sizes=4000&repeats=1&family=Hankel`);
    await page.getByText("Save as JSON").waitFor({ timeout: 100_000 });
    expect(await page.innerText("table")).toMatch(/js 64.*wasm 64.*wasm 32/s);
  });
});
