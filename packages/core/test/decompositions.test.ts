import fc from "fast-check";
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { extendBasis, positiveInverse, qr, svd, symmetricEigen } from "../src/arrays/decompositions.js";
import { Random } from "../src/arrays/random.js";
import {
  add,
  crossProduct,
  identity,
  joinSlices,
  multiply,
  norm,
  scale,
  scaleSlices,
  takeSlices,
  transpose,
} from "../src/arrays/tensor.js";
import { relativeError } from "./naive.js";

const offOrthonormal = (q) => relativeError(crossProduct(q, q).data, identity(q.shape[1]).data);

test("QR is orthonormal and exact, even with repeated and zero columns", () => {
  const columns = new Random(1).normalTensor([9, 2]);
  const matrix = [columns, scale(columns, 0)].reduce((joined, more) => joinSlices(joined, more, 1), columns);
  const { q, r } = qr(matrix);
  expect(offOrthonormal(q)).toBeLessThan(1e-14);
  expect(relativeError(multiply(q, r).data, matrix.data)).toBeLessThan(1e-14);
});

test("an extended basis keeps its columns and spans the new ones", () => {
  const random = new Random(1);
  const [known, block] = [qr(random.normalTensor([12, 3])).q, random.normalTensor([12, 4])];
  const basis = extendBasis(known, block);
  expect(takeSlices(basis, 1, 0, 3).data).toEqual(known.data);
  expect(offOrthonormal(basis)).toBeLessThan(1e-14);
  expect(relativeError(multiply(basis, crossProduct(basis, block)).data, block.data)).toBeLessThan(1e-14);
});

test("the inverse of a positive definite matrix undoes it", () => {
  const root = new Random(1).normalTensor([12, 7]);
  const matrix = crossProduct(root, root);
  expect(relativeError(multiply(positiveInverse(matrix), matrix).data, identity(7).data)).toBeLessThan(1e-13);
});

test("the SVD rebuilds a matrix of any shape, rank and size, with ml-matrix's values", () => {
  const length = fc.integer({ min: 1, max: 20 });
  const property = fc.property(
    length,
    length,
    length,
    fc.integer({ min: -60, max: 60 }),
    (rows, columns, rank, power) => {
      const random = new Random(rank);
      const matrix = scale(
        multiply(random.normalTensor([rows, rank]), random.normalTensor([rank, columns])),
        10 ** power,
      );
      const { left, values, right } = svd(matrix);
      const { diagonal } = new SingularValueDecomposition(Matrix.from1DArray(rows, columns, matrix.data), {
        autoTranspose: true,
      });
      expect(relativeError(values, diagonal)).toBeLessThan(1e-13);
      expect(Math.max(offOrthonormal(left), offOrthonormal(right))).toBeLessThan(1e-13);
      expect(relativeError(multiply(scaleSlices(left, 1, values), transpose(right)).data, matrix.data)).toBeLessThan(
        1e-13,
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("the eigenvectors rebuild a symmetric matrix of any rank and size, with ml-matrix's values", () => {
  const counts = fc.integer({ min: 1, max: 30 });
  const property = fc.property(
    counts,
    counts,
    fc.integer({ min: -60, max: 60 }),
    fc.nat(),
    (size, rank, exponent, seed) => {
      const factor = new Random(seed).normalTensor([size, rank]);
      const signs = Array.from({ length: rank }, (_, n) => (-0.1) ** (n % 9) * 10 ** exponent);
      const matrix = multiply(scaleSlices(factor, 1, signs), transpose(factor));
      const { values, vectors } = symmetricEigen(matrix);
      const theirs = new EigenvalueDecomposition(Matrix.from1DArray(size, size, matrix.data), {
        assumeSymmetric: true,
      });
      const misses = [...values].map((value, n) => value - theirs.realEigenvalues[size - 1 - n]);
      expect(Math.hypot(...misses) / norm(matrix)).toBeLessThan(1e-13);
      expect(norm(add(crossProduct(vectors, vectors), identity(size), -1))).toBeLessThan(1e-13);
      expect(
        norm(add(multiply(scaleSlices(vectors, 1, values), transpose(vectors)), matrix, -1)) / norm(matrix),
      ).toBeLessThan(1e-13);
    },
  );
  fc.assert(property, { seed: 1 });
});
