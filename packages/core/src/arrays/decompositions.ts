import { EigenvalueDecomposition, Matrix, QrDecomposition, SingularValueDecomposition } from "ml-matrix";
import { multiply, scaleSlices, transpose } from "./tensor.js";
import type { Tensor } from "./types.js";

/** A non-finite number reached the rank-sized algebra. The driver reports it as divergence. */
export class NumericalError extends Error {
  override readonly name = "NumericalError";
}

function toMatrix({ data, shape: [rows, columns] }: Tensor): Matrix {
  // ml-matrix's iterations have no cap, and never end on NaN.
  if (!data.every(Number.isFinite)) throw new NumericalError("A matrix holds a number that is not finite");
  return Matrix.from1DArray(rows, columns, data);
}

function fromMatrix(matrix: Matrix): Tensor {
  return { data: Float64Array.from(matrix.to1DArray()), shape: [matrix.rows, matrix.columns] };
}

export interface Eigensystem {
  /** Largest first. */
  readonly values: Float64Array;
  /** One per column. */
  readonly vectors: Tensor;
}

export function symmetricEigen(matrix: Tensor): Eigensystem {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(toMatrix(matrix), {
    assumeSymmetric: true,
  });
  return { values: Float64Array.from(realEigenvalues).reverse(), vectors: fromMatrix(eigenvectorMatrix.flipRows()) };
}

/** The symmetric matrix with these eigenvectors and eigenvalues. */
export function fromEigensystem({ values, vectors }: Eigensystem): Tensor {
  return multiply(scaleSlices(vectors, 1, values), transpose(vectors));
}

/** (matrix + ridge · I)⁻¹ for a positive semidefinite matrix. Directions that are null to rounding map to zero. */
export function pseudoInverse(matrix: Tensor, ridge = 0): Tensor {
  const { values, vectors } = symmetricEigen(matrix);
  const floor = values[0] * values.length * Number.EPSILON;
  return fromEigensystem({ values: values.map((value) => (value + ridge > floor ? 1 / (value + ridge) : 0)), vectors });
}

/** matrix = q · r with orthonormal columns in q, for a matrix at least as tall as it is wide. */
export function qr(matrix: Tensor): { q: Tensor; r: Tensor } {
  const { orthogonalMatrix, upperTriangularMatrix } = new QrDecomposition(toMatrix(matrix));
  return { q: fromMatrix(orthogonalMatrix), r: fromMatrix(upperTriangularMatrix) };
}

export interface Svd {
  readonly left: Tensor;
  /** Largest first. */
  readonly values: Float64Array;
  readonly right: Tensor;
}

/** The thin singular value decomposition, matrix = left · diag(values) · rightᵀ. */
export function svd(matrix: Tensor): Svd {
  if (matrix.shape[0] < matrix.shape[1]) {
    const { left, values, right } = svd(transpose(matrix));
    return { left: right, values, right: left };
  }
  const { leftSingularVectors, diagonal, rightSingularVectors } = new SingularValueDecomposition(toMatrix(matrix));
  return {
    left: fromMatrix(leftSingularVectors),
    values: Float64Array.from(diagonal),
    right: fromMatrix(rightSingularVectors),
  };
}
