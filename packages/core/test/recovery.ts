// What the tests of the published methods share.
import { jsBackend } from "@lowrank/backend-js";
import { wasmBackend } from "@lowrank/backend-wasm";
import { afterAll, afterEach, expect } from "vitest";
import { damage, toDense } from "../src/index.js";
import { relativeError } from "./naive.js";

export const backend = await wasmBackend({ threads: 1 });
const single = await wasmBackend({ threads: 1, precision: 32 });

/** Each backend, with the error that counts as exact at its precision. GPU backends have 32 bits. */
export const backends = [
  { name: "js", backend: jsBackend(), exact: 1e-7 },
  { name: "wasm", backend, exact: 1e-7 },
  { name: "wasm at 32 bits", backend: single, exact: 2e-4 },
];

afterEach(() => expect(backends.map((each) => each.backend.liveBuffers)).toEqual([0, 0, 0]));
afterAll(() => Promise.all([backend.dispose(), single.dispose()]));

export const dense = (model) => toDense(model, { backend });

/** A model's array, and the same with holes, outliers or noise. */
export async function planted(model, harm = {}) {
  const truth = await dense(model);
  return { truth, data: { shape: truth.shape, data: damage(truth.data, harm) } };
}

export const errorOf = async ({ model }, truth) => relativeError((await dense(model)).data, truth.data);
