import { jsBackend } from "@lowrank/backend-js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { quantile } from "../src/arrays/statistics.js";
import { add, dot } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { lossAt } from "../src/fill/estimators/low-rank/criteria.js";
import { tuckerChart } from "../src/fill/estimators/low-rank/tucker-chart.js";
import { learnPatterns } from "../src/fill/estimators/shrinkage/axis-terms.js";
import { initialModel } from "../src/fill/estimators/shrinkage/fit.js";
import { Precision } from "../src/fill/estimators/shrinkage/precision.js";
import { DenseObservations } from "../src/observations/dense.js";
import { randomTucker } from "./naive.js";

test("a quantile is the sorted value", () => {
  const property = fc.property(
    fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 1 }),
    fc.double({ min: 0, max: 0.999, noNaN: true }),
    (values, share) => {
      expect(quantile(values, share)).toBe(values.toSorted((a, b) => a - b)[Math.floor(share * values.length)]);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("the penalised Tucker gradient matches finite differences", () =>
  withScope(jsBackend(), async (scope) => {
    const random = new Random(1);
    const observations = DenseObservations.upload(scope, random.normalTensor([7, 6, 5]));
    const chart = await tuckerChart(observations, randomTucker([7, 6, 5], [2, 3, 2]), lossAt("huber", 2));
    const way = random.normalTensor(chart.start.point.shape);
    const at = (step) => chart.evaluate(add(chart.start.point, way, 0.1 + step));
    const slope = ((await at(1e-6)).value - (await at(-1e-6)).value) / 2e-6;
    expect(slope / dot((await at(0)).gradient, way)).toBeCloseTo(1, 6);
  }));

test.each([[[6, 5, 4]], [[3, 401]]])(
  "the fill's derivatives by the shrinkage weights of %s match finite differences",
  (shape) =>
    withScope(jsBackend(), async (scope) => {
      const random = new Random(1);
      const [start, load] = [random.normalTensor(shape), random.normalTensor(shape)];
      const array = scope.upload(start);
      const free = scope.upload({ shape, data: load.data.map((_, cell) => Number(cell % 7 === 0)) });
      const patterns = [];
      for (const [axis, length] of shape.entries())
        patterns.push(await learnPatterns(scope, array, axis, new Float64Array(length).fill(0.5), undefined, random));
      const weights = {
        ...initialModel(
          shape,
          shape.map(() => true),
          false,
        ).weights,
        alone: shape.map(() => Float64Array.of(1, 0.2, 0.5, 0.3)),
      };
      const solved = async (at, from) =>
        (await new Precision(scope, shape, patterns, at).solve(scope, from, free, 25))[0];
      const gains = await new Precision(scope, shape, patterns, weights).sensitivities(
        await solved(weights, { load: scope.upload(load) }),
        await solved(weights, { start: scope.upload(start) }),
      );
      const slope = async (changed) => {
        const [above, below] = await Promise.all(
          [1e-5, -1e-5].map(async (step) =>
            dot(load, await scope.download(await solved(changed(Math.exp(step)), { start: scope.upload(start) }))),
          ),
        );
        return (above - below) / 2e-5;
      };
      expect(await slope((factor) => ({ ...weights, interaction: weights.interaction * factor }))).toBeCloseTo(
        -gains.interaction,
        6,
      );
      for (const term of [0, 2, 3]) {
        const changed = (factor) => ({
          ...weights,
          alone: weights.alone.with(1, weights.alone[1].with(term, weights.alone[1][term] * factor)),
        });
        expect(await slope(changed)).toBeCloseTo(-gains.alone[1][term], 6);
      }
    }),
);
