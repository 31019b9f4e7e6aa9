import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { encodeNpz } from "@lowrank/io";
import { openDataset } from "@lowrank/io/node";
import { describe, expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const path = (name: string) => join(folder, name);
const text = (name: string) => readFileSync(path(name), "utf8");
const node = (script: string, args: string[], env = {}) =>
  spawnSync(process.execPath, [join(ROOT, script), ...args], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
const lowrank = (line: string) => node("apps/cli/bin/lowrank.js", line.split(" ").filter(Boolean));
const range = (length: number) => Array.from({ length }, (_, at) => at);

const truth = (row: number, column: number) =>
  (2 + Math.sin(row * row)) * (3 + Math.cos(column ** 3)) +
  (2 + Math.cos(7 * row ** 3)) * (1 + Math.sin(5 * column ** 2));
const isHole = (row: number, column: number) => Math.sin(31 * row * row + 17 * column ** 3 + row * column) > 0.95;

/** Of rank 2, with holes, and with a spike in the fourth row and column. */
function table(first: number, length: number) {
  const cell = (row: number, column: number) =>
    row === first + 3 && column === 3 ? "500" : isHole(row, column) ? "" : truth(row, column).toFixed(6);
  const rows = range(length).map((at) => [
    `site ${first + at}`,
    ...range(24).map((column) => cell(first + at, column)),
  ]);
  return [["site", ...range(24).map((column) => `c${column}`)], ...rows].map((row) => `${row.join()}\n`).join("");
}

async function numbers(name: string) {
  const dataset = await openDataset(path(name));
  return Array.from(dataset.kind === "dense" ? dataset.array.data : dataset.list.values);
}

async function worstError(name: string, first = 0) {
  return Math.max(
    ...(await numbers(name)).map((value, at) => Math.abs(value - truth(first + Math.floor(at / 24), at % 24))),
  );
}

writeFileSync(path("flow.csv"), table(0, 60));

describe("clean", () => {
  test("needs no flag, and says what it did", async () => {
    const { status, stdout, stderr } = lowrank("clean flow.csv");
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning \(large-change\): .* c3 .*\n$/)]);
    expect(stdout).toMatch(
      /A wide table keyed by "site".*Filled \d+ holes and replaced 1 cell,.*Results are in flow-lowrank/s,
    );
    expect(readdirSync(path("flow-lowrank")).sort().join(" ")).toBe(
      "anomalies.csv cleaned.csv events.csv lowrank.csv model.npz report.html sparse.csv summary.json",
    );
    expect(await worstError("flow-lowrank/cleaned.csv")).toBeLessThan(1e-3);
    expect(text("flow-lowrank/anomalies.csv")).toMatch(/^site,column,observed,expected,score\nsite 3,c3,500,/);
    const keys = "shape model rank method backend iterations stopReason holdoutError baselineError warnings seconds";
    expect(Object.keys(JSON.parse(text("flow-lowrank/summary.json")))).toEqual(expect.arrayContaining(keys.split(" ")));
  });

  test("replaces results only with --force, and then with the same bytes", () => {
    const line = "clean flow.csv --out again --write cleaned,lowrank,model --quiet";
    expect(lowrank(line)).toMatchObject({ status: 0, stdout: "" });
    const contents = () => readdirSync(path("again")).map((name) => readFileSync(path(`again/${name}`), "latin1"));
    const first = contents();
    writeFileSync(path("again/cleaned.csv"), "edited");
    expect(lowrank(line)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
    expect(text("again/cleaned.csv")).toBe("edited");
    expect(lowrank(`${line} --force`).status).toBe(0);
    expect(contents()).toEqual(first);
  });

  test("never replaces its input, under any name", () => {
    mkdirSync(path("own"));
    writeFileSync(path("own/cleaned.csv"), table(0, 20));
    symlinkSync(path("own/cleaned.csv"), path("link.csv"));
    expect(lowrank("clean link.csv --out own --force")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("is the input"),
    });
    expect(text("own/cleaned.csv")).toBe(table(0, 20));
  });

  test("writes intervals on request, and JSON alone on stdout", async () => {
    const { stdout } = lowrank("clean flow.csv --out bounds --write lower,upper,summary --json");
    expect(stdout).toBe(text("bounds/summary.json"));
    const [lower, upper] = [await numbers("bounds/lower.csv"), await numbers("bounds/upper.csv")];
    expect(lower.every((value, at) => value <= upper[at])).toBe(true);
  });

  test("prints its warnings on stderr too", () => {
    writeFileSync(path("dead.csv"), table(0, 60).replace(/^site 7,.*/m, `site 7${",".repeat(24)}`));
    const { stdout, stderr } = lowrank("clean dead.csv --json --write summary");
    expect(stderr).toMatch(/^warning \(empty-slice\): .*site 7/);
    expect(JSON.parse(stdout).warnings[0]).toEqual({ code: "empty-slice", message: expect.stringContaining("site 7") });
  });

  test("predicts the cells of --at, in their order", async () => {
    const cells = range(60 * 24).map((at) => [Math.floor(at / 24), at % 24]);
    const spell = (list: number[][]) =>
      list.map(([row, column]) => `${row + 1} ${column + 1} ${truth(row, column)}\n`).join("");
    const hidden = cells.filter(([row, column]) => isHole(row, column)).reverse();
    writeFileSync(path("list.tns"), spell(cells.filter(([row, column]) => !isHole(row, column))));
    writeFileSync(path("query.tns"), hidden.map(([row, column]) => `${row + 1} ${column + 1}\n`).join(""));
    expect(lowrank("clean list.tns --at query.tns").status).toBe(0);
    const errors = (await numbers("list-lowrank/predicted.tns")).map((value, at) =>
      Math.abs(value - truth(hidden[at][0], hidden[at][1])),
    );
    expect([errors.length, Math.max(...errors) < 1e-3]).toEqual([hidden.length, true]);
  });
});

