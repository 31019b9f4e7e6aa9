import type { Learned } from "../estimator.js";
import { code, KIND, perAxis, type SavedReader, scalar, vector, wholeNumbers } from "../saved.js";
import { LONGEST_FULL_AXIS, TERM_COUNT } from "./axis-terms.js";
import type { ShrinkageModel } from "./fit.js";

export const learnedOf = ({ patterns, weights, clip, onRoots, mean }: ShrinkageModel): Learned => ({
  save: () => ({
    kind: code(KIND.shrinkage),
    ...perAxis("patterns", patterns),
    ...perAxis("alone", weights.alone.map(vector)),
    ...perAxis("together", weights.together.map(vector)),
    interaction: scalar(weights.interaction),
    clip: scalar(clip),
    on_roots: code(Number(onRoots)),
    ...(mean && { mean_picture: { data: mean.data, shape: mean.shape }, mean_axis: wholeNumbers([mean.axis]) }),
  }),
});

export function readShrinkage(saved: SavedReader): ShrinkageModel | undefined {
  if (saved.number("kind") !== KIND.shrinkage) return undefined;
  const patterns = saved.shape.map(
    (length, axis) =>
      saved.arrays[`patterns_${axis}`] &&
      saved.read(`patterns_${axis}`, length, length <= LONGEST_FULL_AXIS ? length : undefined),
  );
  const [alone, together] = ["alone", "together"].map((name) => saved.slices(name, TERM_COUNT));
  const weights = { alone, together, interaction: saved.number("interaction") };
  const [axis] = saved.arrays.mean_picture ? saved.positions("mean_axis", saved.shape.length, 1) : [];
  const mean = axis === undefined ? undefined : { ...saved.read("mean_picture", ...saved.shape.with(axis, 1)), axis };
  return { patterns, weights, mean, clip: saved.number("clip"), onRoots: saved.number("on_roots") === 1 };
}
