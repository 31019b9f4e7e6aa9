import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { describeInBrowser } from "../../test/support/browser.js";
import { ROOT, scratchFolder } from "../../test/support/scratch.js";
import { advice } from "../src/backends/present.js";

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

test("times clean on a table and a picture, and ends by saying which backend to use", () => {
  const run = (...flags) =>
    execFileSync(process.execPath, [join(ROOT, "benchmarks/dist/backends/main.js"), ...flags], { encoding: "utf8" });
  const printed = run(
    "--sizes",
    "4000",
    "--repeats",
    "2",
    "--family",
    "clean",
    "--backends",
    "wasm",
    "--out",
    join(out, "whole"),
  );
  expect(printed).toMatch(/clean, a sensor table .* [\d.]+ to [\d.]+ .*\nclean, a picture /);
  expect(printed).toMatch(/At 4000 cells, use wasm 64 here\.\n$/);
  expect(run("--help")).toContain("--repeats");
});

test("the advice weighs only real devices that solved every largest problem", () => {
  const row = (family, backend, seconds, more) => ({ family, size: 9, backend, seconds, ...more });
  const rows = [
    ...[row("a", "wasm 64", 2), row("b", "wasm 64", 8), row("a", "native 64", 1), row("b", "native 64", 1)],
    ...[row("a", "native 32", 0.5), row("b", "native 32", 0.5), row("a", "cuda 32", 0.01), row("b", "cuda 32", null)],
    ...["a", "b"].map((family) => row(family, "webgpu 32", 0.01, { software: true })),
    row("a", "js 64", 0.001, { size: 1 }),
  ];
  expect(advice(rows)).toBe(
    "At 9 cells, use native 64 here: it is 4 times as fast as wasm 64. If 32 bits will do, native 32 is 2 times as fast again.",
  );
});

describeInBrowser("the benchmark as a page", (open) => {
  test("measures the browser's backends", async () => {
    const page = await open(`${pathToFileURL(join(out, "browser.html"))}?sizes=4000&repeats=1&family=Hankel`);
    await page.getByText("Save as JSON").waitFor({ timeout: 100_000 });
    expect(await page.innerText("table")).toMatch(/js 64.*wasm 64.*wasm 32/s);
  });
});
