import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeNpz } from "@lowrank/io";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();
const rows = Array.from({ length: 12 }, (_, i) => [2, 3, 6].map((j) => (i === 4 && j === 3 ? "" : (i + 1.5) * j)));
writeFileSync(join(folder, "table.csv"), ["a,<b>,c", ...rows].join("\n"));

const lowrank = (...args) =>
  spawnSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), "decompose", "table.csv", ...args], {
    cwd: folder,
    encoding: "utf8",
  });
const written = (name) => readFileSync(join(folder, "table-lowrank", name));

test("writes the factors, both parts in the input's format, and a report", async () => {
  const { stdout } = lowrank("--model", "cp", "--rank", "1", "--non-negative", "--value", "a,<b>,c", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ model: "cp", rank: [1], holes: 1, stopReason: "converged" });
  const names = ["factors.npz", "lowrank.csv", "report.html", "sparse.csv", "summary.json"];
  expect(readdirSync(join(folder, "table-lowrank")).sort()).toEqual(names);
  const parts = await decodeNpz(written("factors.npz"));
  expect(Object.keys(parts)).toEqual(["factor_0", "factor_1", "weights", "losses"]);
  expect([...parts.factor_1.data]).toEqual([2, 3, 6].map((j) => expect.closeTo(j / 7, 6)));
  expect(Number(String(written("lowrank.csv")).split("\n")[5].split(",")[1])).toBeCloseTo(16.5, 3);
  expect(String(written("report.html"))).toMatch(/CP model of rank 1.*id="patterns".*id="convergence".*\\u003cb>/s);
  expect(lowrank().stderr).toMatch(/--force/);
});

test("names an impossible rank", () => {
  expect(lowrank("--rank", "2,7", "--force")).toMatchObject({ status: 2, stderr: expect.stringMatching(/rank 7/) });
});
