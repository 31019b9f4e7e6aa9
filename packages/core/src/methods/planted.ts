// Seeded versions of the papers' test problems.
import { qr } from "../arrays/decompositions.js";
import { type ComplexVector, complexZeros } from "../arrays/fft.js";
import { Random } from "../arrays/random.js";
import { range, sizeOf, stridesOf } from "../arrays/shape.js";
import { mapMatrices, orthonormalColumns } from "../arrays/stacks.js";
import { mean } from "../arrays/statistics.js";
import { multiply, norm, rowProducts, scaleSlices, takeSlices, zeros } from "../arrays/tensor.js";
import type { Shape, Tensor } from "../arrays/types.js";
import { InputError } from "../errors.js";
import { sliceGain, tubeTransform } from "../models/transforms.js";
import { type TubalModel, tubal } from "../models/tubal.js";
import { type TuckerModel, tucker } from "../models/tucker.js";
import type { Measurements, QuadraticMeasurements } from "../observations/measurements.js";
import { checkAxes, checkShape, singleRank, tuckerRank } from "./checks.js";
import type { TransformOptions } from "./options.js";

export interface PlantedOptions {
  readonly shape: Shape;
  readonly rank: number;
  /** The largest singular value, which is 1, over the smallest. 1 by default. */
  readonly condition?: number;
  readonly seed?: number;
}

/** Each generator has its own stream, so that one seed may serve them all. */
const stream = (seed: number | undefined, purpose: number): Random => new Random(purpose * 2 ** 32 + (seed ?? 0));

const filled = (shape: Shape, draw: () => number): Tensor => ({ shape, data: zeros(shape).data.map(draw) });
const signs = (shape: Shape, random: Random): Tensor => filled(shape, () => (random.uniform() < 0.5 ? -1 : 1));
const position = (n: number, rank: number): number => n / Math.max(1, rank - 1);
const evenlySpaced = (rank: number, condition = 1): number[] =>
  range(rank).map((n) => 1 - position(n, rank) * (1 - 1 / condition));

function diagonal(values: readonly number[], order: number): Tensor {
  const core = zeros(range(order).map(() => values.length));
  const stride = stridesOf(core.shape).reduce((total, step) => total + step);
  for (const [n, value] of values.entries()) core.data[n * stride] = value;
  return core;
}

/** Orthonormalised random signs as factors, and evenly spaced singular values. */
export function plantedMatrix(options: PlantedOptions & { readonly semidefinite?: boolean }): TuckerModel {
  const { shape, condition, seed, semidefinite } = options;
  checkAxes(shape, 2, "A planted matrix");
  const rank = singleRank(shape, options.rank);
  const random = stream(seed, 1);
  const [left, right] = shape.map((length) => qr(signs([length, rank], random)).q);
  return tucker(diagonal(evenlySpaced(rank, condition), 2), [left, semidefinite ? left : right]);
}

/**
 * Random orthonormal factors and one of the papers' cores: `diagonal`, falling geometrically (robust PCA, the default);
 * `cyclic`, with evenly spaced singular values along the first axis (ScaledGD); or `uniform`, where core and factors
 * are drawn from [0, 1] and the condition is not set (PRGD).
 */
export function plantedTucker(
  options: PlantedOptions & { readonly core?: "diagonal" | "cyclic" | "uniform" },
): TuckerModel {
  const { shape, rank, condition = 1, seed, core: kind = "diagonal" } = options;
  checkShape(shape);
  const ranks = tuckerRank(shape, rank);
  const random = stream(seed, 2);
  const draw = (): number => (kind === "uniform" ? random.uniform() : random.normal());
  const factors = shape.map((length) => qr(filled([length, rank], draw)).q);
  if (kind === "uniform") return tucker(filled(ranks, draw), factors);
  if (kind === "diagonal")
    return tucker(
      diagonal(
        range(rank).map((n) => condition ** -position(n, rank)),
        shape.length,
      ),
      factors,
    );
  const strides = stridesOf(ranks);
  const data = zeros(ranks).data.map((_, cell) =>
    strides.reduce((total, stride) => total + Math.floor(cell / stride), 0) % rank === 0
      ? rank ** (1 - shape.length / 2)
      : 0,
  );
  return tucker(scaleSlices({ data, shape: ranks }, 0, evenlySpaced(rank, condition)), factors);
}

/** Each transformed slice has random singular vectors and the same evenly spaced singular values. */
export function plantedTubal(options: PlantedOptions & TransformOptions): TubalModel {
  const { shape, condition, seed } = options;
  checkAxes(shape, 3, "A planted tubal model");
  const rank = singleRank(shape, options.rank);
  const transform = tubeTransform(shape[2], options.transform);
  const random = stream(seed, 3);
  const values = evenlySpaced(rank, condition);
  const stacks = [0, 1].map((axis) => random.normalTensor([shape[2], shape[axis], rank]));
  const [left, right] = mapMatrices(transform.real, stacks, (factors, isComplex) => {
    const roots = [...values, ...values].map((value) => Math.sqrt(value / sliceGain(transform, isComplex)));
    return factors.map((factor) =>
      scaleSlices(orthonormalColumns(takeSlices(factor, 1, 0, rank), rank, isComplex), 1, roots),
    );
  });
  return tubal(left, right, transform);
}

