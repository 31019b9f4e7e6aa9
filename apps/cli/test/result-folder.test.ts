import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { defaultFolder, writeFolder } from "../src/result-folder.js";

const scratch = scratchFolder();

function folderWithResult() {
  const folder = mkdtempSync(join(scratch, "out-"));
  writeFileSync(join(folder, "a"), "old");
  return folder;
}

test("the default folder is named after the input", () => {
  expect(["data/a.b.csv.gz", "frames/", "scan.nii.gz"].map(defaultFolder)).toEqual([
    "a.b-lowrank",
    "frames-lowrank",
    "scan-lowrank",
  ]);
});

test("a failure while writing leaves the earlier results as they were", async () => {
  const folder = folderWithResult();
  function* failing() {
    yield Uint8Array.of(1);
    throw Object.assign(new Error("no space"), { code: "ENOSPC" });
  }
  const files = [
    { name: "a", content: () => "new" },
    { name: "b", content: failing },
  ];
  await expect(writeFolder(folder, files)).rejects.toThrow(/is full/);
  expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
});

test("a failure between the moves leaves no earlier summary beside new files", async () => {
  const folder = folderWithResult();
  writeFileSync(join(folder, "summary.json"), "old");
  const files = ["a", "a/b", "summary.json"].map((name) => ({ name, content: () => "new" }));
  await expect(writeFolder(folder, files)).rejects.toThrow();
  expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "new"]);
});

test.skipIf(process.platform === "win32")("standard output that takes only part of a table is an error", () => {
  const input = ["a,b,c", ...Array.from({ length: 60 }, (_, n) => `${n % 7},${n % 5},${n % 9}`)].join("\n");
  const log = join(scratch, "log.csv");
  // The limit counts blocks of 512 bytes.
  writeFileSync(log, "#".repeat(512 * 200 - 100));
  const words = [
    "-c",
    'ulimit -f 200; "$0" "$1" clean - >> "$2"',
    process.execPath,
    join(ROOT, "apps/cli/bin/lowrank.js"),
    log,
  ];
  const { status, stderr } = spawnSync("sh", words, { input, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/lowrank: standard output is cut short.*\n$/)]);
});

test("Ctrl-C leaves the earlier results too", async () => {
  const folder = folderWithResult();
  const contents = `import { writeFolder } from "./result-folder.ts";
    const slow = () => new Promise(() => { console.log("writing"); setTimeout(() => {}, 60000); });
    await writeFolder(process.argv[2], [{ name: "a", content: () => "new" }, { name: "b", content: slow }]);`;
  const stdin = { contents, resolveDir: join(ROOT, "apps/cli/src") };
  const [script] = buildSync({ stdin, bundle: true, platform: "node", format: "esm", write: false }).outputFiles;
  const path = join(scratch, "write.mjs");
  writeFileSync(path, script.text);
  const child = spawn(process.execPath, [path, folder]);
  await once(child.stdout, "data");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect([readdirSync(folder), readFileSync(join(folder, "a"), "utf8")]).toEqual([["a"], "old"]);
});
