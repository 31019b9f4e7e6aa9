import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { addScaled, innerProduct, multiples, rotate } from "./loops.js";
import { joined } from "./permute.js";
import { range } from "./shape.js";
import { add, identity, joinSlices, multiply, norm, scaleSlices, transpose } from "./tensor.js";
import type { Tensor } from "./types.js";

/** A non-finite number reached the rank-sized algebra. The driver reports it as divergence. */
export class NumericalError extends Error {
  override readonly name = "NumericalError";
}

function checkFinite(matrix: Tensor): void {
  if (!Number.isFinite(norm(matrix))) throw new NumericalError("A matrix holds a number that is not finite");
}

function toMatrix(matrix: Tensor): Matrix {
  // ml-matrix's iterations have no cap, and never end on NaN.
  checkFinite(matrix);
  return Matrix.from1DArray(matrix.shape[0], matrix.shape[1], matrix.data);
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
function fromEigensystem({ values, vectors }: Eigensystem): Tensor {
  return multiply(scaleSlices(vectors, 1, values), transpose(vectors));
}

/** (matrix + ridge · I)⁻¹ for a positive semidefinite matrix. Directions that are null to rounding map to zero. */
export function pseudoInverse(matrix: Tensor, ridge = 0): Tensor {
  const size = matrix.shape[0];
  const shifted = add(matrix, identity(size), ridge);
  const direct = sweepInverse(shifted);
  // The product of the norms bounds the condition number.
  if (direct && norm(shifted) * norm(direct) < 1e10) return direct;
  const { values, vectors } = symmetricEigen(matrix);
  const floor = values[0] * values.length * Number.EPSILON;
  return fromEigensystem({ values: values.map((value) => (value + ridge > floor ? 1 / (value + ridge) : 0)), vectors });
}

export function positiveInverse(matrix: Tensor): Tensor {
  const inverse = sweepInverse(matrix);
  if (!inverse) throw new NumericalError("A matrix is not positive definite");
  return inverse;
}

/** The inverse by Gauss-Jordan sweeps, if the matrix is positive definite. It works in place on one flat array. */
function sweepInverse(matrix: Tensor): Tensor | undefined {
  const [size] = matrix.shape;
  const data = matrix.data.slice();
  const column = new Float64Array(size);
  // Each sweep keeps the matrix symmetric, so only its lower triangle is worked on. They end at minus the inverse.
  for (let k = 0; k < size; k++) {
    const pivot = data[k * size + k];
    if (!(pivot > 0)) return undefined;
    for (let i = 0; i < size; i++) column[i] = i < k ? data[k * size + i] : data[i * size + k];
    for (let i = 0; i < size; i++) {
      const factor = column[i] / pivot;
      for (let j = 0, at = i * size; j <= i; j++, at++) data[at] -= factor * column[j];
    }
    for (let i = 0; i < size; i++) data[i < k ? k * size + i : i * size + k] = i === k ? -1 / pivot : column[i] / pivot;
  }
  for (let i = 0; i < size; i++)
    for (let j = 0; j <= i; j++) data[j * size + i] = data[i * size + j] = -data[i * size + j];
  return { data, shape: matrix.shape };
}

const rowsOf = ({ data, shape: [rows, length] }: Tensor): Float64Array[] =>
  range(rows).map((n) => data.subarray(n * length, (n + 1) * length));

/** The first `known` columns are orthonormal already. Ours, as ml-matrix allocates an array for each row of a tall factor. */
function gramSchmidt(matrix: Tensor, known: number): { q: Tensor; r: Tensor } {
  checkFinite(matrix);
  const [rows, count] = matrix.shape;
  const [transposed, r] = [transpose(matrix), identity(count)];
  const columns = rowsOf(transposed);
  for (let j = known, standIn = -1; j < count; j++) {
    const column = columns[j];
    const original = Math.sqrt(innerProduct(column, column));

    let [length, previous, isOwn] = [original, Number.POSITIVE_INFINITY, true];
    // A pass that removed most of the column left rounding errors behind, and is repeated.
    while (length < previous / 2) {
      if (!(length > 1e-15 * (isOwn ? original : 1e7))) {
        // The column depends on those before it, so a unit vector takes its place.
        column.fill(0)[++standIn % rows] = 1;
        [length, isOwn] = [1, false];
      }
      for (let i = 0; i < j; i++) {
        const overlap = innerProduct(columns[i], column);
        addScaled(column, column, columns[i], -overlap);
        if (isOwn) r.data[i * count + j] += overlap;
      }
      [previous, length] = [length, Math.sqrt(innerProduct(column, column))];
    }
    multiples(column, column, 1 / length);
    r.data[j * count + j] = isOwn ? length : 0;
  }
  return { q: transpose(transposed), r };
}

/** matrix = q · r with orthonormal columns in q, for a matrix at least as tall as it is wide. */
export const qr = (matrix: Tensor): { q: Tensor; r: Tensor } => gramSchmidt(matrix, 0);

/** Adds to orthonormal columns as many as `block` has, which span what it adds to them. */
export const extendBasis = (known: Tensor, block: Tensor): Tensor =>
  gramSchmidt(joinSlices(known, block, 1), known.shape[1]).q;

export interface Svd {
  readonly left: Tensor;
  /** Largest first. */
  readonly values: Float64Array;
  readonly right: Tensor;
}

const MOST_SWEEPS = 40;

/** Rotates pairs of columns, and the same pairs of `turns`, until all are orthogonal (Hestenes 1958). */
function orthogonalise(columns: readonly Float64Array[], turns: readonly Float64Array[]): void {
  const energies = new Float64Array(columns.length);
  for (let sweep = 0, isSettled = false; sweep < MOST_SWEEPS && !isSettled; sweep++) {
    isSettled = true;
    for (let j = 0; j < columns.length; j++) {
      energies[j] = innerProduct(columns[j], columns[j]);
      for (let i = 0; i < j; i++) if (turnPair(columns, turns, energies, i, j)) isSettled = false;
    }
  }
}

function turnPair(
  columns: readonly Float64Array[],
  turns: readonly Float64Array[],
  energies: Float64Array,
  i: number,
  j: number,
): boolean {
  const overlap = innerProduct(columns[i], columns[j]);
  const smaller = Math.min(energies[i], energies[j]);
  const larger = Math.max(energies[i], energies[j]);
  // A column that is only rounding beside the other never settles.
  if (smaller <= 1e-32 * larger || Math.abs(overlap) <= 1e-14 * Math.sqrt(smaller) * Math.sqrt(larger)) return false;
  const ratio = (energies[j] - energies[i]) / (2 * overlap);
  const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
  const cosine = 1 / Math.sqrt(1 + tangent * tangent);
  rotate(columns[i], columns[j], cosine, cosine * tangent);
  rotate(turns[i], turns[j], cosine, cosine * tangent);
  energies[i] -= tangent * overlap;
  energies[j] += tangent * overlap;
  return true;
}

/**
 * The thin singular value decomposition, matrix = left · diag(values) · rightᵀ. Ours, because rotations finish at once
 * on a core that has hardly moved, and ml-matrix's takes an engine longer to compile than a small job takes.
 */
export function svd(matrix: Tensor): Svd {
  const [rows, count] = matrix.shape;
  if (rows < count) {
    const { left, values, right } = svd(transpose(matrix));
    return { left: right, values, right: left };
  }
  if (rows > 2 * count) {
    // The SVD of the small triangle is far cheaper, and just as accurate.
    const { q, r } = qr(matrix);
    const small = svd(r);
    return { ...small, left: multiply(q, small.left) };
  }
  checkFinite(matrix);
  const [columns, turns] = [rowsOf(transpose(matrix)), rowsOf(identity(count))];
  orthogonalise(columns, turns);
  const lengths = columns.map((column) => Math.sqrt(innerProduct(column, column)));
  const order = range(count).sort((a, b) => lengths[b] - lengths[a]);
  const sorted = (vectors: Float64Array[]): Tensor =>
    transpose({ data: joined(order.map((n) => vectors[n])), shape: [count, vectors[0].length] });
  return { left: qr(sorted(columns)).q, values: Float64Array.from(order, (n) => lengths[n]), right: sorted(turns) };
}