/** A sum of complex exponentials, of length 2·rows − 1, whose square Hankel matrix has evenly spaced singular values. */
export function plantedSignal(options: Omit<PlantedOptions, "shape"> & { readonly rows: number }): ComplexVector {
  const { rows, condition, seed } = options;
  const random = stream(seed, 4);
  const unused = range(rows);
  const signal = complexZeros(2 * rows - 1);
  for (const value of evenlySpaced(singleRank([rows, rows], options.rank), condition)) {
    const [frequency] = unused.splice(random.integer(unused.length), 1);
    for (let n = 0; n < signal.real.length; n++) {
      const angle = (2 * Math.PI * ((frequency * n) % rows)) / rows;
      signal.real[n] += (value / rows) * Math.cos(angle);
      signal.imaginary[n] += (value / rows) * Math.sin(angle);
    }
  }
  return signal;
}

export interface DamageOptions {
  /** The chance that a value is kept; the others become NaN. */
  readonly observed?: number;
  /** The chance that a value gets an outlier added. */
  readonly corruption?: number;
  /** Outliers are uniform up to this many times the mean magnitude of the values. 1 by default. */
  readonly outlierSize?: number;
  /** The scale of the noise on every value, as a share of their root mean square. */
  readonly noise?: number;
  /** Makes the noise Student's t, not normal. */
  readonly degreesOfFreedom?: number;
  readonly seed?: number;
}

/** Student's t by Bailey's polar method. */
function student(random: Random, freedom: number): number {
  return Math.sqrt(freedom * ((1 - random.uniform()) ** (-2 / freedom) - 1)) * Math.cos(2 * Math.PI * random.uniform());
}

/** A copy of the values with noise, outliers and holes. */
export function damage(values: Float64Array, options: DamageOptions): Float64Array {
  const { observed = 1, corruption = 0, outlierSize = 1, noise = 0, degreesOfFreedom, seed } = options;
  const random = stream(seed, 5);
  const largest = outlierSize * mean(values.map(Math.abs));
  const level = (noise * norm({ data: values, shape: [values.length] })) / Math.sqrt(values.length);
  return values.map((value) => {
    if (random.uniform() >= observed) return Number.NaN;
    const outlier = random.uniform() < corruption ? largest * (2 * random.uniform() - 1) : 0;
    return (
      value + outlier + (level && level * (degreesOfFreedom ? student(random, degreesOfFreedom) : random.normal()))
    );
  });
}

export interface SensingOptions {
  /** How many measurements to take. */
  readonly count: number;
  readonly seed?: number;
}

/** Measurements by a stored matrix of normal numbers with variance 1 / count. */
export function gaussianMeasurements(
  array: Tensor,
  { count, seed }: SensingOptions,
): Measurements & { readonly values: Float64Array; readonly operator: Tensor } {
  const random = stream(seed, 6);
  const cells = sizeOf(array.shape);
  const operator = filled([count, cells], () => random.normal() / Math.sqrt(count));
  return { shape: array.shape, operator, gain: 1, values: multiply(operator, { ...array, shape: [cells, 1] }).data };
}

/** The numbers aᵀ·X·a for standard normal vectors a. */
export function quadraticMeasurements(
  matrix: Tensor,
  { count, seed }: SensingOptions,
): QuadraticMeasurements & { readonly values: Float64Array } {
  const vectors = stream(seed, 7).normalTensor([count, matrix.shape[0]]);
  return { vectors, values: rowProducts(multiply(vectors, matrix), vectors) };
}

export interface PlantedHypergraphOptions {
  /** Members of communities. Vertex v is in community v mod `communities`. */
  readonly vertices: number;
  readonly communities: number;
  /** How many hyperedges to draw among them. */
  readonly hyperedges: number;
  /** Each hyperedge has one of these sizes, [3] by default. */
  readonly sizes?: readonly number[];
  /** The chance that a hyperedge draws from all communities, not from one. */
  readonly mixing?: number;
  /** Further vertices, numbered after the members, that each join about as many hyperedges, with anyone. */
  readonly outliers?: number;
  readonly seed?: number;
}

/** Hyperedges of a block model with outlier vertices. */
export function plantedHypergraph(options: PlantedHypergraphOptions): number[][] {
  const { vertices, communities, hyperedges, sizes = [3], mixing = 0.2, outliers = 0, seed } = options;
  if (!(Math.max(...sizes) <= Math.floor(vertices / communities))) {
    throw new InputError(`A hyperedge of ${Math.max(...sizes)} does not fit in a community; give more vertices`);
  }
  const random = stream(seed, 8);
  const edgeOf = (first: number, stride: number): number[] => {
    const [edge, size, offset] = [new Set([first]), sizes[random.integer(sizes.length)], first % stride];
    while (edge.size < size) edge.add(offset + stride * random.integer(Math.ceil((vertices - offset) / stride)));
    return [...edge];
  };
  const degree = Math.round((hyperedges * mean(sizes)) / vertices);
  return [
    ...range(hyperedges).map(() => edgeOf(random.integer(vertices), random.uniform() < mixing ? 1 : communities)),
    ...range(outliers * degree).map((n) => edgeOf(vertices + (n % outliers), 1)),
  ];
}
