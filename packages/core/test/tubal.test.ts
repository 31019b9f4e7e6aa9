import { jsBackend } from "@lowrank/backend-js";
import { expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { add, dot } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { tubeTransform } from "../src/models/transforms.js";
import { expandTubal, leadingTubal, pullBackTubal, tubal } from "../src/models/tubal.js";
import { relativeError } from "./naive.js";

const backend = jsBackend();
const dense = (model) => withScope(backend, (scope) => scope.download(expandTubal(scope, model)));
const pullBack = (model, array) => withScope(backend, (scope) => pullBackTubal(scope, model, scope.upload(array)));
const cases = [1, 2, 5, 6].flatMap((length) => ["dft", "dct"].map((name) => ({ length, name })));

test.each(cases)("the pull-back is the adjoint of the expansion ($name, $length)", async ({ length, name }) => {
  const random = new Random(1);
  const [left, right, moveLeft, moveRight] = [7, 4, 7, 4].map((rows) => random.normalTensor([length, rows, 2]));
  const model = tubal(left, right, tubeTransform(length, name));
  const derivative = random.normalTensor([7, 4, length]);
  const at = async (step) =>
    dot(derivative, await dense({ ...model, left: add(left, moveLeft, step), right: add(right, moveRight, step) }));
  const gradient = await pullBack(model, derivative);
  expect(dot(gradient.left, moveLeft) + dot(gradient.right, moveRight)).toBeCloseTo(
    ((await at(1)) - (await at(-1))) / 2,
    9,
  );
});

test.each(cases)("the truncated t-SVD of a low-rank array is that array ($name, $length)", async ({ length, name }) => {
  const random = new Random(2);
  const transform = tubeTransform(length, name);
  const truth = await dense(
    tubal(random.normalTensor([length, 12, 3]), random.normalTensor([length, 9, 3]), transform),
  );
  const found = await leadingTubal((probe) => pullBack(probe, truth), {
    shape: truth.shape,
    rank: 3,
    transform,
    random,
  });
  expect(relativeError((await dense(found)).data, truth.data)).toBeLessThan(1e-12);
});
