// The loops that are written for speed, against the plain way to say the same.
import { jsBackend } from "@lowrank/backend-js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { positiveInverse } from "../src/arrays/decompositions.js";
import { interpolate, interpolateAt } from "../src/arrays/interpolate.js";
import { Random } from "../src/arrays/random.js";
import { segmentsOf } from "../src/arrays/segments.js";
import { range, sizeOf } from "../src/arrays/shape.js";
import { selectInPlace } from "../src/arrays/statistics.js";
import { crossProduct, gramOf, multiply } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { findForeground } from "../src/detect/foreground.js";
import { axisTerms, merged } from "../src/fill/estimators/shrinkage/axis-terms.js";
import { spreadSlices } from "../src/fill/estimators/shrinkage/precision.js";
import { indexOf } from "./naive.js";

const SEEDED = { seed: 1, numRuns: 200 };
const largestGap = (a, b) => Math.max(0, ...Array.from(a, (value, n) => Math.abs(value - b[n])));

test("selection finds what sorting does, among ties and infinities too", () => {
  const value = fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ noNaN: true }));
  const check = (list, pick) => {
    const [values, position] = [Float64Array.from(list), pick % list.length];
    const sorted = values.toSorted();
    expect(selectInPlace(values, position) === sorted[position]).toBe(true);
    expect(values.toSorted()).toEqual(sorted);
  };
  fc.assert(fc.property(fc.array(value, { minLength: 1, maxLength: 60 }), fc.nat(), check), SEEDED);
});

test.each([1, 3, 4, 9])("the Gram matrix of %d columns in any units has its inverse", (width) => {
  const { data, shape } = new Random(width).normalTensor([4 * width + 3, width]);
  const unit = (column) => 1e3 ** (column - 3);
  const matrix = { data: data.map((value, n) => value * unit(n % width)), shape };
  const gram = gramOf(matrix);
  const inUnits = (values, power) =>
    values.map((value, n) => value / (unit(n % width) * unit(Math.floor(n / width)) ** power));
  expect(largestGap(inUnits(gram.data, 1), inUnits(crossProduct(matrix, matrix).data, 1))).toBeLessThan(1e-12);
  const eye = range(width * width).map((n) => +(n % (width + 1) === 0));
  expect(largestGap(inUnits(multiply(positiveInverse(gram), gram).data, -1), eye)).toBeLessThan(1e-12);
});

test("a line at some holes is the line through all of them", () => {
  const check = (shape, axis, seed) => {
    const random = new Random(seed);
    const data = new Float64Array(sizeOf(shape)).map(() => (random.uniform() < 0.6 ? Number.NaN : random.normal()));
    const holes = Float64Array.from(range(data.length).filter((cell) => Number.isNaN(data[cell]) && cell % 3 > 0));
    const some = interpolateAt({ data, shape }, axis, holes);
    interpolate({ data, shape }, axis);
    expect(some).toEqual(holes.map((cell) => data[cell]));
  };
  const shapes = fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 3, maxLength: 3 });
  fc.assert(fc.property(shapes, fc.nat(2), fc.nat(), check), SEEDED);
});

test("segments answer for each step once, and see no step outside the record", () => {
  const check = (length, longest, margin) => {
    const segments = segmentsOf(length, longest, margin);
    expect(segments.flatMap(({ start, end }) => range(end - start).map((n) => start + n))).toEqual(range(length));
    for (const { from, start, end, to } of segments) {
      expect([from, to]).toEqual([Math.max(0, start - margin), Math.min(length, end + margin)]);
      expect(end - start).toBeLessThanOrEqual(longest);
    }
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 90 }), fc.nat(30), check), SEEDED);
});

test.each([[[7]], [[5, 4]], [[2, 40, 3, 5]]])("operators and slices of %j merge without changing", (shape) =>
  withScope(jsBackend(), async (scope) => {
    const random = new Random(2);
    const cells = async (array) => (await scope.download(array)).data;
    const array = scope.upload(random.normalTensor(shape));
    const each = shape.map((length, axis) =>
      axisTerms(scope, shape, axis, random.normalTensor([length, length])).mix(scope, Float64Array.of(1, 2, 3, 4)),
    );
    const chained = (operators) => cells(operators.reduce((partial, { apply }) => apply(scope, partial), array));
    const added = async (operators) =>
      (await Promise.all(operators.map(({ apply }) => cells(apply(scope, array))))).reduce((a, b) =>
        a.map((value, n) => value + b[n]),
      );
    const [sums, products] = ["sum", "product"].map((how) => merged(scope, shape, each, how));
    expect(sums.length).toBe(shape.length === 4 ? 2 : 1);
    expect(largestGap(await added(sums), await added(each))).toBeLessThan(1e-9);
    expect(largestGap(await chained(products), await chained(each))).toBeLessThan(1e-7);

    const terms = [0, 1].map(() => shape.map((length) => random.normalTensor([length]).data));
    const valueAt = (cell) =>
      terms.reduce(
        (total, term) => total + indexOf(shape, cell).reduce((product, index, axis) => product * term[axis][index], 1),
        0,
      );
    expect(largestGap(await cells(spreadSlices(scope, shape, terms)), range(sizeOf(shape)).map(valueAt))).toBeLessThan(
      1e-12,
    );
  }),
);

test.each([5, 40])("%d grey frames have the foreground of the same in two equal colours", (frames) => {
  const random = new Random(3);
  const grey = new Float64Array(frames * 12 * 12).map((_, cell) => random.normal() + (cell % 97 < 9 ? 40 : 0));
  const doubled = new Float64Array(2 * grey.length).map((_, cell) => grey[cell >> 1]);
  const one = findForeground(grey, new Float64Array(grey.length), [frames, 12, 12], 0.01, 1);
  const two = findForeground(doubled, new Float64Array(doubled.length), [frames, 12, 12, 2], 0.01, 1);
  expect(one.flagged.length).toBeGreaterThan(frames);
  expect([...one.flagged].flatMap((cell) => [2 * cell, 2 * cell + 1])).toEqual([...two.flagged]);
  expect(
    largestGap(
      one.scores,
      two.scores.filter((_, n) => n % 2 === 0),
    ),
  ).toBeLessThan(1e-3);
});
