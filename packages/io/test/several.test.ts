import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { openRecord } from "@lowrank/io/node";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../test/support/scratch.js";
import { fill, fixture, lines, read, refusal, values, write } from "./support.js";

const scratch = scratchFolder();
const HEAD = "time,a,b";
const ROWS = Array.from(
  { length: 60 },
  (_, at) => `${new Date(Date.UTC(2024, 4, 6, at)).toISOString().slice(0, 16)},${(at * at) % 7}.5,${at % 5}.5`,
);

async function open(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(scratch, "record-"));
  const paths = Object.entries(files).map(([name, content]) => {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
  return (await openRecord(paths)).fields[0].read();
}

async function back(files: Record<string, string | Uint8Array>) {
  const dataset = await open(files);
  const results = {};
  for (const [at, { name }] of dataset.files("cleaned").entries()) {
    const bytes = await write(dataset, fill(9.9), "cleaned", at);
    results[name.replace("cleaned/", "")] = String(name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
  }
  return results;
}

test("files in any order are the whole table", async () => {
  const dataset = await open({
    "a.csv": lines(HEAD, ...ROWS.slice(40)),
    "c.csv": lines(HEAD, ...ROWS.slice(0, 9)),
    "b.csv": lines(HEAD, ...ROWS.slice(9, 40)),
  });
  expect(values(dataset)).toEqual(values(await read(lines(HEAD, ...ROWS))));
});

test.each([false, true])(
  "each keeps its own dress, and a row lost between two joins the one before (backwards: %s)",
  async (isBackwards) => {
    const rows = isBackwards ? ROWS.toReversed() : ROWS;
    const first = (more: string[]) =>
      `\ufeffLogger 7\n${lines(HEAD, ...rows.slice(0, 20), ...more)}\nExported on Monday`.replaceAll("\n", "\r\n");
    const second = lines(HEAD, ...rows.slice(21, 45));
    const third = lines(...[HEAD, ...rows.slice(40)].map((row) => row.replace(/,(.*),(.*)/, ",$2,$1")));
    expect(
      await back({
        "z/log.csv": first([]),
        "y/log.csv.gz": gzipSync(second),
        "x.csv": third.replace(/,[\d.]+\n$/, ",\n"),
      }),
    ).toEqual({
      "z/log.csv": first([`${rows[20].slice(0, 16)},9.9,9.9`]),
      "y/log.csv.gz": second,
      "x.csv": third.replace(/,[\d.]+\n$/, ",9.9\n"),
    });
  },
);

test.each<[string, string | Uint8Array, RegExp]>([
  ["other columns", lines("time,c,d", ...ROWS.slice(30)), /b.csv does not continue a.csv/],
  [
    "other readings at the same time",
    lines(HEAD, `${ROWS[29]}1`, ...ROWS.slice(30)),
    /lines 31 of a.csv and 2 of b.csv/,
  ],
  ["another format", fixture("table.xlsx"), /b.csv: several files must/],
])("a file with %s is refused", async (_, content, message) => {
  expect(await refusal(open({ "a.csv": lines(HEAD, ...ROWS.slice(0, 30)), "b.csv": content }))).toMatch(message);
});
