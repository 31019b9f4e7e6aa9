// The CP model, also called PARAFAC or CANDECOMP: a sum of outer products (Kolda and Bader, "Tensor Decompositions and
// Applications", section 3).

import { pseudoInverse } from "../arrays/decompositions.js";
import { entryProducts } from "../arrays/loops.js";
import { range, sizeOf } from "../arrays/shape.js";
import { CHUNK } from "../arrays/slices.js";
import { crossProduct, multiply, scaleSlices, transpose, zeros } from "../arrays/tensor.js";
import type { Cells, Shape, Tensor } from "../arrays/types.js";
import type { DeviceArray, Scope } from "../backend/scope.js";

/** Component r is the outer product of column r of every factor. Factor k is (length of axis k) x rank. */
export interface CpModel {
  readonly kind: "cp";
  readonly factors: readonly Tensor[];
}

export const cp = (factors: readonly Tensor[]): CpModel => ({ kind: "cp", factors });

export const rankOfCp = ({ factors }: CpModel): number => factors[0].shape[1];

const shapeOfCp = ({ factors }: CpModel): number[] => factors.map((factor) => factor.shape[0]);

/** The entrywise product of rank x rank matrices. Of none, it is all ones. */
export function hadamard(matrices: readonly Tensor[], rank: number): Tensor {
  const product = zeros([rank, rank]);
  product.data.fill(1);
  for (const { data } of matrices) entryProducts(product.data, product.data, data);
  return product;
}

export const gramsOf = (factors: readonly Tensor[]): Tensor[] => factors.map((factor) => crossProduct(factor, factor));

export function columnNorms({ data, shape: [rows, rank] }: Tensor): Float64Array {
  const squares = new Float64Array(rank);
  for (let row = 0, at = 0; row < rows; row++) for (let r = 0; r < rank; r++, at++) squares[r] += data[at] * data[at];
  return squares.map(Math.sqrt);
}

/** The Khatri-Rao product of two matrices: row (i, j) is the entrywise product of their rows i and j. */
function khatriRaoPair(
  { data: first, shape: [outer, rank] }: Tensor,
  { data: second, shape: [inner] }: Tensor,
): Tensor {
  const data = new Float64Array(outer * inner * rank);
  for (let i = 0, at = 0; i < first.length; i += rank)
    for (let j = 0; j < second.length; j += rank)
      for (let r = 0; r < rank; r++) data[at++] = first[i + r] * second[j + r];
  return { data, shape: [outer * inner, rank] };
}

const khatriRao = (factors: readonly Tensor[]): Tensor => factors.reduce(khatriRaoPair);

/** The gradient by each factor, given that by their Khatri-Rao product. */
export function pullBackKhatriRao(factors: readonly Tensor[], gradient: Tensor): Tensor[] {
  if (factors.length === 1) return [gradient];
  const [earlier, last] = [factors.slice(0, -1), factors[factors.length - 1]];
  const product = khatriRao(earlier);
  const [byProduct, byLast] = [zeros(product.shape), zeros(last.shape)];
  const [rank, first, second, slopes] = [last.shape[1], product.data, last.data, gradient.data];
  const [byFirst, bySecond] = [byProduct.data, byLast.data];
  for (let i = 0, at = 0; i < first.length; i += rank) {
    for (let j = 0; j < second.length; j += rank) {
      for (let r = 0; r < rank; r++, at++) {
        byFirst[i + r] += slopes[at] * second[j + r];
        bySecond[j + r] += slopes[at] * first[i + r];
      }
    }
  }
  return [...pullBackKhatriRao(earlier, byProduct), byLast];
}

/** How many axes to take as rows, so that the array is as square a matrix as it can be, and rather tall than wide. */
export function rowAxes(shape: Shape): number {
  const sides = (count: number): number => sizeOf(shape.slice(0, count)) + sizeOf(shape.slice(count));
  return range(shape.length - 1).reduce((best, n) => (sides(n + 1) <= sides(best) ? n + 1 : best), 1);
}

/** The model as the product of two matrices: rows x rank, and rank x columns. */
export function asMatrices(model: CpModel): [left: Tensor, right: Tensor] {
  const count = rowAxes(shapeOfCp(model));
  return [khatriRao(model.factors.slice(0, count)), transpose(khatriRao(model.factors.slice(count)))];
}

/** The model's value at every cell. */
export function expandCp(scope: Scope, model: CpModel): DeviceArray {
  const [left, right] = asMatrices(model).map((matrix) => scope.upload(matrix));
  return { buffer: scope.multiply(left, right).buffer, shape: shapeOfCp(model) };
}

/** Each component's value at some cells, as cells x rank. */
export function componentsAt(model: CpModel, { indices }: Pick<Cells, "indices">): Float64Array {
  const rank = rankOfCp(model);
  const terms = new Float64Array(indices[0].length * rank).fill(1);
  for (const [axis, { data }] of model.factors.entries()) {
    const along = indices[axis];
    for (let n = 0, to = 0; n < along.length; n++)
      for (let r = 0, from = along[n] * rank; r < rank; r++) terms[to++] *= data[from + r];
  }
  return terms;
}

