import { addScaled, innerProduct, multiples, rotate } from "./loops.js";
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

/** Householder's reduction, in place: `rows` ends tridiagonal, and the reflections are gathered in the rows of `basis`. */
function tridiagonalise(rows: Float64Array[], basis: Float64Array[]): void {
  const size = rows.length;
  const overlaps = new Float64Array(size);
  for (let k = 0; k + 2 < size; k++) {
    const mirror = rows[k].slice(k + 1);
    const length = Math.sqrt(innerProduct(mirror, mirror)) * (mirror[0] < 0 ? -1 : 1);
    if (Math.abs(length) < 1e-140) continue;
    mirror[0] += length;
    const weight = 1 / (length * mirror[0]);
    const rest = rows.slice(k + 1).map((row) => row.subarray(k + 1));
    const image = Float64Array.from(rest, (row) => weight * innerProduct(row, mirror));
    addScaled(image, image, mirror, (-weight / 2) * innerProduct(image, mirror));
    for (const [i, row] of rest.entries()) addScaled(row, addScaled(row, row, image, -mirror[i]), mirror, -image[i]);
    rows[k][k + 1] = -length;
    overlaps.fill(0);
    for (const [i, entry] of mirror.entries()) addScaled(overlaps, overlaps, basis[k + 1 + i], entry);
    for (const [i, entry] of mirror.entries()) addScaled(basis[k + 1 + i], basis[k + 1 + i], overlaps, -weight * entry);
  }
}

/** Symmetric QR steps with Wilkinson's shift (Golub and Van Loan, Matrix Computations, section 8.3). */
export function symmetricEigen(matrix: Tensor): Eigensystem {
  checkFinite(matrix);
  const [size, unit] = [matrix.shape[0], norm(matrix) || 1];
  const [rows, basis] = [scale(add(matrix, transpose(matrix)), 0.5 / unit), identity(size)].map(rowsOf);
  tridiagonalise(rows, basis);
  const [diagonal, beside] = [0, 1].map((offset) => Float64Array.from(rows, (row, n) => row[n + offset] ?? 0));
  for (let last = size - 1; last > 0; ) {
    let first = last;
    while (first > 0 && Math.abs(beside[first - 1]) > Number.EPSILON) first--;
    if (first === last) {
      last--;
      continue;
    }
    const half = (diagonal[last - 1] - diagonal[last]) / 2;
    const shift =
      diagonal[last] - beside[last - 1] ** 2 / (half + (half < 0 ? -1 : 1) * Math.hypot(half, beside[last - 1]));
    // Each rotation chases the entry that the last one left outside the band.
    for (let k = first, kept = diagonal[first] - shift, bulge = beside[first]; k < last; k++) {
      const length = Math.hypot(kept, bulge);
      const [cosine, sine] = length > 0 ? [kept / length, -bulge / length] : [1, 0];
      if (k > first) beside[k - 1] = length;
      const [upper, lower, between] = [diagonal[k], diagonal[k + 1], beside[k]];
      diagonal[k] = cosine ** 2 * upper - 2 * cosine * sine * between + sine ** 2 * lower;
      diagonal[k + 1] = upper + lower - diagonal[k];
      kept = beside[k] = cosine * sine * (upper - lower) + (cosine ** 2 - sine ** 2) * between;
      bulge = -sine * beside[k + 1];
      beside[k + 1] *= cosine;
      rotate(basis[k], basis[k + 1], cosine, sine);
    }
  }
  const order = range(size).sort((a, b) => diagonal[b] - diagonal[a]);
  const vectors = transpose({ data: joined(order.map((n) => basis[n])), shape: matrix.shape });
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
    const w = scaled[SWEEPS * i];
    const x = scaled[SWEEPS * i + 1];
    const y = scaled[SWEEPS * i + 2];
    const z = scaled[SWEEPS * i + 3];
    for (let k = 0, at = i * size; k <= SWEEPS * i; k += SWEEPS, at++)
      data[at] -= w * columns[k] + x * columns[k + 1] + (y * columns[k + 2] + z * columns[k + 3]);
  }
}

/** Works out the sweep on pivot `k` from the matrix and the sweeps that wait before it. False unless the pivot is positive. */
function addSweep(data: Float64Array, size: number, k: number, columns: Float64Array, scaled: Float64Array): boolean {
  const slot = k % SWEEPS;
  for (let i = 0; i < size; i++) {
    let entry = i < k ? data[k * size + i] : data[i * size + k];
    for (let s = 0; s < slot; s++) entry -= columns[SWEEPS * i + s] * scaled[SWEEPS * k + s];
    columns[SWEEPS * i + slot] = entry;
  }
  // With 1 taken off the pivot's own entry, a sweep is one update of rank 1, but for a 2 on the diagonal.
  const pivot = columns[SWEEPS * k + slot]--;
  for (let at = slot; at < columns.length; at += SWEEPS) scaled[at] = columns[at] / pivot;
  data[k * size + k] -= 2;
  return pivot > 0;
}

/** The inverse by symmetric Gauss-Jordan sweeps on the lower triangle, if the matrix is positive definite. */
function sweepInverse(matrix: Tensor): Tensor | undefined {
  const [size] = matrix.shape;
  // At a unit diagonal no pivot is above 1, and the updates lose no digits.
  const [data, units] = [matrix.data.slice(), new Float64Array(size)];
  for (let i = 0; i < size; i++) units[i] = 1 / Math.sqrt(data[i * size + i]);
  const rescale = (sign: number): void => {
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) data[j * size + i] = data[i * size + j] *= sign * units[i] * units[j];
  };
  rescale(1);
  const [columns, scaled] = [new Float64Array(SWEEPS * size), new Float64Array(SWEEPS * size)];
  for (let k = 0; k < size; k++) {
    if (!addSweep(data, size, k, columns, scaled)) return undefined;
    if ((k + 1) % SWEEPS > 0 && k + 1 < size) continue;
    applySweeps(data, size, columns, scaled);
    scaled.fill(0);
  }
  rescale(-1);
  return { data, shape: matrix.shape };
}

const rowsOf = ({ data, shape: [rows, length] }: Tensor): Float64Array[] =>
  range(rows).map((n) => data.subarray(n * length, (n + 1) * length));

/** The first `known` columns are orthonormal already. */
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
