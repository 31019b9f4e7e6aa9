import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { decodeNpz, encodeNpz } from "@lowrank/io";
import { openDataset } from "@lowrank/io/node";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";
import { folderNames } from "../src/fields.js";

const scratch = scratchFolder();
const FIXTURES = join(ROOT, "packages/io/test/fixtures");
const shape = [30, 12];
const product = (cell) => (Math.floor(cell / 12) + 1) * ((cell % 12) + 1);
const array = (value) => ({ shape, data: Float64Array.from({ length: 360 }, (_, cell) => value(cell)) });
const holed = (factor) => array((cell) => (cell === 27 ? Number.NaN : factor * product(cell)));

function clean(input, out, ...flags) {
  const command = [join(ROOT, "apps/cli/bin/lowrank.js"), "clean", input, "--out", out, "--threads", "1"];
  return spawnSync(process.execPath, [...command, "--write", "cleaned,anomalies,summary", ...flags], {
    encoding: "utf8",
  });
}

function archive(arrays, damage = (bytes) => bytes) {
  const folder = mkdtempSync(join(scratch, "run-"));
  writeFileSync(join(folder, "in.npz"), damage(Buffer.concat([...encodeNpz(arrays)])));
  return [join(folder, "in.npz"), join(folder, "out")];
}

test("every field is cleaned into one file, and one that cannot be is left as it came", async () => {
  const [input, out] = archive({ u: holed(1), void: array(() => Number.NaN), v: holed(2), mask: array(() => 1) });
  const { status, stderr } = clean(input, out);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/field-skipped.*"void".*no cell is observed/)]);
  const files = readdirSync(out, { recursive: true }).map((name) => name.replaceAll("\\", "/"));
  expect(files.sort().join(" ")).toBe(
    "cleaned.npz summary.json u u/anomalies.csv u/summary.json v v/anomalies.csv v/summary.json",
  );
  const { u, v, mask } = await decodeNpz(readFileSync(join(out, "cleaned.npz")));
  expect([u.data[27], v.data[27], mask.data[27]]).toEqual([expect.closeTo(12), expect.closeTo(24), 1]);
  const { fields, holesFilled } = JSON.parse(readFileSync(join(out, "summary.json"), "utf8"));
  expect([holesFilled, ...fields.map(({ name, folder }) => `${name} in ${folder}`)]).toEqual([2, "u in u", "v in v"]);
});

test("events overrule only their own field", async () => {
  const spiked = array((cell) => (cell === 27 ? 900 : product(cell)));
  const [input, out] = archive({ u: spiked, v: spiked });
  const events = join(dirname(input), "v/events.csv");
  mkdirSync(dirname(events));
  for (const path of [events, `${out}.csv`]) writeFileSync(path, "series,start,end,action\n3,2,2,kept\n");
  expect(clean(input, out, "--events", `${out}.csv`).stderr).toMatch(/not the events of one of the fields/);
  for (const given of [events, dirname(input)]) {
    expect(clean(input, out, "--events", given, "--force").stderr).toBe("");
    const { u, v } = await decodeNpz(readFileSync(join(out, "cleaned.npz")));
    expect([u.data[27], v.data[27]]).toEqual([expect.closeTo(12), 900]);
  }
});

test("damage in a later field leaves no result", () => {
  const [input, out] = archive({ u: holed(1), v: holed(2) }, (bytes) => bytes.fill(1, 5000, 5001));
  const { status, stderr } = clean(input, out);
  expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringMatching(/"v.npy" fails its checksum/), false]);
});

test.each(["chunked.nc", "sharded-v3.zarr"])("%s comes back from a run in blocks", async (name) => {
  const out = mkdtempSync(join(scratch, "blocks-"));
  expect(clean(join(FIXTURES, name), out, "--memory", "1K").stdout).toMatch(/in blocks/);
  const [own, plain] = await Promise.all(
    [name.replace(/^[^.]+/, "cleaned"), "cleaned.npy"].map((file) => openDataset(join(out, file))),
  );
  expect(own.array.data.every((value, at) => Math.abs(value - plain.array.data[at]) <= 0.5)).toBe(true);
  expect(own.axes[1].label(3)).toBe("1.5");
});

test("a store is replaced whole, and never where the input lies", () => {
  const out = mkdtempSync(join(scratch, "store-"));
  const store = join(out, "cleaned.zarr");
  cpSync(join(FIXTURES, "blosc-v2.zarr"), store, { recursive: true });
  expect(clean(join(store, "flow"), out, "--force").stderr).toMatch(/is the input or holds it/);
  expect(clean(store, join(store, "out")).stderr).toMatch(/inside the input/);
  expect(clean(join(FIXTURES, "sharded-v3.zarr"), out).stderr).toMatch(/exists already/);
  expect(clean(join(FIXTURES, "sharded-v3.zarr"), out, "--force").status).toBe(0);
  expect(readdirSync(store).sort()).toEqual(["flow", "y", "zarr.json"]);
});

test("a field's folder stays among the results, and apart from the others", () => {
  const names = ["a/b", "../up", "T", "t", "summary.json", "x:y?", "aux", ".unfinished"];
  expect(folderNames(names, ["summary.json"])).toEqual([
    "a/b",
    "__/up",
    "T",
    "t-2",
    "summary.json_",
    "x_y_",
    "aux_",
    "_unfinished",
  ]);
});
