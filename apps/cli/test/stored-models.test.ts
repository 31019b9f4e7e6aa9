// Models as released versions wrote them, each with more slices of the synthetic data that it was fitted to.
// The files never change: every later release has to open them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { jsBackend } from "@lowrank/backend-js";
import { apply, modelFromArrays } from "@lowrank/core";
import { decodeNpz } from "@lowrank/io";
import { openDataset } from "@lowrank/io/node";
import { expect, test } from "vitest";
import { ROOT } from "../../../test/support/scratch.js";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

function applied(name, input) {
  const command = [join(ROOT, "apps/cli/bin/lowrank.js"), "apply", fixture(`${name}.npz`), "-", "--quiet"];
  return execFileSync(process.execPath, command, { input, encoding: "utf8", stdio: "pipe" });
}

test("model-v1/logger, which has a counter and a flag among its series, cleans new rows as it did", () => {
  const [input, cleaned] = ["new", "cleaned"].map((part) =>
    readFileSync(fixture(`model-v1/logger-${part}.csv`), "utf8"),
  );
  expect(applied("model-v1/logger", input)).toBe(cleaned);
});

test.each([
  ["model-v1/tucker", 1e-7],
  ["model-v1/tubal", 1e-7],
  ["model-v1/shrinkage", 0.05],
])("%s fills new slices", async (name, tolerance) => {
  const model = modelFromArrays(await decodeNpz(readFileSync(fixture(`${name}.npz`))));
  const { data, shape } = (await openDataset(fixture(`${name}-new.npy`))).array;
  const holes = [...data.keys()].filter((cell) => cell % 11 === 5);
  const given = data.map((value, cell) => (holes.includes(cell) ? Number.NaN : value));
  const { cleaned } = await apply(model, { data: given, shape }, { backend: jsBackend() });
  const error = Math.hypot(...holes.map((cell) => cleaned.data[cell] - data[cell]));
  expect(error / Math.hypot(...holes.map((cell) => data[cell]))).toBeLessThan(tolerance);
});

test.each([
  ["model-v2/exact", 1e-6],
  ["model-v2/cycle", 0.05],
  ["model-v2/sensors", 0.1],
  ["model-v2/records", 0.1],
  ["model-v3/sensors", 0.1],
])("%s fills new rows, whose columns are in another order", (name, tolerance) => {
  const rowsOf = (text) =>
    text
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  const truth = rowsOf(readFileSync(fixture(`${name}-new.csv`), "utf8")).map(([key, ...cells]) => [
    key,
    ...cells.reverse(),
  ]);
  const isHole = (row, column) => row > 0 && column > 0 && (row + 3 * column) % 7 === 0;
  const input = truth.map((cells, row) => cells.map((cell, column) => (isHole(row, column) ? "" : cell))).join("\n");
  const cleaned = rowsOf(applied(name, input));
  const atHoles = (rows) => rows.flatMap((cells, row) => cells.filter((_, column) => isHole(row, column)));
  const [filled, wanted] = [cleaned, truth].map(atHoles);
  expect(Math.hypot(...filled.map((value, n) => value - wanted[n])) / Math.hypot(...wanted)).toBeLessThan(tolerance);
});

test("model-v3/sensors holds its schema, whose constraints apply to new rows", async () => {
  const arrays = await decodeNpz(readFileSync(fixture("model-v3/sensors.npz")));
  expect(arrays.format_version.data[0]).toBe(3);
  const { kind, fields } = JSON.parse(new TextDecoder().decode(arrays.schema.data));
  expect([kind, fields[1].constraints]).toEqual(["series", { minimum: 0, maximum: 60 }]);

  const rows = readFileSync(fixture("model-v3/sensors-new.csv"), "utf8").split("\n");
  const cells = rows[5].split(",");
  const input = rows.with(5, cells.with(1, "61").with(2, "61").join()).join("\n");
  const [, first, second] = applied("model-v3/sensors", input).split("\n")[5].split(",").map(Number);
  expect(Math.abs(first - cells[1])).toBeLessThan(2);
  // Its schema has "replace": false.
  expect(second).toBe(61);
});
