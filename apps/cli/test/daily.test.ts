import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { probeName, probes, stamp, withFault } from "../../../packages/core/test/sensors.js";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const path = (name) => join(folder, name);
const text = (name) => readFileSync(path(name), "utf8");
const rowsOf = (csv) =>
  csv
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split(","));
const lowrank = (line, input = undefined) =>
  spawnSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), ...line.split(" ")], {
    cwd: folder,
    encoding: "utf8",
    input,
  });

function csvOf(series, [from, to], names = series.map((_, probe) => probeName(probe))) {
  const rows = Array.from({ length: to - from }, (_, n) => [stamp(from + n), ...series.map((own) => own[from + n])]);
  return [["time", ...names], ...rows].map((row) => `${row.join()}\n`).join("");
}

const truth = probes(6, 424);
const NAMES = truth.map((_, probe) => probeName(probe)).with(3, "=tank");
const log = csvOf(
  withFault(truth, 3, [200, 230], () => 0),
  [0, 400],
  NAMES,
);
writeFileSync(path("log.csv"), log);
const first = lowrank("clean log.csv --write cleaned,events,status,model");

describe("events", () => {
  test("name the series and the times, and keep a label from being a formula", () => {
    expect(first.status).toBe(0);
    const [header, event] = rowsOf(text("log-lowrank/events.csv"));
    expect(header.join()).toBe("series,start,end,cells,kind,action,score,probability,reason,by");
    expect(event.slice(0, 6)).toEqual(["'=tank", stamp(200), stamp(229), "30", "stuck", "replaced"]);
    expect(Number(event[7])).toBeGreaterThan(0.5);
    expect(event.slice(8).join()).toMatch(/stays at 0 for 30 readings.*,lowrank$/);
    const status = rowsOf(text("log-lowrank/status.csv"));
    expect([199, 200, 229, 230].map((hour) => status[hour + 1][4])).toEqual(["0", "2", "2", "0"]);
  });

  test("edited and given back, they overrule the judge", () => {
    writeFileSync(path("review.csv"), text("log-lowrank/events.csv").replaceAll("replaced", "kept"));
    expect(lowrank("clean log.csv --events review.csv --out kept --write cleaned").status).toBe(0);
    expect(text("kept/cleaned.csv")).toBe(log);
  });

  test.each([
    [`probe 9,${stamp(1)},${stamp(2)},kept`, /line 3.*probe 9/],
    [`probe 1,${stamp(1)},soon,kept`, /line 3.*soon/],
    [`probe 1,${stamp(9)},${stamp(2)},kept`, /line 3.*before it starts/],
    [`probe 1,${stamp(1)},${stamp(2)},maybe`, /line 3.*maybe/],
  ])("a review with the row %s is refused", (row, message) => {
    writeFileSync(path("bad.csv"), `series,start,end,action\nprobe 1,${stamp(5)},${stamp(5)},kept\n${row}\n`);
    const { status, stderr } = lowrank("clean log.csv --events bad.csv --out refused");
    expect([status, stderr, existsSync(path("refused/cleaned.csv"))]).toEqual([
      2,
      expect.stringMatching(message),
      false,
    ]);
  });

  test("are the same when the table is cleaned in blocks", () => {
    expect(lowrank("clean log.csv --memory 100K --out blocks --write events").status).toBe(0);
    const firstOf = (name) => rowsOf(text(name))[1].slice(0, 6);
    expect(firstOf("blocks/events.csv")).toEqual(firstOf("log-lowrank/events.csv"));
  });
});

test("apply fills a sensor that is silent all day, with the columns in another order", () => {
  const silent = truth.with(
    2,
    truth[2].map(() => ""),
  );
  writeFileSync(path("today.csv"), csvOf(silent.toReversed(), [400, 424], NAMES.toReversed()));
  expect(lowrank("apply log-lowrank/model.npz today.csv --write cleaned").status).toBe(0);
  const errors = rowsOf(text("today-lowrank/cleaned.csv"))
    .slice(1)
    .map((row, n) => Math.abs(Number(row[4]) - truth[2][400 + n]));
  expect(Math.max(...errors)).toBeLessThan(2);
});

describe("-", () => {
  test("pipes a table through, and leaves no file", () => {
    const before = readdirSync(folder);
    const { status, stdout } = lowrank("clean -", log);
    expect([status, stdout, readdirSync(folder)]).toEqual([0, text("log-lowrank/cleaned.csv"), before]);
  });

  test("names standard input when it is empty", () => {
    const { status, stdout, stderr } = lowrank("clean -", "");
    expect([status, stdout, stderr]).toEqual([2, "", expect.stringContaining("standard input")]);
  });
});

test("a rerun clears what a killed run left, but not what a running one is writing", () => {
  const [dead, live] = [spawnSync("true").pid, process.pid].map((pid) => `.partial-${pid}-abc123`);
  for (const name of [dead, live]) mkdirSync(path(`rerun/${name}`), { recursive: true });
  writeFileSync(path("small.csv"), "a,b\n1,2\n2,\n3,6\n4,8\n");
  expect(lowrank("clean small.csv --out rerun --write cleaned").status).toBe(0);
  expect(readdirSync(path("rerun")).sort()).toEqual([live, "cleaned.csv"]);
});
