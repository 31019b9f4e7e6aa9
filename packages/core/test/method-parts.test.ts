// The pieces of the published methods against finite differences and naive formulas.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { svd } from "../src/arrays/decompositions.js";
import { Random } from "../src/arrays/random.js";
import { add, dot, identity, multiply, norm, scaleSlices, transpose, unfold } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import * as lowrank from "../src/index.js";
import { logisticLoss } from "../src/losses/binary.js";
import { huberLoss, squaredLoss } from "../src/losses/huber.js";
import { tubeTransform } from "../src/models/transforms.js";
import { tubal } from "../src/models/tubal.js";
import { orthonormalise, tucker } from "../src/models/tucker.js";
import { HankelObservations } from "../src/observations/hankel.js";
import { measurementSource, quadraticSource } from "../src/observations/measurements.js";
import { pruned } from "../src/observations/pruning.js";
import { cellSource } from "../src/observations/source.js";
import { alongTangent, retract, tangentGradient } from "../src/solvers/riemannian.js";
import { tubalFamily } from "../src/solvers/tubal-family.js";
import { matrixFamily, tuckerFamily } from "../src/solvers/tucker-family.js";
import { indexOf, listOf, naiveTucker, randomTucker, relativeError } from "./naive.js";
import { backend, dense } from "./recovery.js";

const methods = { ...lowrank };
const random = new Random(7);
const transform = tubeTransform(5);
const families = {
  matrix: { shape: [6, 6], family: matrixFamily([6, 6], 2), like: tucker(identity(2), []) },
  tucker: { shape: [6, 4, 5], family: tuckerFamily([6, 4, 5], [2, 3, 2]) },
  tubal: { shape: [6, 4, 5], family: tubalFamily([6, 4, 5], 2, transform) },
};
const randomParts = (family) => family.partShapes.map((shape) => random.normalTensor(shape));
const withHoles = (shape) => ({ shape, data: lowrank.damage(random.normalTensor(shape).data, { observed: 0.8 }) });

async function expectGradient(family, model, gradientAt) {
  const direction = randomParts(family);
  const at = async (step) =>
    (
      await gradientAt(
        family.withParts(
          model,
          family.parts(model).map((part, n) => add(part, direction[n], step)),
        ),
      )
    ).value;
  const slope = (await gradientAt(model)).parts.reduce((sum, part, n) => sum + dot(part, direction[n]), 0);
  expect(((await at(1e-6)) - (await at(-1e-6))) / 2e-6 / slope).toBeCloseTo(1, 5);
}

const sources = {
  dense: (scope, shape) => cellSource(scope, withHoles(shape)),
  list: (scope, shape) => cellSource(scope, listOf(withHoles(shape))),
  pruned: (scope, shape) => pruned(cellSource(scope, withHoles(shape)), { share: 0.3 }),
  measured: (scope, shape) =>
    measurementSource(scope, lowrank.gaussianMeasurements(random.normalTensor(shape), { count: 30 })),
};

describe.each(Object.entries(families))("the %s family", (_name, { shape, family, like }) => {
  const model = family.withParts(like, randomParts(family));

  test.each(Object.entries(sources))("has the gradient of finite differences on %s data", (_kind, observe) =>
    withScope(backend, async (scope) => {
      const source = await observe(scope, shape);
      for (const loss of [squaredLoss(), huberLoss(0.7), logisticLoss()]) {
        await expectGradient(family, model, (at) => family.gradient(source, at, loss));
      }
    }),
  );

  test("a unit scaled step on one part solves that part's least squares", () =>
    withScope(backend, async (scope) => {
      const source = cellSource(scope, random.normalTensor(shape));
      const scaled = family.precondition(model, (await family.gradient(source, model, squaredLoss())).parts);
      expect(scaled.norm / norm(await dense(model))).toBeCloseTo(1, 10);
      for (const [n, part] of family.parts(model).entries()) {
        const moved = family.withParts(model, family.parts(model).with(n, add(part, scaled.direction[n], -1)));
        expect(norm((await family.gradient(source, moved, squaredLoss())).parts[n])).toBeLessThan(1e-8);
      }
    }));

  test("the scaled projection shortens each row by the norm of its slice", async () => {
    const array = await dense(model);
    const [rows, radius] = [unfold(array, 0), 0.8 * norm(array)];
    const factors = Array.from({ length: 6 }, (_, row) =>
      Math.min(
        1,
        radius / Math.sqrt(6) / Math.hypot(...rows.data.subarray(row * rows.shape[1], (row + 1) * rows.shape[1])),
      ),
    );
    const [before, after] = [model, family.project(model, radius)].map((each) => family.parts(each)[0]);
    expect(Math.min(...factors)).toBeLessThan(1);
    expect(relativeError(after.data, scaleSlices(before, before.shape.length - 2, factors).data)).toBeLessThan(1e-12);
  });
});

