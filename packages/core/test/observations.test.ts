import { jsBackend } from "@lowrank/backend-js";
import { describe, expect, test } from "vitest";
import { Random } from "../src/arrays/random.js";
import { add, dot, multiply, transpose, unfold } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { huberLoss, huberWeight, squaredLoss } from "../src/losses/huber.js";
import { principalAxes, zeroTucker } from "../src/models/tucker.js";
import { CoordinateObservations } from "../src/observations/coordinates.js";
import { DenseObservations } from "../src/observations/dense.js";
import { leadingDirections } from "../src/solvers/directions.js";
import { indexOf, listOf, naiveTucker, randomTucker, relativeError } from "./naive.js";

const kinds = {
  dense: (scope, array) => DenseObservations.upload(scope, array),
  coordinates: (scope, array) => new CoordinateObservations(scope, listOf(array)),
};
const problems = [
  { shape: [9, 7], rank: [3, 2] },
  { shape: [5, 1, 6], rank: [2, 1, 2] },
  { shape: [31, 20, 23], rank: [2, 3, 2] },
  { shape: [4, 5, 3, 6], rank: [2, 3, 1, 2] },
];

function noiseWithHoles(shape, random) {
  return { shape, data: random.normalTensor(shape).data.map((value) => (random.uniform() < 0.3 ? Number.NaN : value)) };
}

describe.each(Object.entries(kinds))("%s observations", (_kind, observe) => {
  test.each(problems)("the gradient on $shape matches finite differences", async ({ shape, rank }) => {
    const random = new Random(2);
    const [backend, array, model] = [jsBackend(), noiseWithHoles(shape, random), randomTucker(shape, rank, random)];
    const misfits = (at) => naiveTucker(at).data.map((value, cell) => Math.abs(value - array.data[cell]));
    const huber = (at) => misfits(at).reduce((sum, r) => sum + (r > 2 ? 2 * r - 2 : (r * r) / 2 || 0), 0);
    const gradient = await withScope(backend, (scope) =>
      observe(scope, array).gradient(model, huberLoss(2), huberWeight),
    );
    expect(gradient.value / huber(model)).toBeCloseTo(1, 12);

    const way = randomTucker(shape, rank, random);
    const moved = (step) => ({
      core: add(model.core, way.core, step),
      factors: model.factors.map((factor, axis) => add(factor, way.factors[axis], step)),
    });
    const slope = gradient.factors.reduce(
      (sum, part, k) => sum + dot(part, way.factors[k]),
      dot(gradient.core, way.core),
    );
    expect((huber(moved(1e-6)) - huber(moved(-1e-6))) / 2e-6 / slope).toBeCloseTo(1, 5);

    const weights = misfits(model).map((r) => Math.min(1, 2 / r) || 0);
    for (const axis of shape.keys()) {
      const expected = new Float64Array(shape[axis]);
      for (const [cell, weight] of weights.entries()) expected[indexOf(shape, cell)[axis]] += weight;
      expect(relativeError(gradient.tallies[axis], expected)).toBeLessThan(1e-12);
    }
    expect(backend.liveBuffers).toBe(0);
  });

  test.each(problems)("unfoldings of $shape match the zero-filled array", async ({ shape }) => {
    const random = new Random(3);
    const array = noiseWithHoles(shape, random);
    await withScope(jsBackend(), async (scope) => {
      const unfoldings = await observe(scope, array).unfoldings(scope, zeroTucker(shape), squaredLoss());
      for (const axis of shape.keys()) {
        const matrix = unfold({ shape, data: array.data.map((value) => value || 0) }, axis);
        const [gram, probe] = [multiply(matrix, transpose(matrix)), random.normalTensor([shape[axis], 2])];
        expect(relativeError((await unfoldings.gramTimes(axis, probe)).data, multiply(gram, probe).data)).toBeLessThan(
          1e-12,
        );
        const diagonal = gram.data.filter((_, n) => n % (shape[axis] + 1) === 0);
        expect(relativeError(await unfoldings.gramDiagonal(axis), diagonal)).toBeLessThan(1e-12);
      }
    });
  });

  test("leading directions give the singular values of a planted model", async () => {
    const [shape, rank] = [
      [20, 9, 4],
      [3, 3, 2],
    ];
    const model = randomTucker(shape, rank);
    const { spectra } = principalAxes(model);
    await withScope(jsBackend(), async (scope) => {
      const unfoldings = await observe(scope, naiveTucker(model)).unfoldings(scope, zeroTucker(shape), squaredLoss());
      for (const [axis, length] of shape.entries()) {
        const { values } = await leadingDirections(unfoldings, {
          axis,
          length,
          count: rank[axis],
          random: new Random(1),
        });
        expect(relativeError(values.map(Math.sqrt), spectra[axis])).toBeLessThan(1e-9);
      }
    });
  });
});
