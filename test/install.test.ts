// The packages as a user gets them, outside the checkout. These tests download from the registry and take minutes.
import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { checkPackage, createPackageFromTarballData } from "@arethetypeswrong/core";
import { publint } from "publint";
import { beforeAll, expect, test } from "vitest";
import { libraries } from "../scripts/workspace.js";
import { describeInBrowser, serve } from "./support/browser.js";
import { describeUnless } from "./support/needs.js";
import { ROOT, scratchFolder } from "./support/scratch.js";

const scratch = scratchFolder();
const SLOW = { timeout: 480_000 };
// Without what `npm test` sets, which would point a nested npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(config_(local_)?prefix|package|lifecycle)|NODE_(ENV|PATH))/.test(name),
  ),
);
const run = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd, env })).stdout;
const tarball = (name) =>
  join(
    scratch,
    readdirSync(scratch).find((file) => new RegExp(`^${name}-\\d`).test(file)),
  );

async function project(name, ...packages) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module", "private": true }');
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return folder;
}

/** A multiplication table in which 3 x 4 is missing. */
const TABLE = Array.from({ length: 30 }, (_, i) =>
  Array.from({ length: 12 }, (_, j) => (i === 2 && j === 3 ? Number.NaN : (i + 1) * (j + 1))),
);
const FILL_IN = `
  const data = Float64Array.of(${TABLE.flat()});
  const backend = await wasmBackend();
  const filled = (await clean({ data, shape: [30, 12] }, { backend })).cleaned.data[27];
  await backend.dispose();`;

async function expectToClean(folder, imports) {
  writeFileSync(join(folder, "table.csv"), TABLE.join("\n").replace("NaN", ""));
  await run(folder, join(folder, "node_modules/.bin/lowrank"), "clean", "table.csv", "--out", "out");
  expect(Number(readFileSync(join(folder, "out/cleaned.csv"), "utf8").split("\n")[2].split(",")[3])).toBeCloseTo(12);
  expect(readdirSync(join(folder, "out"))).toContain("report.html");
  writeFileSync(join(folder, "use.js"), `${imports} ${FILL_IN} console.log(String(filled));`);
  expect(Number(await run(folder, process.execPath, "use.js"))).toBeCloseTo(12);
  expect(readdirSync(join(folder, "node_modules"))).not.toContain("webgpu");
}

const PARTS = ["lowrank-core", "lowrank-kernels", "lowrank-backend-wasm"];
const FROM_PARTS = 'import { clean } from "@lowrank/core"; import { wasmBackend } from "@lowrank/backend-wasm";';

describeUnless(process.env.CI === "true" ? undefined : "it is slow; set CI=true to run it", "installing", () => {
  beforeAll(() => run(ROOT, process.execPath, "scripts/pack.js", scratch));

  const names = ["lowrank", "lowrank-cli", ...libraries.map(({ name }) => `lowrank-${name}`)];
  test.each(names)("%s passes publint and attw", async (name) => {
    const bytes = new Uint8Array(readFileSync(tarball(name)));
    expect((await publint({ pack: { tarball: bytes.buffer }, level: "warning" })).messages).toEqual([]);
    const { problems = [], types } = await checkPackage(createPackageFromTarballData(bytes));
    expect(Boolean(types)).toBe(name !== "lowrank-cli");
    // The packages are ES modules only, as in attw's own profile of that name.
    expect(problems.filter(({ resolutionKind }) => !["node10", "node16-cjs"].includes(resolutionKind))).toEqual([]);
  });

  test("from tarballs, the command and the library clean a table", SLOW, async () => {
    const folder = await project("packed", ...["lowrank-cli", ...PARTS].map(tarball));
    await expectToClean(folder, FROM_PARTS);
    const refusal = run(folder, join(folder, "node_modules/.bin/lowrank"), "backends", "webgpu");
    await expect(refusal).rejects.toThrow(/run npm install webgpu @tensorflow/);
  });

  test("from git, the command and the library clean a table", SLOW, async () => {
    // A repository of the files as they are now, committed or not.
    const repository = join(scratch, "lowrank.git");
    const git = (...args) => run(ROOT, "git", `--git-dir=${repository}`, `--work-tree=${ROOT}`, ...args);
    await run(scratch, "git", "init", "--bare", repository);
    await git("add", "--all");
    await git("-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--no-verify", "-m", "Test");
    const folder = await project("cloned", `git+${pathToFileURL(repository)}`);
    await expectToClean(folder, 'import { clean, wasmBackend } from "lowrank"; import "lowrank/io/node";');
  });

  describeInBrowser("in a Vite app", (open) => {
    test("core and backend-wasm alone clean a table", SLOW, async () => {
      const folder = await project("app", "vite@8", ...PARTS.map(tarball));
      const script = `${FROM_PARTS} ${FILL_IN} document.body.innerHTML = "<output>" + filled + "</output>";`;
      writeFileSync(join(folder, "index.html"), `<!doctype html><script type="module">${script}</script>`);
      await run(folder, join(folder, "node_modules/.bin/vite"), "build");
      for (const isolated of [false, true]) {
        const page = await open(await serve(join(folder, "dist"), { isolated }));
        expect(Number(await page.innerText("output"))).toBeCloseTo(12);
      }
    });
  });
});