test("quadratic measurements have the gradient of finite differences", () =>
  withScope(backend, async (scope) => {
    const { family, like } = families.matrix;
    const source = await quadraticSource(
      scope,
      lowrank.quadraticMeasurements(random.normalTensor([6, 6]), { count: 20 }),
    );
    await expectGradient(family, family.withParts(like, randomParts(family)), (at) =>
      family.gradient(source, at, squaredLoss()),
    );
  }));

test("the Hankel loss is the one defined, and has the gradient of finite differences", async () => {
  const signal = { real: withHoles([11]).data, imaginary: random.normalTensor([11]).data };
  const family = tubalFamily([7, 5, 2], 2, { matrix: identity(2), real: 0, gain: 1 });
  const model = family.withParts(undefined, randomParts(family));
  const observations = new HankelObservations(signal, 7);
  await expectGradient(family, model, async (at) => observations.gradient(at));

  const { data } = await dense(model);
  let expected = 0;
  for (let sample = 0; sample < 11; sample++) {
    [signal.real, signal.imaginary].forEach((values, part) => {
      const cells = data.filter(
        (_, cell) => indexOf([7, 5, 2], cell)[0] + indexOf([7, 5, 2], cell)[1] === sample && cell % 2 === part,
      );
      const mean = cells.reduce((a, b) => a + b) / cells.length;
      expected += cells.reduce((sum, cell) => sum + (cell - mean) ** 2 / 2, 0);
      if (!Number.isNaN(signal.real[sample]))
        expected += (cells.length * (mean - values[sample]) ** 2) / 2 / observations.share;
    });
  }
  expect(observations.gradient(model).value).toBeCloseTo(expected, 8);
});

test.each([undefined, 1.5])("pruning with the limit %s treats the cells that lead all their slices", (limit) =>
  withScope(backend, async (scope) => {
    const data = { shape: [5, 4], data: random.normalTensor([5, 4]).data.map((value) => 3 * value) };
    const leads = (cell, axis, k) =>
      data.data.filter(
        (other, n) =>
          indexOf([5, 4], n)[axis] === indexOf([5, 4], cell)[axis] && Math.abs(other) > Math.abs(data.data[cell]),
      ).length < k;
    const left = (value) => (limit ? Math.max(-limit, Math.min(limit, value)) - value : 0);
    const expected = data.data.map((value, cell) => (leads(cell, 0, 2) && leads(cell, 1, 2) ? left(value) : -value));
    const zero = tucker({ shape: [5, 4], data: new Float64Array(20) }, [identity(5), identity(4)]);
    for (const cells of [data, listOf(data)]) {
      const { core } = await pruned(cellSource(scope, cells), { share: 0.5, limit }).tucker.gradient(
        zero,
        squaredLoss(),
      );
      expect(relativeError(core.data, expected)).toBeLessThan(1e-12);
    }
  }),
);

describe("the Riemannian step", () => {
  const [shape, rank] = [
    [7, 3, 6],
    [2, 2, 3],
  ];
  const family = tuckerFamily(shape, rank);
  const model = orthonormalise(randomTucker(shape, rank));
  const tangentArray = (parts) => add(naiveTucker(alongTangent(model, parts, -1)), naiveTucker(model), -1);

  test("its direction represents the gradient in the weighted metric", () =>
    withScope(backend, async (scope) => {
      const { parts } = await family.gradient(cellSource(scope, withHoles(shape)), model, squaredLoss());
      const weights = shape.map((length) => Float64Array.from({ length }, () => 0.5 + random.uniform()));
      const weighted = weights.reduce(
        (array, along, axis) => scaleSlices(array, axis, along),
        tangentArray(tangentGradient(model, parts, weights)),
      );
      const other = randomParts(family);
      expect(dot(weighted, tangentArray(other))).toBeCloseTo(
        other.reduce((sum, part, n) => sum + dot(part, parts[n]), 0),
        8,
      );
    }));

  test.each([undefined, 1.5])("its retraction at spikiness %s is the HOSVD of the trimmed array", async (spikiness) => {
    const wide = alongTangent(model, randomParts(family), 0.1);
    const array = naiveTucker(wide);
    const level = ((8 / 7) * (spikiness ?? 1e9) * norm(array)) / Math.sqrt(126);
    const trimmed = { shape, data: array.data.map((value) => Math.max(-level, Math.min(level, value))) };
    const projectors = rank.map((count, axis) => {
      const { left } = svd(unfold(trimmed, axis));
      return multiply(
        scaleSlices(
          left,
          1,
          Array.from({ length: shape[axis] }, (_, n) => +(n < count)),
        ),
        transpose(left),
      );
    });
    const expected = naiveTucker({ core: trimmed, factors: projectors });
    expect(relativeError(naiveTucker(await retract(backend, wide, rank, spikiness)).data, expected.data)).toBeLessThan(
      1e-9,
    );
  });
});