/** The model's value at some cells. */
export function cpAt(model: CpModel, { indices }: Cells): Float64Array {
  const [rank, values] = [rankOfCp(model), new Float64Array(indices[0].length)];
  for (let start = 0; start < values.length; start += CHUNK) {
    const terms = componentsAt(model, { indices: indices.map((along) => along.subarray(start, start + CHUNK)) });
    for (let at = 0, n = start; at < terms.length; n++) for (let r = 0; r < rank; r++) values[n] += terms[at++];
  }
  return values;
}

/** The chosen components, in that order. */
export function pickComponents({ factors }: CpModel, chosen: readonly number[]): CpModel {
  const count = chosen.length;
  return cp(
    factors.map(({ data, shape: [rows, rank] }) => ({
      data: new Float64Array(rows * count).map((_, n) => data[Math.floor(n / count) * rank + chosen[n % count]]),
      shape: [rows, count],
    })),
  );
}

/** The norm of each component. */
export const weightsOf = ({ factors }: CpModel): Float64Array =>
  factors.map(columnNorms).reduce((product, norms) => entryProducts(product, product, norms));

/** The factor with columns of length 1. Columns of zeros stay. */
export const unitColumns = (factor: Tensor): Tensor =>
  scaleSlices(
    factor,
    1,
    columnNorms(factor).map((length) => (length > 0 ? 1 / length : 0)),
  );

/** The cosine between each two components. */
const cosinesOf = (model: CpModel): Tensor => hadamard(gramsOf(model.factors.map(unitColumns)), rankOfCp(model));

/** The energy that is lost with each component, if the others are reweighted to stand in for it. */
export function energiesOf(model: CpModel): Float64Array {
  const { data: inverse } = pseudoInverse(cosinesOf(model), 1e-12);
  return weightsOf(model).map((weight, r) => weight ** 2 / inverse[r * (rankOfCp(model) + 1)]);
}

export function weakestFirst(model: CpModel): number[] {
  const energies = energiesOf(model);
  return range(energies.length).sort((a, b) => energies[a] - energies[b]);
}

/** Sweeps of alternating least squares from one model to another. They need no data, only products of the factors. */
const MERGING_SWEEPS = 20;

/** The model without a component, whose share the others take over as far as they can. */
export function withoutComponent(model: CpModel, component: number): CpModel {
  const rank = rankOfCp(model) - 1;
  const factors = [...pickComponents(model, range(rank + 1).toSpliced(component, 1)).factors];
  for (const axis of range(MERGING_SWEEPS * factors.length).map((turn) => turn % factors.length)) {
    const others = factors.toSpliced(axis, 1).map(unitColumns);
    const overlaps = others
      .map((factor, n) => crossProduct(model.factors.toSpliced(axis, 1)[n], factor))
      .reduce((product, { data, shape }) => ({ data: entryProducts(data, product.data, data), shape }));
    const solved = multiply(model.factors[axis], multiply(overlaps, pseudoInverse(hadamard(gramsOf(others), rank))));
    factors.splice(0, factors.length, ...others.toSpliced(axis, 0, solved));
  }
  return cp(factors);
}

/** The usual form: columns of length 1, the largest weight first, and columns that sum to 0 or more but on the first axis. */
export function weighted(model: CpModel): { weights: Float64Array; factors: Tensor[] } {
  const sizes = weightsOf(model);
  const sorted = pickComponents(
    model,
    range(sizes.length).sort((a, b) => sizes[b] - sizes[a]),
  );
  const [first, ...others] = sorted.factors.map(unitColumns);
  const signs = others.map(({ data }) => {
    const sums = new Float64Array(sizes.length);
    for (let n = 0; n < data.length; n++) sums[n % sums.length] += data[n];
    return sums.map((total) => (total < 0 ? -1 : 1));
  });
  const carried = sizes.map((_, r) => signs.reduce((product, along) => product * along[r], 1));
  const factors = [scaleSlices(first, 1, carried), ...others.map((factor, n) => scaleSlices(factor, 1, signs[n]))];
  return { weights: weightsOf(sorted), factors };
}

/** Below this cosine, the usual rule of thumb calls two components degenerate. */
const DEGENERATE = -0.85;

/** The pairs of components that are nearly each other's negative, with their cosine. */
export function cancellingPairs(model: CpModel): { pair: [number, number]; cosine: number }[] {
  const rank = rankOfCp(model);
  const { data } = cosinesOf(model);
  return range(rank)
    .flatMap((b) => range(b).map((a) => ({ pair: [a, b] as [number, number], cosine: data[a * rank + b] })))
    .filter(({ cosine }) => cosine < DEGENERATE);
}
