import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { probes, stamp } from "../../../packages/core/test/sensors.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const path = (name) => join(folder, name);
const linesOf = (name) => readFileSync(path(name), "utf8").trimEnd().split("\n");
const rowsOf = (name) => linesOf(name).map((line) => line.split(","));
const lowrank = (line) =>
  spawnSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
  });
const inspected = (flags) => JSON.parse(lowrank(`inspect log.csv --json ${flags}`.trim()).stdout);

const NAMES = ["time", "a", "b", "c", "d", "a_qc"];
const truth = probes(4, 120);
const rows = truth[0].map((_, hour) => [stamp(hour), ...truth.map((own) => own[hour]), hour === 30 ? 4 : 1]);
const put = (name, hour, value) => rows[hour].splice(NAMES.indexOf(name), 1, value);
put("a", 10, "");
put("b", 20, 70);
put("c", 40, 90);
put("d", 50, "");
writeFileSync(path("log.csv"), [NAMES, ...rows].map((row) => `${row.join()}\n`).join(""));
const cell = (file, name, hour) => rowsOf(file)[hour + 1][NAMES.indexOf(name)];

const fields = [
  { name: "*", constraints: { minimum: 0, maximum: 60 } },
  { name: "c", replace: false },
  { name: "d", fill: false },
  { name: "a_qc", role: "flag", of: "a", bad: [4] },
];
writeFileSync(path("schema.json"), JSON.stringify({ fields }));

describe("with a schema and a maintenance log", () => {
  const work = ["series,start,end,action", "*,2025-01-08 11:30,2025-01-08 14:10,removed"];
  const outside = [`b,${stamp(118)},2025-03-01,replaced`, "a,2024-01-01,2024-01-02,removed"];
  writeFileSync(path("work.csv"), [...work, ...outside].join("\n"));
  const run = lowrank("clean log.csv --schema schema.json --events work.csv --out out --write cleaned,flags,events");
  const eventAt = (name, hour) => linesOf("out/events.csv").find((line) => line.startsWith(`${name},${stamp(hour)},`));

  test("a reading outside its constraints is replaced, unless the schema forbids that", () => {
    expect(run.status).toBe(0);
    expect(Math.abs(cell("out/cleaned.csv", "b", 20) - truth[1][20])).toBeLessThan(2);
    expect(eventAt("b", 20)).toMatch(/,range,replaced,.*above the maximum of 60.*,schema$/);
    expect(cell("out/cleaned.csv", "c", 40)).toBe("90");
    expect(eventAt("c", 40)).toMatch(/,range,kept,/);
  });

  test("holes stay only where the schema says so", () => {
    expect(cell("out/cleaned.csv", "d", 50)).toBe("");
    expect(Math.abs(cell("out/cleaned.csv", "a", 10) - truth[0][10])).toBeLessThan(2);
  });

  test("the file's own flag rejects a reading, and comes back as it was", () => {
    expect(eventAt("a", 30)).toMatch(/,replaced,.*flags reject it.*,schema$/);
    expect(rowsOf("out/cleaned.csv").map((row) => row[5])).toEqual(rowsOf("log.csv").map((row) => row[5]));
  });

  test("the log empties the rows between its times, and may reach past the record", () => {
    const isEmpty = (hour) => ["a", "b", "c", "d"].map((name) => cell("out/cleaned.csv", name, hour) === "");
    expect([59, 60, 62, 63].map(isEmpty)).toEqual([false, true, true, false].map((all) => Array(4).fill(all)));
    expect(eventAt("b", 118)).toMatch(new RegExp(`,${stamp(119)},2,other,replaced,.*,review$`));
  });

  test("flags.csv has QARTOD's codes", () => {
    const codes = [
      ["a", 0, "1"],
      ["c", 40, "3"],
      ["b", 20, "4"],
      ["a", 30, "4"],
      ["d", 61, "4"],
      ["a", 10, "9"],
      ["d", 50, "9"],
    ];
    expect(codes.map(([name, hour]) => [name, hour, cell("out/flags.csv", name, hour)])).toEqual(codes);
  });
});

test("--kind overrules the inference, and without tests a reading is flagged as not evaluated", () => {
  expect(lowrank("inspect log.csv").stdout).toContain("Taken for series");
  const { stdout } = lowrank("clean log.csv --kind records --sensitivity 0 --out records --write flags --json");
  expect([JSON.parse(stdout).kind, cell("records/flags.csv", "b", 20)]).toEqual(["records", "2"]);
});

test("all that inspect prints is a schema, and changes nothing", () => {
  const before = inspected("");
  writeFileSync(path("whole.json"), JSON.stringify(before));
  const bare = ({ schema }) => JSON.stringify(schema, (key, value) => (key === "reason" ? undefined : value));
  expect(bare(inspected("--schema whole.json"))).toBe(bare(before));
});

test.each([
  ['{\n"kind" "series"}', /bad\.json.*not JSON.*line 2/],
  ['{"fields": [{"name": "e"}]}', /fields\[0\].*"e"/],
  ['{"fields": [{"name": "a", "quantity": "speed"}]}', /fields\[0\]\.quantity.*level, amount/],
])("the schema %j exits 2, names its slip, and writes nothing", (schema, message) => {
  writeFileSync(path("bad.json"), schema);
  const { status, stderr } = lowrank("clean log.csv --schema bad.json --out refused");
  expect([status, stderr, existsSync(path("refused"))]).toEqual([2, expect.stringMatching(message), false]);
});