describe("building blocks", () => {
  const size = fc.integer({ min: 1, max: 6 });
  const forAll = (...parts) => fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns: 30 });

  test("under the DFT, the t-product is circular convolution of tubes", () =>
    forAll(size, size, size, size, async (rows, inner, columns, length) => {
      const [left, right] = [
        [rows, inner, length],
        [inner, columns, length],
      ].map((shape) => random.normalTensor(shape));
      const product = await lowrank.tProduct(left, right, { backend });
      const expected = product.data.map((_, cell) => {
        const [i, j, k] = indexOf([rows, columns, length], cell);
        let sum = 0;
        for (let m = 0; m < inner; m++) {
          for (let t = 0; t < length; t++)
            sum +=
              left.data[(i * inner + m) * length + t] *
              right.data[(m * columns + j) * length + ((k - t + length) % length)];
        }
        return sum;
      });
      expect(relativeError(product.data, expected)).toBeLessThan(1e-12);
    }));

  test("under a given transform, tubes multiply pointwise after it", async () => {
    const tube = (...values) => ({ shape: [1, 1, 2], data: Float64Array.from(values) });
    const transform = { shape: [2, 2], data: Float64Array.of(1, 1, 1, -1) };
    // (3, −1) · (7, −1) = (21, 1), which is the transform of (11, 10).
    expect(
      relativeError((await lowrank.tProduct(tube(1, 2), tube(3, 4), { backend, transform })).data, [11, 10]),
    ).toBeLessThan(1e-14);
  });

  test("the t-SVD has orthogonal factors that rebuild the array, even if its rank is low", () =>
    forAll(
      size,
      size,
      size,
      fc.constantFrom("dft", "dct"),
      fc.boolean(),
      async (rows, columns, length, name, isLow) => {
        const options = { backend, transform: name };
        const array = isLow
          ? await dense(
              lowrank.plantedTubal({
                shape: [rows, columns, length],
                rank: Math.min(2, rows, columns),
                transform: name,
              }),
            )
          : random.normalTensor([rows, columns, length]);
        const { left, values, right } = await lowrank.tSvd(array, options);
        const times = (first, second) => lowrank.tProduct(first, second, options);
        expect(
          relativeError(
            (await times(await times(left, values), await lowrank.tTranspose(right, options))).data,
            array.data,
          ),
        ).toBeLessThan(1e-9);
        for (const factor of [left, right]) {
          const gram = await times(await lowrank.tTranspose(factor, options), factor);
          const probe = random.normalTensor(gram.shape);
          expect(relativeError((await times(gram, probe)).data, probe.data)).toBeLessThan(1e-9);
        }
      },
    ));

  test("the truncated SVD finds the leading singular values", async () => {
    const matrix = random.normalTensor([40, 30]);
    const { left, values, right } = await lowrank.truncatedSvd(matrix, { backend, rank: 3 });
    expect(relativeError(values, svd(matrix).values.subarray(0, 3))).toBeLessThan(1e-10);
    expect(relativeError(multiply(matrix, right).data, scaleSlices(left, 1, values).data)).toBeLessThan(1e-8);
  });

  test("the HOSVD and mode products rebuild a low-rank array", async () => {
    const array = naiveTucker(randomTucker([9, 4, 8, 5], [2, 4, 3, 2]));
    let { core, factors } = await lowrank.hosvd(array, { backend, rank: [2, 4, 3, 2] });
    for (const [axis, factor] of factors.entries()) core = await lowrank.modeProduct(core, factor, { backend, axis });
    expect(relativeError(core.data, array.data)).toBeLessThan(1e-10);
  });

  test("planted models have the condition number asked for", async () => {
    const options = { shape: [9, 8, 7], rank: 3, condition: 4 };
    const models = [
      lowrank.plantedMatrix({ ...options, shape: [9, 8] }),
      lowrank.plantedTucker(options),
      lowrank.plantedTucker({ ...options, core: "cyclic" }),
    ];
    for (const model of models) {
      const { values } = svd(unfold(await dense(model), 0));
      expect(relativeError([values[0], values[2], values[3]], [1, 0.25, 0])).toBeLessThan(1e-10);
    }
    const { values } = await lowrank.tSvd(await dense(lowrank.plantedTubal(options)), { backend, rank: 3 });
    expect(relativeError([values.data[0], values.data[1], values.data[8 * 7]], [1, 0, 0.25])).toBeLessThan(1e-10);
  });

  test("the gradient checker tells a right derivative from a wrong one", async () => {
    const [data, at] = [withHoles([5, 6]), random.normalTensor([5, 6])];
    const { value, derivative } = squaredLoss();
    const mismatch = (loss) => lowrank.checkGradient(lowrank.lossFunction(data, { backend, loss }), at);
    expect(await mismatch({ value, derivative })).toBeLessThan(1e-8);
    expect(await mismatch({ value, derivative: lowrank.formula.multiply(1.1, derivative) })).toBeGreaterThan(0.01);
  });
});

