import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { InputError } from "@lowrank/core";
import fc from "fast-check";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { fill, fixture, lines, read, refusal, write } from "./support.js";

const long = lines(
  "Title",
  "",
  "site;date;flow",
  ...Array.from({ length: 24 }, (_, at) => `"s ${at % 3}";${10 + Math.floor(at / 3)} Mar 2024 08:00;${at},5`),
);
const binary = readdirSync(new URL("fixtures", import.meta.url), { withFileTypes: true })
  .filter((entry) => entry.isFile() && !entry.name.endsWith(".py"))
  .map(({ name }) => name);
const files: Record<string, Uint8Array> = {
  ...Object.fromEntries(binary.map((name) => [name, fixture(name)])),
  "long.csv": Buffer.from(long),
  "long.csv.gz": gzipSync(long),
  "wide.csv": Buffer.from(lines("t,2001,2002", "0.5,1,", "1,NA,4e2", "2,5,6", "2.5,7,8")),
  "list.tns": Buffer.from(lines("# cells", "1 2 3 4.5", "2 1 1 -1e3")),
  "list.mtx": Buffer.from(lines("%%MatrixMarket matrix coordinate complex hermitian", "3 3 2", "2 1 1 2", "3 3 5 0")),
  "array.mtx": Buffer.from(lines("%%MatrixMarket matrix array integer symmetric", "2 2", ..."123")),
};
const runs = Number(process.env.MUTATIONS ?? 60);
const byte = fc.oneof(fc.integer({ min: 0, max: 255 }), fc.constantFrom(0, 255, ...Buffer.from('\n",;09-')));
const edits = fc.noBias(fc.array(fc.tuple(fc.nat(), byte), { minLength: 1, maxLength: 4 }));

function mutate(original: Uint8Array, changes: [number, number][]) {
  const bytes = new Uint8Array(original);
  for (const [at, value] of changes) bytes[at % bytes.length] = value;
  return bytes;
}

async function survives(name: string, bytes: Uint8Array) {
  const isRefusal = (error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).toMatch(new RegExp(`^${name}: [^\n]+$`));
  };
  const dataset = await read(bytes, { variable: name === "two.npz" ? "cube" : undefined }, name).catch(isRefusal);
  if (dataset && (dataset.kind !== "dense" || dataset.array.data.length < 1e5)) {
    if (dataset.files("cleaned").length > 1) await write(dataset, fill(1));
    // The last file is the input's own format, which is made from more of the input than was read.
    await write(dataset, fill(1), "cleaned", -1).catch(isRefusal);
  }
}

test.each(Object.keys(files))("changed bytes in %s give a result or an input error", async (name) => {
  const property = fc.asyncProperty(edits, (changes) => survives(name, mutate(files[name], changes)));
  await fc.assert(property, { seed: 1, numRuns: runs, endOnFailure: true });
});

test("so do changed bytes inside a workbook", async () => {
  const parts = unzipSync(fixture("table.xlsx"));
  const paths = fc.constantFrom("xl/workbook.xml", "xl/worksheets/sheet2.xml", "xl/styles.xml", "xl/sharedStrings.xml");
  const property = fc.asyncProperty(paths, edits, (path, changes) =>
    survives("table.xlsx", zipSync({ ...parts, [path]: mutate(parts[path], changes) }, { level: 0 })),
  );
  await fc.assert(property, { seed: 1, numRuns: runs, endOnFailure: true });
});

test.each([...binary, "long.csv.gz"])("a cut %s is called truncated", async (name) => {
  for (const share of [0.02, 0.3, 0.6, 0.8]) {
    const cut = files[name].subarray(0, Math.floor(share * files[name].length));
    expect(await refusal(read(cut, {}, name))).toMatch(/truncated/);
  }
});
