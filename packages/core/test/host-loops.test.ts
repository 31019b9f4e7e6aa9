// The loops that are written for speed, against the plain way to say the same.
import { jsBackend } from "@lowrank/backend-js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { positiveInverse } from "../src/arrays/decompositions.js";
import { slicingOf } from "../src/arrays/grid.js";
import { interpolate, interpolateAt } from "../src/arrays/interpolate.js";
import { Random } from "../src/arrays/random.js";
import { segmentsOf } from "../src/arrays/segments.js";
import { cellsAt, range, sizeOf } from "../src/arrays/shape.js";
import { quantile, selectInPlace } from "../src/arrays/statistics.js";
import { crossProduct, gramOf, multiply } from "../src/arrays/tensor.js";
import { withScope } from "../src/backend/scope.js";
import { findForeground } from "../src/detect/foreground.js";
import { runsOf } from "../src/detect/outlier-runs.js";
import { skillTable } from "../src/detect/skill.js";
import { backward, bandOf, forward } from "../src/fill/estimators/dynamics/band.js";
import { axisTerms, merged } from "../src/fill/estimators/shrinkage/axis-terms.js";
import { spreadSlices } from "../src/fill/estimators/shrinkage/precision.js";
import { scaleValues, unscaleValues } from "../src/fill/scaling.js";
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

test("a quantile of many values is the one that sorting gives, whatever their order and ties", () => {
  const check = (length, share, kind, seed) => {
    const random = new Random(seed);
    const make = [() => random.normal(), (n) => -n, () => random.integer(3), (n) => (n % 50 === 0 ? Infinity : n % 7)][
      kind
    ];
    const values = new Float64Array(length).map((_, n) => make(n));
    const before = values.slice();
    expect(quantile(values, share)).toBe(values.toSorted()[Math.min(length - 1, Math.floor(share * length))]);
    expect(largestGap(values.map(Math.atan), before.map(Math.atan))).toBe(0);
  };
  fc.assert(
    fc.property(
      fc.integer({ min: 300, max: 3000 }),
      fc.nat(100).map((n) => n / 100),
      fc.nat(3),
      fc.nat(),
      check,
    ),
    SEEDED,
  );
});

test.each([[[70_001, 8]], [[3, 200_003]], [[41, 3, 150, 30]]])(
  "each cell of %j gets its own offset and unit, as an array and as a list",
  (shape) => {
    const random = new Random(4);
    const slices = () => shape.map((length) => new Float64Array(length).map(() => 1 + random.uniform()));
    const [scaling, values] = [{ offsets: slices(), units: slices() }, random.normalTensor(shape).data];
    const scaled = scaleValues({ shape, values }, scaling, new Float64Array(values.length));
    for (const cell of [0, values.length - 1, ...range(300).map(() => random.integer(values.length))]) {
      const at = indexOf(shape, cell);
      const offset = at.reduce((sum, index, axis) => sum + scaling.offsets[axis][index], 0);
      const unit = at.reduce((product, index, axis) => product * scaling.units[axis][index], 1);
      expect(scaled[cell]).toBeCloseTo((values[cell] - offset) / unit, 12);
    }
    const back = unscaleValues(
      cellsAt(
        shape,
        values.map((_, cell) => cell),
      ),
      scaling,
      scaled,
    );
    expect(back.findIndex((value, cell) => !(Math.abs(value - values[cell]) < 1e-12))).toBe(-1);
  },
);

test("flagged cells of one status that follow each other along the axis make one run", () => {
  const check = (shape, axis, seed) => {
    const [random, stride] = [new Random(seed), sizeOf(shape.slice(axis + 1))];
    const flagged = Float64Array.from(range(sizeOf(shape)).filter(() => random.uniform() < 0.7));
    const statuses = Uint8Array.from(flagged, () => [0, 2, 2, 3][random.integer(4)]);
    const [values, expected] = [1, 0].map((value) => new Float64Array(sizeOf(shape)).fill(value));
    const { sizes } = runsOf(
      { values, expected, flagged },
      statuses,
      skillTable({ shape }),
      slicingOf({ shape }, axis),
    );
    const statusAt = (cell, steps) => {
      const index = indexOf(shape, cell)[axis] + steps;
      return index >= 0 && index < shape[axis] ? statuses[flagged.indexOf(cell + steps * stride)] : undefined;
    };
    const lengths = flagged.map((cell, n) =>
      statuses[n] && statusAt(cell, -1) !== statuses[n]
        ? range(9).find((steps) => statusAt(cell, steps) !== statuses[n])
        : -1,
    );
    expect(sizes).toEqual(lengths);
  };
  const shapes = fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 3, maxLength: 3 });
  fc.assert(fc.property(shapes, fc.nat(2), fc.nat(), check), SEEDED);
});

test("the band solves for the holes of an autoregression, across the cuts between its tasks", () => {
  const [rows, series, random] = [4000, 3, new Random(6)];
  const width = series + 1;
  const ladder = [[0], [0, 1], [0, 1, 2]].map((lags) => {
    const filter = random.normalTensor([lags.length * width, series]);
    return {
      lags,
      filter: {
        ...filter,
        data: filter.data.map((value, n) => 0.2 * value + +(n < series * series && n % width === 0)),
      },
    };
  });
  const holes = Int32Array.from(
    range(rows * width).filter((cell) => cell % width < series && cell % 400 < 350 && random.uniform() < 0.5),
  );
  const band = bandOf(ladder, [rows, width], holes);
  expect(band.cuts.length).toBeGreaterThan(2);
  const load = random.normalTensor([holes.length]).data;
  const [cells, pull] = [new Float64Array(rows * width), new Float64Array(rows * width)];
  for (const [n, value] of backward(band, forward(band, load.slice())).entries()) cells[holes[n]] = value;
  // Q is the sum of the squared innovations' Hessians.
  for (const row of range(rows)) {
    const { lags, filter } = ladder[Math.min(row, 2)];
    const inputs = lags.flatMap((lag) => range(width).map((column) => (row - lag) * width + column));
    for (const own of range(series)) {
      const innovation = inputs.reduce((sum, cell, k) => sum + cells[cell] * filter.data[k * series + own], 0);
      for (const [k, cell] of inputs.entries()) pull[cell] += innovation * filter.data[k * series + own];
    }
  }
  expect(
    largestGap(
      Array.from(holes, (cell) => pull[cell]),
      load,
    ),
  ).toBeLessThan(1e-8);
});
