import { qr, symmetricEigen } from "../arrays/decompositions.js";
import type { Random } from "../arrays/random.js";
import { add, crossProduct, joinSlices, multiply, scaleSlices, takeSlices } from "../arrays/tensor.js";
import type { Tensor } from "../arrays/types.js";
import type { Unfoldings } from "../observations/observations.js";

export interface DirectionOptions {
  readonly axis: number;
  /** The length of the axis. */
  readonly length: number;
  readonly count: number;
  readonly random: Random;
  /** Leaves out the Gram matrix's diagonal, which holes and outliers inflate. */
  readonly deleteDiagonal?: boolean;
  /** Orthonormal columns to stay orthogonal to. */
  readonly avoid?: Tensor;
  /** Products with the Gram matrix. More are more accurate. */
  readonly passes?: number;
}

export interface Directions {
  /** Orthonormal columns. */
  readonly vectors: Tensor;
  /** Their eigenvalues, largest first. */
  readonly values: Float64Array;
}

/** The leading eigenvectors of an unfolding's Gram matrix, from a block Krylov space. */
export async function leadingDirections(unfoldings: Unfoldings, options: DirectionOptions): Promise<Directions> {
  const { axis, length, count, random, deleteDiagonal = false, avoid, passes = 4 } = options;
  const diagonal = deleteDiagonal ? await unfoldings.gramDiagonal(axis) : undefined;
  const avoided = avoid?.shape[1] ?? 0;
  let known = avoid ?? { data: new Float64Array(0), shape: [length, 0] };
  let images: Tensor = { data: new Float64Array(0), shape: [length, 0] };
  let block = random.normalTensor([length, Math.min(count + 2, length - avoided)]);
  for (let pass = 0; pass < passes && known.shape[1] < length; pass++) {
    block = orthonormalComplement(
      known,
      takeSlices(block, 1, 0, Math.min(block.shape[1], length - known.shape[1])),
      random,
    );
    known = joinSlices(known, block, 1);
    const image = await unfoldings.gramTimes(axis, block);
    block = diagonal ? add(image, scaleSlices(block, 0, diagonal), -1) : image;
    images = joinSlices(images, block, 1);
  }
  const basis = takeSlices(known, 1, avoided, known.shape[1]);
  const { values, vectors } = symmetricEigen(crossProduct(basis, images));
  return { vectors: multiply(basis, takeSlices(vectors, 1, 0, count)), values: values.slice(0, count) };
}

/** Orthonormal columns that span what `block` adds to the orthonormal `known`. Random ones stand in if that is less. */
export function orthonormalComplement(known: Tensor, block: Tensor, random: Random): Tensor {
  const offKnown = (columns: Tensor): Tensor => add(columns, multiply(known, crossProduct(known, columns)), -1);
  // A trace of noise keeps the columns independent; the second round removes what rounding left of `known`.
  const size = block.data.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0) || 1;
  const noisy = add(block, random.normalTensor(block.shape), 1e-13 * size);
  return qr(offKnown(qr(offKnown(noisy)).q)).q;
}
