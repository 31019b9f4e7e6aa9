import { jsBackend } from "@lowrank/backend-js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withScope } from "../src/backend/scope.js";
import { l1Loss } from "../src/losses/absolute.js";
import { inverseLink, logisticLoss, probitLoss } from "../src/losses/binary.js";

const evaluate = (expression, prediction, observation = 0, precision = 64) =>
  withScope(jsBackend({ precision }), (scope) =>
    scope.sum(
      expression,
      [prediction, observation].map((value) => scope.upload({ data: Float64Array.of(value), shape: [1] })),
    ),
  );
const losses = Object.entries({ l1: l1Loss(), logistic: logisticLoss(), probit: probitLoss() });

test.each(losses)("the %s loss's derivative matches finite differences", (_name, { value, derivative }) =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: -80, max: 80 }), fc.constantFrom(0, 0.25, 1), async (tenths, observed) => {
      const at = tenths / 10 + 0.01;
      const slope =
        ((await evaluate(value, at + 1e-5, observed)) - (await evaluate(value, at - 1e-5, observed))) / 2e-5;
      expect(await evaluate(derivative, at, observed)).toBeCloseTo(slope, 4);
    }),
    { seed: 1 },
  ),
);

test("the links match tabulated values", async () => {
  expect(await evaluate(inverseLink.probit, 1.959964)).toBeCloseTo(0.975, 6);
  expect(await evaluate(inverseLink.probit, -1)).toBeCloseTo(0.15865525, 6);
  expect(await evaluate(inverseLink.logistic, -Math.log(3))).toBeCloseTo(0.25, 12);
  expect(await evaluate(probitLoss().value, -1, 1)).toBeCloseTo(-Math.log(0.15865525), 6);
  expect(await evaluate(logisticLoss().value, Math.log(3), 0)).toBeCloseTo(Math.log(4), 12);
});

test.each(losses)("the %s loss stays finite far out, in single precision", async (_name, { value, derivative }) => {
  for (const expression of [value, derivative]) {
    for (const at of [-1e4, 1e4]) expect(Number.isFinite(await evaluate(expression, at, 1, 32))).toBe(true);
  }
});
