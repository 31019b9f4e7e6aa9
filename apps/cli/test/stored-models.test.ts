// Models as released versions wrote them, each with two more slices of the synthetic data that it was fitted to.
// The files never change: every later release has to open them.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { jsBackend } from "@lowrank/backend-js";
import { apply, modelFromArrays } from "@lowrank/core";
import { decodeNpz } from "@lowrank/io";
import { openDataset } from "@lowrank/io/node";
import { expect, test } from "vitest";

const fixture = (name) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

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
