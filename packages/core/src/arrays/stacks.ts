// A stack is a (slices x rows x columns) array of matrices. The first `real` slices are real matrices; the others pair
// up as the real and imaginary parts of complex ones. A complex matrix A + iB is worked on in its real form
// [[A, −B], [B, A]], where products, transposes and inverses are the complex products, adjoints and inverses.
import { type Svd, svd } from "./decompositions.js";
import { dot, joinSlices, multiply, norm, scale, takeSlices, transpose, zeros } from "./tensor.js";
import type { Tensor } from "./types.js";

/** i times a complex vector or matrix whose real part lies above its imaginary part. */
function timesI({ data: source, shape }: Tensor): Tensor {
  const half = source.length / 2;
  const data = new Float64Array(source.length);
  for (let n = 0; n < half; n++) data[n] = -source[half + n];
  data.set(source.subarray(0, half), half);
  return { data, shape };
}

const realForm = (parts: Tensor, isComplex: boolean): Tensor =>
  isComplex ? joinSlices(parts, timesI(parts), 1) : parts;

/** Applies `work` to the stacks' matrices, one position at a time, and stacks each of its results. */
export function mapMatrices(
  real: number,
  stacks: readonly Tensor[],
  work: (matrices: Tensor[], isComplex: boolean, slice: number) => Tensor[],
): Tensor[] {
  const slices = stacks[0].shape[0];
  const results: Tensor[] = [];
  for (let slice = 0; slice < slices; slice += slice < real ? 1 : 2) {
    const parts = slice < real ? 1 : 2;
    const matrices = stacks.map(({ data, shape: [, rows, columns] }) => {
      const run = data.subarray(slice * rows * columns, (slice + parts) * rows * columns);
      return realForm({ data: run, shape: [parts * rows, columns] }, parts === 2);
    });
    work(matrices, parts === 2, slice).forEach((matrix, n) => {
      const [rows, columns] = matrix.shape.map((length) => length / parts);
      results[n] ??= zeros([slices, rows, columns]);
      results[n].data.set(takeSlices(matrix, 1, 0, columns).data, slice * rows * columns);
    });
  }
  return results;
}

/** Gram-Schmidt on the columns, in order, until there are `count`. Unit vectors stand in if too few are independent. */
export function orthonormalColumns(matrix: Tensor, count: number, isComplex: boolean): Tensor {
  const [length, columns] = matrix.shape;
  const candidates = transpose(matrix).data;
  const basis: Tensor[] = [];
  const chosen = zeros([count, length]);
  for (let column = 0, found = 0; found < count && column < columns + length; column++) {
    const vector = zeros([length]);
    if (column < columns) vector.data.set(candidates.subarray(column * length, (column + 1) * length));
    else vector.data[column - columns] = 1;
    const before = norm(vector);
    for (const known of [...basis, ...basis]) {
      const overlap = dot(known, vector);
      for (let n = 0; n < length; n++) vector.data[n] -= overlap * known.data[n];
    }
    if (!(norm(vector) > 1e-7 * before)) continue;
    const unit = scale(vector, 1 / norm(vector));
    chosen.data.set(unit.data, length * found++);
    basis.push(unit, ...(isComplex ? [timesI(unit)] : []));
  }
  return realForm(transpose(chosen), isComplex);
}

/** The leading `count` singular triplets of a real matrix or a real form, with a value for each column. */
export function leadingSvd(matrix: Tensor, count: number, isComplex: boolean): Svd {
  // A real form has each singular value twice, and Gram-Schmidt drops the second vector of each pair.
  const right = orthonormalColumns(svd(matrix).right, count, isComplex);
  const images = multiply(matrix, right);
  const left = orthonormalColumns(takeSlices(images, 1, 0, count), count, isComplex);
  const values = new Float64Array(right.shape[1]);
  for (let n = 0; n < images.data.length; n++) values[n % values.length] += images.data[n] ** 2;
  return { left, values: values.map(Math.sqrt), right };
}
