import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { openDataset } from "@lowrank/io/node";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const COMMAND = join(ROOT, "apps/cli");
const folder = scratchFolder();
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });

function usesCompiledCode(home, ...flags) {
  const loader = JSON.stringify(pathToFileURL(join(home, "dist/index.js")));
  return JSON.parse(node(...flags, "--eval", `import(${loader}).then((m) => console.log(String(m.usesCompiledCode)))`));
}

test("the command starts from its compiled code", () => {
  expect(usesCompiledCode(COMMAND)).toBe(true);
});

test("it starts without that code too, or when the engine refuses it", () => {
  for (const part of ["dist", "package.json"])
    cpSync(join(COMMAND, part), join(folder, part), { recursive: true, filter: (path) => !path.endsWith(".cache") });
  expect(usesCompiledCode(folder)).toBe(false);
  expect(usesCompiledCode(COMMAND, "--no-opt")).toBe(false);
});

test.each(
  "big-endian.h5 v73.mat chunked.nc blosc-v2.zarr sharded-v3.zarr table.parquet table.xlsx lzw.tif dark-above-light.jpg palette-blue-is-clear.png nifti2.nii.gz".split(
    " ",
  ),
)("the bundled reader of %s agrees with the library's", async (name) => {
  const path = join(ROOT, "packages/io/test/fixtures", name);
  const numbers = [...(await openDataset(path)).array.data].filter(Number.isFinite);
  const inspected = JSON.parse(node(join(COMMAND, "bin/lowrank.js"), "inspect", path, "--json"));
  expect(inspected.observed).toBe(numbers.length);
  expect(inspected.mean).toBeCloseTo(numbers.reduce((total, value) => total + value) / numbers.length, 9);
});

test("the bundled table reader still knows marks beyond ASCII", () => {
  const path = join(folder, "marks.csv");
  writeFileSync(path, "site,a,b\nnorth,−1.5,—\nsouth,２,4\n");
  const inspected = JSON.parse(node(join(COMMAND, "bin/lowrank.js"), "inspect", path, "--json"));
  expect(inspected).toMatchObject({ holes: 1, minimum: -1.5, mean: 1.5, warnings: [] });
});
