import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsBackend } from "@lowrank/backend-js";
import { relativeError } from "@lowrank/conformance";
import { damage, plantedTucker, toDense } from "@lowrank/core";
import { encodeNpz } from "@lowrank/io";
import { openDataset } from "@lowrank/io/node";
import { afterEach, expect, test, vi } from "vitest";
import { describeUnless } from "../../../test/support/needs.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { webgpuLack } from "../../../test/support/webgpu.js";
import { memoryAdvice } from "../src/large/memory.js";

const folder = scratchFolder();
writeFileSync(join(folder, "table.csv"), "1,2\n2,4\n");

afterEach(() => vi.unstubAllEnvs());

const COMMAND = join(ROOT, "apps/cli/bin/lowrank.js");
const lowrank = (...args) => spawnSync(process.execPath, [COMMAND, ...args], { cwd: folder, encoding: "utf8" });

test("lists each backend with its device, or what it lacks", () => {
  const { status, stdout } = lowrank("backends", "--json");
  const [wasm, js, webgpu, cuda, native] = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(wasm).toMatchObject({ name: "wasm", available: true, precision: 64, device: expect.stringMatching(/CPU/) });
  expect([js.name, js.available, webgpu.name]).toEqual(["js", true, "webgpu"]);
  expect(cuda).toMatchObject({ available: false, problem: expect.stringMatching(/npm install/) });
  expect(native).toMatchObject({ name: "native", available: true, device: expect.stringMatching(/-bit vectors/) });
});

test("says what the native backend lacks", () => {
  vi.stubEnv("CC", join(folder, "absent-cc"));
  const { status, stderr } = lowrank("clean", "table.csv", "--backend", "native");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^lowrank: the C compiler .* was not found\n$/)]);
});

test("takes native for a large job if it starts, and says what it took", async () => {
  const data = Float64Array.from({ length: 250_000 }, (_, n) => Math.sin((n % 500) ** 2) * Math.cos((n / 500) >> 0));
  writeFileSync(join(folder, "large.npz"), Buffer.concat([...(await encodeNpz({ a: { data, shape: [500, 500] } }))]));
  const taken = (input) =>
    JSON.parse(lowrank("clean", input, "--out", "auto", "--force", "--write", "summary", "--json").stdout).backend;
  expect([taken("table.csv"), taken("large.npz")]).toEqual(["wasm", "native"]);
  vi.stubEnv("CC", join(folder, "absent-cc"));
  expect(taken("large.npz")).toBe("wasm");
});

test.runIf(process.platform === "linux")("runs under a limit on address space, and keeps its exit code", () => {
  const limited = (...args) =>
    spawnSync("sh", ["-c", 'ulimit -v 8000000; exec "$@"', "sh", process.execPath, COMMAND, ...args], { cwd: folder });
  expect(limited("clean", "table.csv", "--out", "limited", "--threads", "2").status).toBe(0);
  expect(existsSync(join(folder, "limited/cleaned.csv"))).toBe(true);
  expect(limited("clean", "absent.csv").status).toBe(2);
});

test("names --memory when the engine has no more to give, and only then", () => {
  const failure = () => new Float64Array(2 ** 45);
  expect(failure).toThrow(expect.toSatisfy(({ message }) => memoryAdvice(message).includes("--memory")));
  expect(memoryAdvice("table.csv has no rows")).toBe("");
});

test("checks one backend", () => {
  expect(lowrank("backends", "wasm", "--check").stdout).toMatch(/^wasm .* \d\d checks passed, 0 failed\n$/);
});

test.each([
  [["backends", "cuda"], /npm install @tensorflow\/tfjs-node-gpu/],
  [["clean", "table.csv", "--backend", "cuda"], /npm install @tensorflow\/tfjs-node-gpu/],
  [["clean", "table.csv", "--backend", "webgpu", "--precision", "64"], /32 bits only/],
])("%j exits with 2 and never falls back", (args, remedy) => {
  const { status, stderr } = lowrank(...args);
  expect([status, stderr.trim().split("\n").length]).toEqual([2, 1]);
  expect(stderr).toMatch(remedy);
  expect(existsSync(join(folder, "table-lowrank"))).toBe(false);
});

describeUnless(webgpuLack, "--backend webgpu", () => {
  test("recovers a planted tensor with holes and outliers", async () => {
    const { data, shape } = await toDense(plantedTucker({ shape: [30, 30, 30], rank: 3 }), { backend: jsBackend() });
    const given = { data: damage(data, { observed: 0.8, corruption: 0.05, outlierSize: 10 }), shape };
    writeFileSync(join(folder, "planted.npz"), Buffer.concat([...(await encodeNpz({ given }))]));
    const flags = ["--backend", "webgpu", "--out", "gpu", "--write", "cleaned", "--json"];
    expect(JSON.parse(lowrank("clean", "planted.npz", ...flags).stdout).backend).toBe("webgpu");
    const { array } = await openDataset(join(folder, "gpu", readdirSync(join(folder, "gpu"))[0]));
    expect(relativeError(array.data, data)).toBeLessThan(1e-4);
  });
});
