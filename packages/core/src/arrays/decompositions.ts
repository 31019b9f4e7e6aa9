import { helper, loop } from "../loops/index.js";
import { addScaled, gather, innerProduct, multiples, rotate } from "./loops.js";
import { joined } from "./permute.js";
import { range } from "./shape.js";
import { add, identity, joinSlices, multiply, norm, scale, scaleSlices, transpose } from "./tensor.js";
import type { Tensor } from "./types.js";

/** A non-finite number reached the rank-sized algebra. The driver reports it as divergence. */
export class NumericalError extends Error {
  override readonly name = "NumericalError";
}

function checkFinite(matrix: Tensor): void {
  if (!Number.isFinite(norm(matrix))) throw new NumericalError("A matrix holds a number that is not finite");
}

export interface Eigensystem {
  /** Largest first. */
  readonly values: Float64Array;
  /** One per column. */
  readonly vectors: Tensor;
}

/** Row `n` of a matrix with rows of this size, from column `from` on. */
const rowOf = (matrix: Float64Array, size: number, n: number, from = 0): Float64Array =>
  matrix.subarray(n * size + from, (n + 1) * size);

/** Householder's reduction, in place: `matrix` ends tridiagonal, and the reflections are gathered in the rows of `basis`. */
const tridiagonalise = helper(
  (matrix: Float64Array, basis: Float64Array, size: number): void => {
    const [mirrors, images, overlaps] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
    for (let k = 0; k + 2 < size; k++) {
      const [mirror, image] = [mirrors.subarray(k + 1), images.subarray(k + 1)];
      mirror.set(rowOf(matrix, size, k, k + 1));
      const length = Math.sqrt(innerProduct(mirror, mirror)) * (mirror[0] < 0 ? -1 : 1);
      if (Math.abs(length) < 1e-140) continue;
      mirror[0] += length;
      const weight = 1 / (length * mirror[0]);
      for (let i = 0; i < image.length; i++)
        image[i] = weight * innerProduct(rowOf(matrix, size, k + 1 + i, k + 1), mirror);
      addScaled(image, image, mirror, (-weight / 2) * innerProduct(image, mirror));
      overlaps.fill(0);
      for (let i = 0; i < image.length; i++) {
        const row = rowOf(matrix, size, k + 1 + i, k + 1);
        addScaled(row, addScaled(row, row, image, -mirror[i]), mirror, -image[i]);
        addScaled(overlaps, overlaps, rowOf(basis, size, k + 1 + i), mirror[i]);
      }
      matrix[k * size + k + 1] = -length;
      for (let i = 0; i < image.length; i++) {
        const row = rowOf(basis, size, k + 1 + i);
        addScaled(row, row, overlaps, -weight * mirror[i]);
      }
    }
  },
  () => [addScaled, innerProduct, rowOf],
);

/** Returns the eigenvalues of a matrix of norm 1, which it uses up. `basis` turns from the identity into their vectors, one to a row. */
const diagonalise = loop(
  (matrix: Float64Array, basis: Float64Array, size: number): Float64Array => {
    tridiagonalise(matrix, basis, size);
    const [diagonal, beside] = [new Float64Array(size), new Float64Array(size)];
    gather(diagonal, 0, matrix, 0, size + 1, size);
    gather(beside, 0, matrix, 1, size + 1, size - 1);
    for (let last = size - 1; last > 0; ) {
      let first = last;
      while (first > 0 && Math.abs(beside[first - 1]) > Number.EPSILON) first--;
      if (first === last) {
        last--;
        continue;
      }
      const half = (diagonal[last - 1] - diagonal[last]) / 2;
      const coupling = beside[last - 1] ** 2;
      const shift = diagonal[last] - coupling / (half + (half < 0 ? -1 : 1) * Math.sqrt(half ** 2 + coupling));
      // Each rotation chases the entry that the last one left outside the band.
      for (let k = first, kept = diagonal[first] - shift, bulge = beside[first]; k < last; k++) {
        const length = Math.sqrt(kept ** 2 + bulge ** 2);
        const [cosine, sine] = length > 0 ? [kept / length, -bulge / length] : [1, 0];
        if (k > first) beside[k - 1] = length;
        const [upper, lower, between] = [diagonal[k], diagonal[k + 1], beside[k]];
        diagonal[k] = cosine ** 2 * upper - 2 * cosine * sine * between + sine ** 2 * lower;
        diagonal[k + 1] = upper + lower - diagonal[k];
        kept = beside[k] = cosine * sine * (upper - lower) + (cosine ** 2 - sine ** 2) * between;
        bulge = -sine * beside[k + 1];
        beside[k + 1] *= cosine;
        rotate(rowOf(basis, size, k), rowOf(basis, size, k + 1), cosine, sine);
      }
    }
    return diagonal;
  },
  () => [gather, rotate, rowOf, tridiagonalise],
);