test("apply cleans new rows with a saved model", async () => {
  lowrank("clean flow.csv --out fitted --write model");
  writeFileSync(path("new.csv"), table(100, 9));
  expect(lowrank("apply fitted/model.npz new.csv").status).toBe(0);
  expect(await worstError("new-lowrank/cleaned.csv", 100)).toBeLessThan(1e-2);
});

test("background finds what moves", async () => {
  const moves = (at: number) => {
    const [frame, row, column] = [Math.floor(at / 600), Math.floor(at / 30) % 20, at % 30];
    return row >= 8 && row < 13 && column >= frame - 5 && column < frame;
  };
  const data = Uint8Array.from({ length: 40 * 600 }, (_, at) =>
    moves(at) ? 250 : 8 * truth(Math.floor(at / 30) % 20, at % 30),
  );
  writeFileSync(path("clip.npz"), Buffer.concat([...encodeNpz({ frames: { data, shape: [40, 20, 30] } })]));
  expect(lowrank("background clip.npz").status).toBe(0);
  const wrong = (await numbers("clip-lowrank/sparse.npz")).filter((value, at) => (value !== 0) !== moves(at));
  expect(wrong.length).toBeLessThan(0.1 * range(data.length).filter(moves).length);
});

test("inspect shows how a file was understood", () => {
  writeFileSync(path("small.csv"), "date;a;b\n2024-01-30;1,5;\n2024-01-31;2;inf\n2024-02-02;3;-9\n");
  expect(JSON.parse(lowrank("inspect small.csv --json --missing -9").stdout)).toMatchObject({
    format: "CSV",
    shape: [4, 2],
    axes: [{ name: "date", kind: "time", first: "2024-01-30" }, { last: "b" }],
    holes: 4,
    infinite: 1,
    minimum: 1.5,
    maximum: 3,
  });
  expect(lowrank("inspect small.csv").stdout).toMatch(
    /8 cells, with 3 holes \(37.5%\) and 1 infinite value.*1 missing row/s,
  );
});

test.each([
  ["clean absent.csv", /absent.csv: there is no such file/],
  ["clean flow.csv --rank 2,x", /--rank/],
  ["clean flow.csv --rank 500", /\b(24|60)\b/],
  ["clean flow.csv --write cleaned,pdf", /Give some of cleaned,/],
  ["clean flow.csv --rnak 2", /Did you mean --rank/],
  ["clean flow.csv --index place", /no column "place"/],
  ["clean flow.csv --at flow.csv", /--at needs a list/],
  ["apply flow.csv flow.csv", /not a model/],
  ["clean", /missing required argument/],
])("lowrank %s exits 2 with one line, and writes nothing", (line, message) => {
  const { status, stderr } = lowrank(`${line} --out refused`);
  expect([status, stderr.split("\n").length, existsSync(path("refused"))]).toEqual([2, 2, false]);
  expect(stderr).toMatch(message);
});

test("help has examples", () => {
  for (const line of ["--help", "clean --help"])
    expect(lowrank(line)).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
  expect(lowrank("").status).toBe(2);
});

test("npm start takes paths from where it was called", () => {
  mkdirSync(path("caller"));
  writeFileSync(path("caller/mine.csv"), table(0, 30));
  expect(node("scripts/start.js", ["mine.csv", "--out", "here"], { INIT_CWD: path("caller") }).status).toBe(0);
  expect(existsSync(path("caller/here/cleaned.csv"))).toBe(true);
});

test("a diverged fit exits 1, and leaves only its reason", () => {
  const { status, stderr } = lowrank("clean flow.csv --out diverged --method rgd --rank 2 --step 500");
  expect([status, stderr]).toEqual([1, expect.stringMatching(/diverged.*smaller step/)]);
  expect(readdirSync(path("diverged"))).toEqual(["summary.json"]);
  expect(JSON.parse(text("diverged/summary.json")).stopReason).toBe("diverged");
});
