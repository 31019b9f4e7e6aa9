import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../../test/support/scratch.js";

const folder = scratchFolder();

test("the report has the user's labels, and a command that a shell reads back unchanged", () => {
  const rows = Array.from({ length: 30 }, (_, i) => [`site ${i}`, ...[1, 2, 3, 4, 5, 6].map((j) => (i + 1) * j)]);
  rows[7][3] = 5000;
  const name = "it's $(a) table.csv";
  writeFileSync(join(folder, name), ["site,a,b,c,d,e,f", ...rows].join("\n"));
  const args = ["clean", name, "--out", "out"];
  execFileSync(process.execPath, [join(ROOT, "apps/cli/bin/lowrank.js"), ...args], { cwd: folder });

  const page = readFileSync(join(folder, "out/report.html"), "utf8");
  const { events } = JSON.parse(page.match(/id="payload">(.*?)<\/script>/s)[1]);
  expect(events.listed).toMatchObject([{ series: "c", start: "site 7", action: "replaced" }]);
  const command = page.match(/<code>(.*?)<\/code>/)[1].replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" });
  expect(words.trim().split("\n")).toEqual(["lowrank", ...args]);
});

test("the report's command applies a saved review, in place of an earlier one", () => {
  const rows = Array.from({ length: 30 }, (_, i) => [`site ${i}`, ...[1, 2, 3, 4, 5, 6].map((j) => (i + 1) * j)]);
  rows[7][3] = 5000;
  writeFileSync(join(folder, "my table.csv"), ["site,a,b,c,d,e,f", ...rows].join("\n"));
  writeFileSync(join(folder, "old.csv"), "series,start,end,action\nc,site 7,site 7,replaced\n");
  writeFileSync(join(folder, "review.csv"), "series,start,end,action\nc,site 7,site 7,kept\n");
  const run = (command) =>
    execFileSync("sh", ["-c", `lowrank() { "$NODE" "$BIN" "$@"; }; ${command}`], {
      cwd: folder,
      env: { ...process.env, NODE: process.execPath, BIN: join(ROOT, "apps/cli/bin/lowrank.js") },
    });
  const written = (name) => readFileSync(join(folder, "again", name), "utf8");
  run("lowrank clean 'my table.csv' --events old.csv --out again --force");
  expect(written("cleaned.csv")).not.toContain("5000");
  const { rerun } = JSON.parse(written("report.html").match(/id="payload">(.*?)<\/script>/s)[1]).events;
  expect(rerun).toBe("lowrank clean 'my table.csv' --out again --events review.csv --force");
  run(rerun);
  expect(written("cleaned.csv")).toContain("5000");
});
