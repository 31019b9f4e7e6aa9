import { entryProducts } from "../../../arrays/loops.js";
import { joined } from "../../../arrays/permute.js";
import type { Random } from "../../../arrays/random.js";
import type { SliceValues } from "../../../arrays/slices.js";
import { zeros } from "../../../arrays/tensor.js";
import type { Tensor } from "../../../arrays/types.js";
import type { Expression } from "../../../backend/expression.js";
import { loop } from "../../../loops/index.js";
import type { Loss } from "../../../losses/loss.js";
import type { Evaluation } from "../../../solvers/quasi-newton.js";

/** A loss at one noise level, with what a solver needs to know of it. */
export interface WeightedLoss extends Loss {
  /** Each cell's weight in the least-squares problem that approximates the loss. */
  readonly weight: Expression;
  /** The noise variance, in the loss's units. It sets how much weak directions are shrunk. */
  readonly variance: number;
}

/** The models near one model, as flat vectors, with their loss plus shrinkage penalty. */
export interface Chart<Model> {
  readonly start: Evaluation & { readonly point: Tensor };
  /** The model's squared norm, times the mean weight of a cell. */
  readonly energy: number;
  modelAt(point: Tensor): Model;
  evaluate(point: Tensor): Promise<Evaluation>;
  precondition(gradient: Tensor): Tensor;
  /** The most that a step changes any one slice, as a root mean square over its cells. */
  largestMove(step: Tensor): number;
}

/** What stands out of the residual's noise. `flat`: many directions of like strength, so each alone explains little. */
export type Evidence = "none" | "some" | "flat";

export interface Growth<Model> {
  readonly model: Model;
  readonly evidence: Evidence;
}

/** Some slices along one axis. */
export interface Slices {
  readonly axis: number;
  readonly indices: readonly number[];
}

/** A model with one direction fewer. */
export interface Smaller<Model> {
  readonly model: Model;
  /** The root mean square that the weakest direction along that axis added to the cells. */
  readonly weakest: number;
  /** Set if that direction was all but confined to these slices. */
  readonly slice?: Slices;
  /** No slice of an ordinary model would have so much of a direction. */
  readonly standsOut?: boolean;
  /** At least this much of that direction lies in the other slices, in the units of `weakest`. */
  readonly elsewhere?: number;
}

export interface GrowthOptions {
  readonly limit: readonly number[];
  readonly random: Random;
  /** Add one direction along every axis, whatever the residual suggests. */
  readonly isCareful?: boolean;
  /** The share of a scaled gradient step that the new directions start with. */
  readonly step: number;
}

/** A kind of low-rank model, bound to the data that it is fitted to. */
export interface ModelSpace<Model> {
  readonly zero: Model;
  /** The model that has this value at every cell. */
  constant(value: number): Model;
  rankOf(model: Model): readonly number[];
  /** The model's values at the cells by which fits are judged. */
  predict(model: Model): Promise<Float64Array>;
  /** Costs one pass over the data. */
  chart(model: Model, loss: WeightedLoss): Promise<Chart<Model>>;
  /** Adds the residual's strongest directions, at least one. Undefined if the rank is at the limit. */
  grow(model: Model, loss: WeightedLoss, options: GrowthOptions): Promise<Growth<Model> | undefined>;
  /** For each way to lower the rank, what drops the weakest direction. It returns undefined at rank 1. */
  readonly reductions: readonly ((model: Model) => Model | undefined)[];
  /** How many numbers it takes to give a model of this rank. */
  freedom(model: Model): number;
  /** How many of the model's numbers belong to one slice alone, for each axis. */
  unknowns(model: Model): readonly number[];
  /** A formula's sum over the observed cells of each slice. Costs one pass over the data. */
  tally(model: Model, loss: Loss, formula: Expression): Promise<SliceValues>;
  /** Fits each slice so that most of its cells are within the tolerance. The same model if that fails for all. */
  refitSlices?(model: Model, slices: Slices, tolerance: number, random: Random): Promise<Model>;
  /** Fits the slices whose unfitted cells agree with each other. The same model if none can fit more cells. */
  refitStranded?(model: Model, tolerance: number, random: Random): Promise<Model>;
  /** The model without each direction that may be spare. */
  smaller(model: Model): Iterable<Smaller<Model>>;
  /** The same for directions on several slices, which cost more to find and show only in an exact fit. */
  withoutConfined?(model: Model): Iterable<Smaller<Model>>;
  /** The same model with its strongest directions first, as `reductions` needs. */
  sorted(model: Model): Model;
}

