// A sum of one offset per slice and a few products of one factor per slice, by variational Bayes with every number
// independent (Kim and Choi 2014). Each term's prior is learned, so terms that the cells do not support fade away.

import type { Random } from "../../../arrays/random.js";
import { range } from "../../../arrays/shape.js";
import { mean, sum } from "../../../arrays/statistics.js";
import type { CoordinateList } from "../../../arrays/types.js";

/** A term's numbers along one axis: their means, their mean squares, and the prior that they share. */
interface Side {
  readonly axis: number;
  readonly means: Float64Array;
  readonly squares: Float64Array;
  centre: number;
  variance: number;
}

/** The product of its sides. An offset has one side only. */
type Term = readonly Side[];

export interface Factorization {
  readonly terms: readonly Term[];
  noise: number;
}

export function initial(
  { shape, values }: CoordinateList,
  axes: readonly number[],
  rank: number,
  random: Random,
): Factorization {
  const centre = mean(values);
  const noise = mean(values.map((value) => (value - centre) ** 2)) + 1e-12;
  const side = (axis: number, level: number, variance: number): Side => {
    const means = new Float64Array(shape[axis]).map(() => level + 0.3 * Math.sqrt(variance) * random.normal());
    return { axis, means, squares: means.map((value) => value ** 2), centre: level, variance };
  };
  const offsets = axes.map((axis) => [side(axis, centre / axes.length, noise / 4)]);
  const products = range(rank).map(() => axes.map((axis) => side(axis, 0, (noise / rank) ** (1 / axes.length))));
  return { terms: [...offsets, ...products], noise: noise / 8 };
}

/** Each cell's product of the sides' means or mean squares. */
function product(
  sides: Term,
  of: "means" | "squares",
  indices: readonly Int32Array[],
  out: Float64Array,
): Float64Array {
  out.fill(1);
  for (const side of sides) {
    const [values, along] = [side[of], indices[side.axis]];
    for (let n = 0; n < out.length; n++) out[n] *= values[along[n]];
  }
  return out;
}

export function valuesAt({ terms }: Factorization, indices: readonly Int32Array[]): Float64Array {
  const [total, own] = [new Float64Array(indices[0].length), new Float64Array(indices[0].length)];
  for (const term of terms) {
    product(term, "means", indices, own);
    for (let n = 0; n < total.length; n++) total[n] += own[n];
  }
  return total;
}

/** Misfits beyond so many noise levels count less, as under Huber's loss. */
const CLIP = 3;

/** Updates every side once, in place. Returns what each cell would be taken for without its own pull on the model. */
export function sweep(model: Factorization, { indices, values }: CoordinateList, learnsNoise: boolean): Float64Array {
  const count = values.length;
  const misfits = valuesAt(model, indices).map((value, n) => values[n] - value);
  const weights = misfits.map((misfit) => Math.min(1, (CLIP ** 2 * model.noise) / misfit ** 2) / model.noise);
  const [means, squares, doubts] = range(3).map(() => new Float64Array(count));
  for (const term of model.terms)
    for (const side of term) {
      const [others, along] = [term.filter((other) => other !== side), indices[side.axis]];
      product(others, "means", indices, means);
      product(others, "squares", indices, squares);
      const old = side.means.slice();
      const [pulls, stiffness] = [side.centre, 1].map((value) =>
        new Float64Array(old.length).fill(value / side.variance),
      );
      for (let n = 0; n < count; n++) {
        pulls[along[n]] += weights[n] * means[n] * (misfits[n] + means[n] * old[along[n]]);
        stiffness[along[n]] += weights[n] * squares[n];
      }
      for (let slice = 0; slice < old.length; slice++) {
        side.means[slice] = pulls[slice] / stiffness[slice];
        side.squares[slice] = side.means[slice] ** 2 + 1 / stiffness[slice];
      }
      for (let n = 0; n < count; n++) {
        misfits[n] -= means[n] * (side.means[along[n]] - old[along[n]]);
        doubts[n] += means[n] ** 2 / stiffness[along[n]];
      }
      side.centre = mean(side.means);
      side.variance = Math.max(mean(side.squares) - side.centre ** 2, 1e-12);
    }
  if (learnsNoise) model.noise *= sum(misfits.map((misfit, n) => weights[n] * (misfit ** 2 + doubts[n]))) / count;
  model.noise += 1e-12;
  return misfits.map((misfit, n) => values[n] - misfit / Math.max(0.2, 1 - weights[n] * doubts[n]));
}
