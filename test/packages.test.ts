import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { apiReport } from "../scripts/api-report.js";
import { entryPoints, libraries, manifestOf, root } from "../scripts/workspace.js";

const whole = manifestOf(root);
const needsOf = ({ dependencies, optionalDependencies, peerDependencies }) => ({
  ...dependencies,
  ...optionalDependencies,
  ...peerDependencies,
});

test("API.md matches the code; if the change is meant, run `npm run api`", () => {
  expect(apiReport()).toBe(readFileSync(join(root, "API.md"), "utf8"));
});

/** The gzipped bytes of these names from one of core's entry points. */
async function bundleSize(names, entry) {
  const contents = `export ${names} from "./packages/core/dist/${entry}";`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => path.includes("node_modules"))).toEqual([]);
  return gzipSync(outputFiles[0].contents).length;
}

test.each([
  ["*", "index.js", 175],
  ["{ clean }", "index.js", 140],
  ["*", "methods/index.js", 45],
  ["{ tuckerRobustPca }", "methods/index.js", 20],
  ["*", "backend/index.js", 4],
])("%s from core's %s bundles to under %i kB gzipped, with no other package", async (names, entry, budget) => {
  expect(await bundleSize(names, entry)).toBeLessThan(1000 * budget);
});

test.each(libraries)("$name has a README, and depends on just what it imports", ({ folder, manifest }) => {
  const imports = readdirSync(join(folder, "dist"), { recursive: true })
    .filter((file) => /\.[jt]s$/.test(file))
    .flatMap((file) => ts.preProcessFile(readFileSync(join(folder, "dist", file), "utf8")).importedFiles)
    .map(({ fileName }) => fileName)
    .filter((name) => !name.startsWith(".") && !isBuiltin(name))
    .map((name) => name.match(/^(@[^/]+\/)?[^/]+/)[0]);
  expect(Object.keys(needsOf(manifest))).toEqual(expect.arrayContaining(imports));
  expect(imports).toEqual(expect.arrayContaining(Object.keys(manifest.dependencies ?? {})));
  expect(existsSync(join(folder, "README.md"))).toBe(true);
});

test("the root package has the version, the entry points and the dependencies of its parts", () => {
  const needs = libraries.flatMap(({ manifest }) => Object.keys(needsOf(manifest)));
  expect(new Set(Object.keys(needsOf(whole)))).toEqual(new Set(needs.filter((name) => !name.startsWith("@lowrank/"))));
  const ranges = Object.assign({}, ...libraries.map(({ manifest }) => manifest.dependencies));
  expect(ranges).toMatchObject(whole.dependencies);
  expect(Object.keys(whole.exports).sort()).toEqual(
    [".", ...entryPoints.map(({ name }) => name.replace("@lowrank", "."))].sort(),
  );
  const command = [join(root, whole.bin.lowrank), "--version"];
  expect(execFileSync(process.execPath, command, { encoding: "utf8" }).trim()).toBe(whole.version);
});