/** Directions that are looked at in one growth. */
export const PROBED_DIRECTIONS = 8;
/** A direction this much weaker in energy than the strongest waits until that one is fitted. */
const WEAKEST_SHARE = 0.1;
const FLAT_SHARE = 0.4;

/** Judges the probed directions by their energies, largest first, and the most that noise would reach. */
export function weighDirections(energies: ArrayLike<number>, noise: number): { count: number; evidence: Evidence } {
  const significant = Array.from(energies).filter((energy) => energy > noise);
  const count = significant.filter((energy) => energy >= WEAKEST_SHARE * energies[0]).length;
  const isFlat = significant.length >= PROBED_DIRECTIONS && energies[energies.length - 1] > FLAT_SHARE * energies[0];
  return { count, evidence: isFlat ? "flat" : count > 0 ? "some" : "none" };
}

export function pack(parts: readonly Tensor[]): Tensor {
  const data = joined(parts.map((part) => part.data));
  return { data, shape: [data.length] };
}

/** Views of a packed vector, shaped like the given parts. */
export function unpack(packed: Tensor, like: readonly Tensor[]): Tensor[] {
  let end = 0;
  return like.map(({ data, shape }) => {
    end += data.length;
    return { data: packed.data.subarray(end - data.length, end), shape };
  });
}

/** The product of two tensors of one shape, entry by entry. */
export function times({ data, shape }: Tensor, other: Tensor): Tensor {
  return { data: entryProducts(new Float64Array(data.length), data, other.data), shape };
}

/**
 * `largestMove` for one factor, whose rows run along its second-last axis. `energies` holds, for each of its columns,
 * the energy of the slice that a 1 there makes.
 */
export function largestRowMove({ data, shape }: Tensor, energies: Float64Array, cells: number): number {
  const [rows, rank] = shape.slice(-2);
  return Math.sqrt((largestRowEnergy(data, rows, rank, energies) * rows) / cells);
}

const largestRowEnergy = loop((data: Float64Array, rows: number, rank: number, energies: Float64Array): number => {
  const moves = new Float64Array(rows);
  for (let entry = 0, first = 0; entry < data.length; first += rank) {
    for (let row = 0; row < rows; row++)
      for (let j = 0; j < rank; j++) moves[row] += data[entry++] ** 2 * energies[first + j];
  }
  let largest = 0;
  for (let row = 0; row < rows; row++) if (moves[row] > largest) largest = moves[row];
  return largest;
});

const addPulls = loop(
  (gradient: Float64Array, point: Float64Array, centre: Float64Array, ridge: Float64Array): number => {
    let penalty = 0;
    for (let n = 0; n < gradient.length; n++) {
      const move = point[n] - centre[n];
      gradient[n] += ridge[n] * move;
      penalty += ridge[n] * move * move;
    }
    return penalty;
  },
);

/** Adds the penalty ½ Σ ridge · (point − centre)² to a loss, whose gradient it takes over. */
export function withRidge(
  { value, gradient }: Evaluation,
  point: Tensor,
  ridge: Tensor,
  centre = zeros(point.shape),
): Evaluation {
  return { value: value + addPulls(gradient.data, point.data, centre.data, ridge.data) / 2, gradient };
}
