import { extendBasis, symmetricEigen } from "../arrays/decompositions.js";
import type { Random } from "../arrays/random.js";
import { add, crossProduct, joinSlices, multiply, scaleSlices, takeSlices, zeros } from "../arrays/tensor.js";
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
  const { axis, length, count, random, deleteDiagonal = false, avoid = zeros([length, 0]), passes = 4 } = options;
  const diagonal = deleteDiagonal ? await unfoldings.gramDiagonal(axis) : undefined;
  const imageOf = async (probe: Tensor): Promise<Tensor> => {
    const image = await unfoldings.gramTimes(axis, probe);
    return diagonal ? add(image, scaleSlices(probe, 0, diagonal), -1) : image;
  };
  const avoided = avoid.shape[1];
  let [known, images] = [avoid, zeros([length, 0])];
  // The random probe itself would add little to the space, and much to the algebra on it.
  let block = await imageOf(random.normalTensor([length, Math.min(count + 2, length - avoided)]));
  for (let pass = 1; pass < Math.max(2, passes) && known.shape[1] < length; pass++) {
    const first = known.shape[1];
    known = extendBasis(known, takeSlices(block, 1, 0, Math.min(block.shape[1], length - first)));
    block = await imageOf(takeSlices(known, 1, first, known.shape[1]));
    images = joinSlices(images, block, 1);
  }
  const basis = takeSlices(known, 1, avoided, known.shape[1]);
  const { values, vectors } = symmetricEigen(crossProduct(basis, images));
  return { vectors: multiply(basis, takeSlices(vectors, 1, 0, count)), values: values.slice(0, count) };
}
