import { range } from "../arrays/shape.js";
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

/** The Fourier transform, the orthonormal cosine transform, or a real matrix Φ with Φ·Φᵀ a multiple of the identity. */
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

function given({ data, shape }: NdArray, length: number): TubeTransform {
  if (shape.length !== 2 || shape[0] !== length || shape[1] !== length || data.length !== length * length) {
    throw new InputError(
      `The transform is ${shape.join(" x ")}; give a ${length} x ${length} matrix, like the last axis`,
    );
  }
  const raw = { data: asFloat64(data), shape };
  const gain = norm(raw) / Math.sqrt(length);
  const matrix = scale(raw, 1 / gain);
  if (!(norm(add(multiply(matrix, transpose(matrix)), identity(length), -1)) < 1e-5)) {
    throw new InputError("The transform is not orthogonal; give a matrix with orthogonal rows of equal length");
  }
  return { matrix, real: length, gain };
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
