import { jsBackend } from "@lowrank/backend-js";
import { damage, matrixCompletion, plantedMatrix, toDense } from "@lowrank/core";
import { expect, test } from "vitest";
import { alternatingMinimization } from "../src/papers/baselines.js";
import { compareConditions } from "../src/papers/conditioning.js";
import { trace } from "../src/papers/experiment.js";

const backend = jsBackend();

async function problem(condition) {
  const truth = await toDense(plantedMatrix({ shape: [40, 30], rank: 2, condition }), { backend });
  return {
    goal: { truth, target: 1e-6, iterations: 100 },
    data: { ...truth, data: damage(truth.data, { observed: 0.8 }) },
  };
}

test.each([
  ["scaled", (scaling) => scaling, true],
  ["plain", () => ({ preconditioner: (gradient) => gradient }), false],
])("the claim on condition numbers is judged rightly for %s descent", async (_name, choose, holds) => {
  const [findings, figures] = [[], []];
  const lab = { backend, report: (finding) => findings.push(finding), draw: (_figure, svg) => figures.push(svg) };
  const run = async (condition, scaling) => {
    const { goal, data } = await problem(condition);
    return trace(backend, goal, (options) =>
      matrixCompletion(data, { ...options, rank: 2, step: 0.5, ...choose(scaling) }),
    );
  };
  await compareConditions(lab, {
    name: "a",
    title: "A",
    setting: "",
    target: 1e-6,
    conditions: [1, 10],
    baseline: true,
    run,
  });
  expect(findings).toMatchObject([{ holds }]);
  expect(figures[0].match(/<polyline/g)).toHaveLength(4);
  expect(figures[0]).not.toMatch(/NaN|Infinity/);
});

test("alternating minimisation completes a matrix", async () => {
  const { goal, data } = await problem(5);
  const { model } = await matrixCompletion(data, { backend, rank: 2, iterations: 0 });
  expect((await trace(backend, goal, (options) => alternatingMinimization(data, model, options))).needed).toBeLessThan(
    15,
  );
});