/** Symmetric QR steps with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3). */
export function symmetricEigen(matrix: Tensor): Eigensystem {
  checkFinite(matrix);
  const [size, unit] = [matrix.shape[0], norm(matrix) || 1];
  const basis = identity(size).data;
  const diagonal = diagonalise(scale(add(matrix, transpose(matrix)), 0.5 / unit).data, basis, size);
  const order = range(size).sort((a, b) => diagonal[b] - diagonal[a]);
  const vectors = transpose({ data: joined(order.map((n) => rowOf(basis, size, n))), shape: matrix.shape });
  return { values: Float64Array.from(order, (n) => unit * diagonal[n]), vectors };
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

/** Sweeps that are applied together, so that they share each load and store. */
const SWEEPS = 4;

/** lower triangle −= Σ columns[s] · scaled[s]ᵀ */
function applySweeps(data: Float64Array, size: number, columns: Float64Array, scaled: Float64Array): void {
  for (let i = 0; i < size; i++) {
    const w = scaled[i];
    const x = scaled[size + i];
    const y = scaled[2 * size + i];
    const z = scaled[3 * size + i];
    for (let k = 0; k <= i; k++)
      data[i * size + k] -=
        w * columns[k] + x * columns[size + k] + (y * columns[2 * size + k] + z * columns[3 * size + k]);
  }
}

/** Works out the sweep on pivot `k` from the matrix and the sweeps that wait before it. False unless the pivot is positive. */
const addSweep = helper(
  (data: Float64Array, size: number, k: number, columns: Float64Array, scaled: Float64Array): boolean => {
    const slot = k % SWEEPS;
    for (let i = 0; i < size; i++) {
      let entry = i < k ? data[k * size + i] : data[i * size + k];
      for (let s = 0; s < slot; s++) entry -= columns[s * size + i] * scaled[s * size + k];
      columns[slot * size + i] = entry;
    }
    // With 1 taken off the pivot's own entry, a sweep is one update of rank 1, but for a 2 on the diagonal.
    const pivot = columns[slot * size + k]--;
    for (let at = slot * size; at < (slot + 1) * size; at++) scaled[at] = columns[at] / pivot;
    data[k * size + k] -= 2;
    return pivot > 0;
  },
  () => [SWEEPS],
);

/** The inverse by symmetric Gauss-Jordan sweeps on the lower triangle, if the matrix is positive definite. */
function sweepInverse(matrix: Tensor): Tensor | undefined {
  const data = matrix.data.slice();
  return sweepAll(data, matrix.shape[0]) ? { data, shape: matrix.shape } : undefined;
}

const sweepAll = loop(
  (data: Float64Array, size: number): boolean => {
    // At a unit diagonal no pivot is above 1, and the updates lose no digits.
    const units = new Float64Array(size);
    for (let i = 0; i < size; i++) units[i] = 1 / Math.sqrt(data[i * size + i]);
    const rescale = (sign: number): void => {
      for (let i = 0; i < size; i++)
        for (let j = 0; j <= i; j++) data[j * size + i] = data[i * size + j] *= sign * units[i] * units[j];
    };
    rescale(1);
    const [columns, scaled] = [new Float64Array(SWEEPS * size), new Float64Array(SWEEPS * size)];
    for (let k = 0; k < size; k++) {
      if (!addSweep(data, size, k, columns, scaled)) return false;
      if ((k + 1) % SWEEPS > 0 && k + 1 < size) continue;
      applySweeps(data, size, columns, scaled);
      scaled.fill(0);
    }
    rescale(-1);
    return true;
  },
  () => [SWEEPS, addSweep, applySweeps],
);

const rowsOf = ({ data, shape: [rows, length] }: Tensor): Float64Array[] =>
  range(rows).map((n) => rowOf(data, length, n));

/** The first `known` columns are orthonormal already. */
function gramSchmidt(matrix: Tensor, known: number): { q: Tensor; r: Tensor } {
  checkFinite(matrix);
  const [rows, count] = matrix.shape;
  const [transposed, r] = [transpose(matrix), identity(count)];
  orthonormalise(transposed.data, r.data, rows, count, known);
  return { q: transpose(transposed), r };
}

/** Each of the `columns` lies in one piece. */
const orthonormalise = loop(
  (columns: Float64Array, r: Float64Array, rows: number, count: number, known: number): void => {
    for (let j = known, standIn = -1; j < count; j++) {
      const column = rowOf(columns, rows, j);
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
          const overlap = innerProduct(rowOf(columns, rows, i), column);
          addScaled(column, column, rowOf(columns, rows, i), -overlap);
          if (isOwn) r[i * count + j] += overlap;
        }
        [previous, length] = [length, Math.sqrt(innerProduct(column, column))];
      }
      multiples(column, column, 1 / length);
      r[j * count + j] = isOwn ? length : 0;
    }
  },
  () => [addScaled, innerProduct, multiples, rowOf],
);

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
const orthogonalise = loop(
  (columns: readonly Float64Array[], turns: readonly Float64Array[]): void => {
    const energies = new Float64Array(columns.length);
    for (let sweep = 0, isSettled = false; sweep < MOST_SWEEPS && !isSettled; sweep++) {
      isSettled = true;
      for (let j = 0; j < columns.length; j++) {
        energies[j] = innerProduct(columns[j], columns[j]);
        for (let i = 0; i < j; i++) if (turnPair(columns, turns, energies, i, j)) isSettled = false;
      }
    }
  },
  () => [MOST_SWEEPS, innerProduct, turnPair],
);

const turnPair = helper(
  (
    columns: readonly Float64Array[],
    turns: readonly Float64Array[],
    energies: Float64Array,
    i: number,
    j: number,
  ): boolean => {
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
  },
  () => [innerProduct, rotate],
);

/**
 * The thin singular value decomposition, matrix = left · diag(values) · rightᵀ. Rotations finish at once
 * on a core that has hardly moved.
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
