import { afterEach, expect, test, vi } from "vitest";
import { autoBackend, NATIVE_FROM_CELLS } from "../src/index.js";

async function chosen(options) {
  const backend = await autoBackend(options);
  await backend.dispose();
  return backend;
}

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

test("the size of the job decides", async () => {
  expect((await chosen({ cells: NATIVE_FROM_CELLS })).name).toBe("native");
  expect((await chosen({})).name).toBe("native");
  expect((await chosen({ cells: NATIVE_FROM_CELLS - 1 })).name).toBe("wasm");
});

test("a tiny job starts no threads, unless it is told to", async () => {
  expect((await chosen({ cells: 100 })).device).toContain("1 thread,");
  expect((await chosen({ cells: 100, threads: 2 })).device).toContain("2 threads");
});

test("without a compiler it takes wasm, and without WebAssembly js", async () => {
  vi.stubEnv("CC", "no-such-compiler");
  expect((await chosen({ precision: 32 })).name).toBe("wasm");
  vi.stubGlobal("WebAssembly", undefined);
  expect(await chosen({ precision: 32 })).toMatchObject({ name: "js", precision: 32 });
});

test("a mistake in the options is named, and no other backend hides it", async () => {
  await expect(autoBackend({ threads: 0 })).rejects.toThrow(/number of threads/);
});
