// Runs every `ts` block of the manual and the READMEs by itself, in an empty folder, with the root package alone.
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { transform } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { describeUnless } from "../../../test/support/needs.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { webgpuLack } from "../../../test/support/webgpu.js";
import { EXAMPLE_NAMES, exampleOf, METHODS } from "../reference/examples.js";

const within = (folder) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const readmes = [".", "benchmarks", ...within("apps"), ...within("packages")].map((folder) => `${folder}/README.md`);
const pages = [...readmes, "CONTRIBUTING.md", ...within("apps/docs/guide")]
  .filter((path) => path.endsWith(".md") && existsSync(join(ROOT, path)))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), "utf8") }));

const examples = pages.flatMap(({ path, text }) =>
  [...text.matchAll(/^```ts\b.*\n([\s\S]*?)^```/gm)].map((match) => [
    `${path}:${text.slice(0, match.index).split("\n").length}`,
    match[1],
  ]),
);

const scratch = scratchFolder();

beforeAll(() => {
  // A copy, since a link would look for the optional packages in the checkout.
  for (const part of ["package.json", "dist"])
    cpSync(join(ROOT, part), join(scratch, "node_modules/lowrank", part), { recursive: true });
  const optional = [
    ["backend-tfjs", "@tensorflow/tfjs-core"],
    ["backend-tfjs", "@tensorflow/tfjs-backend-cpu"],
    ["backend-webgpu", "@tensorflow/tfjs-backend-webgpu"],
    ["backend-webgpu", "webgpu"],
  ];
  const link = (name, folder) => symlinkSync(join(ROOT, folder), join(scratch, "node_modules", name), "junction");
  link("lowrank/node_modules", "node_modules");
  mkdirSync(join(scratch, "node_modules/@tensorflow"));
  for (const [owner, name] of optional) link(name, `packages/${owner}/node_modules/${name}`);
});

async function runExample(_place, source) {
  const cwd = mkdtempSync(join(scratch, "example-"));
  writeFileSync(join(cwd, "example.mjs"), (await transform(source, { loader: "ts" })).code);
  await expect(
    promisify(execFile)(process.execPath, ["example.mjs"], { cwd, timeout: 110_000 }),
  ).resolves.toBeDefined();
}

const needsGpu = ([, source]) => source.includes("webgpuBackend(");
test.each(examples.filter((example) => !needsGpu(example)))("%s runs", runExample);
describeUnless(webgpuLack, "examples on WebGPU", () => test.each(examples.filter(needsGpu))("%s runs", runExample));

test("the API reference's examples run, and each method finds what was planted", async () => {
  const cwd = mkdtempSync(join(scratch, "reference-"));
  for (const name of EXAMPLE_NAMES) writeFileSync(join(cwd, `${name}.mjs`), exampleOf(name));
  const each = EXAMPLE_NAMES.map((name) => `console.log("#${name}"); await import("./${name}.mjs");`);
  writeFileSync(join(cwd, "all.mjs"), each.join("\n"));
  const { stdout } = await promisify(execFile)(process.execPath, ["all.mjs"], { cwd, env: { NO_COLOR: "1" } });
  for (const name of Object.keys(METHODS)) {
    const [, truth, found] = stdout.match(new RegExp(`#${name}\\n\\S+ (\\S+) (\\S+)`));
    expect(found / truth, name).toBeCloseTo(1, 2);
  }
});

test.each(pages)("$path links only to files that exist", ({ path, text }) => {
  const prose = text.replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
  const targets = [...prose.matchAll(/\]\((?!\w+:|[#/])([^)#]+)/g)].map(([, target]) =>
    join(ROOT, dirname(path), target),
  );
  expect(targets.filter((target) => !existsSync(target) && !existsSync(`${target}.md`))).toEqual([]);
});
