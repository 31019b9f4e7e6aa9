// What makes an array implausible along one axis. Each term is a positive semidefinite matrix, scaled to a mean
// diagonal of 1, that is applied to every fibre along the axis.

import { positiveInverse, qr } from "../../../arrays/decompositions.js";
import type { Random } from "../../../arrays/random.js";
import { axisView, sizeOf } from "../../../arrays/shape.js";
import { mean } from "../../../arrays/statistics.js";
import { add, dot, identity, scale, scaleSlices, zeros } from "../../../arrays/tensor.js";
import type { Shape, Tensor } from "../../../arrays/types.js";
import { formula } from "../../../backend/expression.js";
import { ADD_SCALED, SCALED } from "../../../backend/formulas.js";
import { type DeviceArray, type Scope, withScope } from "../../../backend/scope.js";
import { denseUnfoldings } from "../../../observations/dense.js";

/** Weights come in this order: leaving the axis's usual patterns, sheer size, slope, and curvature. */
export const TERM_COUNT = 4;

/** A longer axis gets no full matrix: its patterns are kept at low rank, and its differences taken directly. */
export const LONGEST_FULL_AXIS = 400;
const LONG_AXIS_RANK = 48;

export interface Operator {
  apply(scope: Scope, array: DeviceArray): DeviceArray;
}

export interface AxisOperator extends Operator {
  readonly diagonal: Float64Array;
  /** Unless the axis is long. */
  readonly matrix?: Tensor;
}

/** A pass over the array costs about as much as a product with a matrix of this size. */
const PASS_LENGTH = 64;

function kronecker(a: Tensor, b: Tensor): Tensor {
  const [[m], [n]] = [a.shape, b.shape];
  const product = zeros([m * n, m * n]);
  for (let row = 0, at = 0; row < m * n; row++)
    for (let i = m * Math.floor(row / n), end = i + m; i < end; i++)
      for (let j = 0; j < n; j++) product.data[at++] = a.data[i] * b.data[(row % n) * n + j];
  return product;
}

/** The axes' operators, with the Kronecker sum or product in place of neighbours that are cheaper as one. */
export function merged(outer: Scope, shape: Shape, each: readonly AxisOperator[], how: "sum" | "product"): Operator[] {
  const operators: Operator[] = [];
  for (let first = 0, end = 1; first < shape.length; first = end++) {
    let { matrix } = each[first];
    for (
      ;
      matrix && each[end]?.matrix && matrix.shape[0] * shape[end] < matrix.shape[0] + shape[end] + PASS_LENGTH;
      end++
    ) {
      const next = each[end].matrix as Tensor;
      matrix =
        how === "product"
          ? kronecker(matrix, next)
          : add(kronecker(matrix, identity(shape[end])), kronecker(identity(matrix.shape[0]), next));
    }
    if (!matrix || end === first + 1) {
      operators.push(each[first]);
      continue;
    }
    const [uploaded, view, axis] = [outer.upload(matrix), shape.toSpliced(first, end - first, matrix.shape[0]), first];
    operators.push({
      apply: (scope, { buffer }) => ({
        buffer: scope.modeProduct({ buffer, shape: view }, axis, uploaded).buffer,
        shape,
      }),
    });
  }
  return operators;
}

export interface AxisTerms {
  /** The weighted sum of the terms. It lasts as long as the scope. */
  mix(scope: Scope, weights: Float64Array): AxisOperator;
  /** ⟨left, term · right⟩ for each term that has a weight. */
  responses(scope: Scope, left: DeviceArray, right: DeviceArray, weights: Float64Array): Promise<number[]>;
}

const { input, add: plus, multiply, subtract } = formula;
const bend = subtract(multiply(2, input(0)), plus(input(1), input(2)));

const diagonalOf = ({ data, shape: [size] }: Tensor): Float64Array =>
  Float64Array.from({ length: size }, (_, n) => data[n * size + n]);
const withUnitDiagonal = (matrix: Tensor): Tensor => scale(matrix, 1 / (mean(diagonalOf(matrix)) || 1));

/**
 * The patterns term from the filled array's Gram matrix G and the variance that each slice's fills leave out of it:
 * (G + variance)⁻¹, which shrinks each singular direction the more the weaker it is. For a long axis it is I − F·Fᵀ,
 * and F is returned, improved from its previous value by one step of subspace iteration.
 */
