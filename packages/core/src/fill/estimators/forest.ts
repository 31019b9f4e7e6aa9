// Complete binary trees of a fixed depth, whose values add up.

import type { Tensor } from "../../arrays/types.js";
import { helper, loop } from "../../loops/index.js";

/**
 * A row for each tree: the feature that it multiplies or −1; from 2 on, the feature and threshold of nodes 1, 2 and so
 * on, whose children are 2n and 2n + 1; then the leaves.
 */
export type Forest = Tensor;

export const DEPTH = 4;
export const LEAVES = 2 ** DEPTH;
export const TREE_LENGTH = 3 * LEAVES;

/** The forest's nodes in whole numbers. */
export const wholeNodes = ({ data }: Forest): Int32Array => new Int32Array(data);

/** All trees on the row from `first` on. They do not wait for each other, so their steps overlap. */
export const forestAt = helper(
  (forest: Float64Array, whole: Int32Array, features: Float64Array, first: number): number => {
    let total = 0;
    for (let tree = 0; tree < forest.length; tree += TREE_LENGTH) {
      let node = 1;
      for (let level = 0; level < DEPTH; level++)
        node = 2 * node + +(features[first + whole[tree + 2 * node]] > forest[tree + 2 * node + 1]);
      const leaf = forest[tree + LEAVES + node];
      total += whole[tree] < 0 ? leaf : leaf * features[first + whole[tree]];
    }
    return total;
  },
  () => [DEPTH, LEAVES, TREE_LENGTH],
);

const forestAtRows = loop(
  (forest: Float64Array, whole: Int32Array, features: Float64Array, count: number, width: number): Float64Array =>
    new Float64Array(count).map((_, row) => forestAt(forest, whole, features, row * width)),
  () => [forestAt],
);

export const predictForest = (forest: Forest, { data, shape: [count, width] }: Tensor): Float64Array =>
  forestAtRows(forest.data, wholeNodes(forest), data, count, width);
