// Complete binary trees of a fixed depth, whose values add up.

import type { Tensor } from "../../arrays/types.js";

/**
 * A row for each tree: the feature that it multiplies or −1; from 2 on, the feature and threshold of nodes 1, 2 and so
 * on, whose children are 2n and 2n + 1; then the leaves.
 */
export type Forest = Tensor;

export const DEPTH = 4;
export const LEAVES = 2 ** DEPTH;
export const TREE_LENGTH = 3 * LEAVES;

/** All trees on one row. `whole` is the forest in whole numbers. They do not wait for each other, so their steps overlap. */
function valueAt(forest: Float64Array, whole: Int32Array, features: Float64Array, first: number): number {
  let total = 0;
  for (let tree = 0; tree < forest.length; tree += TREE_LENGTH) {
    let node = 1;
    for (let level = 0; level < DEPTH; level++)
      node = 2 * node + +(features[first + whole[tree + 2 * node]] > forest[tree + 2 * node + 1]);
    const leaf = forest[tree + LEAVES + node];
    total += whole[tree] < 0 ? leaf : leaf * features[first + whole[tree]];
  }
  return total;
}

export function predictForest({ data: forest }: Forest, { data, shape: [count, width] }: Tensor): Float64Array {
  const [out, whole] = [new Float64Array(count), new Int32Array(forest)];
  for (let row = 0; row < count; row++) out[row] = valueAt(forest, whole, data, row * width);
  return out;
}
