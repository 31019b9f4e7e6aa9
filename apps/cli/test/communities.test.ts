import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { plantedHypergraph } from "@lowrank/core";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const edges = plantedHypergraph({ vertices: 60, communities: 3, hyperedges: 600, outliers: 1, sizes: [2, 3] });
writeFileSync(
  join(folder, "edges.txt"),
  edges.map((edge) => edge.map((vertex) => `pupil ${vertex}`).join(",")).join("\n"),
);

const lowrank = (...args) =>
  spawnSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), "communities", ...args], {
    cwd: folder,
    encoding: "utf8",
  });
const written = () => readFileSync(join(folder, "edges-lowrank/communities.csv"), "utf8");

test("writes a row for each vertex, the same on every run, and replaces it only when forced", () => {
  expect(lowrank("edges.txt").stdout).toMatch(/Found 3 communities.*1 outlier/);
  const first = written();
  const [header, ...rows] = first
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(header).toEqual(["vertex", "community", "outlier"]);
  expect(rows.filter((row) => row[2] === "1").map(([name]) => name)).toEqual(["pupil 60"]);
  expect(
    new Set(rows.filter((row) => row[2] === "0").map(([name, community]) => `${name.slice(6) % 3} ${community}`)).size,
  ).toBe(3);

  expect(lowrank("edges.txt")).toMatchObject({ status: 2, stderr: expect.stringMatching(/--force/) });
  expect(JSON.parse(lowrank("edges.txt", "--force", "--json").stdout)).toMatchObject({ vertices: 61, communities: 3 });
  expect(written()).toBe(first);
});

test.each([
  [["absent.txt"], /no such file/],
  [["edges.txt", "--out", "other", "--communities", "62"], /ask for 1 to 61/],
])("%j exits with 2", (args, message) => {
  expect(lowrank(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
