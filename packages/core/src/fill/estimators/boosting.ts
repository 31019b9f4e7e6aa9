// Gradient boosting under a softened absolute loss. A tree may multiply a feature, and then its leaves are slopes:
// it learns when to lean on that feature, which constant leaves would need many trees for.

import type { Random } from "../../arrays/random.js";
import { range } from "../../arrays/shape.js";
import { firstAtLeast } from "../../arrays/sorting.js";
import { zeros } from "../../arrays/tensor.js";
import type { Tensor } from "../../arrays/types.js";

/**
 * A row for each tree, which is complete: the feature that it multiplies or −1; from 2 on, the feature and threshold
 * of nodes 1, 2 and so on, whose children are 2n and 2n + 1; then the leaves.
 */
export type Forest = Tensor;

export interface Examples {
  /** A row for each example. */
  readonly features: Tensor;
  readonly targets: Float64Array;
  readonly weights?: Float64Array;
}

export interface BoostingOptions {
  readonly trees: number;
  readonly rate: number;
  /** The loss is quadratic up to this share of the mean error. */
  readonly softness: number;
  /** A leaf is drawn to zero as if by so many examples. */
  readonly prior: number;
  /** The examples and features that one tree sees, at most. */
  readonly rows: number;
  readonly columns: number;
  /** The first so many features may be multiplied. */
  readonly slopes: number;
}

const DEPTH = 4;
const LEAVES = 2 ** DEPTH;
export const TREE_LENGTH = 3 * LEAVES;
const BINS = 32;
const BINNED_SAMPLE = 500;

function binned({ data, shape: [count, width] }: Tensor): { bins: Uint8Array; edges: Float64Array[] } {
  const sampled = Math.min(count, BINNED_SAMPLE);
  const edges = range(width).map((feature) => {
    const sorted = new Float64Array(sampled).map((_, n) => data[Math.floor((n * count) / sampled) * width + feature]);
    sorted.sort();
    return new Float64Array(BINS - 1).map((_, bin) => sorted[Math.floor(((bin + 1) * sampled) / BINS)]);
  });
  const bins = new Uint8Array(data.length);
  for (let n = 0; n < bins.length; n++) bins[n] = firstAtLeast(edges[n % width], data[n]);
  return { bins, edges };
}

/** Adds one tree's values to `out`. */
function addTree(out: Float64Array, tree: Float64Array, { data, shape: [count, width] }: Tensor): void {
  const [features, slope] = [new Int32Array(LEAVES).map((_, node) => tree[2 * node]), tree[0] | 0];
  for (let row = 0, first = 0; row < count; row++, first += width) {
    let node = 1;
    for (let level = 0; level < DEPTH; level++) node = 2 * node + +(data[first + features[node]] > tree[2 * node + 1]);
    out[row] += slope < 0 ? tree[LEAVES + node] : tree[LEAVES + node] * data[first + slope];
  }
}

export function predictForest({ data, shape: [trees] }: Forest, features: Tensor): Float64Array {
  const out = new Float64Array(features.shape[0]);
  for (let n = 0; n < trees; n++) addTree(out, data.subarray(n * TREE_LENGTH, (n + 1) * TREE_LENGTH), features);
  return out;
}

/** Sums each example's pull and stiffness by node, feature and bin. */
function tally(
  sums: Float64Array,
  bins: Uint8Array,
  starts: Int32Array,
  nodes: Int32Array,
  forces: Float64Array,
  features: Int32Array,
): void {
  for (let n = 0; n < starts.length; n++) {
    const pull = forces[2 * n];
    const stiffness = forces[2 * n + 1];
    const start = starts[n];
    for (let k = 0, at = 2 * BINS * features.length * nodes[n]; k < features.length; k++, at += 2 * BINS) {
      const slot = at + 2 * bins[start + features[k]];
      sums[slot] += pull;
      sums[slot + 1] += stiffness;
    }
  }
}

function descend(
  nodes: Int32Array,
  bins: Uint8Array,
  starts: Int32Array,
  features: Int32Array,
  cuts: Int32Array,
): void {
  for (let n = 0; n < nodes.length; n++) {
    const at = cuts[nodes[n]];
    nodes[n] = 2 * nodes[n] + +(bins[starts[n] + features[(at / BINS) | 0]] > at % BINS);
  }
}

