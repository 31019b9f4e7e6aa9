import { range, sizeOf } from "../arrays/shape.js";
import { add, asFloat64, identity, multiply, norm, scale, transpose, zeros } from "../arrays/tensor.js";
import type { NdArray, Tensor } from "../arrays/types.js";
import { InputError } from "../errors.js";

/** The transform along the last axis that defines a t-product, as a real orthogonal matrix. */
export interface TubeTransform {
  /** Each row gives one slice of the transformed array. */
  readonly matrix: Tensor;
  /** The first so many slices are real. The others pair up as real and imaginary parts. */
  readonly real: number;
  /** The transform as defined is this many times `matrix`, and √2 less on the pairs, whose conjugates are left out. */
  readonly gain: number;
}

/**
 * The Fourier transform, the orthonormal cosine transform, or a matrix Φ with Φ·Φᴴ a multiple of the identity. A complex
 * Φ has a third axis, for the real and the imaginary part.
 */
export type TransformChoice = "dft" | "dct" | NdArray;

/** The transform as defined over `matrix`, for a real slice or a complex pair. */
export const sliceGain = ({ gain }: TubeTransform, isComplex: boolean): number =>
  isComplex ? gain / Math.SQRT2 : gain;

const LONGEST_TUBE = 4096;

function matrixOf(length: number, rows: readonly ((position: number) => number)[]): Tensor {
  const matrix = zeros([length, length]);
  for (let n = 0; n < matrix.data.length; n++) matrix.data[n] = rows[Math.floor(n / length)](n % length);
  return matrix;
}

function fourier(length: number): TubeTransform {
  const angle = (frequency: number, position: number): number =>
    (2 * Math.PI * ((frequency * position) % length)) / length;
  const selfConjugate = length % 2 === 0 ? [0, length / 2] : [0];
  const rows = [
    ...selfConjugate.map((frequency) => (at: number) => Math.cos(angle(frequency, at))),
    ...range(Math.floor((length - 1) / 2)).flatMap((pair) => [
      (at: number) => Math.SQRT2 * Math.cos(angle(pair + 1, at)),
      (at: number) => -Math.SQRT2 * Math.sin(angle(pair + 1, at)),
    ]),
  ];
  const gain = Math.sqrt(length);
  return { matrix: scale(matrixOf(length, rows), 1 / gain), real: selfConjugate.length, gain };
}

function cosine(length: number): TubeTransform {
  const rows = range(length).map(
    (frequency) => (at: number) =>
      Math.sqrt((frequency === 0 ? 1 : 2) / length) * Math.cos((Math.PI * frequency * (at + 0.5)) / length),
  );
  return { matrix: matrixOf(length, rows), real: length, gain: 1 };
}

/**
 * The rows of a complex matrix as real ones: first those that are real, then the two parts of one row of each conjugate
 * pair. Without such pairs the t-product of real arrays would be complex.
 */
function realRows(entries: Float64Array, length: number): { data: Float64Array; real: number } {
  const rows = range(length).map((row) => entries.subarray(2 * length * row, 2 * length * (row + 1)));
  const slack = 1e-6 * Math.hypot(...rows[0]);
  const partners = rows.map((row) =>
    rows.findIndex((other) => row.every((value, n) => Math.abs(value - (n % 2 ? -other[n] : other[n])) <= slack)),
  );
  if (partners.includes(-1)) {
    throw new InputError(
      `Row ${partners.indexOf(-1)} of the transform has no conjugate row; for real data, each row must be real or have one`,
    );
  }
  const part = (row: number, offset: number, factor: number): number[] =>
    range(length).map((n) => factor * rows[row][2 * n + offset]);
  const real = range(length).filter((row) => partners[row] === row);
  const paired = range(length).filter((row) => partners[row] > row);
  const data = Float64Array.from([
    ...real.flatMap((row) => part(row, 0, 1)),
    ...paired.flatMap((row) => [...part(row, 0, Math.SQRT2), ...part(row, 1, Math.SQRT2)]),
  ]);
  return { data, real: real.length };
}

function given({ data: entries, shape }: NdArray, length: number): TubeTransform {
  const isComplex = shape.length === 3;
  if (shape.join() !== [length, length, ...(isComplex ? [2] : [])].join() || entries.length !== sizeOf(shape)) {
    throw new InputError(
      `The transform is ${shape.join(" x ")}; give a ${length} x ${length} matrix, like the last axis, or ${length} x ${length} x 2 for a complex one`,
    );
  }
  const { data, real } = isComplex ? realRows(asFloat64(entries), length) : { data: asFloat64(entries), real: length };
  const raw = { data, shape: [length, length] };
  const gain = norm(raw) / Math.sqrt(length);
  const matrix = scale(raw, 1 / gain);
  if (
    data.length !== length * length ||
    !(norm(add(multiply(matrix, transpose(matrix)), identity(length), -1)) < 1e-5)
  ) {
    throw new InputError("The transform is not orthogonal; give a matrix with orthogonal rows of equal length");
  }
  return { matrix, real, gain };
}

export function tubeTransform(length: number, choice: TransformChoice = "dft"): TubeTransform {
  if (length > LONGEST_TUBE) {
    throw new InputError(
      `The tubal model takes a last axis of up to ${LONGEST_TUBE}, not ${length}; use the Tucker model`,
    );
  }
  if (choice === "dft") return fourier(length);
  if (choice === "dct") return cosine(length);
  if (typeof choice === "object") return given(choice, length);
  throw new InputError(`There is no transform "${choice}"; use "dft", "dct" or a matrix`);
}
