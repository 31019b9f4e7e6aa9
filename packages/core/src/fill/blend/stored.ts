// A blend as named arrays. Each member's own have the prefix `fit0_`, `fit1_` and so on.

import { range } from "../../arrays/shape.js";
import type { Tensor } from "../../arrays/types.js";
import type { Learned, Model } from "../estimators/estimator.js";
import { loadModel } from "../estimators/list.js";
import { damaged, KIND, type SavedArrays, SavedReader, wholeNumbers } from "../estimators/saved.js";
import { profileOf } from "../holdout/cycle.js";
import type { Problem } from "../holdout/problem.js";
import { DEPTHS, type Layout } from "../holdout/strata.js";
import { tableAlong } from "../holdout/table.js";
import type { Mix, Mixed } from "./members.js";
import type { Weights } from "./weights.js";

/** One model of a kind that format 1 knows is stored as it was there. */
export function learnedOfMix(
  { members, weights, axis }: Mix,
  { estimates, expected }: Mixed,
  problem: Problem,
): Learned {
  const { shape } = problem.grid;
  const save = (): SavedArrays => {
    const own = estimates.map(({ learned }) => learned.save());
    if (own.length === 1 && !members[0].period && own[0].kind.data[0] <= KIND.shrinkage) return own[0];
    const entries = members.flatMap(({ period }, n) => {
      const table = tableAlong(shape, problem.timeAxes[0] ?? 0);
      const cycle = period
        ? {
            fold_axis: wholeNumbers([table.axis]),
            fold_profile: profileOf(table.read(expected), table.series, [period]),
          }
        : {};
      return Object.entries({ ...own[n], ...cycle }).map(([name, array]) => [`fit${n}_${name}`, array]);
    });
    return { ...Object.fromEntries(entries), blend_weights: weights, blend_axis: wholeNumbers([axis]) };
  };
  return members.length === 1 && !members[0].period ? { ...estimates[0].learned, save } : { save };
}

export interface StoredMember {
  readonly model: Model;
  /** If the time axis was folded: which it is, and the usual cycle, by which new rows find their place in it. */
  readonly fold?: { readonly axis: number; readonly profile: Tensor };
}

export interface StoredBlend {
  /** The model of format 1. It takes the new slices that the members cannot. */
  readonly plain: Model;
  readonly mix?: Layout & { readonly members: readonly StoredMember[]; readonly weights: Weights };
}

function loadMember(whole: SavedReader, prefix: string): StoredMember {
  const { shape, arrays } = whole;
  const own = Object.entries(arrays).filter(([name]) => name.startsWith(prefix));
  const readerFor = (lengths: readonly number[]): SavedReader =>
    new SavedReader({
      ...Object.fromEntries(own.map(([name, array]) => [name.slice(prefix.length), array])),
      shape: wholeNumbers(lengths),
      loss: arrays.loss,
    });
  if (!arrays[`${prefix}fold_axis`] && !arrays[`${prefix}fold_profile`]) return { model: loadModel(readerFor(shape)) };
  const [axis] = whole.positions(`${prefix}fold_axis`, shape.length, 1);
  const profile = whole.read(`${prefix}fold_profile`, undefined, tableAlong(shape, axis).series);
  const [period] = profile.shape;
  return {
    model: loadModel(readerFor(shape.toSpliced(axis, 1, Math.ceil(shape[axis] / period), period))),
    fold: { axis, profile },
  };
}

export function loadBlend(saved: SavedReader): StoredBlend {
  const plain = loadModel(saved);
  if (!saved.arrays.blend_weights && !saved.arrays.blend_axis) return { plain };
  const weights = saved.read("blend_weights", undefined, DEPTHS, undefined);
  const [[axis], [series, , count]] = [saved.positions("blend_axis", saved.shape.length, 1), weights.shape];
  if (count === 0 || ![1, tableAlong(saved.shape, axis).series].includes(series)) throw damaged("blend_weights");
  return { plain, mix: { axis, series, weights, members: range(count).map((n) => loadMember(saved, `fit${n}_`)) } };
}