/** The best cut of one node's sums, with the Newton step on either side of it. */
function bestCut(sums: Float64Array, prior: number): { at: number; gain: number; left: number; right: number } {
  let [pull, stiffness] = [0, 0];
  for (let bin = 0; bin < BINS; bin++) {
    pull += sums[2 * bin];
    stiffness += sums[2 * bin + 1];
  }
  const best = { at: 0, gain: -1, left: 0, right: 0 };
  for (let at = 0, leftPull = 0, leftStiffness = 0; 2 * at < sums.length; at++) {
    if (at % BINS === 0) leftPull = leftStiffness = 0;
    leftPull += sums[2 * at];
    leftStiffness += sums[2 * at + 1];
    const left = leftPull / (leftStiffness + prior);
    const right = (pull - leftPull) / (stiffness - leftStiffness + prior);
    const gain = left * leftPull + right * (pull - leftPull);
    if (gain <= best.gain) continue;
    best.at = at;
    best.gain = gain;
    best.left = left;
    best.right = right;
  }
  return best;
}

export function boost({ features, targets, weights }: Examples, options: BoostingOptions, random: Random): Forest {
  const [count, width] = features.shape;
  const { bins, edges } = binned(features);
  const forest = zeros([options.trees, TREE_LENGTH]);
  const fitted = new Float64Array(count);
  const [rows, columns] = [Math.min(count, options.rows), Math.min(width, options.columns)];
  const [starts, nodes, forces] = [new Int32Array(rows), new Int32Array(rows), new Float64Array(2 * rows)];
  const [order, span] = [Int32Array.from(range(width)), 2 * BINS * columns];
  const sums = new Float64Array((span * LEAVES) / 2);
  // Each tree multiplies what gained the most when it was last tried.
  const gains = new Float64Array(options.slopes + 1).fill(Number.POSITIVE_INFINITY);
  for (let turn = 0; turn < options.trees; turn++) {
    const tree = forest.data.subarray(turn * TREE_LENGTH, (turn + 1) * TREE_LENGTH);
    const slope = gains.indexOf(Math.max(...gains)) - 1;
    tree[0] = slope;
    for (let k = 0; k < columns; k++) {
      const other = k + random.integer(width - k);
      [order[k], order[other]] = [order[other], order[k]];
    }
    const chosen = order.subarray(0, columns);
    let [error, total] = [0, 0];
    for (let n = 0; n < rows; n++) {
      const row = Math.floor(((n + random.uniform()) * count) / rows);
      starts[n] = row * width;
      error += Math.abs(targets[row] - fitted[row]) / rows;
    }
    for (let n = 0; n < rows; n++) {
      const row = starts[n] / width;
      const misfit = targets[row] - fitted[row];
      const factor = slope < 0 ? 1 : features.data[starts[n] + slope];
      const weight = (factor * (weights ? weights[row] : 1)) / (Math.abs(misfit) + options.softness * error + 1e-30);
      forces[2 * n] = weight * misfit;
      forces[2 * n + 1] = weight * factor;
      total += weight * factor;
    }
    nodes.fill(0);
    for (let level = 1; level < LEAVES; level *= 2) {
      tally(sums.fill(0, 0, level * span), bins, starts, nodes, forces, chosen);
      const cuts = range(level).map((node) =>
        bestCut(sums.subarray(node * span, (node + 1) * span), (options.prior * total) / rows + 1e-30),
      );
      gains[slope + 1] = 0;
      for (const [node, { at, gain, left, right }] of cuts.entries()) {
        const feature = chosen[Math.floor(at / BINS)];
        tree.set([feature, edges[feature][at % BINS] ?? Number.MAX_VALUE], 2 * (level + node));
        tree.set([options.rate * left, options.rate * right], 2 * (LEAVES + node));
        gains[slope + 1] += gain;
      }
      if (2 * level < LEAVES)
        descend(
          nodes,
          bins,
          starts,
          chosen,
          Int32Array.from(cuts, ({ at }) => at),
        );
    }
    addTree(fitted, tree, features);
  }
  return forest;
}
