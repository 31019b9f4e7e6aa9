import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "@lowrank/core";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const [folder, random] = [scratchFolder(), new Random(1)];
const classOf = (size) => (size < 10 ? "small" : '"big, ""very"""');
const lines = Array.from({ length: 200 }, (_, row) => {
  const size = (row % 2 ? 8 : 12) + random.normal() / 2;
  const numbers = [size, 2 * size + random.normal(), random.normal() - size].map((value) => value.toFixed(2));
  return [...(row % 9 === 0 ? numbers.with(1, "NA") : numbers), row % 7 === 0 ? "NA" : classOf(size)].join();
});
writeFileSync(join(folder, "table.csv"), ["a,b,c,kind", ...lines].join("\n"));
writeFileSync(join(folder, "new.csv"), "a,b,c,kind\n12.10,24.00,-12.00,\n7.90,16.00,-8.00,\n");
writeFileSync(
  join(folder, "schema.json"),
  '{ "fields": [{ "name": "kind", "role": "value", "quantity": "category" }] }',
);

const lowrank = (...args) =>
  spawnSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), ...args], { cwd: folder, encoding: "utf8" });
const rowsOf = (path) => readFileSync(join(folder, path), "utf8").trim().split("\n").slice(1);

test("a category of text is filled in the table, in each draw, and by the saved model", () => {
  const run = lowrank(
    "clean",
    "table.csv",
    "--schema",
    "schema.json",
    "--draws",
    "2",
    "--sensitivity",
    "0",
    "--out",
    "out",
  );
  expect(run).toMatchObject({ status: 0, stdout: expect.stringMatching(/Filled 29 of "kind"/) });
  const [cleaned, first, second] = ["", "draws/1/", "draws/2/"].map((part) => rowsOf(`out/${part}cleaned.csv`));
  for (const row of cleaned) expect(row.split(",").slice(3).join()).toBe(classOf(Number.parseFloat(row)));
  // Two of the 23 filled numbers may agree by chance.
  expect(first.filter((row, n) => row.split(",")[1] !== second[n].split(",")[1]).length).toBeGreaterThan(20);
  for (const [n, line] of lines.entries()) {
    if (line.includes("NA")) expect(first[n]).not.toContain("NA");
    else expect([first[n], second[n]]).toEqual([line, line]);
  }
  expect(lowrank("apply", "out/model.npz", "new.csv", "--out", "new").status).toBe(0);
  expect(rowsOf("new/cleaned.csv")).toEqual([`12.10,24.00,-12.00,${classOf(12)}`, "7.90,16.00,-8.00,small"]);
});