export function learnPatterns(
  outer: Scope,
  array: DeviceArray,
  axis: number,
  variances: Float64Array,
  previous: Tensor | undefined,
  random: Random,
): Promise<Tensor> {
  return withScope(outer.backend, async (scope) => {
    const length = array.shape[axis];
    const fibres = sizeOf(array.shape) / length;
    if (length <= LONGEST_FULL_AXIS) {
      const gram = scale(await scope.download(scope.sliceProducts(array, array, axis)), 1 / fibres);
      // Float32 leaves errors in the Gram matrix, which the diagonal has to outweigh.
      diagonalOf(gram).forEach((energy, n) => {
        gram.data[n * length + n] += variances[n] + 3e-7 * Math.sqrt(length) * energy + 1e-12;
      });
      return withUnitDiagonal(positiveInverse(gram));
    }
    const { gramTimes } = denseUnfoldings(scope.backend, array);
    const rank = Math.min(LONG_AXIS_RANK, fibres);
    const { q, r } = qr(
      await gramTimes(axis, qr(previous ?? (await gramTimes(axis, random.normalTensor([length, rank])))).q),
    );
    const energies = diagonalOf(r).map((energy) => energy / fibres);
    const rest = mean(variances) + energies[rank - 1] / 2 + 1e-12;
    return scaleSlices(
      q,
      1,
      energies.map((energy) => Math.sqrt(energy / (energy + rest))),
    );
  });
}

/** Dᵀ·D for the differences D with the given stencil. */
function differencePenalty(length: number, stencil: readonly number[]): Tensor {
  const matrix = zeros([length, length]);
  for (let first = 0; first + stencil.length <= length; first++) {
    for (let i = 0; i < stencil.length; i++)
      for (let j = 0; j < stencil.length; j++) matrix.data[(first + i) * length + first + j] += stencil[i] * stencil[j];
  }
  return withUnitDiagonal(matrix);
}

function fullTerms(length: number, axis: number, patterns: Tensor = zeros([length, length])): AxisTerms {
  const matrices = [
    patterns,
    identity(length),
    differencePenalty(length, [1, -1]),
    differencePenalty(length, [1, -2, 1]),
  ];
  return {
    mix(outer, weights) {
      const mixed = matrices.reduce((total, matrix, term) => add(total, matrix, weights[term]), zeros(patterns.shape));
      const uploaded = outer.upload(mixed);
      return {
        apply: (scope, array) => scope.modeProduct(array, axis, uploaded),
        diagonal: diagonalOf(mixed),
        matrix: mixed,
      };
    },
    async responses(scope, left, right) {
      const products = await scope.download(scope.sliceProducts(left, right, axis));
      return matrices.map((matrix) => dot(matrix, products));
    },
  };
}

function longTerms(outer: Scope, shape: Shape, axis: number, patterns?: Tensor): AxisTerms {
  const { before, length, after } = axisView(shape, axis);
  const neighbours = [-1, 1].map((step) => {
    const rows = new Int32Array(before * length);
    for (let row = 0; row < rows.length; row++)
      rows[row] = (row % length) + step < 0 || (row % length) + step >= length ? row : row + step;
    return outer.uploadIndices(rows);
  });
  const bent = (scope: Scope, array: DeviceArray): DeviceArray => {
    const sides = neighbours.map((rows) =>
      scope.gather({ buffer: array.buffer, shape: [before * length, after] }, rows),
    );
    const result = scope.map(bend, [array, ...sides]);
    scope.free(...sides);
    return result;
  };
  const basis = patterns && outer.upload(patterns);
  const outside = new Float64Array(length).fill(1);
  patterns?.data.forEach((value, n) => {
    outside[Math.floor(n / patterns.shape[1])] -= value ** 2;
  });
  const sizes = [mean(outside), 1, 2, 6];
  /** Each term of the array, before scaling, or nothing where it has no weight. */
  const images = (scope: Scope, array: DeviceArray, weights: Float64Array): (DeviceArray | undefined)[] => {
    const within =
      basis && weights[0] > 0
        ? scope.modeProduct(scope.modeProduct(array, axis, basis, { transpose: true }), axis, basis)
        : undefined;
    const slope = weights[2] > 0 ? bent(scope, array) : undefined;
    return [within && scope.map(ADD_SCALED, [array, within], [-1]), array, slope, slope && bent(scope, slope)];
  };
  return {
    mix: (_, weights) => ({
      diagonal: outside.map((value) => (weights[0] * value) / sizes[0] + weights[1] + weights[2] + weights[3]),
      apply: (scope, array) =>
        images(scope, array, weights).reduce<DeviceArray>(
          (total, image, term) =>
            image && term !== 1 ? scope.map(ADD_SCALED, [total, image], [weights[term] / sizes[term]]) : total,
          scope.map(SCALED, [array], [weights[1]]),
        ),
    }),
    responses: (scope, left, right, weights) =>
      Promise.all(
        images(scope, right, weights).map(async (image, term) =>
          image ? (await scope.dot(left, image)) / sizes[term] : 0,
        ),
      ),
  };
}

/** They last as long as the scope. */
export function axisTerms(scope: Scope, shape: Shape, axis: number, patterns?: Tensor): AxisTerms {
  return shape[axis] <= LONGEST_FULL_AXIS
    ? fullTerms(shape[axis], axis, patterns)
    : longTerms(scope, shape, axis, patterns);
}