describe("bad input gets an error that names it", () => {
  const array = random.normalTensor([4, 5, 6]);
  const withCell = (value) => ({ ...array, data: array.data.with(7, value) });
  const list = listOf(array);
  const measured = lowrank.gaussianMeasurements(array, { count: 10 });
  const square = (...data) => ({ shape: [6, 6], data: Float64Array.from({ length: 36 }, (_, n) => data[n] ?? 1) });
  test.each([
    ["tuckerCompletion", array, { rank: 5 }, /Axis 0 has rank 5; it can be at most 4/],
    ["rgd", array, { rank: [1, 1, 2] }, /Axis 2 has rank 2.*product of the other ranks/],
    ["rgd", array, { rank: [2, 2] }, /each of the 3 axes/],
    ["rgd", array, { rank: undefined }, /The rank is undefined/],
    ["tubalCompletion", array, { rank: 1.5 }, /whole number from 1 to 4/],
    ["matrixCompletion", array, {}, /needs 2 axes/],
    ["tuckerFactorization", withCell(Number.NaN), {}, /has holes/],
    ["prgd", withCell(Number.POSITIVE_INFINITY), {}, /Cell 7 is Infinity/],
    ["prgd", { ...array, shape: [4, 5, 7] }, {}, /holds 120 numbers.*needs 140/],
    ["prgd", { ...array, data: array.data.map(() => Number.NaN) }, {}, /No cell is observed/],
    ["prgd", { ...list, shape: [4, 5, 5] }, {}, /index 5 on axis 2/],
    ["rgd", array, { step: -1 }, /step is -1/],
    ["rgd", array, { loss: "logistic" }, /needs values from 0 to 1/],
    ["rgd", array, { loss: "l1" }, /"l1" does not fit/],
    ["rgd", array, { start: randomTucker([4, 5, 6], [2, 2, 3]) }, /The start has parts/],
    ["rgd", array, { start: tubal(array, array, transform) }, /not a tucker model/],
    ["tuckerRobustPca", array, { decay: 1.5 }, /decay is 1.5/],
    ["tuckerRobustPca", array, { updatedAxes: [3] }, /numbered from 0 to 2/],
    ["tubalRobustPca", array, { transform: square(2) }, /not orthogonal/],
    ["tubalRobustPca", array, { transform: "wavelet" }, /no transform "wavelet"/],
    ["tuckerRegression", { ...measured, values: measured.values.with(3, Number.NaN) }, {}, /Measurement 3 is NaN/],
    ["tuckerRegression", { ...measured, shape: [4, 5, 5] }, {}, /must be 10 x 100/],
    [
      "tuckerRegression",
      { ...measured, operator: { ...measured.operator, data: measured.operator.data.with(1, Number.NaN) } },
      {},
      /not finite/,
    ],
    [
      "tuckerRegression",
      { ...measured, operator: { forward: ({ data }) => data, adjoint: (y) => y } },
      {},
      /forward returned 120/,
    ],
    [
      "tuckerRegression",
      { ...measured, operator: { forward: ({ data }) => data.slice(0, 10), adjoint: () => array.data } },
      {},
      /adjoint does not match/,
    ],
    ["hankelCompletion", { real: array.data, imaginary: new Float64Array(3) }, {}, /120 real parts and 3/],
  ])("%s, case %#", async (name, data, options, message) => {
    const attempt = methods[name](data, { backend, rank: 2, ...options });
    await expect(attempt).rejects.toThrow(message);
    await expect(attempt).rejects.toBeInstanceOf(lowrank.InputError);
  });
});
